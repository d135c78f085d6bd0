//! LIKE patterns, matched in O(text × pattern) at worst.

#[derive(Debug, Clone)]
pub struct Pattern {
    pieces: Vec<Piece>,
    ignore_case: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Piece {
    AnyRun,
    AnyOne,
    Exactly(char),
}

impl Pattern {
    pub fn new(pattern: &str, escape: Option<char>, ignore_case: bool) -> Self {
        let (mut pieces, mut letters) = (Vec::new(), pattern.chars());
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

    pub fn matches(&self, text: &str) -> bool {
        let same = |a: char, b: char| {
            a == b || (self.ignore_case && a.to_lowercase().eq(b.to_lowercase()))
        };
        let (mut piece, mut rest) = (0, text.chars());
        // Only the latest `%` ever needs to take more.
        let mut retry = None;
        loop {
            if self.pieces.get(piece) == Some(&Piece::AnyRun) {
                piece += 1;
                retry = Some((piece, rest.clone()));
                continue;
            }
            match (self.pieces.get(piece), rest.next()) {
                (None, None) => return true,
                (Some(Piece::AnyOne), Some(_)) => piece += 1,
                (Some(Piece::Exactly(wanted)), Some(found)) if same(*wanted, found) => piece += 1,
                _ => {
                    let Some((after, from)) = &mut retry else {
                        return false;
                    };
                    if from.next().is_none() {
                        return false;
                    }
                    (piece, rest) = (*after, from.clone());
                }
            }
        }
    }
}
