//! A text file's separator, header and width.

use super::blocks::{BLOCK_BYTES, Blocks, decode};
use super::findings::bad_quote;
use super::header;
use super::records::{Dialect, NONE};
use super::sample::{Line, Place, Sample, commonest};
use crate::limits;
use crate::options::{ReadOptions, SEPARATORS};
use crate::storage::Storage;
use skywander_query::error::{Context, Result, fail};
use skywander_query::table::cell::{is_value, trim};
use skywander_query::table::infer::Habit;
use skywander_query::text::{grouped, shortened};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub struct Layout {
    pub dialect: Dialect,
    pub is_sheet: bool,
    /// One name for each cell of a row. It is empty where the file gives none.
    pub header: Vec<String>,
    /// Counts from 1, and is 0 without a header.
    pub header_line: usize,
    /// The places of the columns. The other places have no name, and no value in the first rows.
    pub columns: Vec<usize>,
    /// The cells of most rows, with those that trailing separators make.
    pub usual: usize,
    pub body_offset: u64,
    pub lines_above_body: usize,
    pub decimal: Habit,
    /// Whether the first rows are not UTF-8.
    pub is_legacy: bool,
    pub warnings: Vec<String>,
}

impl Layout {
    pub fn infer(storage: &Storage, options: &ReadOptions, is_sheet: bool) -> Result<Self> {
        let has_mark = storage.bytes(0, 3).context("cannot read it")? == BYTE_ORDER_MARK;
        let start = if has_mark { 3 } else { 0 };
        let mut size = BLOCK_BYTES;
        // Long titles or long rows may leave the first block with too few rows to go by.
        loop {
            let Some(block) = (Blocks {
                storage,
                position: start,
                size,
            })
            .next()
            .transpose()?
            else {
                fail!("the file is empty. It needs a header, and rows under it")
            };
            let (text, is_legacy) = decode(block.bytes.clone());
            let (sample, header) = sample(&text, options, is_sheet);
            if sample.lines.len() < 3 && !block.is_last && size < limits::ROW_BYTES {
                size *= 8;
                continue;
            }
            let (mut layout, body) = Self::of(&sample, header, options, is_sheet)?;
            // Decoding moves every place in the text, but keeps its line ends.
            let line_ends = memchr::memchr2_iter(b'\n', b'\r', &text.as_bytes()[..body]).count();
            let mut starts = [0]
                .into_iter()
                .chain(memchr::memchr2_iter(b'\n', b'\r', &block.bytes).map(|at| at + 1));
            let offset = starts
                .nth(line_ends)
                .filter(|_| body < text.len())
                .unwrap_or(block.bytes.len());
            (layout.body_offset, layout.is_legacy) = (start + offset as u64, is_legacy);
            return Ok(layout);
        }
    }

    /// The cells of a row up to the last that has a name.
    pub fn named(&self) -> usize {
        self.header
            .iter()
            .rposition(|name| !name.is_empty())
            .map_or(self.header.len(), |last| last + 1)
    }

    /// Also gives the offset in the sample's text where the rows start.
    fn of(
        sample: &Sample,
        header: usize,
        options: &ReadOptions,
        is_sheet: bool,
    ) -> Result<(Self, usize)> {
        let Some(top) = sample.lines.get(header) else {
            match (sample.bad_quote, options.header_row) {
                (Some(bad), _) => fail!("its header {}", bad_quote(bad)),
                (_, Some(line @ 2..)) => {
                    fail!("it has nothing from line {line} on. Correct --header-row")
                }
                _ => fail!("the file is empty. It needs a header, and rows under it"),
            }
        };
        let has_header = options.header_row != Some(0);
        let (mut rows, mut body) = if has_header {
            (&sample.lines[header + 1..], top.end)
        } else {
            (&sample.lines[..], top.start)
        };
        let mut warnings = Vec::new();
        let shown = |line: &Line| shortened(&line.cells.join(", "), 60);
        match rows {
            _ if options.header_row.is_some() => {}
            [rule, ..] if header::is_rule(rule) => (rows, body) = (&rows[1..], rule.end),
            [units, next, ..] if header::is_units(units, next) => {
                warnings.push(format!(
                    "left out line {}, which gives units (`{}`)",
                    units.start.lines + 1,
                    shown(units)
                ));
                (rows, body) = (&rows[1..], units.end);
            }
            [next, ..] if header::looks_like_data(top, next) => warnings.push(format!(
                "its header looks like data (`{}`). If it has no header, add `--header-row 0`",
                shown(top)
            )),
            _ => {}
        }

        // Each row has two votes, so that the header's one only breaks a tie.
        let counts = rows
            .iter()
            .chain(rows)
            .chain([top])
            .map(|line| line.cells.len());
        let usual = commonest(counts.filter(|count| *count >= top.extent())).unwrap_or(1);
        let width = usual.min(top.cells.len()).max(top.extent());
        if top.extent().max(width - 1) > limits::COLUMNS {
            fail!(
                "it has more columns than the limit of {}. Keep only the columns that you need",
                grouped(limits::COLUMNS)
            );
        }
        let names = top.cells[..width].iter().map(|name| {
            if has_header {
                name.clone()
            } else {
                String::new()
            }
        });
        let names: Vec<String> = names.collect();
        let cells = |at: usize| {
            rows.iter()
                .filter_map(move |line| line.cells.get(at))
                .filter(|cell| !cell.is_empty())
        };
        let columns: Vec<usize> = (0..width)
            .filter(|&at| !names[at].is_empty() || cells(at).next().is_some())
            .collect();
        let decimal = match options.decimal {
            Some(stated) => Habit::Stated(stated),
            // We wrote the sheet's numbers ourselves, with points.
            None if is_sheet => Habit::Assumed,
            None => Habit::of_file(
                sample.dialect.separator,
                (0..width).map(|at| cells(at).map(String::as_str).collect()),
            ),
        };
        let layout = Self {
            dialect: sample.dialect,
            is_sheet,
            header: names,
            header_line: if has_header { top.start.lines + 1 } else { 0 },
            columns,
            usual: usual.max(width),
            body_offset: 0,
            lines_above_body: body.lines,
            decimal,
            is_legacy: false,
            warnings,
        };
        Ok((layout, body.offset))
    }
}

