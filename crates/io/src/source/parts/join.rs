//! Puts a column together from what each part has of it.

use std::iter::repeat_n;

use skywander_query::table::build::Dictionary;
use skywander_query::table::cell::plain::MAX_EXACT_INTEGER;
use skywander_query::table::{Column, NULL_INTEGER, OwnedValue, Value};
use skywander_store::{Array, Growing, Pod};

pub enum Piece {
    Column(Column),
    /// One value for so many rows.
    Repeated(OwnedValue, usize),
}

impl Piece {
    pub fn repeating(value: Value, rows: usize) -> Self {
        Self::Repeated(value.into(), rows)
    }

    fn rows(&self) -> usize {
        match self {
            Self::Column(column) => column.len(),
            Self::Repeated(_, rows) => *rows,
        }
    }

    fn values(&self) -> impl Iterator<Item = Value<'_>> {
        (0..self.rows()).map(move |row| match self {
            Self::Column(column) => column.value(row),
            Self::Repeated(value, _) => value.as_value(),
        })
    }
}

/// `None` if they are of different kinds, or floats would round the integers among them. A piece
/// with no value fits any kind.
pub fn join(pieces: &[Piece]) -> Option<Column> {
    let firsts = pieces
        .iter()
        .filter_map(|it| it.values().find(|value| *value != Value::Null));
    let firsts = Vec::from_iter(firsts);
    let all = |test: fn(&Value) -> bool| firsts.iter().all(test);
    let integers = || {
        gathered(pieces, |value| match value {
            Value::Integer(integer) | Value::Time(integer) => integer,
            _ => NULL_INTEGER,
        })
    };
    if all(|it| matches!(it, Value::Integer(_))) {
        Some(Column::Integer(integers()))
    } else if all(|it| matches!(it, Value::Time(_))) {
        Some(Column::Time(integers()))
    } else if all(|it| matches!(it, Value::Text(_))) {
        Some(join_as_text(pieces))
    } else if all(|it| matches!(it, Value::Integer(_) | Value::Number(_))) {
        let is_rounded =
            |it| matches!(it, Value::Integer(it) if it.unsigned_abs() >= MAX_EXACT_INTEGER);
        let is_exact = !pieces.iter().flat_map(Piece::values).any(is_rounded);
        is_exact.then(|| Column::Number(gathered(pieces, |value| value.number())))
    } else {
        None
    }
}

pub fn join_as_text(pieces: &[Piece]) -> Column {
    let mut all = Dictionary::default();
    for piece in pieces {
        all.append(match piece {
            Piece::Column(Column::Text(text)) => {
                Dictionary::of((0..piece.rows()).map(|row| text.word(row)))
            }
            Piece::Column(_) => Dictionary::of(piece.values().map(spelt)),
            Piece::Repeated(value, rows) => {
                Dictionary::of(repeat_n(spelt(value.as_value()).as_deref(), *rows))
            }
        });
    }
    Column::Text(all.finish())
}

fn spelt(value: Value) -> Option<String> {
    (value != Value::Null).then(|| value.to_string())
}

fn gathered<T: Pod>(pieces: &[Piece], convert: impl Fn(Value) -> T) -> Array<T> {
    let mut all = Growing::with_capacity(pieces.iter().map(Piece::rows).sum());
    for piece in pieces {
        all.extend(piece.values().map(&convert));
    }
    all.finish()
}
