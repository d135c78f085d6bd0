//! Baselines that never look at the data.

use super::{Request, Sequence, Work};

/// Sizes that differ by at most one.
pub(super) fn even(sequence: &Sequence, request: Request, _: &mut Work) -> Vec<usize> {
    let (values, ranges) = (sequence.len(), request.ranges_for(sequence));
    (0..ranges).map(|range| (range + 1) * values / ranges - range * values / ranges).collect()
}

/// The paper's baseline: equal parts, and the remainder in one more, which counts as a range here.
/// With more than n/2 ranges the parts are single values, and the last one takes all the rest.
pub(super) fn with_remainder(sequence: &Sequence, request: Request, _: &mut Work) -> Vec<usize> {
    let (values, ranges) = (sequence.len(), request.ranges_for(sequence));
    let size = if values % ranges == 0 { values / ranges } else { (values - 1) / (ranges - 1) };
    let mut sizes = vec![size; ranges - 1];
    sizes.push(values - size * (ranges - 1));
    sizes
}
