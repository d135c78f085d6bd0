//! The first records of a file, from which its layout is inferred.

use itertools::Itertools;

use super::records::{BadQuote, Dialect, Records};
use crate::limits;
use skywander_query::table::cell::{self, Amount, Unit, WrittenDate, composed, is_missing};

const RECORDS: usize = 500;

pub struct Sample {
    pub dialect: Dialect,
    /// Without the blank ones.
    pub lines: Vec<Line>,
    /// What cut the sample short.
    pub bad_quote: Option<BadQuote>,
    /// The commonest number of cells, among lines that have a separator.
    pub usual: usize,
}

/// One record.
#[derive(Clone, Default)]
pub struct Line {
    pub cells: Vec<String>,
    pub start: Place,
    pub end: Place,
    pub after_blank: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Place {
    pub offset: usize,
    /// Lines before it, or rows in a sheet.
    pub lines: usize,
}

impl Sample {
    /// A sheet's rows are all as wide as the widest.
    pub fn new(text: &str, from: Place, dialect: Dialect, is_sheet: bool) -> Self {
        let text = &text[from.offset..];
        let (mut records, mut spans) = (Records::new(text, dialect), Vec::new());
        let mut sample = Self {
            dialect,
            lines: Vec::new(),
            bad_quote: None,
            usual: 1,
        };
        let (mut start, mut after_blank) = (from, false);
        while !records.is_done() && sample.lines.len() < RECORDS {
            spans.clear();
            if let Err(bad) = records.read(&mut spans) {
                sample.bad_quote = Some(bad);
                break;
            }
            let lines = if is_sheet {
                start.lines + 1
            } else {
                from.lines + records.lines
            };
            let end = Place {
                offset: from.offset + records.position.min(text.len()),
                lines,
            };
            let contents = spans
                .iter()
                .take(limits::COLUMNS + 2)
                .map(|span| span.content(text, dialect));
            let line = Line {
                cells: contents.map(|cell| composed(&cell).into()).collect(),
                start,
                end,
                after_blank,
            };
            (start, after_blank) = (end, line.extent() == 0);
            if !after_blank {
                sample.lines.push(line);
            }
        }
        if let Some(widest) = sample
            .lines
            .iter()
            .map(|line| line.cells.len())
            .max()
            .filter(|_| is_sheet)
        {
            sample
                .lines
                .iter_mut()
                .for_each(|line| line.cells.resize(widest, String::new()));
        }
        sample.usual = commonest(
            sample
                .lines
                .iter()
                .map(|line| line.cells.len())
                .filter(|count| *count > 1),
        )
        .unwrap_or(1);
        sample
    }
}

/// Of several, the largest.
pub fn commonest(counts: impl Iterator<Item = usize>) -> Option<usize> {
    counts
        .counts()
        .into_iter()
        .max_by_key(|&(count, times)| (times, count))
        .map(|(count, _)| count)
}

impl Line {
    /// The cells up to the last that is not empty.
    pub fn extent(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1)
    }

    pub fn filled(&self) -> impl Iterator<Item = &String> + Clone {
        self.cells.iter().filter(|cell| !is_missing(cell))
    }

    /// Numbers and dates, but not `24h` or `50%`, which also name columns.
    pub fn values(&self) -> impl Iterator<Item = &String> + Clone {
        let is_label = |cell: &str| {
            Amount::in_any_convention(cell).is_some_and(|amount| {
                matches!(amount.unit, Unit::Minutes | Unit::Percent) || amount.value.is_infinite()
            })
        };
        self.cells
            .iter()
            .filter(move |cell| cell::is_value(cell) && !is_label(cell))
    }

    /// Whether its values are a run of years or dates, as in `country,2019,2020`.
    pub fn names_periods(&self) -> bool {
        let is_period = |cell: &String| {
            cell.parse()
                .is_ok_and(|year: u16| (1800..2200).contains(&year))
                || WrittenDate::parse(cell).is_some()
        };
        self.values().count() > 1 && self.values().all(is_period) && self.values().all_unique()
    }
}
