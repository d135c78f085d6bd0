//! Counts the lines that the user should hear of, block by block.

use std::collections::BTreeMap;

use skywander_query::table::build::{FileNote, OddLines, Oddity};
use skywander_query::text::{MAX_LISTED_ROWS, shortened};

/// The odd lines of a block or of a file. They count from 1 at its start.
#[derive(Default)]
pub struct OddLineTally(BTreeMap<Oddity, OddLines>);

impl OddLineTally {
    pub fn add(&mut self, oddity: Oddity, line: usize, text: &str) {
        let lines = self.entry(oddity, || shortened(text.trim(), 60));
        lines.count += 1;
        if lines.first_lines.len() < MAX_LISTED_ROWS {
            lines.first_lines.push(line);
        }
    }

    /// Adds those of a block that starts after `lines_before` lines.
    pub fn append(&mut self, block: &Self, lines_before: usize) {
        for (oddity, more) in &block.0 {
            let lines = self.entry(*oddity, || more.example.clone());
            let numbers = more.first_lines.iter().map(|line| lines_before + line);
            lines.count += more.count;
            lines.first_lines.extend(numbers);
            lines.first_lines.truncate(MAX_LISTED_ROWS);
        }
    }

    pub fn into_notes(self) -> impl Iterator<Item = FileNote> {
        (self.0.into_iter()).map(|(oddity, lines)| FileNote::OddLines(oddity, lines))
    }

    fn entry(&mut self, oddity: Oddity, example: impl FnOnce() -> String) -> &mut OddLines {
        self.0.entry(oddity).or_insert_with(|| OddLines {
            count: 0,
            first_lines: Vec::new(),
            example: example(),
        })
    }
}
