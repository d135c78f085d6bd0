//! Conditions on batches. The usual ones get a loop of their own, and the rest go row by row.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Paths, gather, positions};
use crate::sql::{Condition, Scalar};
use crate::table::{Column, NULL_CODE, NULL_INTEGER, Value};

#[derive(Debug, Clone)]
pub struct Filter {
    pub condition: Condition,
    shortcut: Option<(Side, Test)>,
}

type Side = (usize, Arc<Column>);

/// A test on one column. Three booleans say whether less, equal and greater pass.
#[derive(Debug, Clone)]
enum Test {
    Integer([bool; 3], i64),
    Number([bool; 3], f64),
    IntegerColumn([bool; 3], Side),
    Among(FxHashSet<i64>),
    /// The outcome for each word, and last for NULL.
    Words(Vec<bool>),
}

impl Filter {
    pub fn new(condition: &Condition) -> Self {
        let shortcut = on_words(condition)
            .or_else(|| comparison(condition))
            .or_else(|| list(condition));
        Self {
            condition: condition.clone(),
            shortcut,
        }
    }

    /// The positions of the paths that pass.
    pub fn passing(&self, paths: &Paths) -> Vec<u32> {
        let quickly = self.shortcut.as_ref().and_then(|((table, column), test)| {
            let rows = &paths.rows[*table];
            Some(match (test, &**column) {
                (Test::Words(passes), Column::Text(text)) => positions(
                    gather(&text.codes, rows)
                        .map(|code| passes[(code as usize).min(passes.len() - 1)]),
                ),
                (Test::Number(accepts, bound), Column::Number(values)) => {
                    positions(gather(values, rows).map(|value| outcome(*accepts, value, *bound)))
                }
                (Test::Integer(accepts, bound), column) => {
                    let passes = |value| (value != NULL_INTEGER) & outcome(*accepts, value, *bound);
                    positions(gather(integers(column)?, rows).map(passes))
                }
                (Test::IntegerColumn(accepts, (table, other)), column) => {
                    let pairs = gather(integers(column)?, rows)
                        .zip(gather(integers(other)?, &paths.rows[*table]));
                    positions(pairs.map(|(a, b)| {
                        (a != NULL_INTEGER) & (b != NULL_INTEGER) & outcome(*accepts, a, b)
                    }))
                }
                (Test::Among(set), column) => positions(
                    gather(integers(column)?, rows)
                        .map(|value| value != NULL_INTEGER && set.contains(&value)),
                ),
                _ => return None,
            })
        });
        quickly.unwrap_or_else(|| positions(paths.one_by_one(|path| self.condition.holds(path))))
    }
}

#[inline]
fn outcome<T: PartialOrd>([less, equal, greater]: [bool; 3], a: T, b: T) -> bool {
    (less & (a < b)) | (equal & (a == b)) | (greater & (a > b))
}

fn integers(column: &Column) -> Option<&[i64]> {
    if let Column::Integer(values) | Column::Time(values) = column {
        Some(values)
    } else {
        None
    }
}

fn side(scalar: &Scalar) -> Option<Side> {
    if let Scalar::Column { table, column } = scalar {
        Some((*table, column.clone()))
    } else {
        None
    }
}

fn comparison(condition: &Condition) -> Option<(Side, Test)> {
    let Condition::Compare(left, accepts, right) = condition else {
        return None;
    };
    let accepted = |order: [Ordering; 3]| order.map(accepts);
    let (column, accepts, other) = match side(left) {
        Some(column) => (column, accepted([Less, Equal, Greater]), right),
        None => (side(right)?, accepted([Greater, Equal, Less]), left),
    };
    if !other.tables().is_empty() {
        return Some((column, Test::IntegerColumn(accepts, side(other)?)));
    }
    let test = match (&*column.1, other.value(&[])) {
        (Column::Integer(_), Value::Integer(bound)) | (Column::Time(_), Value::Time(bound)) => {
            Test::Integer(accepts, bound)
        }
        (Column::Number(_), Value::Number(bound)) => Test::Number(accepts, bound),
        (Column::Number(_), Value::Integer(bound)) if bound.unsigned_abs() <= 1 << 53 => {
            Test::Number(accepts, bound as f64)
        }
        _ => return None,
    };
    Some((column, test))
}

/// `IN` with whole numbers or dates.
fn list(condition: &Condition) -> Option<(Side, Test)> {
    let Condition::Any(parts) = condition else {
        return None;
    };
    let column = only_column(condition)?;
    let wanted = |part| match comparison(part)?.1 {
        Test::Integer([false, true, false], value) => Some(value),
        _ => None,
    };
    Some((
        column,
        Test::Among(parts.iter().map(wanted).collect::<Option<_>>()?),
    ))
}

/// Any condition on one column of text is decided once for each word.
fn on_words(condition: &Condition) -> Option<(Side, Test)> {
    let (table, column) = only_column(condition)?;
    let Column::Text(text) = &*column else {
        return None;
    };
    let (mut passes, mut path) = (vec![None; text.words.len() + 1], vec![0; table + 1]);
    for (row, &code) in text.codes.iter().enumerate() {
        passes[if code == NULL_CODE {
            text.words.len()
        } else {
            code as usize
        }]
        .get_or_insert_with(|| {
            path[table] = row as u32;
            condition.holds(&path)
        });
    }
    Some((
        (table, column.clone()),
        Test::Words(
            passes
                .into_iter()
                .map(|passes| passes == Some(true))
                .collect(),
        ),
    ))
}

fn only_column(condition: &Condition) -> Option<Side> {
    let columns = condition.columns();
    let &(table, column) = columns.first()?;
    columns
        .iter()
        .all(|other| other.0 == table && Arc::ptr_eq(other.1, column))
        .then(|| (table, column.clone()))
}
