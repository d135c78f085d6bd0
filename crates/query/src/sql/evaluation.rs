//! The value of a bound expression, by SQL's rules for NULL. It cannot fail.

use super::decimal::Decimal;
use super::expression::{Application, Choice, Condition, Operator, Scalar};
use super::functions::Outcome;
use crate::table::{Column, Value};

/// What an expression is evaluated on.
#[derive(Clone, Copy)]
pub struct Inputs<'r, 'a> {
    /// A row of each table. For a group, any rows that have its key.
    pub rows: &'r [u32],
    /// A group's aggregates. Empty for an expression on rows.
    pub aggregates: &'r [Value<'a>],
}

impl<'r> Inputs<'r, '_> {
    #[inline]
    pub fn of_rows(rows: &'r [u32]) -> Self {
        Self {
            rows,
            aggregates: &[],
        }
    }
}

impl Scalar {
    /// Its value on one row of each table.
    #[inline]
    pub fn value(&self, rows: &[u32]) -> Value<'_> {
        self.evaluate(&Inputs::of_rows(rows))
    }

    #[inline]
    pub fn evaluate<'a>(&'a self, inputs: &Inputs<'_, 'a>) -> Value<'a> {
        match self {
            Self::Column { table, column } => column.value(inputs.rows[*table] as usize),
            Self::Constant(value) => *value,
            Self::Text(word) => Value::Text(word),
            Self::Aggregate { position, .. } => inputs.aggregates[*position],
            _ => self.compute(inputs),
        }
    }

    fn compute<'a>(&'a self, inputs: &Inputs<'_, 'a>) -> Value<'a> {
        match self {
            Self::Arithmetic(left, operator, right) => {
                operator.apply(left.evaluate(inputs), right.evaluate(inputs))
            }
            Self::Call(call) => call.evaluate(inputs),
            Self::Case(choice) => choice.result(inputs).evaluate(inputs),
            Self::Truth(condition) => {
                (condition.truth(inputs)).map_or(Value::Null, |it| Value::Integer(it.into()))
            }
            _ => self.evaluate(inputs),
        }
    }

    /// Its values on all the `rows` of `table`, which is the only one that it reads.
    pub(super) fn to_column(&self, table: usize, rows: usize) -> Column {
        let mut path = vec![0; table + 1];
        let on_row = |row| {
            path[table] = row;
            self.value(&path)
        };
        Column::of_values(&Vec::from_iter((0..rows as u32).map(on_row)))
    }
}

impl Application {
    #[inline(never)]
    fn evaluate<'a>(&'a self, inputs: &Inputs<'_, 'a>) -> Value<'a> {
        let arguments = self.arguments.iter().map(|it| it.evaluate(inputs));
        match self.builtin.apply(arguments) {
            Outcome::Value(value) => value,
            Outcome::NewText(text) => Value::Text(self.texts.keep(text)),
        }
    }
}

impl Choice {
    /// The position of the branch that is taken, among the [results](Self::results).
    pub fn taken<'a>(&'a self, inputs: &Inputs<'_, 'a>) -> usize {
        let mut conditions = self.branches.iter().map(|(condition, _)| condition);
        let found = conditions.position(|it| it.truth(inputs) == Some(true));
        found.unwrap_or(self.branches.len())
    }

    pub fn result<'a>(&'a self, inputs: &Inputs<'_, 'a>) -> &'a Scalar {
        let branch = self.branches.get(self.taken(inputs));
        branch.map_or(&self.otherwise, |(_, result)| result)
    }
}

impl Operator {
    #[inline(never)]
    fn apply(self, left: Value, right: Value) -> Value<'static> {
        if let (Value::Integer(a), Value::Integer(b)) = (left, right) {
            let exact = match self {
                Self::Add => a.checked_add(b),
                Self::Subtract => a.checked_sub(b),
                Self::Multiply => a.checked_mul(b),
                Self::Remainder => a.checked_rem(b),
                Self::Divide => None,
            };
            if let Some(result) = exact {
                return Value::Integer(result);
            }
        }
        if let Some(a) = Decimal::of(left)
            && let Some(b) = Decimal::of(right)
        {
            return a.apply(self, b).map_or(Value::Null, Value::Number);
        }
        let a = left.number();
        let b = right.number();
        Value::from_number(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide if b == 0.0 => f64::NAN,
            Self::Divide => a / b,
            Self::Remainder => a % b,
        })
    }
}

impl Condition {
    /// Whether it is true on one row of each table. Unknown is not true.
    #[inline]
    pub fn holds(&self, rows: &[u32]) -> bool {
        self.truth(&Inputs::of_rows(rows)) == Some(true)
    }

    /// `None` is SQL's unknown.
    pub fn truth<'a>(&'a self, inputs: &Inputs<'_, 'a>) -> Option<bool> {
        match self {
            Self::Constant(truth) => *truth,
            Self::Compare(left, accepts, right) => {
                let order = left.evaluate(inputs).compare(right.evaluate(inputs));
                order.map(accepts)
            }
            Self::IsNull(scalar) => Some(scalar.evaluate(inputs) == Value::Null),
            Self::Like(scalar, pattern) => match scalar.evaluate(inputs) {
                Value::Null => None,
                Value::Text(text) => Some(pattern.matches(text)),
                other => Some(pattern.matches(&other.to_string())),
            },
            Self::Not(inner) => inner.truth(inputs).map(|truth| !truth),
            Self::All(parts) => Self::combine(parts, false, inputs),
            Self::Any(parts) => Self::combine(parts, true, inputs),
            Self::Exists(lookup) => Some(lookup.bucket_with_match(inputs).is_some()),
        }
    }

    /// One part that is `decisive` decides: a false one for AND, and a true one for OR. Failing
    /// that, an unknown part leaves the whole unknown.
    fn combine<'a>(parts: &'a [Self], decisive: bool, inputs: &Inputs<'_, 'a>) -> Option<bool> {
        let mut outcome = Some(!decisive);
        for part in parts {
            match part.truth(inputs) {
                Some(truth) if truth == decisive => return Some(decisive),
                None => outcome = None,
                Some(_) => {}
            }
        }
        outcome
    }
}
