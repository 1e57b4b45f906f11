//! Sorting. Each use of the standard sort adds kilobytes to the wasm module, so all share this one.

/// The places `0..count`, in the rising order of their keys. Equal keys keep their order.
pub(crate) fn order(count: usize, key: &dyn Fn(usize) -> u128) -> Vec<usize> {
    let mut keyed: Vec<(u128, usize)> = (0..count).map(|place| (key(place), place)).collect();
    keyed.sort();
    keyed.into_iter().map(|(_, place)| place).collect()
}

/// The same for keys that are numbers from zero up, whose bits rise as they do.
pub(crate) fn order_of_numbers(count: usize, key: &dyn Fn(usize) -> f64) -> Vec<usize> {
    order(count, &|place| key(place).to_bits().into())
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_rise_and_ties_keep_their_order() {
        let keys = [2.5, 0.0, 1e-300, 2.5, f64::INFINITY, 1.0];
        assert_eq!(super::order_of_numbers(6, &|place| keys[place]), [1, 2, 5, 0, 3, 4]);
    }
}
