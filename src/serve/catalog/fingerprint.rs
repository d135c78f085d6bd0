//! Hashes that tell whether a table, or one of its rows, is still the same.
//!
//! They guard against edits and not against forgery. Links hold them, so they must stay as they are.

use std::sync::Arc;

use rayon::prelude::*;
use skywander_query::table::{Column, Table, Value};
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64, xxh3_64_with_seed};

pub(super) fn hash_of_table(table: &Table) -> String {
    let of_column = |position| table.column(position).map_or(0, |it| hash_of_column(&it));
    let columns: Vec<u64> = (0..table.names.len())
        .into_par_iter()
        .map(of_column)
        .collect();
    let mut hasher = Xxh3Default::new();
    for (position, (name, values)) in table.names.iter().zip(columns).enumerate() {
        let unit = table.unit(position).unwrap_or_default();
        for part in [xxh3_64(name.as_bytes()), xxh3_64(unit.as_bytes()), values] {
            hasher.update(&part.to_le_bytes());
        }
    }
    format!("{:016x}", hasher.digest())
}

fn hash_of_column(column: &Column) -> u64 {
    const BLOCK_ROWS: usize = 4096;
    let bits = |row| match column.value(row) {
        Value::Null => u64::MAX >> 1,
        Value::Integer(integer) | Value::Time(integer) => integer.cast_unsigned(),
        Value::Number(number) => number.to_bits(),
        Value::Text(word) => xxh3_64(word.as_bytes()),
    };
    let mut hasher = Xxh3Default::new();
    let mut block = Vec::new();
    for start in (0..column.len()).step_by(BLOCK_ROWS) {
        block.clear();
        for row in start..column.len().min(start + BLOCK_ROWS) {
            block.extend(bits(row).to_le_bytes());
        }
        hasher.update(&block);
    }
    hasher.digest()
}

/// Gives each row a key that goes with it when other rows come, go or move.
pub struct RowKeys(Vec<Arc<Column>>);

impl RowKeys {
    pub fn of(table: &Table) -> Self {
        let table = table.share();
        Self(Vec::from_iter(
            (0..table.names.len()).flat_map(|it| table.column(it)),
        ))
    }

    pub fn key(&self, row: usize) -> String {
        let key = self.keys_by_width(row).last().unwrap_or_default();
        format!("{key:012x}")
    }

    /// The keys that it had if the table once ended after its first column, its second, and so on.
    /// Values count as text, since an edit of another row may change their column's type.
    pub fn keys_by_width(&self, row: usize) -> impl Iterator<Item = u64> {
        self.0.iter().scan(0, move |hash, column| {
            *hash = xxh3_64_with_seed(column.value(row).to_string().as_bytes(), *hash);
            Some(*hash >> 16)
        })
    }

    /// The number that a [`key`](Self::key) spells.
    pub fn parse(key: &str) -> Option<u64> {
        u64::from_str_radix(key, 16).ok()
    }
}
