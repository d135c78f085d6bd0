//! Keys that get their codes as paths meet them.
//!
//! A key that is computed from several tables, such as `a.x + b.y`, cannot be listed table by table.
//! For others it spares a pass over a table of which filters leave few rows. The codes depend on the
//! threads' timing. No result does.

use itertools::Itertools;
use parking_lot::Mutex;

use super::codes::Codes;
use crate::join::batch::Paths;
use crate::sql::{GroupKey, Query, Scalar};
use crate::table::{KeyNumbers, Value};

#[derive(Debug)]
pub struct ComputedKeys {
    /// Those that any key reads.
    pub tables: Vec<usize>,
    /// Of each table of FROM.
    table_rows: Vec<usize>,
    /// The most keys that one stratum can have.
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
    /// With no useful `max_count`.
    pub fn new(query: &Query) -> Self {
        let tables = query.keys.iter().flat_map(|key| key.value.tables());
        Self {
            tables: tables.unique().collect(),
            table_rows: query.tables.iter().map(|table| table.rows).collect(),
            max_count: u64::MAX,
            found: Mutex::default(),
        }
    }

    /// Reads the keys' tables for `max_count`.
    pub fn counted(query: &Query, stratified_table: Option<usize>) -> Self {
        let varies = |key: &&GroupKey| key.table.is_none() || key.table != stratified_table;
        let counts = query
            .keys
            .iter()
            .filter(varies)
            .map(|key| most_values(&key.value, query));
        Self {
            max_count: counts.fold(1, u64::saturating_mul),
            ..Self::new(query)
        }
    }

    /// The code of a key for which `matches` accepts each part's position and value. One with a part
    /// from several tables must have been met.
    pub fn find(&self, keys: &[GroupKey], matches: &impl Fn(usize, Value) -> bool) -> Option<u64> {
        let fits = |rows: &[u32], table: Option<usize>| {
            let parts = keys.iter().enumerate();
            let mut parts = parts.filter(|(_, key)| table.is_none() || key.table == table);
            parts.all(|(part, key)| matches(part, key.value.value(rows)))
        };
        if keys.iter().any(|key| key.table.is_none()) {
            return (0..self.count()).find(|&code| fits(&self.rows_of(code), None));
        }
        let mut path = Paths::unstarted(self.table_rows.len(), 1);
        for &table in &self.tables {
            let mut rows = 0..self.table_rows[table] as u32;
            let row = rows.find(|&row| fits(&[row; Query::MAX_TABLES], Some(table)))?;
            path.rows[table] = vec![row];
        }
        Some(self.codes(keys, &path)[0].into())
    }

    /// That of each path's whole key.
    pub fn codes(&self, keys: &[GroupKey], paths: &Paths) -> Vec<u32> {
        let parts = keys
            .iter()
            .map(|key| paths.one_by_one(|path| key.value.value(path)));
        let parts = parts.map(Vec::from_iter).collect_vec();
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
    fn count(&self) -> u64 {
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

/// How many values an expression can have, NULL included.
fn most_values(value: &Scalar, query: &Query) -> u64 {
    let of_part = |part| most_values(part, query);
    match (value, &value.tables()[..]) {
        (_, []) => 1,
        (_, &[table]) => Codes::of_key(value, table, query).map_or(u64::MAX, |it| it.count()),
        (Scalar::Truth(_), _) => 3,
        (Scalar::Case(choice), _) => choice.results().map(of_part).fold(0, u64::saturating_add),
        (Scalar::Arithmetic(left, _, right), _) => of_part(left).saturating_mul(of_part(right)),
        (Scalar::Call(call), _) => call
            .arguments
            .iter()
            .map(of_part)
            .fold(1, u64::saturating_mul),
        _ => u64::MAX,
    }
}
