//! A *strong* row has a small sum of scaled values, so it is likely to dominate many.

use crate::keyed::{Keyed, keep_smallest};
use crate::skyline::{Bounds, Rows};

pub(super) struct Strength {
    /// By dimension: what brings the values of a sample to a width of 1.
    scales: Vec<f64>,
}

impl Strength {
    pub fn new(sample: Rows) -> Self {
        let scale = |bounds: Bounds| match bounds.has_width() {
            true => 1.0 / bounds.width(),
            false => 0.0,
        };
        Self {
            scales: sample
                .bounds(0..sample.len())
                .into_iter()
                .map(scale)
                .collect(),
        }
    }

    /// Four sums at a time, since one would wait for each of its additions.
    #[inline(always)]
    fn scaled_sum(&self, row: &[f64]) -> f64 {
        let (fours, rest) = row.as_chunks::<4>();
        let (scale_fours, scale_rest) = self.scales.as_chunks::<4>();
        let mut sums = [0.0; 4];
        for (values, scales) in fours.iter().zip(scale_fours) {
            sums = std::array::from_fn(|it| sums[it] + values[it] * scales[it]);
        }
        let rest: f64 = rest
            .iter()
            .zip(scale_rest)
            .map(|(value, scale)| value * scale)
            .sum();
        (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
    }

    /// The `wanted` strongest of the rows at `indices`, the strongest first.
    pub fn strongest(
        &self,
        rows: Rows,
        indices: impl Iterator<Item = usize>,
        wanted: usize,
    ) -> Vec<usize> {
        let by_scaled_sum = |index| Keyed::new(self.scaled_sum(rows.row(index)), index);
        let mut keyed: Vec<Keyed> = indices.map(by_scaled_sum).collect();
        keep_smallest(&mut keyed, wanted);
        keyed.sort_unstable_by(Keyed::by_key_then_index);
        keyed.iter().map(|row| row.index).collect()
    }
}
