//! Values as another kind than their own.

use super::Side;
use super::comparison::Digits;
use super::truth::{in_words, is_true_or_false, truths};
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, SqlError, excerpt, located};
use crate::sql::expression::Scalar;
use crate::sql::functions::{Builtin, read_as};
use crate::sql::scope::{ColumnId, Scope};
use crate::sql::term::Form;
use crate::table::{Kind, Value, Warning};

/// Values, and what they are sorted by if that is something else.
pub(super) struct Ordered {
    pub value: Scalar,
    /// Sort keys, and the kind that they order.
    pub order: Option<(Scalar, Kind)>,
}

impl Scope<'_> {
    /// Text is read as numbers or dates, and anything is printed as text.
    pub(super) fn convert(&self, side: Side, kind: Kind) -> Result<Scalar> {
        located(side.term.written, self.converted(side, kind))
    }

    fn converted(&self, side: Side, kind: Kind) -> Result<Scalar> {
        if kind == Kind::Text {
            return Ok(as_text(side.value));
        }
        let is_truth = matches!(side.term.form, Form::Truth(_)) || is_true_or_false(&side.value);
        if kind == Kind::Number
            && is_truth
            && let Ok(numbers) = truths(&side.value)
        {
            return Ok(numbers);
        }
        match (&side.term.form, side.value.kind()) {
            (_, found) if found.is_none_or(|found| found == kind) => Ok(side.value),
            (&Form::Column(ColumnId { table, column }), _) => {
                Ok(self.cells(table, self.table(table).column_as(column, kind)?))
            }
            _ if let Scalar::Text(text) = &side.value => constant_as(text, kind),
            // Their columns are then read by their files' own conventions.
            _ if side.term.is_choice() => {
                let results = self.result_sides(side.term)?.into_iter();
                let results = results.map(|result| self.convert(result, kind));
                self.choice_of(side.term, results.collect::<Result<_>>()?)
            }
            (&Form::Slot { long, .. }, _) if long == Some(kind) => {
                Ok(Scalar::call(Builtin::Convert(kind), vec![side.value]))
            }
            (_, Some(Kind::Text)) if let Some(table) = side.value.only_table() => {
                Ok(self.read_computed_text(&side, table, kind))
            }
            _ => Err(wrong_kind(&side, kind)),
        }
    }

    /// Unlike [`Self::convert`], it reads any text, and what does not fit becomes NULL.
    pub(super) fn cast(&self, side: Side, kind: Kind, is_quiet: bool) -> Result<Scalar> {
        let is_computed = !side.is_quoted() && side.value.only_table().is_none();
        let is_text = side.value.kind() == Some(Kind::Text);
        let leniently = Scalar::call(Builtin::Convert(kind), vec![side.value.clone()]);
        if is_text && is_quiet && side.term.as_column().is_none() {
            return Ok(leniently);
        }
        match self.convert(side, kind) {
            Err(_) if is_text && (is_quiet || is_computed) => Ok(leniently),
            outcome => outcome,
        }
    }

    /// Text that does not fit becomes NULL, with the warning that a column would get.
    fn read_computed_text(&self, side: &Side, table: usize, kind: Kind) -> Scalar {
        let texts = self.computed_column(&side.value, table);
        let read = Scalar::call(Builtin::Convert(kind), vec![texts.clone()]);
        let read = self.computed_column(&read, table);
        let source = self.table(table);
        let cell = |column: &Scalar, row: usize| match column {
            Scalar::Column { column, .. } => column.value(row) != Value::Null,
            _ => false,
        };
        let is_bad = |&row: &usize| cell(&texts, row) && !cell(&read, row);
        let rows: Vec<usize> = (0..source.rows).filter(is_bad).collect();
        if let Some(&first) = rows.first() {
            source.warn(Warning::BadCells {
                file: source.origin.clone(),
                column: excerpt(side.term),
                wanted: kind,
                example: texts.value(&[first as u32; Self::MAX_TABLES]).to_string(),
                rows,
            });
        }
        read
    }

    /// Numbers and dates that stayed text, for a broken cell or for their many digits, must still
    /// be ordered as what they are.
    pub(super) fn ordered(&self, side: Side) -> Result<Ordered> {
        let plainly = |value| Ok(Ordered { value, order: None });
        if side.value.is_constant() || side.value.kind() != Some(Kind::Text) {
            return plainly(side.value);
        }
        for kind in [Kind::Time, Kind::Number] {
            if let Some(keys) = self.order_by_all_digits(&side, kind)? {
                let (value, order) = (side.value, Some((keys, kind)));
                return Ok(Ordered { value, order });
            }
        }
        match self.meant_kind(&side, Digits::Amounts)? {
            Kind::Text => plainly(side.value),
            kind => plainly(self.convert(side, kind)?),
        }
    }
}

pub(super) fn as_text(scalar: Scalar) -> Scalar {
    match in_words(scalar) {
        text if text.kind().is_none_or(|kind| kind == Kind::Text) => text,
        other => Scalar::call(Builtin::Convert(Kind::Text), vec![other]),
    }
}

/// Reads `text` as a date if `kind` asks for one, and else as a number.
pub(super) fn constant_as(text: &str, kind: Kind) -> Result<Scalar> {
    let refusal = || match kind {
        Kind::Time => SqlCause::NotADate { text: text.into() },
        _ => SqlCause::NotANumber { text: text.into() },
    };
    Ok(Scalar::Constant(read_as(text, kind).ok_or_else(refusal)?))
}

fn wrong_kind(side: &Side, wanted: Kind) -> SqlError {
    let expression = excerpt(side.term);
    SqlCause::WrongKind { expression, wanted }.into()
}
