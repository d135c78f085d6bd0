//! Numbers for the groups of GROUP BY.
//!
//! Each table's distinct keys get [`Codes`], and a group's number has one digit for each table, in
//! mixed radix. The codes of the table where walks start are the *strata*. They are the lowest
//! digit. With 3 regions as strata and 5 brands in another table, region 2 and brand 4 are the
//! group 2 + 4 × 3 = 14.
//!
//! If a key reads several tables, or a scan will meet few rows, the stratum is followed by one digit: the code of the whole key,
//! from [`ComputedKeys`].

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::codes::Codes;
use super::computed::ComputedKeys;
use crate::join::Group;
use crate::join::batch::{Paths, gather};
use crate::join::error::{JoinError, Result};
use crate::sql::{ColumnRef, Condition, GroupKey, Query, Scalar};
use crate::table::{Array, Value};

const MAX_GROUPS: usize = 1_000_000;

/// Translates between a query's groups and their keys.
#[derive(Debug, Clone)]
pub struct Groups {
    keys: Vec<GroupKey>,
    /// From the lowest.
    digits: Vec<Digit>,
    /// Whether the first digit is the stratum, which walks know without looking it up.
    is_stratified: bool,
    /// With these, `digits` has at most the stratum.
    computed: Option<Arc<ComputedKeys>>,
}

#[derive(Debug, Clone)]
struct Digit {
    table: usize,
    codes: Codes,
    /// The product of the numbers of codes of the lower digits.
    place_value: u64,
}

