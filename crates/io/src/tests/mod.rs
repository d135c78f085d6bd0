mod cells;
mod conditions;
mod dialects;
mod formats;
mod layouts;
mod mutation;

use itertools::Itertools;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use skywander_query::error::Result;
use skywander_query::table::*;

use super::*;

fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// From flags such as `decimal=comma sheet=2`.
fn options(flags: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    flags
        .split_whitespace()
        .flat_map(|flag| flag.split_once('='))
        .for_each(|(flag, value)| options.set(flag, value).unwrap());
    options
}

fn open(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Source> {
    Source::from_bytes("t.csv", bytes.as_ref().to_vec(), &options(flags))
}

fn read(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Table> {
    open(bytes, flags)?.read_all()
}

/// Small blocks put their edges everywhere in a small file.
fn with_blocks_of(bytes: usize, mut source: Source) -> Source {
    if let source::Format::Text(file, _) = &mut source.format {
        file.block_bytes = bytes;
    }
    source
}

fn values(column: &Column) -> Vec<String> {
    (0..column.len())
        .map(|row| column.value(row).to_string())
        .collect()
}

/// The names and the rows, as `a,b / 1,2`.
fn shown(table: &Table) -> String {
    let columns: Vec<_> = (0..table.names.len())
        .map(|position| table.column(position).unwrap())
        .collect();
    let rows = (0..table.rows).map(|row| columns.iter().map(|column| column.value(row)).join(","));
    [table.names.join(",")].into_iter().chain(rows).join(" / ")
}

/// That `warning` is part of what the table warns of, or that it is silent if `warning` is empty.
#[track_caller]
fn assert_warns(table: &Table, warning: &str, case: impl std::fmt::Debug) {
    let warnings = table.take_warnings().join("\n");
    assert!(
        warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
        "{case:?} warns: {warnings}"
    );
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, words: &str, case: impl std::fmt::Debug) {
    let Err(refusal) = outcome else {
        panic!("{case:?} is not refused")
    };
    assert!(refusal.0.contains(words), "{case:?}: {refusal}");
}
