//! Two numbers worked on at once.
//!
//! The lean module is compiled for size, which turns the vectoriser off, and no build may reorder a
//! sum. So the hot loops say what they mean with this. Each lane does the same arithmetic on every
//! target.

use std::ops::{Add, Mul, Sub};

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod lanes {
    use std::arch::wasm32::*;
    pub(super) use std::arch::wasm32::{
        f64x2_add as add, f64x2_mul as mul, f64x2_splat as both, f64x2_sub as sub, v128 as Lanes,
    };

    /// Built from two numbers instead, loads that overlap are taken apart into single ones.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn load(values: &[f64; 2]) -> Lanes {
        // SAFETY: the reference is to 16 readable bytes, and this load needs no alignment.
        unsafe { v128_load(values.as_ptr().cast()) }
    }

    #[inline(always)]
    pub(super) fn swap(lanes: Lanes) -> Lanes {
        i64x2_shuffle::<1, 0>(lanes, lanes)
    }

    #[inline(always)]
    pub(super) fn straddle(a: Lanes, b: Lanes) -> Lanes {
        i64x2_shuffle::<1, 2>(a, b)
    }

    #[inline(always)]
    pub(super) fn values(lanes: Lanes) -> [f64; 2] {
        [f64x2_extract_lane::<0>(lanes), f64x2_extract_lane::<1>(lanes)]
    }
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod lanes {
    pub(super) type Lanes = [f64; 2];

    pub(super) fn load(values: &[f64; 2]) -> Lanes {
        *values
    }

    pub(super) fn both(value: f64) -> Lanes {
        [value; 2]
    }

    pub(super) fn swap([a, b]: Lanes) -> Lanes {
        [b, a]
    }

    pub(super) fn straddle(a: Lanes, b: Lanes) -> Lanes {
        [a[1], b[0]]
    }

    pub(super) fn add(a: Lanes, b: Lanes) -> Lanes {
        [a[0] + b[0], a[1] + b[1]]
    }

    pub(super) fn sub(a: Lanes, b: Lanes) -> Lanes {
        [a[0] - b[0], a[1] - b[1]]
    }

    pub(super) fn mul(a: Lanes, b: Lanes) -> Lanes {
        [a[0] * b[0], a[1] * b[1]]
    }

    pub(super) fn values(lanes: Lanes) -> [f64; 2] {
        lanes
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Pair(lanes::Lanes);

impl Pair {
    #[inline(always)]
    pub(crate) fn of(values: &[f64; 2]) -> Self {
        Self(lanes::load(values))
    }

    #[inline(always)]
    pub(crate) fn reversed(values: &[f64; 2]) -> Self {
        Self(lanes::swap(lanes::load(values)))
    }

    #[inline(always)]
    pub(crate) fn both(value: f64) -> Self {
        Self(lanes::both(value))
    }

    #[inline(always)]
    pub(crate) fn values(self) -> [f64; 2] {
        lanes::values(self.0)
    }

    /// The second number of this pair, and the first of the next.
    #[inline(always)]
    pub(crate) fn straddle(self, next: Self) -> Self {
        Self(lanes::straddle(self.0, next.0))
    }

    pub(crate) fn sum(self) -> f64 {
        let [a, b] = self.values();
        a + b
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl $name for Pair {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(lanes::$method(self.0, other.0))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

/// The first `count` pairs of some values.
#[inline(always)]
pub(crate) fn pairs(values: &[f64], count: usize) -> &[[f64; 2]] {
    &values.as_chunks().0[..count]
}

#[inline(always)]
pub(crate) fn pairs_mut(values: &mut [f64], count: usize) -> &mut [[f64; 2]] {
    &mut values.as_chunks_mut().0[..count]
}
