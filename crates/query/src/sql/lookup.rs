//! The rows of one table that meet some conditions, given a row of each table around it. Subqueries
//! and LEFT JOIN ask this.

use itertools::Itertools;

use super::evaluation::Inputs;
use super::expression::{Condition, Scalar};
use super::scope::Scope;
use crate::table::{KeyNumbers, Value};

/// Ends a bucket's chain of rows.
const NO_ROW: u32 = u32::MAX;

/// A hash index on the equalities among the conditions. Without any, all rows are one *bucket*.
#[derive(Debug)]
pub struct Lookup {
    table: usize,
    /// The outer side of each equality.
    outer_key: Vec<Scalar>,
    buckets: KeyNumbers,
    /// Of each bucket.
    last_rows: Vec<u32>,
    /// For each row, the one before it in its bucket.
    earlier_rows: Vec<u32>,
    /// The other conditions that read more than the table.
    residuals: Vec<Condition>,
    /// Each bucket's rows with the least and the greatest value, if the residuals compare just one
    /// of the table's. Where any row passes, one of those two does. Otherwise empty.
    extreme_rows: Vec<[u32; 2]>,
}

/// The two sides of a comparison between a table and those around it.
pub(super) struct Correlation<'a> {
    pub own: &'a Scalar,
    pub outer: &'a Scalar,
}

impl<'a> Correlation<'a> {
    /// Only of an equality.
    pub fn of(condition: &'a Condition, table: usize) -> Option<Self> {
        Self::between(condition.as_equality()?, table)
    }

    fn between([a, b]: [&'a Scalar; 2], table: usize) -> Option<Self> {
        let is_own = |side: &Scalar| side.only_table() == Some(table);
        let (own, outer) = if is_own(a) { (a, b) } else { (b, a) };
        let is_outer = !outer.is_constant() && !outer.tables().contains(&table);
        (is_own(own) && is_outer).then_some(Self { own, outer })
    }
}

/// Whether a condition reads nothing but `table`.
pub(super) fn is_local(condition: &Condition, table: usize) -> bool {
    condition.tables().iter().all(|&read| read == table) && condition.aggregates().is_empty()
}

impl Lookup {
    /// Reads the `rows` of `table`.
    pub(super) fn new(table: usize, rows: usize, conditions: &[Condition]) -> Self {
        let mut filters = Vec::new();
        let mut key = Vec::new();
        let mut residuals = Vec::new();
        for condition in conditions {
            match Correlation::of(condition, table) {
                Some(equality) => key.push(equality),
                None if is_local(condition, table) => filters.push(condition),
                None => residuals.push(condition.clone()),
            }
        }
        let mut buckets = KeyNumbers::default();
        let mut last_rows = Vec::new();
        let mut earlier_rows = vec![NO_ROW; rows];
        let mut path = [0; Scope::MAX_TABLES];
        let mut values = Vec::new();
        for row in 0..rows as u32 {
            path[table] = row;
            if !filters.iter().all(|filter| filter.holds(&path)) {
                continue;
            }
            values.clear();
            values.extend(key.iter().map(|part| part.own.value(&path)));
            if values.contains(&Value::Null) {
                continue;
            }
            let bucket = buckets.number(values.iter().copied()) as usize;
            last_rows.resize(last_rows.len().max(bucket + 1), NO_ROW);
            earlier_rows[row as usize] = std::mem::replace(&mut last_rows[bucket], row);
        }
        let mut lookup = Self {
            table,
            outer_key: key.iter().map(|part| part.outer.clone()).collect(),
            buckets,
            last_rows,
            earlier_rows,
            residuals,
            extreme_rows: Vec::new(),
        };
        lookup.extreme_rows = lookup.find_extreme_rows().unwrap_or_default();
        lookup
    }

    fn find_extreme_rows(&self) -> Option<Vec<[u32; 2]>> {
        let reads_table = |residual: &&Condition| residual.tables().contains(&self.table);
        let only = self.residuals.iter().filter(reads_table).exactly_one();
        let Ok(Condition::Compare(a, _, b)) = only else {
            return None;
        };
        let own = Correlation::between([a, b], self.table)?.own;
        let mut path = [0; Scope::MAX_TABLES];
        let mut of_bucket = |bucket| {
            let with_value = |row| {
                path[self.table] = row;
                Some((row, own.value(&path))).filter(|(_, value)| *value != Value::Null)
            };
            let values = self.rows_in(bucket).filter_map(with_value);
            let extremes = values.minmax_by(|a, b| a.1.order(b.1)).into_option();
            // If all are NULL, any row fails as well as another.
            extremes.map_or([self.last_rows[bucket]; 2], |(least, most)| {
                [least.0, most.0]
            })
        };
        Some((0..self.bucket_count()).map(&mut of_bucket).collect())
    }

    pub(super) fn bucket_count(&self) -> usize {
        self.last_rows.len()
    }

    pub(super) fn rows_in(&self, bucket: usize) -> impl Iterator<Item = u32> {
        let earlier = |&row: &u32| Some(self.earlier_rows[row as usize]).filter(|&it| it != NO_ROW);
        std::iter::successors(Some(self.last_rows[bucket]), earlier)
    }

    /// The bucket that meets the equalities, if one of its rows meets all conditions.
    pub(super) fn bucket_with_match<'a>(&'a self, outer: &Inputs<'_, 'a>) -> Option<usize> {
        let key = self.outer_key.iter().map(|part| part.evaluate(outer));
        let bucket = self.buckets.find(key)? as usize;
        (bucket < self.bucket_count() && self.passes_residuals(bucket, outer)).then_some(bucket)
    }

    fn passes_residuals<'a>(&'a self, bucket: usize, outer: &Inputs<'_, 'a>) -> bool {
        if self.residuals.is_empty() {
            return true;
        }
        let mut path = [0; Scope::MAX_TABLES];
        path[..outer.rows.len()].copy_from_slice(outer.rows);
        let passes = |row| {
            path[self.table] = row;
            let inputs = Inputs {
                rows: &path,
                aggregates: outer.aggregates,
            };
            (self.residuals.iter()).all(|residual| residual.truth(&inputs) == Some(true))
        };
        match self.extreme_rows.get(bucket) {
            Some(extremes) => extremes.iter().copied().any(passes),
            None => self.rows_in(bucket).any(passes),
        }
    }

    /// The columns of other tables that it reads, and any aggregates.
    pub(super) fn outer_inputs(&self) -> Vec<&Scalar> {
        let mut inputs = Vec::new();
        for part in &self.outer_key {
            part.add_inputs(&mut inputs);
        }
        for residual in &self.residuals {
            residual.add_inputs(&mut inputs);
        }
        inputs.retain(|it| !matches!(it, Scalar::Column { table, .. } if *table == self.table));
        inputs
    }
}
