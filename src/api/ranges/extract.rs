//! The few rows that stand for a part of a table.

use crate::analysis::ranges;
use crate::api::{Value, Warning};

/// The rows of a table that decide its ranges: those of each value's skyline, and those that set
/// the reference point.
///
/// Put together, the extracts of a table's parts give the ranges of the whole table. So parts can be
/// read on many machines, and only their extracts need to meet. Their columns must have the same
/// types in every part.
#[derive(Debug, Clone)]
pub struct Extract {
    rows: Vec<usize>,
    counts: Vec<(Vec<Value>, usize, usize)>,
    warnings: Vec<Warning>,
}

impl Extract {
    pub(super) fn new(extract: ranges::Extract, warnings: Vec<Warning>) -> Self {
        let key = |group| extract.groups.key(group).into_iter().map(Value::of);
        let counts = extract.counts.iter().enumerate();
        let counts = counts.map(|(group, &(used, skipped))| (key(group).collect(), used, skipped));
        Self {
            counts: counts.collect(),
            rows: extract.rows,
            warnings,
        }
    }

    /// The rows, ascending.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// What the rows no longer tell: each group's key, how many of its rows took part, and how many
    /// were skipped.
    pub fn counts(&self) -> &[(Vec<Value>, usize, usize)] {
        &self.counts
    }

    /// What was left out or guessed on the way.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
