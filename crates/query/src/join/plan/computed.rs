//! Groups whose key has a part that is computed from several tables, such as `a.x + b.y`.
//!
//! Such keys cannot be listed from the tables one by one, so they get their codes as paths meet
//! them. The codes then depend on the threads' timing. No result does.

use std::sync::Arc;

use itertools::Itertools;
use parking_lot::Mutex;

use super::codes::Codes;
use crate::join::batch::Paths;
use crate::sql::{GroupKey, Query};
use crate::table::{KeyNumbers, Value};

#[derive(Debug)]
pub struct ComputedKeys {
    /// Those that any key reads.
    pub tables: Vec<usize>,
    /// The most keys that there can be: the combinations of the values that they are computed from.
    pub max_count: u64,
    found: Mutex<Found>,
}

#[derive(Debug, Default)]
struct Found {
    codes: KeyNumbers,
    /// For each code, the rows in `tables` of a path that has its key.
    rows: Vec<u32>,
}

impl ComputedKeys {
    pub fn new(query: &Query) -> Self {
        let reads = || query.keys.iter().flat_map(|key| key.value.columns());
        let inputs = reads().unique_by(|read| (read.table, Arc::as_ptr(read.column)));
        Self {
            tables: reads().map(|read| read.table).unique().collect(),
            max_count: (inputs.map(|read| Codes::of_column(read.column).count()))
                .fold(1, u64::saturating_mul),
            found: Mutex::default(),
        }
    }

    /// That of each path's whole key.
    pub fn codes(&self, keys: &[GroupKey], paths: &Paths) -> Vec<u32> {
        let values_of = |key| Vec::from_iter(paths.one_by_one(|path| value_of(key, path)));
        let parts = keys.iter().map(values_of).collect_vec();
        let mut found = self.found.lock();
        let code = |path: usize| {
            let code = found.codes.number(parts.iter().map(|part| part[path]));
            if code as usize * self.tables.len() == found.rows.len() {
                let rows = self.tables.iter().map(|&table| paths.rows[table][path]);
                found.rows.extend(rows);
            }
            code
        };
        (0..paths.len).map(code).collect()
    }

    /// How many have been met.
    pub fn count(&self) -> u64 {
        (self.found.lock().rows.len() / self.tables.len()) as u64
    }

    /// For each table that a key reads, a row that gives the key of this code.
    pub fn rows_of(&self, code: u64) -> [u32; Query::MAX_TABLES] {
        let found = self.found.lock();
        let own = &found.rows[code as usize * self.tables.len()..];
        let mut rows = [0; Query::MAX_TABLES];
        for (&table, &row) in self.tables.iter().zip(own) {
            rows[table] = row;
        }
        rows
    }
}

fn value_of<'a>(key: &'a GroupKey, path: &[u32]) -> Value<'a> {
    key.value.value(path)
}
