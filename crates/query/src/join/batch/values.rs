//! Arithmetic on batches. NULL is NaN, which arithmetic passes on as SQL does.

use super::{Packed, Paths, gather};
use crate::sql::{Aggregate, Function, Operator, Scalar};
use crate::table::{Column, NULL_CODE, NULL_INTEGER, Value};

/// What each path adds to the aggregate, before its weight. A count adds 1.
pub fn argument_values(aggregate: &Aggregate, paths: &Paths, packed: &[Packed]) -> Vec<f64> {
    let present = |present: bool| if present { 1.0 } else { f64::NAN };
    match &aggregate.argument {
        argument if aggregate.function != Function::Count => numbers(argument, paths, packed),
        Scalar::Column { table, column } if let Column::Text(text) = &**column => {
            gather(&text.codes, &paths.rows[*table])
                .map(|code| present(code != NULL_CODE))
                .collect()
        }
        argument @ (Scalar::Constant(_) | Scalar::Text(_)) => {
            vec![present(argument.value(&[]) != Value::Null); paths.len]
        }
        argument => numbers(argument, paths, packed)
            .into_iter()
            .map(|value| present(!value.is_nan()))
            .collect(),
    }
}

fn numbers(scalar: &Scalar, paths: &Paths, packed: &[Packed]) -> Vec<f64> {
    match scalar {
        Scalar::Column { table, column } if let Some(bytes) = Packed::find(packed, column) => {
            gather(bytes, &paths.rows[*table]).map(f64::from).collect()
        }
        Scalar::Column { table, column } => match &**column {
            Column::Number(values) => gather(values, &paths.rows[*table]).collect(),
            Column::Integer(values) | Column::Time(values) => gather(values, &paths.rows[*table])
                .map(|value| {
                    if value == NULL_INTEGER {
                        f64::NAN
                    } else {
                        value as f64
                    }
                })
                .collect(),
            Column::Text(_) => vec![f64::NAN; paths.len],
        },
        Scalar::Arithmetic(left, operator, right)
            if !needs_whole_numbers(left, *operator, right) =>
        {
            let (mut values, others) =
                (numbers(left, paths, packed), numbers(right, paths, packed));
            let pairs = values.iter_mut().zip(others);
            match operator {
                Operator::Add => pairs.for_each(|(a, b)| *a += b),
                Operator::Subtract => pairs.for_each(|(a, b)| *a -= b),
                Operator::Multiply => pairs.for_each(|(a, b)| *a *= b),
                Operator::Divide => {
                    pairs.for_each(|(a, b)| *a = if b == 0.0 { f64::NAN } else { *a / b })
                }
                Operator::Remainder => pairs.for_each(|(a, b)| *a %= b),
            }
            values
        }
        Scalar::Arithmetic(..) => paths
            .one_by_one(|path| scalar.value(path).number())
            .collect(),
        constant => vec![constant.value(&[]).number(); paths.len],
    }
}

/// Floats would round long integers first, and a difference or a remainder would then be far off.
fn needs_whole_numbers(left: &Scalar, operator: Operator, right: &Scalar) -> bool {
    matches!(
        operator,
        Operator::Add | Operator::Subtract | Operator::Remainder
    ) && is_whole(right)
        && is_whole(left)
}

fn is_whole(scalar: &Scalar) -> bool {
    match scalar {
        Scalar::Column { column, .. } => matches!(**column, Column::Integer(_)),
        Scalar::Arithmetic(left, operator, right) => {
            *operator != Operator::Divide && is_whole(right) && is_whole(left)
        }
        constant => matches!(constant, Scalar::Constant(Value::Integer(_))),
    }
}
