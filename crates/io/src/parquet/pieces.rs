//! Puts a column together from its row groups, so that only a few are in memory at once.

use skywander_query::table::Column;
use skywander_query::table::build::Dictionary;
use skywander_store::Growing;

/// Some rows of a column.
pub enum Piece {
    /// Of any other kind than text.
    Values(Column),
    Words(Dictionary),
}

/// The pieces so far.
pub enum Pieces {
    /// With the rows to expect.
    None(usize),
    Integers(Growing<i64>),
    Numbers(Growing<f64>),
    Times(Growing<i64>),
    Words(Dictionary),
}

impl Pieces {
    /// `None` if it is of another kind than the others. The whole column then decides.
    pub fn and(self, next: Piece) -> Option<Self> {
        use {Column as C, Piece::Values};
        let mut all = match (self, &next) {
            (Self::None(rows), Values(C::Integer(_))) => {
                Self::Integers(Growing::with_capacity(rows))
            }
            (Self::None(rows), Values(C::Number(_))) => Self::Numbers(Growing::with_capacity(rows)),
            (Self::None(rows), Values(C::Time(_))) => Self::Times(Growing::with_capacity(rows)),
            (Self::None(_), Piece::Words(_)) => Self::Words(Dictionary::default()),
            (all, _) => all,
        };
        match (&mut all, next) {
            (Self::Integers(all), Values(C::Integer(more))) => all.extend_from_slice(&more),
            (Self::Numbers(all), Values(C::Number(more))) => all.extend_from_slice(&more),
            (Self::Times(all), Values(C::Time(more))) => all.extend_from_slice(&more),
            (Self::Words(all), Piece::Words(more)) => all.append(more),
            _ => return None,
        }
        Some(all)
    }

    pub fn finish(self) -> Option<Column> {
        Some(match self {
            Self::None(_) => return None,
            Self::Integers(all) => Column::Integer(all.finish()),
            Self::Numbers(all) => Column::Number(all.finish()),
            Self::Times(all) => Column::Time(all.finish()),
            Self::Words(all) => Column::Text(all.finish()),
        })
    }
}
