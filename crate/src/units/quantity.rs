//! Newtypes that keep rates, times and sizes apart inside a checked model.

use std::fmt;
use std::iter::Sum;
use std::ops::{Div, Mul};

use super::{Unit, format};

macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident, $unit:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
        pub(crate) struct $name(pub f64);

        impl Mul<f64> for $name {
            type Output = Self;
            fn mul(self, factor: f64) -> Self {
                Self(self.0 * factor)
            }
        }

        impl Div for $name {
            type Output = f64;
            fn div(self, other: Self) -> f64 {
                self.0 / other.0
            }
        }

        impl Sum for $name {
            fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
                Self(parts.fold(0.0, |sum, part| sum + part.0))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str(&format(self.0, $unit))
            }
        }
    };
}

quantity!(
    /// A data rate in bit/s.
    BitRate, Unit::Rate
);
quantity!(
    /// A time in seconds.
    Seconds, Unit::Time
);
quantity!(
    /// An amount of data in bytes.
    Bytes, Unit::Size
);
quantity!(
    /// Events a second.
    Frequency, Unit::Frequency
);

impl Bytes {
    pub(crate) fn bits(self) -> f64 {
        8.0 * self.0
    }
}

impl Mul<Bytes> for Frequency {
    type Output = BitRate;
    fn mul(self, size: Bytes) -> BitRate {
        BitRate(self.0 * size.bits())
    }
}

impl Div<Bytes> for BitRate {
    type Output = Frequency;
    fn div(self, size: Bytes) -> Frequency {
        Frequency(self.0 / size.bits())
    }
}

impl Div<BitRate> for Bytes {
    type Output = Seconds;
    fn div(self, rate: BitRate) -> Seconds {
        Seconds(self.bits() / rate.0)
    }
}
