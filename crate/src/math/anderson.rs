//! Anderson's acceleration of a fixed-point iteration.

use std::collections::VecDeque;

use super::linear::{add_scaled, dot, solve_dense};

/// Mixes the last few iterates so that their residuals cancel as far as they can.
pub(crate) struct Anderson {
    depth: usize,
    /// Recent images `g(x)`, each with its residual `g(x) − x`.
    history: VecDeque<(Vec<f64>, Vec<f64>)>,
    /// The residuals' inner products.
    gram: VecDeque<VecDeque<f64>>,
}

impl Anderson {
    pub(crate) fn new(depth: usize) -> Self {
        Self { depth, history: VecDeque::new(), gram: VecDeque::new() }
    }

    /// The next iterate, given the last one and its image.
    pub(crate) fn next(&mut self, x: &[f64], image: &[f64]) -> Vec<f64> {
        if self.history.len() == self.depth {
            self.history.pop_front();
            self.gram.pop_front();
            self.gram.iter_mut().for_each(|row| _ = row.pop_front());
        }
        let residual: Vec<f64> = image.iter().zip(x).map(|(image, x)| image - x).collect();
        let mut products: VecDeque<f64> =
            self.history.iter().map(|old| dot(&old.1, &residual)).collect();
        self.gram.iter_mut().zip(&products).for_each(|(row, &product)| row.push_back(product));
        products.push_back(dot(&residual, &residual));
        self.gram.push_back(products);
        self.history.push_back((image.to_vec(), residual));

        // The weights sum to one and minimise the mixed residual. A small ridge keeps them tame.
        let row = |(nth, products): (usize, &VecDeque<f64>)| {
            let mut row: Vec<f64> = products.iter().copied().chain([1.0]).collect();
            row[nth] *= 1.0 + 1e-10;
            row
        };
        let weights =
            solve_dense(self.gram.iter().enumerate().map(row).collect()).unwrap_or_default();
        let total: f64 = weights.iter().sum();
        if !total.is_normal() {
            return image.to_vec();
        }
        let mut mixed = vec![0.0; x.len()];
        for (weight, (image, _)) in weights.iter().zip(&self.history) {
            add_scaled(&mut mixed, weight / total, image);
        }
        mixed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_contraction_converges_in_a_few_steps() {
        let map = |x: &[f64]| vec![0.999 * x[0] + 0.001, 0.5 * x[1] + 0.1 * x[0]];
        let (mut anderson, mut x) = (Anderson::new(4), vec![0.0, 0.0]);
        for _ in 0..12 {
            x = anderson.next(&x, &map(&x));
        }
        assert!((x[0] - 1.0).abs() < 1e-8 && (x[1] - 0.2).abs() < 1e-8, "{x:?}");
    }
}
