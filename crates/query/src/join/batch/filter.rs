//! Conditions on batches. The usual ones get a loop of their own, and the rest go row by row.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use rustc_hash::FxHashSet;

use super::{Paths, gather, integers, positions};
use crate::sql::{ColumnRef, Condition, Query, Scalar};
use crate::table::{Column, NULL_INTEGER, Value};

/// Integers up to this size are floats exactly.
const MAX_EXACT_FLOAT: u64 = 1 << 53;

#[derive(Debug, Clone)]
pub struct Filter {
    pub condition: Condition,
    /// Passes the same paths as `condition`.
    fast_path: Option<FastPath>,
}

/// A condition as a test on one column.
#[derive(Debug, Clone)]
struct FastPath {
    operand: Operand,
    test: Test,
}

#[derive(Debug, Clone)]
struct Operand {
    table: usize,
    column: Arc<Column>,
}

#[derive(Debug, Clone)]
enum Test {
    /// Compares integers or times with a constant.
    Integer(Accepted, i64),
    /// Compares floats with a constant.
    Number(Accepted, f64),
    /// Compares with another column. It applies only if both hold integers or times.
    Column(Accepted, Operand),
    /// Looks integers or times up in a list.
    Among(FxHashSet<i64>),
    /// The outcome for each word of a dictionary, and last for NULL: 1 if it passes, 0 if it fails,
    /// and [`UNDECIDED`] until a path has it.
    Words(Arc<[AtomicU8]>),
}

const UNDECIDED: u8 = 2;

/// The outcomes of a comparison that pass.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Accepted {
    less: bool,
    equal: bool,
    greater: bool,
}

impl Filter {
    pub fn new(condition: &Condition) -> Self {
        let fast_path = FastPath::of_text(condition)
            .or_else(|| FastPath::of_comparison(condition))
            .or_else(|| FastPath::of_list(condition));
        Self {
            condition: condition.clone(),
            fast_path,
        }
    }

    /// The positions of the paths that pass, in ascending order.
    pub fn passing(&self, paths: &Paths) -> Vec<u32> {
        self.fast_path
            .as_ref()
            .and_then(|fast_path| fast_path.passing(&self.condition, paths))
            .unwrap_or_else(|| positions(paths.one_by_one(|path| self.condition.holds(path))))
    }
}

impl FastPath {
    /// Any condition on one column of text is decided once for each word.
    fn of_text(condition: &Condition) -> Option<Self> {
        let operand = Operand::only_one_in(condition)?;
        let Column::Text(text) = &*operand.column else {
            return None;
        };
        let outcomes = (0..=text.words.len()).map(|_| AtomicU8::new(UNDECIDED));
        let test = Test::Words(outcomes.collect());
        Some(Self { operand, test })
    }

    /// A column against a constant or another column.
    fn of_comparison(condition: &Condition) -> Option<Self> {
        let Condition::Compare(left, accepts, right) = condition else {
            return None;
        };
        let accepted = Accepted::by(*accepts);
        match Operand::of(left) {
            Some(operand) => Self::comparing(operand, accepted, right),
            None => Self::comparing(Operand::of(right)?, accepted.mirrored(), left),
        }
    }

    fn comparing(operand: Operand, accepted: Accepted, other: &Scalar) -> Option<Self> {
        if !other.tables().is_empty() {
            let test = Test::Column(accepted, Operand::of(other)?);
            return Some(Self { operand, test });
        }
        let test = match (&*operand.column, other.value(&[])) {
            (Column::Integer(_), Value::Integer(bound)) | (Column::Time(_), Value::Time(bound)) => {
                Test::Integer(accepted, bound)
            }
            (Column::Number(_), Value::Number(bound)) => Test::Number(accepted, bound),
            (Column::Number(_), Value::Integer(bound))
                if bound.unsigned_abs() <= MAX_EXACT_FLOAT =>
            {
                Test::Number(accepted, bound as f64)
            }
            _ => return None,
        };
        Some(Self { operand, test })
    }

