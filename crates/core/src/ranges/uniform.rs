//! Baselines that never look at the data, in O(b).
//!
//! `uniform-paper` is the baseline of Hung et al. Its last range grows huge past n/2 ranges, so we
//! add `uniform`, whose sizes differ by at most one.

use super::{Front, Partitions, Request, Sequence, Solved, Work, spans};

pub(super) fn even<'a, F: Front>(
    sequence: &'a Sequence<F>,
    _: Request,
    _: &mut Work,
) -> Solved<'a> {
    Box::new(Uniform {
        sequence,
        rule: even_sizes,
    })
}

pub(super) fn with_remainder<'a, F: Front>(
    sequence: &'a Sequence<F>,
    _: Request,
    _: &mut Work,
) -> Solved<'a> {
    Box::new(Uniform {
        sequence,
        rule: sizes_with_remainder,
    })
}

/// Ends of ranges that a heuristic must allow, so that some partition has ranges long enough. If
/// any length will do, that is just the sequence's end.
pub(super) fn fallback_ends<F: Front>(sequence: &Sequence<F>, request: Request) -> Vec<usize> {
    let ranges = if request.min_values > 1 {
        request.ranges_for(sequence)
    } else {
        1
    };
    spans(&even_sizes(sequence.len(), ranges))
        .map(|range| range.end)
        .collect()
}

/// Sizes that differ by at most one.
fn even_sizes(values: usize, ranges: usize) -> Vec<usize> {
    (0..ranges)
        .map(|range| (range + 1) * values / ranges - range * values / ranges)
        .collect()
}

/// The paper's baseline: equal parts, and the remainder in one more, which counts as a range here.
/// With more than n/2 ranges the parts are single values, and the last one takes all the rest.
fn sizes_with_remainder(values: usize, ranges: usize) -> Vec<usize> {
    let size = if values.is_multiple_of(ranges) {
        values / ranges
    } else {
        (values - 1) / (ranges - 1)
    };
    let mut sizes = vec![size; ranges - 1];
    sizes.push(values - size * (ranges - 1));
    sizes
}

/// Partitions whose losses are computed only when they are asked for.
struct Uniform<'a, F: Front> {
    sequence: &'a Sequence<F>,
    rule: fn(values: usize, ranges: usize) -> Vec<usize>,
}

impl<F: Front> Partitions for Uniform<'_, F> {
    fn loss(&self, ranges: usize) -> f64 {
        self.sequence.loss(&self.sizes(ranges))
    }

    fn sizes(&self, ranges: usize) -> Vec<usize> {
        (self.rule)(self.sequence.len(), ranges)
    }
}
