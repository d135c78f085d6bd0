//! A column of text after it was read as numbers or dates, and the cells that did not fit.

use super::notes::{Notes, example};
use crate::table::cell::is_missing;
use crate::table::column::{Column, Text};

pub struct Converted {
    /// With NULL for each cell that is missing or bad.
    pub column: Column,
    pub notes: Notes,
    pub bad_cells: Option<BadCells>,
    /// Whether the words say more than their values, as `007`, `5 kg` and `Q1 2024` do.
    pub is_lossy: bool,
}

/// The cells that are neither missing nor of their column's kind.
pub struct BadCells {
    /// In order, and never empty.
    pub rows: Vec<usize>,
    pub example: String,
    /// Whether they outnumber the good ones.
    pub are_most: bool,
}

#[derive(Clone, Copy)]
enum WordState {
    Good,
    Missing,
    Bad,
}

impl BadCells {
    /// `values` has what each word was read as, if it could be read.
    pub fn find<T>(text: &Text, values: &[Option<T>]) -> Option<Self> {
        let states: Vec<WordState> = (text.words.iter().zip(values))
            .map(|(word, value)| match value {
                Some(_) => WordState::Good,
                None if is_missing(word) => WordState::Missing,
                None => WordState::Bad,
            })
            .collect();
        let mut rows = Vec::new();
        let mut good = 0;
        for (row, code) in text.codes.iter().enumerate() {
            match states.get(*code as usize) {
                Some(WordState::Good) => good += 1,
                Some(WordState::Bad) => rows.push(row),
                Some(WordState::Missing) | None => {}
            }
        }
        Some(Self {
            example: example(text.word(*rows.first()?)?),
            are_most: rows.len() > good,
            rows,
        })
    }
}

/// Whether the odd cells are a tenth at most. A small file is forgiven one without having ten rows.
pub fn are_few(odd: usize, usual: usize) -> bool {
    odd * 9 <= usual || (odd == 1 && usual > 1)
}
