//! Seeded fuzzing. `SKYWANDER_MUTATIONS` sets the number of rounds, for a longer run.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::*;
use skywander_query::table::cell::{Amount, Clock, DateFormat, Decimal, Order, WrittenDate, plain};

const PIECES: &[&str] = &[
    "\"",
    "\"\"",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    " ",
    ".",
    "-",
    "−",
    "+",
    ":",
    "/",
    "e",
    "0",
    "9",
    "00",
    "99999999999999999999",
    "é",
    "€",
    "%",
    "(",
    ")",
    "h",
    "T",
    "P",
    "Z",
    "PM",
    "Q",
    "年",
    "\0",
    "\u{feff}",
    "NA",
    "\nTotal,",
    "\n# ",
    "sep=",
    "=",
];

fn rounds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SKYWANDER_MUTATIONS").map_or(usual, |rounds| rounds.parse().unwrap())
}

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

/// Uses the source in every way, and gives its table or its refusal.
fn exercise(source: &Source) -> Result<String> {
    let table = source.read_all()?;
    assert!(table.names.iter().all_unique());
    for position in 0..table.names.len() {
        let kinds = [Kind::Number, Kind::Time].map(|kind| table.column_as(position, kind));
        for column in kinds
            .into_iter()
            .chain([table.column_to_order_by(position)])
            .flatten()
        {
            assert_eq!(column.len(), table.rows);
        }
    }
    source.describe(&table);
    let rows = source.rows(&(0..table.rows).collect_vec()).unwrap();
    assert!(rows.iter().all(|row| row.len() == table.names.len()));
    Ok(shown(&table))
}

#[test]
fn a_mutated_file_is_read_or_refused_alike_at_any_block_size() {
    let (mut tables, mut refusals) = (0, 0);
    for seed in rounds(400) {
        let rng = &mut rng(seed);
        let mut bytes = dialects::random_file(rng).1.into_bytes();
        if rng.random_bool(0.5) {
            bytes.truncate(rng.random_range(0..200));
        }
        mutate(&mut bytes, rng);
        let flags = [
            "",
            "",
            "ragged=pad",
            "ragged=skip totals=drop",
            "quotes=none",
            "header-row=2",
            "header-row=0",
        ];
        let flags = flags.choose(rng).unwrap();
        let Ok(source) = open(&bytes, flags) else {
            continue;
        };
        let whole = exercise(&source);
        *if whole.is_ok() {
            &mut tables
        } else {
            &mut refusals
        } += 1;
        // A footer is known only within the last block, which is never this small outside tests.
        if source
            .read(&[""; 0])
            .is_ok_and(|table| !table.take_warnings().concat().contains("of notes"))
        {
            let in_blocks =
                with_blocks_of(rng.random_range(2..200), open(&bytes, flags).unwrap()).read_all();
            assert_eq!(
                in_blocks.map(|table| shown(&table)),
                whole,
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
fn the_short_way_agrees_with_the_long_way_on_mutated_cells() {
    let cells = [
        "-1234.5",
        "1.5e10",
        "$1,234.50",
        "(1.234,5 €)",
        "2h 10m",
        "1 day, 2:10:00",
        "PT2H",
        "31 Jan 24 1:05 PM",
    ];
    let cells = [
        &cells[..],
        &[
            "2024-01-31",
            "2024-01-31T10:15:00.123456789Z",
            "31/01/2024 10:15 +01:00",
        ],
    ]
    .concat();
    let formats: [DateFormat; 3] =
        ["%d/%m/%Y", "%s", "excel"].map(|format| format.parse().unwrap());
    for seed in rounds(400) {
        let rng = &mut rng(seed);
        for cell in cells.iter().cycle().take(50) {
            let mut bytes = cell.as_bytes().to_vec();
            mutate(&mut bytes, rng);
            let cell = &*String::from_utf8_lossy(&bytes);
            for decimal in [Decimal::Point, Decimal::Comma] {
                let amount = Amount::parse(cell, decimal, Clock::Hours);
                let agrees = |value| amount.is_some_and(|amount| amount.value == value);
                assert!(
                    plain::number(&bytes, decimal.mark()).is_none_or(agrees),
                    "{cell:?}"
                );
                assert!(
                    plain::integer(&bytes)
                        .is_none_or(|value| amount.unwrap().integer == Some(value)),
                    "{cell:?}"
                );
            }
            let date = WrittenDate::parse(cell).and_then(|date| date.resolve(Order::Dmy));
            assert!(
                plain::time(&bytes).is_none_or(|time| date == Some(time)),
                "{cell:?}"
            );
            formats
                .iter()
                .filter_map(|format| format.parse(cell))
                .for_each(|time| drop(Value::Time(time).to_string()));
        }
    }
}

#[test]
fn a_damaged_workbook_or_parquet_file_is_read_or_refused() {
    let mut packed = Vec::new();
    parquet::write(&mut packed, &formats::typed_columns()).unwrap();
    let (originals, mut refusals) = ([packed, formats::workbook()], 0);
    for seed in rounds(400).step_by(5) {
        let (rng, mut bytes) = (&mut rng(seed), originals[seed as usize % 2].clone());
        let at = rng.random_range(4..bytes.len());
        bytes[at] = rng.random();
        let columns = |table: Table| {
            (0..table.names.len()).try_for_each(|position| table.column(position).map(drop))
        };
        refusals += usize::from(read(bytes, "").and_then(columns).is_err());
    }
    assert!(refusals > 10, "{refusals} refusals");
}
