//! Expressions in the few forms that we evaluate. All of SQL's spellings are read into these.

use std::fmt::{self, Display};
use std::rc::Rc;

use recursive::recursive;
use sqlparser::ast::{self, Ident, Spanned};

use super::aggregate::Summary;
use super::cause::SqlCause;
use super::error::{Result, SqlError};
use super::expression::Operator;
use super::functions::Builtin;
use super::scope::ColumnId;
use super::syntax::Select;
use crate::table::Kind;

/// A part that is used twice is written out twice, so nesting can multiply a short text.
const MAX_SIZE: usize = 4_000_000;

/// A part of the text of a query, which a message can quote and point to.
pub(super) trait Written: Display + Spanned {}

impl<T: Display + Spanned> Written for T {}

/// Two terms are equal if they mean the same, however they are written.
#[derive(Clone)]
pub(super) struct Term<'a> {
    pub form: Form<'a>,
    pub operands: Rc<[Term<'a>]>,
    pub written: &'a dyn Written,
    /// Itself and all the terms below it.
    size: usize,
}

/// What a term does with its operands.
#[derive(Clone, PartialEq)]
pub(super) enum Form<'a> {
    /// `column` or `table.column`. Resolving replaces it.
    Name(&'a [Ident]),
    Column(ColumnId),
    /// The entry of the SELECT list at this position. Resolving replaces it.
    Selected(usize),
    Null,
    Truth(bool),
    Number(&'a str),
    Text(&'a str),
    /// `DATE '…'`.
    Time(&'a str),
    /// A call that the user of a scope evaluates.
    Foreign(Opaque<&'a ast::Function>),
    Negate,
    Arithmetic(Operator),
    Builtin(Builtin),
    /// Reads its operand as another kind. `is_quiet` is for `TRY_CAST`.
    Cast {
        to: Kind,
        is_quiet: bool,
    },
    /// Each condition and its result, and last the result for all else.
    Case,
    Aggregate(Summary),
    /// What stands for an aggregate once that is bound.
    Slot {
        position: usize,
        kind: Option<Kind>,
        /// What it stands for, if it is text for its many digits. The next slot has its sort key.
        long: Option<Kind>,
    },
    Compare(Comparison),
    IsNull,
    /// The text and the pattern, and perhaps the escape character.
    Like {
        ignores_case: bool,
    },
    /// Its operand as a condition, even if that is a column.
    IsTrue,
    Not,
    All,
    Any,
    /// `EXISTS`, or with an operand `IN`. Resolving replaces it by one of the next two.
    Subquery(Opaque<Rc<Select<'a>>>),
    /// Whether a row of the table meets all operands.
    Exists {
        table: usize,
    },
    /// Whether the first operand equals the second, on a row of the table that meets the rest.
    In {
        table: usize,
    },
    /// Whether a LEFT JOIN has found a row of the table.
    Matched {
        table: usize,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// Equal to nothing. `==` on a syntax tree would compile a comparison for all of SQL.
#[derive(Clone)]
pub(super) struct Opaque<T>(pub T);

impl<T> PartialEq for Opaque<T> {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

impl Form<'_> {
    pub fn cast(to: Kind) -> Self {
        Self::Cast {
            to,
            is_quiet: false,
        }
    }
}

impl<'a> Term<'a> {
    pub fn leaf(form: Form<'a>, written: &'a dyn Written) -> Self {
        Self {
            form,
            operands: Rc::default(),
            written,
            size: 1,
        }
    }

    pub fn new(
        form: Form<'a>,
        operands: impl Into<Rc<[Self]>>,
        written: &'a dyn Written,
    ) -> Result<Self> {
        let operands = operands.into();
        let size = 1 + operands.iter().map(|it| it.size).sum::<usize>();
        if size > MAX_SIZE {
            return Err(SqlError::at(written, SqlCause::TooLarge));
        }
        Ok(Self {
            form,
            operands,
            written,
            size,
        })
    }

    pub fn compared(&self, by: Comparison, other: &Self, written: &'a dyn Written) -> Result<Self> {
        Self::new(Form::Compare(by), [self.clone(), other.clone()], written)
    }

    /// A condition that is false where this one is unknown.
    pub fn known_to_hold(self) -> Result<Self> {
        let written = self.written;
        let is_null = Self::new(Form::IsNull, [self.clone()], written)?;
        let is_known = Self::new(Form::Not, [is_null], written)?;
        Self::new(Form::All, [self, is_known], written)
    }

    /// Its value where `condition` holds, and elsewhere NULL.
    pub fn only_if(self, condition: Self) -> Result<Self> {
        let written = self.written;
        let null = Self::leaf(Form::Null, written);
        Self::new(Form::Case, [condition, self, null], written)
    }

    /// The same term with each operand changed.
    pub fn map(&self, change: impl FnMut(&Self) -> Result<Self>) -> Result<Self> {
        let operands: Result<Vec<Self>> = self.operands.iter().map(change).collect();
        Self::new(self.form.clone(), operands?, self.written)
    }

    /// The outermost terms in it that are `wanted`, from left to right.
    pub fn outermost(&self, wanted: impl Fn(&Self) -> bool) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            loop {
                let term = waiting.pop()?;
                if wanted(term) {
                    return Some(term);
                }
                waiting.extend(term.operands.iter().rev());
            }
        })
    }

    pub fn aggregates(&self) -> impl Iterator<Item = &Self> {
        self.outermost(|term| matches!(term.form, Form::Aggregate(_)))
    }

    pub fn has_aggregate(&self) -> bool {
        self.aggregates().next().is_some()
    }

    /// The parts that AND holds together.
    pub fn conjuncts(&self) -> impl Iterator<Item = &Self> {
        self.outermost(|term| term.form != Form::All)
    }

    /// The parts that OR holds together.
    pub fn alternatives(&self) -> impl Iterator<Item = &Self> {
        self.outermost(|term| term.form != Form::Any)
    }

    pub fn as_column(&self) -> Option<ColumnId> {
        match self.form {
            Form::Column(column) => Some(column),
            _ => None,
        }
    }
}

impl PartialEq for Term<'_> {
    #[recursive]
    fn eq(&self, other: &Self) -> bool {
        if self.size != other.size || self.form != other.form {
            return false;
        }
        let is_mirrored = || self.operands.iter().eq(other.operands.iter().rev());
        self.operands == other.operands
            || self.form == Form::Compare(Comparison::Equal) && is_mirrored()
    }
}

impl Display for Term<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.written.fmt(out)
    }
}
