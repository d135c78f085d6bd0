//! The loss matrix by a shortcut of ours, for experiments that do not time it.
//!
//! In Algorithm 3, a member that adds no area to the later ones of its range adds none once more
//! values follow. From then on it needs no sweep: it lacks the merged area less its own. On noisy
//! data few members stay uncovered, so most entries cost one subtraction. That subtraction rounds
//! in proportion to the areas, so `skywander ranges` never uses this.

use super::{Front, LossMatrix, Sequence};
use crate::interrupt::checkpoint;

impl LossMatrix {
    /// [`amortised`](Self::amortised), up to rounding.
    pub fn precomputed(sequence: &Sequence) -> Self {
        let skylines = sequence.skylines();
        let reference = sequence.reference();
        let areas: Vec<f64> = skylines
            .iter()
            .map(|it| it.clipped_area(reference))
            .collect();
        let mut is_covered = vec![false; skylines.len()];
        let row = |last: usize| {
            checkpoint();
            let mut row = vec![0.0; last + 1];
            let mut merged = skylines[last].clone();
            let mut merged_area = areas[last];
            let mut loss = 0.0;
            for start in (0..last).rev() {
                if is_covered[start] {
                    // Pruning needs losses that never fall as a range grows.
                    loss += (merged_area - areas[start]).max(0.0);
                } else {
                    let exclusive = merged.exclusive_areas(&skylines[start], reference);
                    loss += (last - start) as f64 * exclusive.only_second + exclusive.only_first;
                    if exclusive.only_second > 0.0 {
                        merged = merged.merge(&skylines[start]);
                        merged_area += exclusive.only_second;
                    } else {
                        is_covered[start] = true;
                    }
                }
                row[start] = loss;
            }
            row
        };
        Self {
            rows: (0..skylines.len()).map(row).collect(),
        }
    }
}
