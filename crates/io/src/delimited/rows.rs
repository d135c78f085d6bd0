//! One block's rows of data, without blank lines, notes and repeated headers.

use std::borrow::Cow;

use super::findings::{Findings, Oddity, bad_quote, ragged};
use super::odd::{Odd, Verdict};
use super::records::{BadQuote, Dialect, Records, Span};
use super::{Delimited, totals};

/// Padding costs memory that the file's size does not show.
const MOST_SPANS: usize = 1 << 25;

pub struct Rows {
    pub text: String,
    dialect: Dialect,
    width: usize,
    /// Row after row.
    spans: Vec<Span>,
    /// Up to the end, or to the record that `stop` is about.
    pub lines: usize,
    pub findings: Findings,
    /// Whether a row is labelled as a total.
    pub has_total: bool,
    pub stop: Option<Stop>,
}

pub enum Stop {
    /// The record at this offset goes on in the next block.
    Unfinished(usize),
    /// What is wrong with the next row.
    Fault(String),
}

impl Rows {
    pub fn parse(text: String, file: &Delimited, is_last: bool) -> Self {
        let layout = &file.layout;
        let (dialect, width) = (layout.dialect, layout.header.len());
        let unnamed: Vec<usize> = (0..width)
            .filter(|at| layout.columns.binary_search(at).is_err())
            .collect();
        let mut spans = Vec::with_capacity(text.len() / 4);
        let (mut records, mut findings) = (Records::new(&text, dialect), Findings::default());
        let (mut lines, mut has_total, mut stop, mut blank_end) = (0, false, None, usize::MAX);
        while !records.is_done() {
            let (begin, start, lines_before) = (spans.len(), records.position, records.lines);
            if let Err(bad) = records.read(&mut spans) {
                let goes_on = bad == BadQuote::Unclosed && !is_last;
                stop = Some(if goes_on {
                    Stop::Unfinished(start)
                } else {
                    Stop::Fault(bad_quote(bad))
                });
                spans.truncate(begin);
                break;
            }
            let (cells, taken) = (&spans[begin..], records.lines - lines_before);
            let first = cells[0].content(&text, dialect);
            let is_empty = |span: &Span| span.bytes(&text).is_empty();
            let is_plain = cells.len() == layout.usual
                && taken == 1
                && !first.is_empty()
                && first != *layout.header[0]
                && (width == 1 || !is_empty(&cells[1]))
                && cells[width..]
                    .iter()
                    .chain(unnamed.iter().map(|at| &cells[*at]))
                    .all(is_empty);
            if is_plain {
                has_total |= totals::is_label(&first);
                spans.truncate(begin + width);
            } else {
                let end = records.position.min(text.len());
                let cells = cells
                    .iter()
                    .map(|span| span.content(&text, dialect))
                    .collect();
                let odd = Odd {
                    text: &text[start..end],
                    cells,
                    after_blank: blank_end == start,
                    rest: is_last.then(|| &text[end..]),
                };
                let oddity = match odd.judge(file, &unnamed, taken) {
                    Verdict::Keep(oddity) if begin + width <= MOST_SPANS => {
                        has_total |= odd
                            .cells
                            .iter()
                            .find(|cell| !cell.is_empty())
                            .is_some_and(|cell| totals::is_label(cell));
                        spans.resize(begin + width, Span::default());
                        oddity
                    }
                    Verdict::Drop(oddity) => {
                        blank_end = if oddity.is_none_or(|oddity| oddity == Oddity::Note) {
                            end
                        } else {
                            blank_end
                        };
                        spans.truncate(begin);
                        oddity
                    }
                    verdict => {
                        let sparse = "is in a table whose cells are nearly all empty. Remove the columns that are not in use";
                        let fault = matches!(verdict, Verdict::Refuse)
                            .then(|| ragged(odd.cells.len(), width, odd.text));
                        stop = Some(Stop::Fault(fault.unwrap_or_else(|| sparse.to_owned())));
                        spans.truncate(begin);
                        break;
                    }
                };
                oddity
                    .into_iter()
                    .for_each(|oddity| findings.add(oddity, lines, odd.text));
            }
            lines += if layout.is_sheet { 1 } else { taken };
        }
        Self {
            text,
            dialect,
            width,
            spans,
            lines,
            findings,
            has_total,
            stop,
        }
    }

    pub fn count(&self) -> usize {
        self.spans.len() / self.width
    }

    pub fn cell(&self, row: usize, column: usize) -> Cow<'_, str> {
        self.content(self.spans[row * self.width + column])
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.width).map(move |column| self.cell(row, column))
    }

    pub fn column(&self, column: usize) -> impl ExactSizeIterator<Item = Span> {
        self.spans
            .chunks_exact(self.width)
            .map(move |row| row[column])
    }

    #[inline(always)]
    pub fn content(&self, span: Span) -> Cow<'_, str> {
        span.content(&self.text, self.dialect)
    }

    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        let kept = self
            .spans
            .chunks_exact(self.width)
            .enumerate()
            .filter(|(row, _)| keep(*row));
        self.spans = kept.flat_map(|(_, spans)| spans).copied().collect();
    }
}
