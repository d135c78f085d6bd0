//! Choosing the number of ranges.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Front, Partitions, Sequence, spans};

/// The number of ranges whose loss lies farthest below the straight line from the curve's first
/// loss to its least, at the far end. The fewest ranges win a tie.
#[doc(hidden)]
pub fn knee(losses: &[f64]) -> usize {
    let least = losses.iter().copied().fold(f64::INFINITY, f64::min);
    let slope = (losses[0] - least) / (losses.len() - 1).max(1) as f64;
    let heights = losses
        .iter()
        .enumerate()
        .map(|(at, loss)| loss + slope * at as f64);
    1 + heights.position_min_by(f64::total_cmp).unwrap_or(0)
}

/// Distortions of partitions of one sequence, which share most of their ranges.
#[doc(hidden)]
pub struct Distortions<'a, F: Front> {
    sequence: &'a Sequence<F>,
    with_area: usize,
    known: FxHashMap<Range<usize>, f64>,
}

impl<'a, F: Front> Distortions<'a, F> {
    pub fn new(sequence: &'a Sequence<F>) -> Self {
        Self {
            sequence,
            with_area: sequence.values_with_area(),
            known: FxHashMap::default(),
        }
    }

    /// 0 if no value covers any area.
    pub fn of(&mut self, partitions: &dyn Partitions, ranges: usize) -> f64 {
        let share = |range: Range<usize>| {
            *self
                .known
                .entry(range.clone())
                .or_insert_with(|| self.sequence.relative_loss(range))
        };
        spans(&partitions.sizes(ranges)).map(share).sum::<f64>() / self.with_area.max(1) as f64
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
        assert_eq!([knee(&[0.0, 0.0, 0.0]), knee(&[5.0])], [1, 1]);
    }
}
