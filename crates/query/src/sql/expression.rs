//! Expressions that are bound to columns.
//!
//! They are evaluated on `rows`: one row number for each table of their scope, in its order. Only
//! the entries of the tables that an expression reads need to be there and valid.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;

use super::functions::Builtin;
use super::like::Pattern;
use super::lookup::Lookup;
use super::new_texts::NewTexts;
use crate::table::{Column, Kind, OwnedValue, Value};

/// An expression that has a value.
#[derive(Debug, Clone)]
pub enum Scalar {
    /// A cell of a column.
    Column {
        /// The position of its table in the scope.
        table: usize,
        /// The column, read as the kind that the expression needs.
        column: Arc<Column>,
    },
    /// A number, a time or NULL.
    Constant(Value<'static>),
    /// Constant text, which a [`Value`] could only borrow.
    Text(String),
    /// Both operands are numbers or NULL.
    Arithmetic(Box<Scalar>, Operator, Box<Scalar>),
    /// A built-in function.
    Call(Arc<Application>),
    /// `CASE`.
    Case(Arc<Choice>),
    /// 1 where the condition is true, 0 where it is false, and else NULL.
    Truth(Box<Condition>),
    /// One of a query's aggregates, in an expression on a whole group.
    Aggregate {
        /// Those that can be estimated come first, and the exact ones after them.
        position: usize,
        kind: Option<Kind>,
    },
}

/// A function with its arguments.
#[derive(Debug)]
pub struct Application {
    pub builtin: Builtin,
    pub arguments: Vec<Scalar>,
    pub(super) kind: Option<Kind>,
    pub(super) texts: NewTexts,
}

/// The result of the first branch whose condition holds. All results are of one kind.
#[derive(Debug)]
pub struct Choice {
    pub branches: Vec<(Condition, Scalar)>,
    pub otherwise: Scalar,
    pub(super) kind: Option<Kind>,
}

/// Arithmetic. It is exact on integers and on decimals of up to 15 digits for as long as the result
/// fits, and NULL if an operand is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    /// `+`.
    Add,
    /// `-`.
    Subtract,
    /// `*`.
    Multiply,
    /// `/`. It never rounds to an integer, and gives NULL for a divisor of 0.
    Divide,
    /// `%`. It has the sign of the dividend.
    Remainder,
}

/// An expression that is true, false or unknown.
#[derive(Debug, Clone)]
pub enum Condition {
    /// `None` is unknown.
    Constant(Option<bool>),
    /// True if the function accepts the order of the two values, and unknown if either is NULL.
    Compare(Scalar, fn(Ordering) -> bool, Scalar),
    /// `IS NULL`, which is never unknown.
    IsNull(Scalar),
    /// `LIKE` or `ILIKE`. A value that is not text is matched as it is printed.
    Like(Scalar, Pattern),
    /// `NOT`.
    Not(Box<Condition>),
    /// `AND`.
    All(Vec<Condition>),
    /// `OR`.
    Any(Vec<Condition>),
    /// `EXISTS`, which is never unknown.
    Exists(Arc<Lookup>),
}

/// One use of a column in an expression.
#[derive(Debug, Clone, Copy)]
pub struct ColumnRef<'a> {
    /// The position of its table in the scope.
    pub table: usize,
    /// The column.
    pub column: &'a Arc<Column>,
}

impl Scalar {
    /// The table of an expression on the rows of just one.
    pub(super) fn only_table(&self) -> Option<usize> {
        match self.tables()[..] {
            [table] if self.aggregates().is_empty() => Some(table),
            _ => None,
        }
    }

    /// The tables that it reads, in order.
    pub fn tables(&self) -> Vec<usize> {
        tables_of(self.columns())
    }

