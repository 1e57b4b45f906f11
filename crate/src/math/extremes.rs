//! The lesser and the greater of two numbers, for hot loops.

/// `f64::min` without its care for NaN, which costs a call in WebAssembly.
#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// `f64::max`, likewise.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}
