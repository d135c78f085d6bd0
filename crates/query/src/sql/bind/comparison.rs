//! Brings both sides of a comparison to one kind, so that it means what its writer meant.
//!
//! | sides | compared as |
//! | --- | --- |
//! | one is TRUE, FALSE or a column of those | [truth values](super::truth) |
//! | a column of text, and a quoted amount or UUID | [in the column's own terms](super::literals) |
//! | one has more digits than a float or a time holds | [with all digits](super::all_digits) |
//! | text and text | dates or numbers, if both sides stand for those, and else text |
//! | a column of numbers and one of codes, for equality | text, with a warning |
//! | numbers and a quoted date | dates: the numbers may be a spreadsheet's dates |
//! | any other two kinds | the other side's kind for text, and dates for a column of numbers |

use std::cmp::Ordering;
use std::sync::Arc;

use super::Side;
use super::truth::as_truths;
use crate::sql::error::Result;
use crate::sql::expression::{Condition, Scalar};
use crate::sql::scope::Scope;
use crate::sql::term::{Comparison, Term};
use crate::table::{Column, Kind, Value, Warning, is_code, parse_duration, parse_iso};

/// What text that is all digits is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Digits {
    Amounts,
    /// Such as postcodes, among which `007` is not 7.
    Names,
}