    /// Each use of a column, from left to right.
    pub fn columns(&self) -> Vec<ColumnRef<'_>> {
        let inputs = self.inputs().into_iter();
        inputs.filter_map(Self::as_column).collect()
    }

    /// The positions of the aggregates in it, in order.
    pub fn aggregates(&self) -> Vec<usize> {
        aggregates_of(self.inputs())
    }

    pub fn is_constant(&self) -> bool {
        self.inputs().is_empty()
    }

    /// The kind of its values, or `None` if it is always NULL.
    pub fn kind(&self) -> Option<Kind> {
        match self {
            Self::Column { column, .. } => (!column.is_blank()).then(|| column.kind()),
            Self::Constant(Value::Null) => None,
            Self::Constant(Value::Time(_)) => Some(Kind::Time),
            Self::Text(_) => Some(Kind::Text),
            Self::Constant(_) | Self::Truth(_) => Some(Kind::Number),
            Self::Arithmetic(left, _, right) => right.kind().and(left.kind()).map(|_| Kind::Number),
            Self::Call(call) => call.kind,
            Self::Case(choice) => choice.kind,
            Self::Aggregate { kind, .. } => *kind,
        }
    }

    /// It is worked out at once if its arguments are constant.
    pub(super) fn call(builtin: Builtin, arguments: Vec<Self>) -> Self {
        let of_arguments = || arguments.iter().find_map(Self::kind);
        let call = Self::Call(Arc::new(Application {
            builtin,
            kind: builtin.signature().result.or_else(of_arguments),
            arguments,
            texts: NewTexts::default(),
        }));
        if !call.is_constant() {
            return call;
        }
        match call.value(&[]).into() {
            OwnedValue::Plain(value) => Self::Constant(value),
            OwnedValue::Text(text) => Self::Text(text),
        }
    }

    pub(super) fn case(branches: Vec<(Condition, Self)>, otherwise: Self) -> Self {
        let mut results = branches.iter().map(|(_, result)| result);
        Self::Case(Arc::new(Choice {
            kind: results.find_map(Self::kind).or_else(|| otherwise.kind()),
            branches,
            otherwise,
        }))
    }

    fn as_column(&self) -> Option<ColumnRef<'_>> {
        match *self {
            Self::Column { table, ref column } => Some(ColumnRef { table, column }),
            _ => None,
        }
    }

    /// The columns and the aggregates in it.
    fn inputs(&self) -> Vec<&Self> {
        let mut inputs = Vec::new();
        self.add_inputs(&mut inputs);
        inputs
    }

    pub(super) fn add_inputs<'a>(&'a self, inputs: &mut Vec<&'a Self>) {
        match self {
            Self::Column { .. } | Self::Aggregate { .. } => inputs.push(self),
            Self::Constant(_) | Self::Text(_) => {}
            Self::Arithmetic(left, _, right) => {
                left.add_inputs(inputs);
                right.add_inputs(inputs);
            }
            Self::Call(call) => call.arguments.iter().for_each(|it| it.add_inputs(inputs)),
            Self::Case(choice) => {
                for (condition, result) in &choice.branches {
                    condition.add_inputs(inputs);
                    result.add_inputs(inputs);
                }
                choice.otherwise.add_inputs(inputs);
            }
            Self::Truth(condition) => condition.add_inputs(inputs),
        }
    }
}

impl Choice {
    /// That of each branch, and then that for all else.
    pub fn results(&self) -> impl Iterator<Item = &Scalar> {
        let of_branches = self.branches.iter().map(|(_, result)| result);
        of_branches.chain([&self.otherwise])
    }
}

impl Condition {
    /// The tables that it reads, in order. That of a subquery is its own affair.
    pub fn tables(&self) -> Vec<usize> {
        tables_of(self.columns())
    }

    /// Each use of a column, from left to right.
    pub fn columns(&self) -> Vec<ColumnRef<'_>> {
        let inputs = self.inputs().into_iter();
        inputs.filter_map(Scalar::as_column).collect()
    }

    /// The positions of the aggregates in it, in order.
    pub fn aggregates(&self) -> Vec<usize> {
        aggregates_of(self.inputs())
    }

    /// The parts that AND holds together.
    pub fn conjuncts(self) -> Vec<Self> {
        match self {
            Self::All(parts) => parts.into_iter().flat_map(Self::conjuncts).collect(),
            other => vec![other],
        }
    }

    /// Both sides, if this says that they are equal.
    pub fn as_equality(&self) -> Option<[&Scalar; 2]> {
        let Self::Compare(left, accepts, right) = self else {
            return None;
        };
        let is_equality =
            accepts(Ordering::Equal) && !accepts(Ordering::Less) && !accepts(Ordering::Greater);
        is_equality.then_some([left, right])
    }

    /// Both sides, if this says that columns of two tables are equal.
    pub fn as_join(&self) -> Option<[ColumnRef<'_>; 2]> {
        let [left, right] = self.as_equality()?.map(Scalar::as_column);
        let (left, right) = left.zip(right)?;
        (left.table != right.table).then_some([left, right])
    }

    pub(super) fn equal(left: Scalar, right: Scalar) -> Self {
        Self::Compare(left, Ordering::is_eq, right)
    }

    pub(super) fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    fn inputs(&self) -> Vec<&Scalar> {
        let mut inputs = Vec::new();
        self.add_inputs(&mut inputs);
        inputs
    }

    pub(super) fn add_inputs<'a>(&'a self, inputs: &mut Vec<&'a Scalar>) {
        match self {
            Self::Constant(_) => {}
            Self::Compare(left, _, right) => {
                left.add_inputs(inputs);
                right.add_inputs(inputs);
            }
            Self::IsNull(scalar) | Self::Like(scalar, _) => scalar.add_inputs(inputs),
            Self::Not(inner) => inner.add_inputs(inputs),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.add_inputs(inputs));
            }
            Self::Exists(lookup) => inputs.extend(lookup.outer_inputs()),
        }
    }
}

fn tables_of(columns: Vec<ColumnRef>) -> Vec<usize> {
    let tables = columns.into_iter().map(|column| column.table);
    tables.sorted_unstable().dedup().collect()
}

fn aggregates_of(inputs: Vec<&Scalar>) -> Vec<usize> {
    let positions = inputs.into_iter().filter_map(|input| match input {
        Scalar::Aggregate { position, .. } => Some(*position),
        _ => None,
    });
    positions.sorted_unstable().dedup().collect()
}
