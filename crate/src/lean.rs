//! The lean wasm module holds what a first visit needs. Code behind `!LEAN` is dropped from it by the
//! compiler, and work that needs such code is answered with [`NeedsFull`].

/// Whether this is the lean module.
pub(crate) const LEAN: bool = cfg!(all(feature = "wasm-lean", target_family = "wasm"));

/// The lean module's answer to work that it leaves out. The page then fetches the full one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NeedsFull;

/// With `?`, leaves all that follows out of the lean module.
#[inline(always)]
pub(crate) fn full_only() -> Result<(), NeedsFull> {
    if LEAN { Err(NeedsFull) } else { Ok(()) }
}

/// For serde: whether to skip a part of a report that the lean module never has.
#[inline(always)]
pub(crate) fn is_absent<T>(part: &Option<T>) -> bool {
    LEAN || part.is_none()
}

/// For serde: whether to skip a list that the lean module never has.
#[inline(always)]
pub(crate) fn is_empty<T>(part: &[T]) -> bool {
    LEAN || part.is_empty()
}
