//! Decides what a record is that is not plainly a row: blank, a note, ragged, or a row after all.

use std::borrow::Cow;

use super::Delimited;
use super::findings::Oddity;
use super::records::{Dialect, Records};
use crate::options::Ragged;
use skywander_query::table::cell::is_value;

pub struct Odd<'a> {
    pub text: &'a str,
    pub cells: Vec<Cow<'a, str>>,
    pub after_blank: bool,
    /// The rest of the file, if it is all in this block.
    pub rest: Option<&'a str>,
}

pub enum Verdict {
    Keep(Option<Oddity>),
    Drop(Option<Oddity>),
    Refuse,
}

impl Odd<'_> {
    pub fn judge(&self, file: &Delimited, unnamed: &[usize], lines: usize) -> Verdict {
        let (layout, found) = (&file.layout, self.cells.len());
        let width = layout.header.len();
        let Some(last_filled) = self.cells.iter().rposition(|cell| !cell.is_empty()) else {
            // A lone `""` is how a table of one column writes NULL.
            let is_null = if width == 1 {
                self.text.contains('"')
            } else {
                file.verbatim && found == width
            };
            return if is_null {
                Verdict::Keep(None)
            } else {
                Verdict::Drop(None)
            };
        };
        if file.verbatim {
            return if found == width {
                Verdict::Keep(None)
            } else {
                Verdict::Refuse
            };
        }
        if width > 1
            && self
                .cells
                .iter()
                .take(last_filled + 1)
                .eq(layout.header.iter().take(layout.named()))
        {
            return Verdict::Drop(Some(Oddity::RepeatedHeader));
        }
        if width > 1 && self.is_note(file, last_filled) {
            return Verdict::Drop(Some(Oddity::Note));
        }
        let has_unnamed = unnamed
            .iter()
            .any(|at| self.cells.get(*at).is_some_and(|cell| !cell.is_empty()));
        if layout.is_sheet {
            return Verdict::Keep((has_unnamed || last_filled >= width).then_some(Oddity::Unnamed));
        }
        match file.ragged {
            Some(Ragged::Pad) if found < width => Verdict::Keep(None),
            Some(Ragged::Skip) if found < layout.named() || last_filled >= width => {
                Verdict::Drop(Some(Oddity::Skipped))
            }
            _ if found < layout.named() || last_filled >= width => Verdict::Refuse,
            _ if has_unnamed => Verdict::Keep(Some(Oddity::Unnamed)),
            _ if found != layout.usual => Verdict::Keep(Some(Oddity::Uneven)),
            _ => Verdict::Keep(
                (lines > 1 && self.holds_rows(layout.dialect)).then_some(Oddity::Swallowed),
            ),
        }
    }

    /// A comment anywhere, or prose with no rows under it.
    fn is_note(&self, file: &Delimited, last_filled: usize) -> bool {
        let (layout, first) = (&file.layout, &self.cells[0]);
        let is_short = self.cells.len() < layout.named() && !layout.is_sheet;
        if is_short && (first.starts_with("# ") || first.starts_with("##") || first == "#") {
            return true;
        }
        let is_marked = [
            "# ", "* ", "```", "Source:", "Sources:", "Note:", "Notes:", "©",
        ]
        .iter()
        .any(|mark| first.starts_with(mark));
        let is_prose = is_marked || (first.contains(' ') && !is_value(first));
        let stands_apart = is_marked
            || self.after_blank
            || (is_short && last_filled == 0 && file.ragged != Some(Ragged::Pad));
        let Some(rest) = self
            .rest
            .filter(|_| (is_short || last_filled == 0) && is_prose && stands_apart)
        else {
            return false;
        };
        let (mut records, mut cells) = (Records::new(rest, layout.dialect), Vec::new());
        // A footer is a few lines. Looking further for each of many short rows would take quadratic time.
        while !records.is_done() && records.lines < 100 {
            cells.clear();
            let is_read = records.read(&mut cells).is_ok();
            let has_more = cells
                .iter()
                .skip(1)
                .any(|span| !span.content(rest, layout.dialect).is_empty());
            if !is_read || (has_more && (layout.is_sheet || cells.len() >= layout.named())) {
                return false;
            }
        }
        records.is_done()
    }

    /// Whether each of its lines would be a whole row, as when two ditto marks pair up as quotes.
    fn holds_rows(&self, dialect: Dialect) -> bool {
        let mut lines = self
            .text
            .split(['\n', '\r'])
            .filter(|line| !line.is_empty());
        self.cells.len() > 1
            && lines.all(|line| {
                line.bytes()
                    .filter(|byte| *byte == dialect.separator)
                    .count()
                    + 1
                    >= self.cells.len()
            })
    }
}
