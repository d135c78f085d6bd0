//! What is odd about a file's lines, and how it is put to the user.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::records::BadQuote;
use skywander_query::text::{counted, shortened};

const LINES_SHOWN: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Oddity {
    Note,
    RepeatedHeader,
    Skipped,
    Uneven,
    Unnamed,
    Swallowed,
}

#[derive(Default)]
pub struct Findings(BTreeMap<Oddity, Tally>);

#[derive(Default)]
struct Tally {
    count: usize,
    /// Counted from 0.
    first_lines: Vec<usize>,
    example: String,
}

impl Findings {
    pub fn add(&mut self, oddity: Oddity, line: usize, text: &str) {
        let tally = self.0.entry(oddity).or_insert_with(|| Tally {
            example: shortened(text.trim(), 60),
            ..Tally::default()
        });
        tally.count += 1;
        if tally.first_lines.len() < LINES_SHOWN {
            tally.first_lines.push(line);
        }
    }

    /// Adds those of a block that starts after `lines` lines.
    pub fn append(&mut self, block: &Self, lines: usize) {
        for (oddity, found) in &block.0 {
            let tally = self.0.entry(*oddity).or_insert_with(|| Tally {
                example: found.example.clone(),
                ..Tally::default()
            });
            tally.count += found.count;
            tally
                .first_lines
                .extend(found.first_lines.iter().map(|line| line + lines));
            tally.first_lines.truncate(LINES_SHOWN);
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(oddity, tally)| {
            let numbers = tally.first_lines.iter().map(|line| line + 1).join(", ");
            let (plural, more) = (if tally.count > 1 { "s" } else { "" }, if tally.count > LINES_SHOWN { ", …" } else { "" });
            let place = format!("(line{plural} {numbers}{more}: `{}`)", tally.example);
            let (rows, lines) = (counted(tally.count, "row"), counted(tally.count, "line"));
            match oddity {
                Oddity::Note => format!("left out {lines} of notes {place}"),
                Oddity::RepeatedHeader => format!("left out {lines} where the header is repeated {place}"),
                Oddity::Skipped => format!("skipped {rows} with too few or too many cells {place}"),
                Oddity::Uneven => {
                    format!("the last separators differ from the others' in {rows} {place}. Check that no cell has moved")
                }
                Oddity::Unnamed => format!("left out values under no name in {rows} {place}. Name their column to read them"),
                Oddity::Swallowed => format!(
                    "a quoted cell seems to hold whole rows in {rows} {place}. If its quotes are part of the text, add `--quotes none`"
                ),
            }
        })
    }
}

/// Completes a sentence about a row.
pub fn bad_quote(bad: BadQuote) -> String {
    let what = match bad {
        BadQuote::Unclosed => "opens a quote that is never closed. The file may be cut short",
        BadQuote::Stray => "has a stray quote",
    };
    format!(
        "{what}. Put the cell in quotes and double each quote inside it, or add `--quotes none` if quotes are plain text"
    )
}

/// Completes a sentence about a row.
pub fn ragged(found: usize, wanted: usize, text: &str) -> String {
    let advice = if found < wanted {
        "Add `--ragged pad` if its last cells are empty, or `--ragged skip` to leave such rows out"
    } else {
        "Put cells that hold the separator in quotes, or add `--ragged skip` to leave such rows out"
    };
    format!(
        "has {}, and the header has {wanted}: `{}`. {advice}",
        counted(found, "cell"),
        shortened(text.trim(), 80)
    )
}