impl Scope<'_> {
    /// Always a [`Condition::Compare`].
    pub(super) fn comparison(
        &self,
        left: &Term,
        comparison: Comparison,
        right: &Term,
    ) -> Result<Condition> {
        let accepts = match comparison {
            Comparison::Equal => Ordering::is_eq,
            Comparison::Unequal => Ordering::is_ne,
            Comparison::Less => Ordering::is_lt,
            Comparison::AtMost => Ordering::is_le,
            Comparison::Greater => Ordering::is_gt,
            Comparison::AtLeast => Ordering::is_ge,
        };
        let mut left = self.side(left)?;
        let mut right = self.side(right)?;
        let is_ordering = !matches!(comparison, Comparison::Equal | Comparison::Unequal);
        if let Some([left, right]) = self.special_sides([&left, &right], is_ordering)? {
            return Ok(Condition::Compare(left, accepts, right));
        }
        self.unify(&mut left, &mut right, is_ordering)?;
        Ok(Condition::Compare(left.value, accepts, right.value))
    }

    /// The first three rows of the module's table.
    fn special_sides(&self, sides: [&Side; 2], is_ordering: bool) -> Result<Option<[Scalar; 2]>> {
        if let Some(truths) = as_truths(sides)? {
            return Ok(Some(truths));
        }
        if let Some(both) = self.read_beside(sides[0], sides[1], is_ordering)? {
            return Ok(Some(both));
        }
        if let Some([right, left]) = self.read_beside(sides[1], sides[0], is_ordering)? {
            return Ok(Some([left, right]));
        }
        if let Some(times) = self.with_all_digits(sides, Kind::Time)? {
            return Ok(Some(times));
        }
        let is_text = |side: &&Side| side.value.kind() == Some(Kind::Text);
        // Text that is equal to text, or codes to a column, is matched letter by letter anyway.
        let is_matched_as_text = match sides.into_iter().find(is_text) {
            _ if is_ordering => false,
            _ if sides.iter().all(is_text) => true,
            Some(text) if sides.iter().all(|side| side.is_column()) => self.holds_codes(text)?,
            _ => false,
        };
        if is_matched_as_text {
            return Ok(None);
        }
        self.with_all_digits(sides, Kind::Number)
    }

    /// The other rows of the module's table, in order.
    fn unify(&self, left: &mut Side, right: &mut Side, is_ordering: bool) -> Result<()> {
        let (Some(left_kind), Some(right_kind)) = (left.value.kind(), right.value.kind()) else {
            // NULL compares with anything.
            return Ok(());
        };
        let equates_columns = left.is_column() && right.is_column() && !is_ordering;
        match (left_kind, right_kind) {
            (Kind::Text, Kind::Text) => self.unify_texts(left, right, is_ordering)?,
            (Kind::Number, Kind::Text) if equates_columns && self.holds_codes(right)? => {
                self.spell_out(left, right)
            }
            (Kind::Text, Kind::Number) if equates_columns && self.holds_codes(left)? => {
                self.spell_out(right, left)
            }
            // The table knows whether they are dates, or says how to tell it.
            (Kind::Number, Kind::Text) | (Kind::Text, Kind::Number)
                if left.is_quoted_date() || right.is_quoted_date() =>
            {
                self.read_as(left, Kind::Time)?;
                self.read_as(right, Kind::Time)?;
            }
            _ if left_kind == right_kind => {}
            (Kind::Text, _) => self.read_as(left, right_kind)?,
            (_, Kind::Time) if left.is_column() => self.read_as(left, Kind::Time)?,
            _ => self.read_as(right, left_kind)?,
        }
        Ok(())
    }

    /// Dates and numbers that stayed text, for a broken cell, must still compare as what they are.
    fn unify_texts(&self, left: &mut Side, right: &mut Side, is_ordering: bool) -> Result<()> {
        let amounts_if = |amounts| {
            if amounts {
                Digits::Amounts
            } else {
                Digits::Names
            }
        };
        // A constant is asked first, since that may spare a look at the column.
        let [first, second] = if left.is_quoted() {
            [&*left, &*right]
        } else {
            [&*right, &*left]
        };
        let kind = self.meant_kind(first, amounts_if(is_ordering))?;
        if kind == Kind::Text {
            return Ok(());
        }
        // A quoted duration is a number even in an equality, and the other side then holds amounts.
        let both_columns = left.is_column() && right.is_column();
        if self.meant_kind(second, amounts_if(is_ordering || !both_columns))? == kind {
            self.read_as(left, kind)?;
            self.read_as(right, kind)?;
        }
        Ok(())
    }

    /// Durations are read as minutes, so `'2:10'` is too.
    fn read_as(&self, side: &mut Side, kind: Kind) -> Result<()> {
        side.value = if kind == Kind::Number
            && let Scalar::Text(text) = &side.value
            && let Some(minutes) = parse_duration(text)
        {
            Scalar::Constant(Value::Number(minutes))
        } else {
            self.convert(side.clone(), kind)?
        };
        Ok(())
    }

    /// What quoted text, a column of text, or a choice among those stands for.
    pub(super) fn meant_kind(&self, side: &Side, digits: Digits) -> Result<Kind> {
        if let Scalar::Text(text) = &side.value {
            return Ok(meant_kind_of_constant(text, digits));
        }
        if side.term.passes_text_on() {
            return self.meant_kind_of_all(&self.result_sides(side.term)?, digits);
        }
        if let Scalar::Column { column, .. } = &side.value
            && let Column::Text(text) = &**column
            && let Some(id) = side.term.as_column()
        {
            let kind = self.table(id.table).usual_kind(id.column)?;
            let holds_names = kind == Kind::Number
                && (digits == Digits::Names || text.words.iter().any(|word| is_code(word)));
            return Ok(if holds_names { Kind::Text } else { kind });
        }
        Ok(Kind::Text)
    }

    /// Whether a column of text is more than numbers with a few broken cells.
    fn holds_codes(&self, side: &Side) -> Result<bool> {
        Ok(self.meant_kind(side, Digits::Amounts)? != Kind::Number)
    }

    /// Turns a column of numbers into text, to be matched with a column of codes.
    fn spell_out(&self, numbers: &mut Side, codes: &Side) {
        let Scalar::Column { table, column } = &mut numbers.value else {
            return;
        };
        let table = self.table(*table);
        table.warn(Warning::MatchedAsText {
            file: table.origin.clone(),
            column: numbers.term.to_string(),
            other_column: codes.term.to_string(),
        });
        let text = (0..column.len())
            .map(|row| column.value(row))
            .map(|value| (value != Value::Null).then(|| value.to_string()))
            .collect();
        *column = Arc::new(Column::Text(text));
    }
}

fn meant_kind_of_constant(text: &str, digits: Digits) -> Kind {
    let is_amount = digits == Digits::Amounts && text.parse::<f64>().is_ok_and(f64::is_finite);
    if parse_iso(text).is_some() {
        Kind::Time
    } else if is_amount || parse_duration(text).is_some() {
        Kind::Number
    } else {
        Kind::Text
    }
}
