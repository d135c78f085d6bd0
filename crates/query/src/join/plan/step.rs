//! One table of a walk: how paths reach it, and what they must then pass.

use super::index::Index;
use super::keys::Keys;
use super::span::Span;
use crate::join::batch::{Filter, Paths, gather, positions};

#[derive(Debug, Clone)]
pub struct Step {
    pub table: usize,
    /// The earlier step that it joins with. The first step names itself.
    pub parent: usize,
    /// That step's table and its keys.
    pub source: Option<(usize, Keys)>,
    pub index: Index,
    /// Nothing reads this table or those behind it, so paths only take their number of matches.
    pub folded: bool,
    /// Conditions on this table alone that its index has not applied.
    pub filters: Vec<Filter>,
    /// Conditions on several tables, of which this is the last.
    pub residuals: Vec<Filter>,
    /// Tables that nothing reads after this step.
    pub finished: Vec<usize>,
}

impl Step {
    pub fn bucket(&self, parent_row: u32) -> u32 {
        self.source.as_ref().map_or(0, |(_, keys)| {
            self.index
                .directory
                .bucket(keys.values()[parent_row as usize])
        })
    }

    /// The bucket in which each path goes on.
    pub fn buckets(&self, paths: &Paths) -> Vec<u32> {
        let Some((table, keys)) = &self.source else {
            return Vec::new();
        };
        self.index
            .directory
            .buckets_of(gather(keys.values(), &paths.rows[*table]))
    }

    /// Drops the paths whose bucket is empty, and gives the slots of the others.
    pub fn matches(&self, paths: &mut Paths, mut buckets: Vec<u32>) -> Vec<Span> {
        let unknown = self.index.directory.buckets;
        if buckets.contains(&unknown) {
            let known = positions(buckets.iter().map(|&bucket| bucket != unknown));
            paths.keep(&known);
            buckets = known.iter().map(|&at| buckets[at as usize]).collect();
        }
        let spans = self.index.spans(&buckets);
        if spans.iter().fold(true, |all, span| all & (span.len > 0)) {
            return spans;
        }
        let kept = positions(spans.iter().map(|span| span.len > 0));
        paths.keep(&kept);
        kept.iter().map(|&at| spans[at as usize]).collect()
    }

    /// Multiplies each path by its number of matches, without visiting them.
    pub fn fold(&self, paths: &mut Paths, spans: &[Span]) {
        if self.multiplies() {
            paths.scale(spans.iter().map(|&span| self.index.join_rows(span)));
        }
    }

    /// Whether a path can go on in more than one way.
    pub fn multiplies(&self) -> bool {
        self.index.max_bucket_len > 1 || self.index.has_join_counts()
    }

    /// Puts each path on the row in its slot.
    pub fn visit(&self, paths: &mut Paths, slots: Vec<u32>) {
        paths.rows[self.table] = self.index.rows_in(slots);
    }

    pub fn leave(&self, paths: &mut Paths) {
        paths.filter(&self.residuals);
        self.finished
            .iter()
            .for_each(|&table| paths.rows[table] = Vec::new());
    }
}