/// The sample under the separator that fits best, and the header's place in it.
fn sample(text: &str, options: &ReadOptions, is_sheet: bool) -> (Sample, usize) {
    let (declared, after_declaration) = declared_separator(text)
        .filter(|_| !is_sheet && !options.verbatim)
        .unzip();
    let skipped = options.header_row.unwrap_or(0).saturating_sub(1);
    let from = if skipped > 0 && !is_sheet {
        after_lines(text, skipped)
    } else {
        after_declaration.unwrap_or_default()
    };
    let with = |separator: u8| {
        let quote = if options.no_quotes && !is_sheet {
            NONE
        } else {
            b'"'
        };
        let mut sample = Sample::new(text, from, Dialect { separator, quote }, is_sheet);
        sample.lines.retain(|line| line.start.lines >= skipped);
        let header = if options.header_row.is_some() {
            0
        } else {
            header::find(&sample)
        };
        (sample, header)
    };
    if let Some(separator) = if is_sheet {
        Some(b',')
    } else {
        options.separator.or(declared)
    } {
        return with(separator);
    }
    let present = SEPARATORS
        .iter()
        .filter(|(_, separator)| text.as_bytes().contains(separator));
    let rated = present
        .map(|(_, separator)| with(*separator))
        .filter_map(|found| Some((rating(&found.0, found.1)?, found)));
    rated
        .max_by_key(|(rating, _)| *rating)
        .map_or_else(|| with(NONE), |(_, found)| found)
}

/// The lines that are as wide as the header, and then the cells that are values. `None` if there is but one column.
fn rating(sample: &Sample, header: usize) -> Option<(usize, usize)> {
    let (top, lines) = (sample.lines.get(header)?, &sample.lines[header..]);
    let fitting = lines.iter().filter(|line| {
        line.cells.len() > 1 && line.cells.len() >= top.extent() && line.extent() <= top.cells.len()
    });
    let values = lines
        .iter()
        .take(20)
        .flat_map(|line| &line.cells)
        .filter(|cell| is_value(cell))
        .count();
    // Under a line without separators, one `Smith, John` among plain names is no header.
    let stands_alone = header > 0
        && sample.lines[header - 1].cells.len() == 1
        && (fitting.clone().count() * 2 <= lines.len() || lines.len() == 1 && !top.after_blank);
    (top.cells.len() > 1 && !stands_alone).then(|| (fitting.count(), values))
}

/// Excel's `sep=;` line.
fn declared_separator(text: &str) -> Option<(u8, Place)> {
    let after = after_lines(text, 1);
    let line = text[..after.offset]
        .trim_end_matches(['\r', '\n'])
        .replace('"', "");
    let (key, value) = line.split_once('=')?;
    let &[separator, ref rest @ ..] = value.as_bytes() else {
        return None;
    };
    let is_mark = separator == b'\t' || separator.is_ascii_punctuation();
    let is_padding = rest.iter().all(|byte| *byte == separator || *byte == b' ');
    (trim(key).eq_ignore_ascii_case("sep") && is_mark && is_padding).then_some((separator, after))
}

fn after_lines(text: &str, lines: usize) -> Place {
    let bytes = text.as_bytes();
    let mut ends =
        memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    Place {
        offset: ends.nth(lines - 1).map_or(text.len(), |at| at + 1),
        lines,
    }
}
