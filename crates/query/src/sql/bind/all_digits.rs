//! Compares long numbers and times in nanoseconds to their last digit.
//!
//! Such columns are text. Read as floats or microseconds, different cells would become equal. So
//! both sides become text that sorts as their values do.

use std::sync::Arc;

use super::Side;
use crate::sql::error::Result;
use crate::sql::expression::Scalar;
use crate::sql::scope::{ColumnId, Scope};
use crate::sql::term::{Form, Term};
use crate::table::cell::precision::PlainDecimal;
use crate::table::{Column, Kind, Value, loses_digits, parse_iso, sort_key};

/// A side that stands for numbers or times.
struct Operand<'t> {
    source: Source<'t>,
    /// Whether reading it as its kind drops digits.
    is_long: bool,
}

enum Source<'t> {
    Column(ColumnId),
    /// With its spelling, if it is a literal.
    Constant(Value<'static>, String),
    /// With one for each of its results.
    Choice(&'t Term<'t>, Vec<Operand<'t>>),
    /// The position of the aggregate that has the sort keys.
    Slot(usize),
}

impl Scope<'_> {
    /// Both sides as sort keys, if they are of this kind, and one has more digits than that holds.
    pub(super) fn with_all_digits(
        &self,
        sides: [&Side; 2],
        kind: Kind,
    ) -> Result<Option<[Scalar; 2]>> {
        // The floats of a column have lost their digits already, and a literal must lose the same.
        let is_floats = |side: &&Side| match &side.value {
            Scalar::Column { column, .. } => matches!(**column, Column::Number(_)),
            _ => false,
        };
        if sides.iter().any(is_floats) && !sides.iter().all(|side| side.is_column()) {
            return Ok(None);
        }
        let [left, right] = sides;
        let Some(left) = self.operand(left, kind)? else {
            return Ok(None);
        };
        match self.operand(right, kind)? {
            Some(right) if left.is_long || right.is_long => {
                Ok(Some([self.keys(left, kind)?, self.keys(right, kind)?]))
            }
            _ => Ok(None),
        }
    }

    /// Text that sorts as the side's values do, if it has more digits than `kind` holds.
    pub(super) fn order_by_all_digits(&self, side: &Side, kind: Kind) -> Result<Option<Scalar>> {
        let long = self.operand(side, kind)?.filter(|it| it.is_long);
        long.map(|long| self.keys(long, kind)).transpose()
    }

    fn operand<'t>(&self, side: &Side<'t>, kind: Kind) -> Result<Option<Operand<'t>>> {
        match side.term.form {
            Form::Slot { position, long, .. } if long == Some(kind) => {
                let (source, is_long) = (Source::Slot(position + 1), true);
                return Ok(Some(Operand { source, is_long }));
            }
            // One that is not text has been read as numbers or times already.
            _ if side.term.passes_text_on() && side.value.kind() == Some(Kind::Text) => {
                return self.choice_operand(side.term, kind);
            }
            _ => {}
        }
        let (Scalar::Column { column, .. }, Some(id)) = (&side.value, side.term.as_column()) else {
            return Ok(constant(side, kind));
        };
        let (fits, is_long) = match &**column {
            Column::Text(text) => {
                let is_of_kind = |word: &&String| match kind {
                    Kind::Time => parse_iso(word).is_some(),
                    _ => PlainDecimal::parse(word).is_some(),
                };
                /// Enough to tell what most words are.
                const SAMPLE: usize = 1000;
                let sample = &text.words[..text.words.len().min(SAMPLE)];
                let fits = sample.iter().filter(is_of_kind).count() * 2 > sample.len();
                (
                    fits,
                    fits && text.words.iter().any(|it| loses_digits(it, kind)),
                )
            }
            typed => (typed.kind() == kind, false),
        };
        let source = Source::Column(id);
        Ok(fits.then_some(Operand { source, is_long }))
    }

    fn choice_operand<'t>(&self, choice: &'t Term<'t>, kind: Kind) -> Result<Option<Operand<'t>>> {
        let mut results = Vec::new();
        for side in self.result_sides(choice)? {
            let null = || Operand {
                source: Source::Constant(Value::Null, String::new()),
                is_long: false,
            };
            let operand = self.operand(&side, kind)?;
            match operand.or_else(|| side.value.kind().is_none().then(null)) {
                Some(operand) => results.push(operand),
                None => return Ok(None),
            }
        }
        Ok(Some(Operand {
            is_long: results.iter().any(|result| result.is_long),
            source: Source::Choice(choice, results),
        }))
    }

    fn keys(&self, operand: Operand, kind: Kind) -> Result<Scalar> {
        Ok(match operand.source {
            Source::Column(ColumnId { table, column }) => {
                let keys = self.table(table).sort_keys(column, kind)?;
                self.cells(table, Arc::new(Column::Text(keys)))
            }
            Source::Constant(value, written) => {
                sort_key(value, &written).map_or(Scalar::Constant(Value::Null), Scalar::Text)
            }
            Source::Choice(choice, results) => {
                let keys = results.into_iter().map(|result| self.keys(result, kind));
                self.choice_of(choice, keys.collect::<Result<_>>()?)?
            }
            Source::Slot(position) => Scalar::Aggregate {
                position,
                kind: Some(Kind::Text),
            },
        })
    }
}

fn constant(side: &Side, kind: Kind) -> Option<Operand<'static>> {
    if !side.value.is_constant() {
        return None;
    }
    let written = literal(side.term).unwrap_or_default();
    let value = match (side.value.value(&[]), kind) {
        (Value::Text(text), Kind::Time) => Value::Time(parse_iso(text)?),
        (Value::Text(text), _) => Value::from_number(text.parse().ok()?),
        (Value::Time(micros), Kind::Time) => Value::Time(micros),
        (Value::Integer(integer), Kind::Number) => Value::Integer(integer),
        (Value::Number(number), Kind::Number) => Value::Number(number),
        _ => return None,
    };
    Some(Operand {
        is_long: !matches!(value, Value::Integer(_)) && loses_digits(&written, kind),
        source: Source::Constant(value, written),
    })
}

fn literal(term: &Term) -> Option<String> {
    match term.form {
        Form::Negate => Some(format!("-{}", literal(&term.operands[0])?)),
        Form::Cast { .. } => literal(&term.operands[0]),
        Form::Number(text) | Form::Text(text) | Form::Time(text) => Some(text.to_owned()),
        _ => None,
    }
}
