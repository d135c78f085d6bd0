//! One table, written in many dialects, must always read back the same.

use chrono::DateTime;
use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use skywander_query::table::cell::{MICROS_PER_DAY, plain};
use skywander_query::table::{Column, Kind, NULL_INTEGER, Table, Value};
use skywander_query::text::grouped;

use super::formats::gzip;
use super::support::{message, open, rng, shown, with_blocks_of};
use crate::{ReadOptions, Source};

const WORDS: [&str; 9] = [
    "Oslo",
    "São Paulo",
    "a,b",
    "a;b|c\td",
    "say \"hi\"",
    "two\nlines",
    "\"",
    "007",
    "€ x",
];

/// The first row settles the decimal mark, the order of dates and that words are words.
fn random_columns(rng: &mut ChaCha8Rng) -> Vec<(String, Column)> {
    let rows = rng.random_range(2..40);
    let mut draw = |first: i64, range: std::ops::Range<i64>| -> Vec<i64> {
        let later = (1..rows).map(|_| {
            if rng.random_bool(0.1) {
                NULL_INTEGER
            } else {
                rng.random_range(range.clone())
            }
        });
        [first].into_iter().chain(later).collect()
    };
    let present = |value: i64| (value != NULL_INTEGER).then_some(value);
    let prices = draw(1550, -999_999..9_999_999)
        .into_iter()
        .map(|it| present(it).map_or(f64::NAN, |it| it as f64 / 100.0));
    let days = draw(19_753, 10_000..21_000)
        .into_iter()
        .map(|it| present(it).map_or(it, |day| day * MICROS_PER_DAY));
    let words = draw(0, 0..WORDS.len() as i64)
        .into_iter()
        .map(|it| present(it).map(|at| WORDS[at as usize]));
    let columns = [
        (
            "id",
            Column::Integer((0..rows).map(|row| (1 << 60) + row).collect()),
        ),
        ("price", Column::Number(prices.collect())),
        ("día", Column::Time(days.collect())),
        ("city", Column::Text(words.collect())),
        ("count", Column::Integer(draw(7, -5000..5_000_000).into())),
    ];
    columns
        .map(|(name, column)| (name.to_owned(), column))
        .into()
}

struct Style {
    separator: &'static str,
    line_end: &'static str,
    decimal_comma: bool,
    thousands: Option<&'static str>,
    currency: &'static str,
    date: &'static str,
    missing: &'static str,
    quote_all: bool,
    padding: &'static str,
    trailing_separator: bool,
    /// The lines above the header, with `S` for each separator.
    above: &'static str,
}

impl Style {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let mut pick = |choices: &[&'static str]| *choices.choose(rng).unwrap();
        let separator = pick(&[",", ";", "\t", "|"]);
        let decimal_comma = separator != "," && pick(&["yes", ""]) == "yes";
        Self {
            separator,
            line_end: pick(&["\n", "\r\n", "\r"]),
            decimal_comma,
            thousands: Some(pick(&[
                "",
                "\u{a0}",
                "'",
                if decimal_comma { "." } else { "," },
            ]))
            .filter(|it| !it.is_empty()),
            currency: pick(&["", "", "$", "EUR "]),
            date: pick(&[
                "%F",
                "%d/%m/%Y",
                "%-m/%-d/%Y",
                "%d.%m.%Y",
                "%e %b %Y",
                "%B %-d, %Y",
                "%Y/%m/%d 00:00",
            ]),
            missing: pick(&["", "NA", "null", "#N/A", "-"]),
            quote_all: pick(&["yes", "", ""]) == "yes",
            padding: pick(&["", "", " "]),
            trailing_separator: pick(&["yes", "", ""]) == "yes",
            above: pick(&[
                "",
                "",
                "sep=S\n",
                "Prices, by day\n\n",
                "PricesSSSS\nSSSS\n",
                "# made today\n",
            ]),
        }
    }

    fn cell(&self, value: Value, is_text: bool) -> String {
        let digits = |number: String| {
            let number = grouped(number)
                .replace(',', "_")
                .replace('.', if self.decimal_comma { "," } else { "." });
            number.replace('_', self.thousands.unwrap_or(""))
        };
        match value {
            Value::Null if is_text => String::new(),
            Value::Null => self.missing.to_owned(),
            Value::Integer(number) => digits(number.to_string()),
            Value::Number(number) => format!("{}{}", self.currency, digits(number.to_string())),
            Value::Time(micros) => DateTime::from_timestamp_micros(micros)
                .unwrap()
                .format(self.date)
                .to_string(),
            Value::Text(word) => word.to_owned(),
        }
    }

