//! The distinct rows in lexical order, in which a row comes after all that dominate it.

use std::ops::Range;

use crate::keyed::sort_key;
use crate::skyline::Rows;
use crate::skyline::rows::PREFETCH_DISTANCE;

pub(super) struct DistinctRows {
    /// Row after row, by *position*.
    pub values: Vec<f64>,
    /// By index in the input: the position of the row that equals it.
    pub positions: Vec<u32>,
}

impl DistinctRows {
    pub fn of(rows: Rows) -> Self {
        let order = order_by(rows, 0..rows.dimensions());
        let mut values = Vec::with_capacity(rows.values().len());
        let mut positions = vec![0; rows.len()];
        let mut count = 0;
        for (place, &index) in order.iter().enumerate() {
            if let Some(&ahead) = order.get(place + PREFETCH_DISTANCE) {
                rows.prefetch(ahead as usize);
            }
            let row = rows.row(index as usize);
            if !values.ends_with(row) {
                values.extend_from_slice(row);
                count += 1;
            }
            positions[index as usize] = count - 1;
        }
        Self { values, positions }
    }
}

/// The rows' indices by the first of the `dimensions`, then by the second, and so on, and last by
/// themselves.
///
/// Whole numbers sort several times as fast as pairs do. So each row becomes one word: as many of
/// its value's leading bits as there is room for, and its index. Rows that tie in those are sorted again.
pub(super) fn order_by(rows: Rows, dimensions: Range<usize>) -> Vec<u32> {
    let index_bits = usize::BITS - rows.len().leading_zeros();
    let index_of = |word: u64| (word & !(u64::MAX << index_bits)) as usize;
    let mut words: Vec<u64> = (0..rows.len() as u64).collect();
    let mut runs = vec![(&mut words[..], dimensions.start)];
    while let Some((run, dimension)) = runs.pop() {
        let key = |word: u64| sort_key(rows.row(index_of(word))[dimension]);
        let [mut min, mut max, mut used_bits] = [i64::MAX, i64::MIN, 0];
        for key in run.iter().map(|&word| key(word)) {
            min = min.min(key);
            max = max.max(key);
            used_bits |= key;
        }
        let dropped_bits = index_bits.saturating_sub(max.abs_diff(min).leading_zeros());
        for word in &mut *run {
            let leading = key(*word).abs_diff(min) >> dropped_bits;
            *word = leading << index_bits | index_of(*word) as u64;
        }
        run.sort_unstable();
        // Small whole numbers end in zeros, and lose nothing.
        let next = dimension + usize::from(dropped_bits <= used_bits.trailing_zeros());
        if next < dimensions.end {
            let ties = run.chunk_by_mut(|a, b| a >> index_bits == b >> index_bits);
            runs.extend(ties.filter(|it| it.len() > 1).map(|it| (it, next)));
        }
    }
    words
        .into_iter()
        .map(|word| index_of(word) as u32)
        .collect()
}
