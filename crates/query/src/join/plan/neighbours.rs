//! The sorted neighbour lists of the two steps that close a [cycle](super::cycle).
//!
//! The join counts of those steps are not known, so a bound takes their place. Let a bucket have n
//! rows, and let M be its longest run of one value times its greatest join count. Two buckets then
//! join in at most min(n, n′) M M′ rows, which is at most √n M × √n′ M′. So each bucket counts as
//! √n M join rows, and the steps above draw by that as they would by true counts. In a graph
//! without double edges M is 1, and a walk favours the nodes that can be in many cycles.

use std::iter::zip;
use std::ops::Range;

use itertools::Itertools;

use super::index::Index;
use super::step::Step;
use crate::join::batch::{Paths, gather};
use crate::table::NULL_INTEGER;

/// Fewer slots are not split among threads.
const SLOTS_PER_TASK: usize = if cfg!(test) { 16 } else { 1 << 14 };

/// The entries of some neighbouring buckets, in lists with one for each slot.
struct Share<'a> {
    buckets: Range<u32>,
    rows: &'a mut [u32],
    values: &'a mut [i64],
    cumulative_bounds: &'a mut [f64],
}

impl Index {
    /// Sorts each bucket by the rows' `column`, and returns the value in each slot. The bounds
    /// replace the join counts if it `counts`.
    pub fn sort_neighbours(&mut self, column: &[i64], counts: bool) -> Vec<i64> {
        self.list_rows();
        let mut rows = std::mem::take(&mut self.rows);
        let mut values = vec![0; self.slots];
        let mut cumulative_bounds = vec![0.0; self.slots];
        let all = Share {
            buckets: 0..self.directory.buckets,
            rows: rows.to_mut(),
            values: &mut values,
            cumulative_bounds: &mut cumulative_bounds,
        };
        self.sort_share(all, column);
        self.rows = rows;
        if counts {
            self.cumulative_counts = cumulative_bounds.into();
        }
        values
    }

    fn sort_share(&self, share: Share, column: &[i64]) {
        let Range { start, end } = share.buckets;
        let offset = |bucket: u32| (self.span(bucket).start - self.span(start).start) as usize;
        if share.rows.len() > SLOTS_PER_TASK && end - start > 1 {
            let middle = start.midpoint(end);
            let (first, second) = share.split(middle, offset(middle));
            rayon::join(
                || self.sort_share(first, column),
                || self.sort_share(second, column),
            );
            return;
        }
        for (value, of_row) in share.values.iter_mut().zip(gather(column, share.rows)) {
            *value = of_row;
        }
        for bucket in share.buckets {
            let slots = offset(bucket)..offset(bucket) + self.span(bucket).len as usize;
            let values = &mut share.values[slots.clone()];
            sort_together(values, &mut share.rows[slots.clone()]);
            let bounds = self.cumulative_bounds(bucket, values);
            for (cumulative, bound) in share.cumulative_bounds[slots].iter_mut().zip(bounds) {
                *cumulative = bound;
            }
        }
    }

    /// What stands for the cumulative counts of a bucket with these sorted values. Its rows count alike.
    pub(super) fn cumulative_bounds(
        &self,
        bucket: u32,
        values: &[i64],
    ) -> impl Iterator<Item = f64> + use<> {
        let per_row = self.bound(bucket, values) / values.len() as f64;
        (1..values.len() as u32 + 1).map(move |rows| f64::from(rows) * per_row)
    }

    /// √n M.
    fn bound(&self, bucket: u32, values: &[i64]) -> f64 {
        let runs = values
            .chunk_by(i64::eq)
            .filter(|run| run[0] != NULL_INTEGER);
        let longest_run = runs.map(<[i64]>::len).max().unwrap_or(1);
        let mut greatest_count = 1.0f64;
        if self.has_join_counts() {
            let mut before = 0.0;
            for &reached in self.unpruned_span(bucket).of(&self.cumulative_counts) {
                greatest_count = greatest_count.max(reached - before);
                before = reached;
            }
        }
        (values.len() as f64).sqrt() * longest_run as f64 * greatest_count
    }
}

impl Share<'_> {
    /// Before a bucket, which starts at this `offset`.
    fn split(self, bucket: u32, offset: usize) -> (Self, Self) {
        let rows = self.rows.split_at_mut(offset);
        let values = self.values.split_at_mut(offset);
        let bounds = self.cumulative_bounds.split_at_mut(offset);
        let share = |buckets, rows, values, cumulative_bounds| Self {
            buckets,
            rows,
            values,
            cumulative_bounds,
        };
        (
            share(self.buckets.start..bucket, rows.0, values.0, bounds.0),
            share(bucket..self.buckets.end, rows.1, values.1, bounds.1),
        )
    }
}

/// By value. Those of an edge list are often in order already.
fn sort_together(values: &mut [i64], rows: &mut [u32]) {
    if values.is_sorted() {
        return;
    }
    let mut pairs: Vec<(i64, u32)> = values.iter().copied().zip(rows.iter().copied()).collect();
    pairs.sort_unstable();
    for (slot, pair) in pairs.into_iter().enumerate() {
        (values[slot], rows[slot]) = pair;
    }
}

/// What turns √n √n′ into min(n, n′) for each path, if both steps are among these children.
pub fn tightening<'a, I: Iterator<Item = &'a Step>>(
    children: I,
    paths: &Paths,
) -> Option<impl Iterator<Item = f64> + use<I>> {
    let (a, b) = children
        .filter(|it| it.neighbours.is_some())
        .collect_tuple()?;
    let [first, second] = [a, b].map(|child| child.index.spans(&child.buckets(paths)));
    let share = |a: u32, b: u32| f64::from(a.min(b)) / f64::from(a.max(b).max(1));
    Some(zip(first, second).map(move |(a, b)| share(a.len, b.len).sqrt()))
}
