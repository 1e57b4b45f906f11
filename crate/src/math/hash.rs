//! A quick hash of two words, for tables in hot loops.

/// 2⁶⁴ over the golden ratio. The top bits of a multiple depend on every bit.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// A key's place in a table of `size` places, which is a power of two above one.
#[inline(always)]
pub(crate) fn hashed([low, high]: [u64; 2], size: usize) -> usize {
    ((low ^ high.rotate_left(10)).wrapping_mul(GOLDEN) >> (64 - size.ilog2())) as usize
}
