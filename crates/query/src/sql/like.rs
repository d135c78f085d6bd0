//! LIKE patterns, matched in O(text × pattern) at worst.

use std::str::Chars;

/// The pattern of `LIKE` or `ILIKE`.
#[derive(Debug, Clone)]
pub struct Pattern {
    pieces: Vec<Piece>,
    ignore_case: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Piece {
    /// `%`.
    AnyRun,
    /// `_`.
    AnyOne,
    Exactly(char),
}

/// How far a match has come.
#[derive(Clone)]
struct Cursor<'a> {
    piece: usize,
    text: Chars<'a>,
}

impl Pattern {
    /// An `escape` at the very end stands for itself.
    pub(super) fn new(pattern: &str, escape: Option<char>, ignore_case: bool) -> Self {
        let mut pieces = Vec::new();
        let mut letters = pattern.chars();
        while let Some(letter) = letters.next() {
            pieces.push(match letter {
                _ if Some(letter) == escape => Piece::Exactly(letters.next().unwrap_or(letter)),
                '%' => Piece::AnyRun,
                '_' => Piece::AnyOne,
                _ => Piece::Exactly(letter),
            });
        }
        Self {
            pieces,
            ignore_case,
        }
    }

    /// Whether all of `text` matches.
    pub(super) fn matches(&self, text: &str) -> bool {
        let same = |a: char, b: char| {
            a == b || (self.ignore_case && a.to_lowercase().eq(b.to_lowercase()))
        };
        let mut cursor = Cursor {
            piece: 0,
            text: text.chars(),
        };
        // Each `%` first takes nothing. On a mismatch, only the latest ever needs to take more.
        let mut after_latest_run = None;
        loop {
            let piece = self.pieces.get(cursor.piece);
            cursor.piece += 1;
            if piece == Some(&Piece::AnyRun) {
                after_latest_run = Some(cursor.clone());
                continue;
            }
            match (piece, cursor.text.next()) {
                (None, None) => return true,
                (Some(Piece::AnyOne), Some(_)) => {}
                (Some(&Piece::Exactly(wanted)), Some(found)) if same(wanted, found) => {}
                _ => {
                    let Some(retry) = &mut after_latest_run else {
                        return false;
                    };
                    if retry.text.next().is_none() {
                        return false;
                    }
                    cursor = retry.clone();
                }
            }
        }
    }
}
