//! Turns resolved terms into expressions that can be evaluated, and settles each value's kind.

mod all_digits;
mod choice;
mod comparison;
mod condition;
mod conversion;
mod joins;
mod literals;
mod outer_join;
mod result;
mod scalar;
mod truth;

pub(super) use joins::Joins;
pub(super) use result::Grouping;

use super::expression::Scalar;
use super::term::Term;
use crate::table::parse_iso;

/// An operand, as it is written and as it is bound so far.
#[derive(Clone)]
struct Side<'t> {
    term: &'t Term<'t>,
    value: Scalar,
}

impl Side<'_> {
    fn is_column(&self) -> bool {
        matches!(self.value, Scalar::Column { .. })
    }

    fn is_quoted(&self) -> bool {
        matches!(self.value, Scalar::Text(_))
    }

    fn is_quoted_date(&self) -> bool {
        matches!(&self.value, Scalar::Text(text) if parse_iso(text).is_some())
    }
}
