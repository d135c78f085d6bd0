//! Numbers for the groups of GROUP BY.
//!
//! Each table's distinct keys get codes, and a group's number has one digit for each table. The codes of the
//! table where walks start are the *strata*. They are the lowest digit.

use itertools::Itertools;

use super::keys::{Numbering, float_key};
use crate::join::Group;
use crate::join::batch::{Paths, gather};
use crate::join::error::{JoinError, Result};
use crate::sql::{GroupKey, Query, Scalar};
use crate::table::{Column, NULL_INTEGER, Value};

#[derive(Debug, Clone)]
pub struct Groups {
    keys: Vec<GroupKey>,
    digits: Vec<Digit>,
    /// Whether the first digit is the stratum, which walks know without looking it up.
    stratified: bool,
}

#[derive(Debug, Clone)]
struct Digit {
    table: usize,
    /// Of each row.
    codes: Vec<u32>,
    /// A row that has each code.
    examples: Vec<u32>,
    unit: u64,
}

impl Groups {
    const MAX: usize = 1_000_000;

    pub fn new(query: &Query, strata: Option<usize>) -> Result<Self> {
        let (mut digits, mut unit) = (Vec::new(), 1u64);
        for table in strata
            .into_iter()
            .chain(query.keys.iter().map(|key| key.table))
            .unique()
        {
            let keys = query.keys.iter().filter(|key| key.table == table);
            let combined = |(codes, _): Coded, (more, examples): Coded| {
                coded(
                    codes
                        .iter()
                        .zip(more)
                        .map(|(&a, b)| u64::from(a) * examples.len() as u64 + u64::from(b)),
                )
            };
            let coded = keys
                .map(|key| codes(&key.value, table, query.tables[table].rows))
                .reduce(combined);
            let (codes, examples) = coded.unwrap_or_default();
            let next = unit.checked_mul(examples.len().max(1) as u64);
            digits.push(Digit {
                table,
                codes,
                examples,
                unit,
            });
            unit = next.ok_or(JoinError::TooManyKeyCombinations)?;
        }
        Ok(Self {
            keys: query.keys.clone(),
            digits,
            stratified: strata.is_some(),
        })
    }

    pub fn check_count(count: usize) -> Result<()> {
        if count > Self::MAX {
            return Err(JoinError::TooManyGroups { limit: Self::MAX });
        }
        Ok(())
    }

    pub fn strata(&self) -> usize {
        if self.stratified {
            self.digits[0].examples.len()
        } else {
            1
        }
    }

    /// The stratum of each row of the first table.
    pub fn stratum_codes(&self) -> Option<&[u32]> {
        self.stratified.then(|| &self.digits[0].codes[..])
    }

    pub fn stratum_of_row(&self, row: u32) -> u32 {
        self.stratum_codes().map_or(0, |codes| codes[row as usize])
    }

    pub fn forget_stratum_codes(&mut self) {
        self.digits
            .iter_mut()
            .take(self.stratified.into())
            .for_each(|digit| digit.codes = Vec::new());
    }

    pub fn stratum(&self, group: Group) -> usize {
        (group.0 % self.strata() as u64) as usize
    }

    /// The tables whose rows tell the groups of one stratum apart.
    pub fn later_tables(&self) -> impl Iterator<Item = usize> {
        self.later_digits().iter().map(|digit| digit.table)
    }

    /// How many groups one stratum could hold.
    pub fn per_stratum(&self) -> u64 {
        self.later_digits()
            .iter()
            .map(|digit| digit.examples.len() as u64)
            .product()
    }

    /// Whether each stratum is one group.
    pub fn are_strata(&self) -> bool {
        self.later_digits().is_empty()
    }

    pub fn is_single(&self) -> bool {
        self.keys.is_empty()
    }

    /// The group of each whole path, given its stratum. No strata means that all are 0.
    pub fn of_paths(&self, paths: &Paths, strata: &[u32]) -> Vec<u64> {
        let mut groups: Vec<u64> = strata.iter().map(|&stratum| stratum.into()).collect();
        groups.resize(paths.len, 0);
        for digit in self.later_digits() {
            let codes = gather(&digit.codes, &paths.rows[digit.table]);
            groups
                .iter_mut()
                .zip(codes)
                .for_each(|(group, code)| *group += u64::from(code) * digit.unit);
        }
        groups
    }

    pub fn key(&self, group: Group) -> Vec<Value<'_>> {
        let mut rows = [0; Query::MAX_TABLES];
        for digit in &self.digits {
            rows[digit.table] =
                digit.examples[(group.0 / digit.unit % digit.examples.len() as u64) as usize];
        }
        self.keys.iter().map(|key| key.value.value(&rows)).collect()
    }

    /// The first group whose key `matches` in every column.
    pub fn find(&self, matches: impl Fn(usize, Value) -> bool) -> Option<Group> {
        let share = |digit: &Digit| {
            let fits = |&row: &u32| {
                let mut own = self
                    .keys
                    .iter()
                    .enumerate()
                    .filter(|(_, key)| key.table == digit.table);
                own.all(|(column, key)| matches(column, key.value.value(&[row; Query::MAX_TABLES])))
            };
            Some(digit.examples.iter().position(fits)? as u64 * digit.unit)
        };
        self.digits
            .iter()
            .map(share)
            .sum::<Option<u64>>()
            .map(Group)
    }

    pub fn bytes(&self, table: usize) -> usize {
        let own = self.digits.iter().filter(|digit| digit.table == table);
        own.map(|digit| 4 * (digit.codes.capacity() + digit.examples.capacity()))
            .sum()
    }

    fn later_digits(&self) -> &[Digit] {
        &self.digits[self.stratified.into()..]
    }
}

/// A code for each row, and a row for each code.
type Coded = (Vec<u32>, Vec<u32>);

fn codes(key: &Scalar, table: usize, rows: usize) -> Coded {
    let bits = |value: f64| float_key(value).unwrap_or(NULL_INTEGER) as u64;
    match key {
        Scalar::Column { column, .. } => match &**column {
            Column::Integer(values) | Column::Time(values) => {
                coded(values.iter().map(|&value| value as u64))
            }
            Column::Number(values) => coded(values.iter().map(|&value| bits(value))),
            Column::Text(text) => coded(text.codes.iter().map(|&code| code.wrapping_add(1).into())),
        },
        _ => {
            let mut path = vec![0; table + 1];
            let mut known = rustc_hash::FxHashMap::default();
            coded((0..rows as u32).map(|row| {
                path[table] = row;
                let value = match key.value(&path) {
                    Value::Integer(value) => Ok(value),
                    other => Err(bits(other.number())),
                };
                let next = known.len() as u64;
                *known.entry(value).or_insert(next)
            }))
        }
    }
}

fn coded(keys: impl Iterator<Item = u64>) -> Coded {
    let (mut numbering, mut examples) = (Numbering::default(), Vec::new());
    let code = |(row, key): (usize, u64)| {
        let code = numbering.number(key);
        if code == examples.len() {
            examples.push(row as u32);
        }
        code as u32
    };
    (keys.enumerate().map(code).collect(), examples)
}
