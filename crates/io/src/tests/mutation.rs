//! Seeded fuzzing. `SKYWANDER_MUTATIONS` sets the number of rounds, for a longer run.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use skywander_query::table::cell::{
    Amount, Clock, DateFormat, DateOrder, Decimal, WrittenDate, plain,
};
use skywander_query::table::{Kind, Table, Value};
use skywander_query::wording::Plain;

use super::dialects::random_file;
use super::formats::{typed_columns, workbook};
use super::support::{open, read, rng, rounds, shown, with_blocks_of};
use crate::{ReadError, Source, parquet};

/// What a mutation may put in.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\"", "\"\"", ",", ";", "\t", "\n", "\r", " ", ".", "-", "−", "+", ":", "/", "e", "0", "9",
    "00", "99999999999999999999", "é", "€", "%", "(", ")", "h", "T", "P", "Z", "PM", "Q", "年",
    "\0", "\u{feff}", "NA", "\nTotal,", "\n# ", "sep=", "=",
];

fn mutate(bytes: &mut Vec<u8>, rng: &mut ChaCha8Rng) {
    for _ in 0..rng.random_range(1..5) {
        let start = rng.random_range(0..=bytes.len());
        let end = bytes
            .len()
            .min(start + rng.random_range(0..4) * rng.random_range(0..4));
        let with = match rng.random_range(0..12) {
            0 => vec![rng.random()],
            1 => bytes[start..end].repeat(3),
            2 => Vec::new(),
            3 => return bytes.truncate(start),
            _ => PIECES.choose(rng).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(start..end, with);
    }
}

/// Uses the source in every way, and gives its table or its refusal. Adds to `messages` each error
/// and warning about the table, as it displays.
fn exercise(source: &Source, messages: &mut Vec<String>) -> Result<String, ReadError> {
    let table = source.read_all()?;
    assert!(table.names.iter().all_unique());
    for position in 0..table.names.len() {
        for outcome in [
            table.column_as(position, Kind::Number),
            table.column_as(position, Kind::Time),
            table.column_to_order_by(position),
        ] {
            match outcome {
                Ok(column) => assert_eq!(column.len(), table.rows),
                Err(refusal) => messages.push(refusal.to_string()),
            }
        }
    }
    let about = source.describe(&table, &Plain);
    messages.extend(about.warnings);
    messages.extend(about.columns.into_iter().flat_map(|column| column.notes));
    let rows = source.rows(&(0..table.rows).collect_vec()).unwrap();
    assert!(rows.iter().all(|row| row.len() == table.names.len()));
    let exact = source
        .exact_rows(&(0..table.rows).rev().collect_vec())
        .unwrap();
    assert!(exact.iter().all(|column| column.rows() == table.rows));
    Ok(shown(&table))
}

fn mutated_file(rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = random_file(rng).text.into_bytes();
    if rng.random_bool(0.5) {
        bytes.truncate(rng.random_range(0..200));
    }
    mutate(&mut bytes, rng);
    bytes
}

const FLAGS: [&str; 7] = [
    "",
    "",
    "ragged=pad",
    "ragged=skip totals=drop",
    "quotes=none",
    "header-row=2",
    "header-row=0",
];

fn is_read_without_notes(source: &Source) -> bool {
    source.read(&[""; 0]).is_ok_and(|table| {
        let warnings = table.take_warnings();
        !warnings
            .iter()
            .any(|it| it.to_string().contains("of notes"))
    })
}

#[test]
fn mutated_json_lines_are_read_or_refused() {
    let lines =
        r#"{"a":1.5,"b":{"c":[1,{"d":null}]},"e":"é\n"}|{"a":NaN,"e":"2024-01-31","f":[[2]]}"#;
    let mut tables = 0;
    for seed in rounds(300) {
        let mut bytes = lines.replace('|', "\n").into_bytes();
        mutate(&mut bytes, &mut rng(seed));
        let outcome = open(bytes, "").and_then(|source| exercise(&source, &mut Vec::new()));
        tables += usize::from(outcome.is_ok());
    }
    assert!(tables > 5, "{tables} tables");
}

#[test]
fn a_mutated_file_is_read_or_refused_alike_at_any_block_size() {
    let mut tables = 0;
    let mut refusals = 0;
    for seed in rounds(400) {
        let rng = &mut rng(seed);
        let bytes = mutated_file(rng);
        let flags = FLAGS.choose(rng).unwrap();
        let Ok(source) = open(&bytes, flags) else {
            continue;
        };
        let whole = exercise(&source, &mut Vec::new());
        match whole {
            Ok(_) => tables += 1,
            Err(_) => refusals += 1,
        }
        // A footer is known only within the last block, which is never this small outside tests.
        if is_read_without_notes(&source) {
            let source = with_blocks_of(rng.random_range(2..200), open(&bytes, flags).unwrap());
            let in_blocks = source.read_all().map(|table| shown(&table));
            assert_eq!(
                in_blocks.map_err(|refusal| refusal.to_string()),
                whole.map_err(|refusal| refusal.to_string()),
                "seed {seed}: {:?}",
                String::from_utf8_lossy(&bytes)
            );
        }
    }
    assert!(
        tables > 50 && refusals > 50,
        "{tables} tables and {refusals} refusals"
    );
}

#[test]
fn no_message_about_a_mutated_file_names_a_flag() {
    let mut messages = Vec::new();
    for seed in rounds(400) {
        let rng = &mut rng(seed);
        let bytes = mutated_file(rng);
        // A message may quote the file.
        if bytes.windows(2).any(|pair| pair == b"--") {
            continue;
        }
        let source = open(&bytes, FLAGS.choose(rng).unwrap());
        if let Err(refusal) = source.and_then(|source| exercise(&source, &mut messages)) {
            messages.push(refusal.to_string());
        }
    }
    assert!(messages.len() > 400, "{} messages", messages.len());
    assert_eq!(messages.iter().find(|message| message.contains("--")), None);
}

#[test]
fn the_plain_parsers_agree_with_the_full_ones_on_mutated_cells() {
    let cells = [
        "-1234.5",
        "1.5e10",
        "$1,234.50",
        "(1.234,5 €)",
        "2h 10m",
        "1 day, 2:10:00",
        "PT2H",
        "31 Jan 24 1:05 PM",
        "2024-01-31",
        "2024-01-31T10:15:00.123456789Z",
        "31/01/2024 10:15 +01:00",
    ];
    let formats: [DateFormat; 4] =
        ["%d/%m/%Y", "%s", "excel", "unix-ms"].map(|format| format.parse().unwrap());
    for seed in rounds(400) {
        let rng = &mut rng(seed);
        for cell in cells.iter().cycle().take(50) {
            let mut bytes = cell.as_bytes().to_vec();
            mutate(&mut bytes, rng);
            assert_parsers_agree(&bytes);
            // Whatever a format makes of it can be shown.
            for format in &formats {
                if let Some(time) = format.parse(&String::from_utf8_lossy(&bytes)) {
                    assert!(!Value::Time(time).to_string().is_empty());
                }
            }
        }
    }
}

fn assert_parsers_agree(bytes: &[u8]) {
    let cell = &*String::from_utf8_lossy(bytes);
    for decimal in [Decimal::Point, Decimal::Comma] {
        let amount = Amount::parse(cell, decimal, Clock::Hours);
        if let Some(number) = plain::number(bytes, decimal.mark()) {
            assert_eq!(amount.map(|it| it.value), Some(number), "{cell:?}");
        }
        if let Some(integer) = plain::integer(bytes) {
            assert_eq!(amount.and_then(|it| it.integer), Some(integer), "{cell:?}");
        }
    }
    let date = WrittenDate::parse(cell).and_then(|date| date.resolve(DateOrder::Dmy));
    if let Some(time) = plain::time(bytes) {
        assert_eq!(date, Some(time), "{cell:?}");
    }
}

#[test]
fn a_damaged_workbook_or_parquet_file_is_read_or_refused() {
    let mut packed = Vec::new();
    parquet::write(&mut packed, &typed_columns()).unwrap();
    let originals = [packed, workbook()];
    let is_whole = |table: Table| (0..table.names.len()).all(|it| table.column(it).is_ok());
    let mut refusals = 0;
    for seed in rounds(400).step_by(5) {
        let rng = &mut rng(seed);
        let mut bytes = originals[seed as usize % 2].clone();
        let offset = rng.random_range(4..bytes.len());
        bytes[offset] = rng.random();
        if !read(bytes, "").is_ok_and(is_whole) {
            refusals += 1;
        }
    }
    assert!(refusals > 10, "{refusals} refusals");
}
