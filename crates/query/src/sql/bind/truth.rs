//! Truth values, which files spell in many ways: `true`, `True`, `T`, `yes` or `1`.

use std::sync::Arc;

use itertools::Itertools;

use super::Side;
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, excerpt};
use crate::sql::expression::{Condition, Scalar};
use crate::sql::functions::{Builtin, truth_of};
use crate::sql::term::Form;
use crate::table::cell::is_missing;
use crate::table::{Column, Kind, NULL_INTEGER, Value};
use crate::text::shortened;

/// Both sides as 0 and 1, if one is `TRUE` or `FALSE`, or a column of just those words.
pub(super) fn as_truths(sides: [&Side; 2]) -> Result<Option<[Scalar; 2]>> {
    let has_literal = sides.into_iter().any(is_literal);
    if !has_literal && !sides.iter().any(|side| is_true_or_false(&side.value)) {
        return Ok(None);
    }
    let read = if has_literal { tested_truths } else { truths };
    match sides.map(|side| (side, read(&side.value))) {
        [(_, Ok(left)), (_, Ok(right))] => Ok(Some([left, right])),
        [(side, Err(example)), _] | [_, (side, Err(example))] if has_literal => {
            Err(SqlCause::NotATruthValue {
                expression: excerpt(side.term),
                example: shortened(&example, 40),
            }
            .into())
        }
        _ => Ok(None),
    }
}

/// The results of a choice as 0 and 1, if one is a truth value by its form and all others can be.
pub(super) fn all_as_truths(sides: &[Side]) -> Option<Vec<Scalar>> {
    let is_truth = |side: &Side| is_literal(side) || matches!(side.value, Scalar::Truth(_));
    let all = sides.iter().map(|side| truths(&side.value).ok());
    sides.iter().any(is_truth).then(|| all.collect())?
}

fn is_literal(side: &Side) -> bool {
    matches!(side.term.form, Form::Truth(_))
}

pub(super) fn is_true_or_false(scalar: &Scalar) -> bool {
    let Scalar::Column { column, .. } = scalar else {
        return false;
    };
    let Column::Text(text) = &**column else {
        return false;
    };
    let mut words = text
        .words
        .iter()
        .filter(|word| !is_missing(word))
        .peekable();
    let fits =
        |word: &String| word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false");
    words.peek().is_some() && words.all(fits)
}

/// The condition that a truth value, as 0 or 1, stands for.
pub(super) fn is_one(truth: Scalar) -> Condition {
    match truth {
        Scalar::Truth(condition) => *condition,
        other => Condition::equal(other, Scalar::Constant(Value::Integer(1))),
    }
}

/// A condition as `true` and `false`, which is how a result shows it. Anything else stays.
pub(super) fn in_words(scalar: Scalar) -> Scalar {
    let Scalar::Truth(condition) = scalar else {
        return scalar;
    };
    let word = |truth: bool| Scalar::Text(truth.to_string());
    let branches = vec![
        (*condition.clone(), word(true)),
        (condition.negated(), word(false)),
    ];
    Scalar::case(branches, Scalar::Constant(Value::Null))
}

/// As [`truths`], but a column is not copied. A test decides each word once anyway, and a store
/// knows only the column itself.
pub(super) fn tested_truths(scalar: &Scalar) -> std::result::Result<Scalar, String> {
    let Scalar::Column { column, .. } = scalar else {
        return truths(scalar);
    };
    match &**column {
        Column::Text(text) => {
            for word in &text.words {
                truth(Value::Text(word))?;
            }
            Ok(Scalar::call(Builtin::Truth, vec![scalar.clone()]))
        }
        Column::Integer(values) if values.iter().all(|it| [0, 1, NULL_INTEGER].contains(it)) => {
            Ok(scalar.clone())
        }
        _ => truths(scalar),
    }
}

/// As 0 and 1. The error is a value that is neither true nor false.
pub(super) fn truths(scalar: &Scalar) -> std::result::Result<Scalar, String> {
    let as_integers = |column: &Column| match column {
        Column::Text(text) => {
            let by_word = text.words.iter().map(|word| truth(Value::Text(word)));
            let by_word: std::result::Result<Vec<i64>, String> = by_word.collect();
            Ok(text.spread(&by_word?, NULL_INTEGER))
        }
        _ => (0..column.len())
            .map(|row| truth(column.value(row)))
            .collect(),
    };
    Ok(match scalar {
        Scalar::Column { table, column } => Scalar::Column {
            table: *table,
            column: Arc::new(Column::Integer(as_integers(column)?)),
        },
        Scalar::Constant(_) | Scalar::Text(_) => {
            Scalar::Constant(match truth(scalar.value(&[]))? {
                NULL_INTEGER => Value::Null,
                truth => Value::Integer(truth),
            })
        }
        Scalar::Truth(_) => scalar.clone(),
        Scalar::Case(choice) => {
            let branches = choice.branches.iter();
            let branches = branches.map(|(it, result)| truths(result).map(|to| (it.clone(), to)));
            Scalar::case(branches.try_collect()?, truths(&choice.otherwise)?)
        }
        Scalar::Call(call) if let Builtin::Coalesce | Builtin::Extreme(_) = call.builtin => {
            let arguments = call.arguments.iter().map(truths);
            Scalar::call(call.builtin, arguments.try_collect()?)
        }
        // Such as `MAX(paid)`, whose values are not known yet.
        Scalar::Aggregate {
            kind: Some(Kind::Text),
            ..
        } => Scalar::call(Builtin::Truth, vec![scalar.clone()]),
        _ => return Err("a computed value".to_owned()),
    })
}

fn truth(value: Value) -> std::result::Result<i64, String> {
    match (truth_of(value), value) {
        (Some(truth), _) => Ok(truth.into()),
        (None, Value::Null) => Ok(NULL_INTEGER),
        (None, Value::Text(word)) if is_missing(word) => Ok(NULL_INTEGER),
        (None, other) => Err(other.to_string()),
    }
}
