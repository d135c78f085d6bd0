//! The same expressions on other copies of their columns.

use std::sync::Arc;

use super::expression::{Application, Choice, ColumnRef, Condition, Scalar};
use super::new_texts::NewTexts;
use super::query::Query;
use crate::table::Column;

/// Gives the column to read in place of one.
type Copies<'a> = &'a dyn Fn(ColumnRef) -> Arc<Column>;

impl Query {
    /// Each use of a column by a condition or an aggregate. Those of keys are not among them.
    pub(crate) fn columns_on_paths(&self) -> Vec<ColumnRef<'_>> {
        let exact = self.exact_aggregates.iter();
        let exact = exact.flat_map(|it| it.order.iter().chain([&it.argument]));
        let arguments = self.aggregates.iter().map(|it| &it.argument).chain(exact);
        let conditions = self.conditions.iter().flat_map(Condition::columns);
        conditions
            .chain(arguments.flat_map(Scalar::columns))
            .collect()
    }

    /// Replaces [those columns](Self::columns_on_paths). `None` if that would change what a
    /// subquery reads.
    pub(crate) fn on_copies(&self, copies: Copies) -> Option<Self> {
        let mut query = self.clone();
        for condition in &mut query.conditions {
            *condition = condition.on_copies(copies)?;
        }
        let exact = query.exact_aggregates.iter_mut();
        let exact = exact.flat_map(|it| it.order.iter_mut().chain([&mut it.argument]));
        for argument in (query.aggregates.iter_mut().map(|it| &mut it.argument)).chain(exact) {
            *argument = argument.on_copies(copies)?;
        }
        Some(query)
    }
}

impl Scalar {
    fn on_copies(&self, copies: Copies) -> Option<Self> {
        let of = |part: &Self| part.on_copies(copies);
        Some(match self {
            &Self::Column { table, ref column } => Self::Column {
                table,
                column: copies(ColumnRef { table, column }),
            },
            Self::Constant(_) | Self::Text(_) | Self::Aggregate { .. } => self.clone(),
            Self::Arithmetic(left, operator, right) => {
                Self::Arithmetic(of(left)?.into(), *operator, of(right)?.into())
            }
            Self::Call(call) => Self::Call(Arc::new(Application {
                builtin: call.builtin,
                arguments: call.arguments.iter().map(of).collect::<Option<_>>()?,
                kind: call.kind,
                texts: NewTexts::default(),
            })),
            Self::Case(choice) => {
                let branch = |(condition, result): &(Condition, Self)| {
                    condition.on_copies(copies).zip(of(result))
                };
                Self::Case(Arc::new(Choice {
                    branches: choice.branches.iter().map(branch).collect::<Option<_>>()?,
                    otherwise: of(&choice.otherwise)?,
                    kind: choice.kind,
                }))
            }
            Self::Truth(condition) => Self::Truth(condition.on_copies(copies)?.into()),
        })
    }
}

impl Condition {
    fn on_copies(&self, copies: Copies) -> Option<Self> {
        let of = |value: &Scalar| value.on_copies(copies);
        let of_all = |parts: &[Self]| -> Option<Vec<Self>> {
            parts.iter().map(|part| part.on_copies(copies)).collect()
        };
        Some(match self {
            Self::Constant(_) => self.clone(),
            Self::Compare(left, accepts, right) => Self::Compare(of(left)?, *accepts, of(right)?),
            Self::IsNull(value) => Self::IsNull(of(value)?),
            Self::Like(value, pattern) => Self::Like(of(value)?, pattern.clone()),
            Self::Not(inner) => inner.on_copies(copies)?.negated(),
            Self::All(parts) => Self::All(of_all(parts)?),
            Self::Any(parts) => Self::Any(of_all(parts)?),
            Self::Exists(_) => {
                let stays = |read: ColumnRef| Arc::ptr_eq(&copies(read), read.column);
                self.columns()
                    .into_iter()
                    .all(stays)
                    .then(|| self.clone())?
            }
        })
    }
}