impl Groups {
    /// The values of a group's GROUP BY columns.
    pub fn key(&self, group: Group) -> Vec<Value<'_>> {
        let rows = self.rows_of(group);
        self.keys.iter().map(|key| key.value.value(&rows)).collect()
    }

    /// The first group for which `matches` accepts each column's position and value. Each table has
    /// its part of that key, but the join may have no row with the whole.
    pub fn find(&self, matches: impl Fn(usize, Value) -> bool) -> Option<Group> {
        if let Some(computed) = &self.computed {
            let code = computed.find(&self.keys, &matches)?;
            let stratum = self.find_by_digits(&matches)?;
            return Some(Group(stratum.0 + code * self.strata() as u64));
        }
        self.find_by_digits(&matches)
    }

    /// The group of each key, as [`find`](Self::find) would give it, in one pass over the codes. A key
    /// has each of its values as `spelt` writes it. Keys must not be computed.
    pub fn find_all(
        &self,
        keys: &[Vec<String>],
        spelt: impl Fn(Value) -> String,
    ) -> Vec<Option<Group>> {
        debug_assert!(!self.are_computed());
        let mut numbers = vec![Some(0); keys.len()];
        for digit in &self.digits {
            let columns = self
                .keys
                .iter()
                .positions(|key| key.table == Some(digit.table));
            let columns = columns.collect_vec();
            let part_of_row = |&row: &u32| {
                let value =
                    |&it: &usize| spelt(self.keys[it].value.value(&[row; Query::MAX_TABLES]));
                columns.iter().map(value).collect_vec()
            };
            let codes: FxHashMap<_, u64> = digit
                .codes
                .first_rows
                .iter()
                .map(part_of_row)
                .zip(0..)
                .collect();
            for (number, key) in numbers.iter_mut().zip(keys) {
                let part: Option<Vec<String>> =
                    columns.iter().map(|&it| key.get(it).cloned()).collect();
                let code = part.and_then(|part| codes.get(&part));
                *number = number
                    .zip(code)
                    .map(|(lower, code)| lower + code * digit.place_value);
            }
        }
        numbers.into_iter().map(|it| it.map(Group)).collect()
    }

    fn find_by_digits(&self, matches: &impl Fn(usize, Value) -> bool) -> Option<Group> {
        let mut number = 0;
        for digit in &self.digits {
            let row_matches = |&row: &u32| {
                let path = [row; Query::MAX_TABLES];
                self.keys
                    .iter()
                    .enumerate()
                    .filter(|(_, key)| key.table == Some(digit.table))
                    .all(|(column, key)| matches(column, key.value.value(&path)))
            };
            let code = digit.codes.first_rows.iter().position(row_matches)?;
            number += code as u64 * digit.place_value;
        }
        Some(Group(number))
    }

    /// `stratified_table` is where walks start, if GROUP BY reads it.
    pub(crate) fn new(query: &Query, stratified_table: Option<usize>) -> Result<Self> {
        let is_computed = query.keys.iter().any(|key| key.table.is_none());
        let grouped_tables = query.keys.iter().filter_map(|key| key.table);
        let grouped_tables = grouped_tables.filter(|_| !is_computed);
        let mut digits = Vec::new();
        let mut place_value = 1u64;
        for table in stratified_table.into_iter().chain(grouped_tables).unique() {
            let codes = query
                .keys
                .iter()
                .filter(|key| key.table == Some(table))
                .map(|key| Codes::of_key(&key.value, table, query))
                .reduce(|earlier, next| earlier?.and(next?))
                .transpose()?
                .unwrap_or_default();
            let radix = codes.count().max(1);
            digits.push(Digit {
                table,
                codes,
                place_value,
            });
            place_value = place_value
                .checked_mul(radix)
                .ok_or(JoinError::TooManyKeyCombinations)?;
        }
        Ok(Self {
            keys: query.keys.clone(),
            digits,
            is_stratified: stratified_table.is_some(),
            computed: is_computed.then(|| Arc::new(ComputedKeys::counted(query, stratified_table))),
        })
    }

    /// For a scan. It reads no table until a path ends.
    pub(crate) fn as_met(query: &Query) -> Self {
        Self {
            keys: query.keys.clone(),
            digits: Vec::new(),
            is_stratified: false,
            computed: Some(Arc::new(ComputedKeys::new(query))),
        }
    }

    /// For each table that GROUP BY reads, a row with the group's key.
    pub(crate) fn rows_of(&self, group: Group) -> [u32; Query::MAX_TABLES] {
        if let Some(computed) = &self.computed {
            return computed.rows_of(group.0 / self.strata() as u64);
        }
        let mut rows = [0; Query::MAX_TABLES];
        for digit in &self.digits {
            let code = group.0 / digit.place_value % digit.codes.count();
            rows[digit.table] = digit.codes.first_rows[code as usize];
        }
        rows
    }

    /// Whether a condition reads only columns of GROUP BY, so that it holds for all rows of a group
    /// or for none.
    pub(crate) fn decide(&self, condition: &Condition) -> bool {
        let is_key = |read: &ColumnRef| {
            self.keys.iter().any(|key| match &key.value {
                Scalar::Column { table, column } => {
                    *table == read.table && Arc::ptr_eq(column, read.column)
                }
                _ => false,
            })
        };
        condition.columns().iter().all(is_key)
    }

    /// What a row adds to the number of its group, beyond the stratum.
    pub(crate) fn later_part(&self, table: usize, row: u32) -> u64 {
        let digit = self.later_digits().iter().find(|it| it.table == table);
        digit.map_or(0, |it| {
            u64::from(it.codes.by_row[row as usize]) * it.place_value
        })
    }

    pub(crate) fn check_count(groups: usize) -> Result<()> {
        if groups > MAX_GROUPS {
            return Err(JoinError::TooManyGroups { limit: MAX_GROUPS });
        }
        Ok(())
    }

    pub(crate) fn strata(&self) -> usize {
        if self.is_stratified {
            self.digits[0].codes.count() as usize
        } else {
            1
        }
    }

    pub(crate) fn stratum(&self, group: Group) -> usize {
        (group.0 % self.strata() as u64) as usize
    }

    /// The stratum of each row of the first table, unless GROUP BY does not split it.
    pub(super) fn stratum_codes(&self) -> Option<&Codes> {
        self.is_stratified.then(|| &self.digits[0].codes)
    }

    /// Those that the stratum does not give, for a plan that puts the table's rows in another order.
    /// Keys are still read from the `first_rows` of the table as it was.
    pub(super) fn later_codes_mut(&mut self, table: usize) -> Option<&mut Codes> {
        let mut later = self.digits[self.is_stratified.into()..].iter_mut();
        later.find(|it| it.table == table).map(|it| &mut it.codes)
    }

    pub(crate) fn stratum_of_row(&self, row: u32) -> u32 {
        self.stratum_codes()
            .map_or(0, |codes| codes.by_row[row as usize])
    }

    /// Frees the stratum of each row, for a run whose walks know where they started. It cannot be
    /// asked for afterwards.
    pub(crate) fn forget_stratum_codes(&mut self) {
        if self.is_stratified {
            self.digits[0].codes.by_row = Array::default();
        }
    }

    /// The tables whose rows tell the groups of one stratum apart.
    pub(crate) fn later_tables(&self) -> impl Iterator<Item = usize> {
        let computed = self
            .computed
            .iter()
            .flat_map(|it| it.tables.iter().copied());
        (self.later_digits().iter().map(|digit| digit.table)).chain(computed)
    }

    /// How many groups one stratum could hold.
    pub(crate) fn per_stratum(&self) -> u64 {
        let computed = self.computed.iter().map(|computed| computed.max_count);
        (self.later_digits().iter().map(|digit| digit.codes.count()))
            .chain(computed)
            .product()
    }

    /// Whether each stratum is one group, of the same number.
    pub fn are_strata(&self) -> bool {
        self.later_digits().is_empty() && !self.are_computed()
    }

    /// Whether keys are numbered as they are met.
    pub fn are_computed(&self) -> bool {
        self.computed.is_some()
    }

    /// Whether there is no GROUP BY.
    pub(crate) fn is_single(&self) -> bool {
        self.keys.is_empty()
    }

    /// The group of each whole path, given its stratum. No strata means that all are 0.
    pub(crate) fn of_paths(&self, paths: &Paths, strata: &[u32]) -> Vec<u64> {
        debug_assert!(strata.is_empty() || strata.len() == paths.len);
        let mut groups: Vec<u64> = strata.iter().map(|&stratum| stratum.into()).collect();
        groups.resize(paths.len, 0);
        for digit in self.later_digits() {
            let codes = gather(&digit.codes.by_row, &paths.rows[digit.table]);
            for (group, code) in groups.iter_mut().zip(codes) {
                *group += u64::from(code) * digit.place_value;
            }
        }
        if let Some(computed) = &self.computed {
            for (group, code) in groups.iter_mut().zip(computed.codes(&self.keys, paths)) {
                *group += u64::from(code) * self.strata() as u64;
            }
        }
        groups
    }

    /// What the codes of one table take.
    pub(crate) fn bytes(&self, table: usize) -> usize {
        let own = self.digits.iter().filter(|digit| digit.table == table);
        own.map(|digit| digit.codes.bytes()).sum()
    }

    /// Those that the stratum does not give.
    fn later_digits(&self) -> &[Digit] {
        &self.digits[self.is_stratified.into()..]
    }
}
