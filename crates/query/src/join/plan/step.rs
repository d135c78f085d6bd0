//! One table of a walk: how paths reach it, and what they must then pass.
//!
//! A batch takes a step by [`Step::buckets`] and [`Step::matches`]. Then it either
//! [folds](Step::fold) the matches, or chooses slots among them, [visits](Step::visit) those,
//! applies the filters and [leaves](Step::leave).

use super::index::Index;
use super::keys::Keys;
use super::span::Span;
use crate::join::batch::{Filter, Paths, gather, positions};
use crate::table::Array;

#[derive(Debug, Clone)]
pub struct Step {
    /// Its position in FROM.
    pub table: usize,
    /// The position of the earlier step that it joins with. The first step names itself.
    pub parent: usize,
    /// `None` for the first step.
    pub parent_keys: Option<ParentKeys>,
    pub index: Index,
    /// Nothing reads this table or those below it, so paths only take their number of matches.
    pub folded: bool,
    /// Conditions on this table alone that its index has not applied.
    pub filters: Vec<Filter>,
    /// Conditions on several tables, of which this is the last.
    pub residuals: Vec<Filter>,
    /// Tables that nothing reads after this step.
    pub released_tables: Vec<usize>,
    /// Only for the two steps that close a cycle: the value in each slot that the other's must equal.
    pub neighbours: Option<Array<i64>>,
}

/// The key that each row of the parent's table looks up.
#[derive(Debug, Clone)]
pub struct ParentKeys {
    pub table: usize,
    pub keys: Keys,
}

impl Step {
    /// The bucket that a row of the parent leads to. Not for the first step.
    pub fn bucket(&self, parent_row: u32) -> u32 {
        let Some(ParentKeys { keys, .. }) = &self.parent_keys else {
            return 0;
        };
        let key = keys.values()[parent_row as usize];
        self.index.directory.bucket(key)
    }

    /// The bucket in which each path goes on. Not for the first step.
    pub fn buckets(&self, paths: &Paths) -> Vec<u32> {
        let Some(ParentKeys { table, keys }) = &self.parent_keys else {
            return Vec::new();
        };
        let keys = gather(keys.values(), &paths.rows[*table]);
        self.index.directory.buckets_of(keys)
    }

    /// Drops the paths whose bucket is empty, and gives the slots of the others.
    pub fn matches(&self, paths: &mut Paths, mut buckets: Vec<u32>) -> Vec<Span> {
        debug_assert_eq!(buckets.len(), paths.len);
        // Unknown keys go first, which spares them a read of the index.
        let unknown = self.index.directory.buckets;
        if buckets.contains(&unknown) {
            let known = positions(buckets.iter().map(|&bucket| bucket != unknown));
            paths.keep(&known);
            buckets = known.iter().map(|&path| buckets[path as usize]).collect();
        }
        let spans = self.index.spans(&buckets);
        // Unlike `all`, this has no early exit, and so can be vectorised.
        if spans.iter().fold(true, |all, span| all & (span.len > 0)) {
            return spans;
        }
        let kept = positions(spans.iter().map(|span| span.len > 0));
        paths.keep(&kept);
        kept.iter().map(|&path| spans[path as usize]).collect()
    }

    /// Multiplies each path by the join rows of its matches, without visiting them.
    pub fn fold(&self, paths: &mut Paths, spans: &[Span]) {
        if self.multiplies() {
            paths.scale(spans.iter().map(|&span| self.index.join_rows(span)));
        }
    }

    /// Whether a path may go on in more than one way, here or below.
    pub fn multiplies(&self) -> bool {
        self.index.max_bucket_len > 1 || self.index.has_join_counts()
    }

    /// Puts each path on the row in its slot.
    pub fn visit(&self, paths: &mut Paths, slots: Vec<u32>) {
        debug_assert_eq!(slots.len(), paths.len);
        paths.rows[self.table] = self.index.rows_in(slots);
    }

    /// Applies the residuals, and forgets the rows that no later step would need to copy.
    pub fn leave(&self, paths: &mut Paths) {
        paths.filter(&self.residuals);
        for &table in &self.released_tables {
            paths.rows[table] = Vec::new();
        }
    }
}
