//! Choosing the number of ranges: by the knee of the loss curve, or by a limit on distortion.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Front, Partitions, Sequence, spans};

/// The number of ranges whose loss lies farthest below the straight line from the curve's first
/// loss to its least, at the far end. `losses` begins with that of 1 range. The fewest win a tie.
pub fn knee(losses: &[f64]) -> usize {
    let min_loss = losses.iter().copied().fold(f64::INFINITY, f64::min);
    let fall_per_range = (losses[0] - min_loss) / (losses.len() - 1).max(1) as f64;
    // Tilting the curve until that line is level makes the knee its lowest point.
    let tilted = losses
        .iter()
        .enumerate()
        .map(|(index, loss)| loss + fall_per_range * index as f64);
    1 + tilted.position_min_by(f64::total_cmp).unwrap_or(0)
}

/// Distortions of partitions of one sequence. They share most ranges, so each is measured once.
pub struct Distortions<'a, F: Front> {
    sequence: &'a Sequence<F>,
    values_with_area: usize,
    relative_losses: FxHashMap<Range<usize>, f64>,
}

impl<'a, F: Front> Distortions<'a, F> {
    /// With no range measured yet.
    pub fn new(sequence: &'a Sequence<F>) -> Self {
        Self {
            sequence,
            values_with_area: sequence.values_with_area(),
            relative_losses: FxHashMap::default(),
        }
    }

    /// The distortion of the partition into `ranges` ranges, or 0 if no value covers any area.
    pub fn of(&mut self, partitions: &dyn Partitions, ranges: usize) -> f64 {
        let sizes = partitions.sizes(ranges);
        let total: f64 = spans(&sizes).map(|range| self.relative_loss(range)).sum();
        total / self.values_with_area.max(1) as f64
    }

    fn relative_loss(&mut self, range: Range<usize>) -> f64 {
        let entry = self.relative_losses.entry(range.clone());
        *entry.or_insert_with(|| self.sequence.relative_loss(range))
    }
}

#[cfg(test)]
mod tests {
    use super::knee;

    #[test]
    fn the_knee_is_where_more_ranges_stop_paying() {
        assert_eq!(knee(&[100.0, 70.0, 40.0, 10.0, 9.0, 8.0, 7.0, 6.0]), 4);
        assert_eq!(knee(&[160.0, 150.0, 0.0, 0.0, 0.0]), 3);
        assert_eq!(knee(&[50.0, 10.0, 9.0, 30.0]), 2);
        assert_eq!(knee(&[0.0, 0.0, 0.0]), 1);
        assert_eq!(knee(&[5.0]), 1);
    }
}
