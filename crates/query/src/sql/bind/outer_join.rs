//! Turns LEFT JOIN into an inner join, so that walks need not know of it.
//!
//! The right table gets *pads*: further rows, which are NULL in every column. Both tables get a new
//! key, the number of a bucket of matches. A left row without a match gets the key of the last pad.
//!
//! ```text
//! left.k    new key        right.k   new key
//!   7          0              7         0
//!   8          2              9         1
//!   9          1              7         0
//!  NULL        2            (pad)       2
//! ```
//!
//! If ON reads a third table, a left row alone does not tell whether there is a match. Each bucket
//! then has a pad too, and a condition on the whole path takes that just where no other row fits.

use std::sync::Arc;

use itertools::Itertools;

use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError};
use crate::sql::evaluation::Inputs;
use crate::sql::expression::{Condition, Scalar};
use crate::sql::lookup::{Correlation, Lookup, is_local};
use crate::sql::resolve::OuterJoin;
use crate::sql::scope::Scope;
use crate::table::{Column, NULL_INTEGER};

impl Scope<'_> {
    /// Pads the right table, and gives the conditions of the inner join.
    pub(super) fn bind_outer_join(&mut self, join: &OuterJoin) -> Result<Vec<Condition>> {
        let right = join.table;
        let on = self.bind_conjuncts(&join.conditions)?;
        let joined_table = |condition| match Correlation::of(condition, right)?.outer.tables()[..] {
            [left] => Some(left),
            _ => None,
        };
        let Some(left) = on.iter().find_map(joined_table) else {
            let first = self.alias(right - 1).to_owned();
            let unjoined = self.alias(right).to_owned();
            let cause = SqlCause::CrossProduct { first, unjoined };
            return Err(SqlError::at(join.written, cause));
        };
        let is_indexed = on
            .iter()
            .map(|it| is_local(it, right) || joined_table(it) == Some(left))
            .collect_vec();
        let reads_third = |it: &Condition| it.tables().iter().any(|&it| it != left && it != right);
        let is_decided_by_keys = !on.iter().any(reads_third);

        let rows = self.table(right).rows;
        let (lookup, bucket_pads) = if is_decided_by_keys {
            (Lookup::new(right, rows, &on), 0)
        } else {
            let indexed = on.iter().zip(&is_indexed).filter(|(_, is)| **is);
            let indexed = indexed.map(|(condition, _)| condition.clone());
            let lookup = Lookup::new(right, rows, &indexed.collect_vec());
            let buckets = lookup.bucket_count();
            (lookup, buckets)
        };
        self.pad(right, bucket_pads + 1)?;
        let keys = [
            (left, left_keys(&lookup, left, self.rows(left))),
            (right, right_keys(&lookup, rows, bucket_pads)),
        ];
        let [left_keys, right_keys] = keys.map(|(table, keys)| Scalar::Column {
            table,
            column: Arc::new(Column::Integer(keys.into())),
        });
        let mut conditions = vec![Condition::equal(left_keys, right_keys)];

        // The keys have applied a condition on the left table alone, if they apply all.
        let is_left_over = |at: usize| {
            !is_indexed[at] && (!is_decided_by_keys || on[at].tables().contains(&right))
        };
        if (0..on.len()).any(is_left_over) {
            // Once more, for columns that have the pads.
            let padded = self
                .bind_conjuncts(&join.conditions)?
                .into_iter()
                .enumerate();
            let left_over = padded.filter_map(|(at, it)| is_left_over(at).then_some(it));
            let is_matched = self.is_matched(right);
            let mut takes_pad = vec![is_matched.clone().negated()];
            takes_pad.extend((!is_decided_by_keys).then(|| self.exists(right, &on).negated()));
            let takes_row = [is_matched].into_iter().chain(left_over).collect();
            let either = [takes_row, takes_pad].map(Condition::All);
            conditions.push(Condition::Any(either.into()));
        }
        Ok(conditions)
    }

    /// Whether a row of the table is its own, and no pad.
    pub(super) fn is_matched(&self, table: usize) -> Condition {
        let mut marks = vec![0; self.table(table).rows];
        marks.resize(self.rows(table), NULL_INTEGER);
        let column = Arc::new(Column::Integer(marks.into()));
        Condition::IsNull(Scalar::Column { table, column }).negated()
    }
}

fn left_keys(lookup: &Lookup, table: usize, rows: usize) -> Vec<i64> {
    let mut path = vec![0; table + 1];
    let key = |row| {
        path[table] = row;
        let inputs = Inputs::of_rows(&path);
        let bucket = lookup.bucket_with_match(&inputs);
        bucket.unwrap_or(lookup.bucket_count()) as i64
    };
    (0..rows as u32).map(key).collect()
}

fn right_keys(lookup: &Lookup, rows: usize, bucket_pads: usize) -> Vec<i64> {
    let mut keys = vec![NULL_INTEGER; rows];
    for bucket in 0..lookup.bucket_count() {
        for row in lookup.rows_in(bucket) {
            keys[row as usize] = bucket as i64;
        }
    }
    keys.extend((0..bucket_pads as i64).chain([lookup.bucket_count() as i64]));
    keys
}