    /// `IN` with whole numbers or dates.
    fn of_list(condition: &Condition) -> Option<Self> {
        let Condition::Any(parts) = condition else {
            return None;
        };
        let operand = Operand::only_one_in(condition)?;
        let listed_value = |part| match Self::of_comparison(part)?.test {
            Test::Integer(Accepted::EQUAL, value) => Some(value),
            _ => None,
        };
        let test = Test::Among(parts.iter().map(listed_value).collect::<Option<_>>()?);
        Some(Self { operand, test })
    }

    /// `None` if the test does not apply to columns of these types.
    fn passing(&self, condition: &Condition, paths: &Paths) -> Option<Vec<u32>> {
        let rows = &paths.rows[self.operand.table];
        Some(match (&self.test, &*self.operand.column) {
            (Test::Words(outcomes), Column::Text(text)) => {
                let passes = |(code, &row): (u32, &u32)| {
                    // The code of NULL is beyond every word's.
                    let outcome = &outcomes[(code as usize).min(outcomes.len() - 1)];
                    if outcome.load(Relaxed) == UNDECIDED {
                        decide(outcome, condition, row);
                    }
                    outcome.load(Relaxed) == 1
                };
                positions(gather(&text.codes, rows).zip(rows).map(passes))
            }
            (&Test::Number(accepted, bound), Column::Number(values)) => {
                positions(gather(values, rows).map(|value| accepted.passes(value, bound)))
            }
            (&Test::Integer(accepted, bound), column) => {
                let passes = |value| (value != NULL_INTEGER) & accepted.passes(value, bound);
                positions(gather(integers(column)?, rows).map(passes))
            }
            (Test::Column(accepted, other), column) => {
                let left = gather(integers(column)?, rows);
                let right = gather(integers(&other.column)?, &paths.rows[other.table]);
                let passes =
                    |(a, b)| (a != NULL_INTEGER) & (b != NULL_INTEGER) & accepted.passes(a, b);
                positions(left.zip(right).map(passes))
            }
            (Test::Among(list), column) => {
                let passes = |value| value != NULL_INTEGER && list.contains(&value);
                positions(gather(integers(column)?, rows).map(passes))
            }
            _ => return None,
        })
    }
}

#[cold]
fn decide(outcome: &AtomicU8, condition: &Condition, row: u32) {
    outcome.store(condition.holds(&[row; Query::MAX_TABLES]).into(), Relaxed);
}

impl Operand {
    fn of(scalar: &Scalar) -> Option<Self> {
        let Scalar::Column { table, column } = scalar else {
            return None;
        };
        Some(Self {
            table: *table,
            column: column.clone(),
        })
    }

    /// The column that `condition` reads, if it reads exactly one.
    fn only_one_in(condition: &Condition) -> Option<Self> {
        let columns = condition.columns();
        let &ColumnRef { table, column } = columns.first()?;
        let is_same = |other: &ColumnRef| other.table == table && Arc::ptr_eq(other.column, column);
        columns.iter().all(is_same).then(|| Self {
            table,
            column: column.clone(),
        })
    }
}

impl Accepted {
    const EQUAL: Self = Self {
        less: false,
        equal: true,
        greater: false,
    };

    fn by(accepts: fn(Ordering) -> bool) -> Self {
        Self {
            less: accepts(Ordering::Less),
            equal: accepts(Ordering::Equal),
            greater: accepts(Ordering::Greater),
        }
    }

    /// For the same comparison with its sides swapped.
    fn mirrored(self) -> Self {
        Self {
            less: self.greater,
            greater: self.less,
            ..self
        }
    }

    /// It does not branch. NaN, which is NULL, never passes.
    #[inline]
    fn passes<T: PartialOrd>(self, a: T, b: T) -> bool {
        (self.less & (a < b)) | (self.equal & (a == b)) | (self.greater & (a > b))
    }
}
