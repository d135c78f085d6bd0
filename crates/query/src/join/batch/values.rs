//! Arithmetic on batches. NULL is NaN, which arithmetic passes on as SQL does.

use std::sync::Arc;

use super::{Packed, Paths, gather};
use crate::sql::{Aggregate, Choice, Function, Inputs, Operator, Scalar};
use crate::table::{Column, NULL_CODE, NULL_INTEGER, Value};

/// What each path adds to the aggregate, before its weight. A count adds 1.
pub fn argument_values(aggregate: &Aggregate, paths: &Paths, packed: &[Packed]) -> Vec<f64> {
    match aggregate.function {
        Function::Sum | Function::Avg => numbers(&aggregate.argument, paths, packed),
        Function::Count => ones_unless_null(&aggregate.argument, paths, packed),
    }
}

fn ones_unless_null(scalar: &Scalar, paths: &Paths, packed: &[Packed]) -> Vec<f64> {
    let one_if = |has_value: bool| if has_value { 1.0 } else { f64::NAN };
    match scalar {
        Scalar::Column { table, column } if let Column::Text(text) = &**column => {
            gather(&text.codes, &paths.rows[*table])
                .map(|code| one_if(code != NULL_CODE))
                .collect()
        }
        Scalar::Constant(_) | Scalar::Text(_) => {
            vec![one_if(scalar.value(&[]) != Value::Null); paths.len]
        }
        Scalar::Call(_) | Scalar::Case(_) => paths
            .one_by_one(|path| one_if(scalar.value(path) != Value::Null))
            .collect(),
        _ => numbers(scalar, paths, packed)
            .into_iter()
            .map(|value| one_if(!value.is_nan()))
            .collect(),
    }
}

fn numbers(scalar: &Scalar, paths: &Paths, packed: &[Packed]) -> Vec<f64> {
    match scalar {
        Scalar::Column { table, column } => column_numbers(column, &paths.rows[*table], packed),
        Scalar::Arithmetic(left, operator, right) if !needs_all_digits(left, *operator, right) => {
            let mut values = numbers(left, paths, packed);
            apply(*operator, &mut values, numbers(right, paths, packed));
            values
        }
        Scalar::Constant(_) | Scalar::Text(_) => vec![scalar.value(&[]).number(); paths.len],
        Scalar::Case(choice) => chosen_numbers(choice, paths, packed),
        _ => paths
            .one_by_one(|path| scalar.value(path).number())
            .collect(),
    }
}

/// Only the conditions go row by row.
fn chosen_numbers(choice: &Choice, paths: &Paths, packed: &[Packed]) -> Vec<f64> {
    let mut takers = vec![Vec::new(); choice.branches.len() + 1];
    let taken = paths.one_by_one(|path| choice.taken(&Inputs::of_rows(path)));
    for (path, branch) in (0..).zip(taken) {
        takers[branch].push(path);
    }
    let mut values = vec![f64::NAN; paths.len];
    for (result, takers) in choice.results().zip(&takers) {
        let results = numbers(result, &paths.select(takers), packed);
        for (&path, value) in takers.iter().zip(results) {
            values[path as usize] = value;
        }
    }
    values
}

fn column_numbers(column: &Arc<Column>, rows: &[u32], packed: &[Packed]) -> Vec<f64> {
    if let Some(bytes) = Packed::find(packed, column) {
        return gather(bytes, rows).map(f64::from).collect();
    }
    let as_float = |value| match value {
        NULL_INTEGER => f64::NAN,
        _ => value as f64,
    };
    match &**column {
        Column::Number(values) => gather(values, rows).collect(),
        Column::Integer(values) | Column::Time(values) => {
            gather(values, rows).map(as_float).collect()
        }
        Column::Text(_) => vec![f64::NAN; rows.len()],
    }
}

/// Leaves the results in `left`.
fn apply(operator: Operator, left: &mut [f64], right: Vec<f64>) {
    debug_assert_eq!(left.len(), right.len());
    let pairs = left.iter_mut().zip(right);
    match operator {
        Operator::Add => pairs.for_each(|(a, b)| *a += b),
        Operator::Subtract => pairs.for_each(|(a, b)| *a -= b),
        Operator::Multiply => pairs.for_each(|(a, b)| *a *= b),
        Operator::Divide => pairs.for_each(|(a, b)| *a = if b == 0.0 { f64::NAN } else { *a / b }),
        Operator::Remainder => pairs.for_each(|(a, b)| *a %= b),
    }
}

/// Whether the rounding of floats could do more than change the last digits.
fn needs_all_digits(left: &Scalar, operator: Operator, right: &Scalar) -> bool {
    match operator {
        // The difference of long integers. Chains nest on the left, so the right is quicker to rule out.
        Operator::Add | Operator::Subtract => is_whole(right) && is_whole(left),
        Operator::Multiply => false,
        // A divisor that is 0 in decimals.
        Operator::Divide => !matches!(right, Scalar::Column { .. } | Scalar::Constant(_)),
        // In floats, 0.3 % 0.1 is nearly 0.1.
        Operator::Remainder => true,
    }
}

fn is_whole(scalar: &Scalar) -> bool {
    match scalar {
        Scalar::Column { column, .. } => matches!(**column, Column::Integer(_)),
        Scalar::Arithmetic(left, operator, right) => {
            *operator != Operator::Divide && is_whole(right) && is_whole(left)
        }
        // They may be.
        Scalar::Call(_) | Scalar::Case(_) => true,
        constant => matches!(constant, Scalar::Constant(Value::Integer(_))),
    }
}