    fn line(&self, cells: impl Iterator<Item = String>) -> String {
        let quoted = |cell: String| {
            if self.quote_all || cell.contains(['"', '\n']) || cell.contains(self.separator) {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell
            }
        };
        let last = self.trailing_separator.then(String::new);
        cells
            .map(|cell| format!("{0}{1}{0}", self.padding, quoted(cell)))
            .chain(last)
            .join(self.separator)
            + "\n"
    }
}

/// A table, and the text of a file of it.
pub struct RandomFile {
    columns: Vec<(String, Column)>,
    pub text: String,
}

pub fn random_file(rng: &mut ChaCha8Rng) -> RandomFile {
    let columns = random_columns(rng);
    let style = Style::random(rng);
    let mut text = style.above.replace('S', style.separator);
    text += &style.line(columns.iter().map(|(name, _)| name.clone()));
    for row in 0..columns[0].1.len() {
        let cell = |column: &Column| style.cell(column.value(row), column.kind() == Kind::Text);
        text += &style.line(columns.iter().map(|(_, column)| cell(column)));
        if rng.random_bool(0.05) {
            text += &(style.separator.repeat(rng.random_range(0..5)) + "\n");
        }
    }
    text.truncate(text.len() - usize::from(rng.random_bool(0.3)));
    let text = text.replace('\n', style.line_end);
    RandomFile { columns, text }
}

fn encoded(text: &str, rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mark = if rng.random_bool(0.5) { "\u{feff}" } else { "" };
    let units = || mark.encode_utf16().chain(text.encode_utf16());
    let bytes = match rng.random_range(0..5) {
        0 => units().flat_map(u16::to_le_bytes).collect(),
        1 => units().flat_map(u16::to_be_bytes).collect(),
        2 => encoding_rs::WINDOWS_1252.encode(text).0.into(),
        _ => format!("{mark}{text}").into_bytes(),
    };
    if rng.random_bool(0.2) {
        gzip(&bytes)
    } else {
        bytes
    }
}

#[test]
fn every_dialect_reads_back_the_same_at_any_block_size() {
    for seed in 0..300 {
        let rng = &mut rng(seed);
        let RandomFile { columns, text } = random_file(rng);
        let source = open(encoded(&text, rng), "")
            .unwrap_or_else(|refusal| panic!("seed {seed}: {refusal}\n{text}"));
        let source = with_blocks_of(1 << rng.random_range(2..13), source);
        let table = source
            .read_all()
            .unwrap_or_else(|refusal| panic!("seed {seed}: {refusal}\n{text}"));
        assert_eq!(
            shown(&table),
            shown(&Table::new("", columns)),
            "seed {seed}\n{text}"
        );
        assert!(
            table
                .take_warnings()
                .iter()
                .all(|warning| message(warning).contains("Windows-1252")),
            "seed {seed}\n{text}"
        );
        let last = table.rows - 1;
        assert_eq!(
            source.rows(&[last]).unwrap()[0][3],
            table.column(3).unwrap().value(last).to_string()
        );
    }
}

#[test]
fn cells_are_those_that_the_csv_crate_wrote() {
    for seed in 0..300 {
        let rng = &mut rng(seed);
        let mut cell = || {
            let letters = (0..rng.random_range(0..40))
                .map(|_| ['a', 'é', ',', '"', '\n', ' ', ';'].choose(rng).unwrap());
            letters.collect::<String>().trim().to_owned()
        };
        let rows: Vec<Vec<String>> = (0..20).map(|_| vec![cell(), cell(), cell()]).collect();
        let mut writer = csv::Writer::from_writer(b"a,b,c\n".to_vec());
        for row in &rows {
            writer.write_record(row).unwrap();
        }
        let source =
            Source::from_bytes("t", writer.into_inner().unwrap(), &ReadOptions::verbatim())
                .unwrap();
        assert_eq!(
            with_blocks_of(1 << (seed % 12), source)
                .rows(&(0..20).collect_vec())
                .unwrap(),
            rows,
            "seed {seed}"
        );
    }
}

#[test]
fn plain_numbers_are_the_nearest_floats() {
    let rng = &mut rng(1);
    for _ in 0..20_000 {
        let size = rng.random_range(-1.0..1.0) * 10f64.powi(rng.random_range(-3..15));
        let text = format!("{size:.*}", rng.random_range(0..12));
        match plain::number(text.as_bytes(), b'.') {
            Some(number) => assert_eq!(Ok(number), text.parse(), "{text}"),
            // A longer number may not be told from its neighbours.
            None => assert!(text.matches(char::is_numeric).count() > 17, "{text}"),
        }
    }
}
