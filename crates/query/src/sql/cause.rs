//! Everything that can be wrong with a query or an expression.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::table::{Kind, TableError};
use crate::text::{choices, counted};

/// What is wrong with a query or an expression.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum SqlCause {
    /// The text is too long to parse safely.
    #[error("the SQL is longer than the limit of {limit} bytes")]
    #[non_exhaustive]
    TooLong {
        /// In bytes.
        limit: usize,
    },
    /// The text has too many names and operators to parse safely.
    #[error(
        "the SQL has more than the limit of {limit} names and operators. Write long lists with \
         IN (…)"
    )]
    #[non_exhaustive]
    TooManyTokens {
        /// The most names and operators.
        limit: usize,
    },
    /// The text is nested too deeply to parse safely.
    #[error("the SQL is nested deeper than the limit of {limit} levels. Remove some brackets")]
    #[non_exhaustive]
    TooDeep {
        /// The most levels.
        limit: usize,
    },
    /// The text is not SQL.
    #[error(
        "the SQL cannot be read. {message}. Text goes in 'single quotes', and a column called \
         like a keyword in \"double quotes\""
    )]
    #[non_exhaustive]
    Syntax {
        /// What the parser expected, and what it found.
        message: String,
    },
    /// Writing out each part where it is used would take too much memory.
    #[error("the SQL repeats its parts too often. Nest fewer expressions and subqueries")]
    TooLarge,
    /// A construct is outside what we run.
    #[error("{construct} is not supported{}{advice}", if .advice.is_empty() { "" } else { ". " })]
    #[non_exhaustive]
    Unsupported {
        /// Such as `FULL JOIN`.
        construct: String,
        /// What to write instead. Empty if nothing gives the same answer.
        advice: String,
    },
    /// A subquery is given more names than it has columns.
    #[error("{wanted} names are given, but the subquery selects only {found}")]
    #[non_exhaustive]
    ColumnCount {
        /// The names.
        wanted: usize,
        /// The columns.
        found: usize,
    },
    /// FROM names a table that was not given.
    #[error("there is no table `{name}`. {}", choices(.name, .known))]
    #[non_exhaustive]
    NoSuchTable {
        /// The name in FROM.
        name: String,
        /// The tables that were given.
        known: Vec<String>,
    },
    /// Two tables of FROM go by one name.
    #[error(
        "`{alias}` is in FROM twice. Give each its own alias, as in {table} AS a, {table} AS \
         b"
    )]
    #[non_exhaustive]
    RepeatedAlias {
        /// That name.
        alias: String,
        /// The later table.
        table: String,
    },
    /// FROM has too many tables.
    #[error("the query joins more than the limit of {limit} tables")]
    #[non_exhaustive]
    TooManyTables {
        /// The most tables.
        limit: usize,
    },
    /// A table has too many rows to be joined.
    #[error("{file} has more than the limit of {limit} rows")]
    #[non_exhaustive]
    TooManyRows {
        /// The table, as messages name it.
        file: String,
        /// The most rows.
        limit: usize,
    },
    /// A column in USING is written with its table.
    #[error("USING takes bare column names, not `{name}`")]
    #[non_exhaustive]
    QualifiedUsingColumn {
        /// The name as it is written.
        name: String,
    },
    /// One side of a join lacks a column of USING.
    #[error("USING: one side of the join has no column `{written}`. {}", choices(.name, .known))]
    #[non_exhaustive]
    NoSuchUsingColumn {
        /// The column.
        name: String,
        /// The name with its quotes, if it has any.
        written: String,
        /// The columns of that side.
        known: Vec<String>,
    },
    /// One side of a join has a column of USING twice.
    #[error("USING: column `{name}` is ambiguous. Join with ON instead")]
    #[non_exhaustive]
    AmbiguousUsingColumn {
        /// The name as it is written.
        name: String,
    },
    /// No chain of equalities joins two of the tables.
    #[error(
        "a cross product is not supported: no equality of columns joins `{unjoined}` to \
         `{first}`. Add one, such as {first}.key = {unjoined}.key"
    )]
    #[non_exhaustive]
    CrossProduct {
        /// The first table of FROM.
        first: String,
        /// The first table that is not joined to it.
        unjoined: String,
    },
    /// A name has more than one dot.
    #[error("`{name}` has too many parts. Write table.column")]
    #[non_exhaustive]
    TooManyNameParts {
        /// The name as it is written.
        name: String,
    },
    /// A column is qualified by a table that is not in FROM.
    #[error("there is no table `{alias}` in FROM. {}", choices(.alias, .known))]
    #[non_exhaustive]
    NoSuchAlias {
        /// The part before the dot.
        alias: String,
        /// The tables of FROM.
        known: Vec<String>,
    },
    /// A name has a dot, in an expression on a single table that has no name.
    #[error(
        "there is no table `{alias}`. If the dot is part of a column's name, write \
         \"{alias}.{column}\""
    )]
    #[non_exhaustive]
    DottedName {
        /// The part before the dot.
        alias: String,
        /// The part after it.
        column: String,
    },
    /// No table has a column of this name.
    #[error(
        "there is no column `{name}`{}. {}",
        quote_advice(*.double_quoted), choices(.name, .known)
    )]
    #[non_exhaustive]
    NoSuchColumn {
        /// The name that was asked for.
        name: String,
        /// Whether it is in double quotes, and so may be meant as text.
        double_quoted: bool,
        /// The columns of all the tables.
        known: Vec<String>,
    },
    /// Several tables have a column of this name.
    #[error("column `{name}` is ambiguous. Write {first}.{name} or {second}.{name}")]
    #[non_exhaustive]
    AmbiguousColumn {
        /// The column.
        name: String,
        /// The first table that has it.
        first: String,
        /// The second.
        second: String,
    },
    /// A value stands where a condition is needed.
    #[error("`{expression}` is not a condition. Compare it with something, as in price < 100")]
    #[non_exhaustive]
    NotACondition {
        /// The expression, as SQL, cut short if it is long.
        expression: String,
    },
    /// A number stands where a date is needed, or the other way round.
    #[error("`{expression}` stands where {wanted} are needed{}", date_advice(*.wanted))]
    #[non_exhaustive]
    WrongKind {
        /// The expression, as SQL.
        expression: String,
        /// What is needed.
        wanted: Kind,
    },
    /// A constant is used as a date, and is not one.
    #[error("'{text}' is not a date. Write it as '2013-01-31'")]
    #[non_exhaustive]
    NotADate {
        /// The constant.
        text: String,
    },
    /// A constant is used as a number, and is not one.
    #[error("'{text}' is not a number, but is used as one")]
    #[non_exhaustive]
    NotANumber {
        /// The constant.
        text: String,
    },
    /// Something is compared with TRUE or FALSE, and is neither.
    #[error(
        "`{expression}` is compared with TRUE or FALSE, but has {example}, which is neither. \
         Compare it with a number, or with text in 'single quotes'"
    )]
    #[non_exhaustive]
    NotATruthValue {
        /// The expression, as SQL.
        expression: String,
        /// One of its values.
        example: String,
    },
    /// A quoted amount is in another unit than the column that it is compared with.
    #[error(
        "'{literal}' is no amount in the unit of `{column}`. Write it as that column's cells are"
    )]
    #[non_exhaustive]
    OtherUnit {
        /// The text between the quotes.
        literal: String,
        /// The column, as SQL.
        column: String,
    },
    /// The pattern of LIKE, or its escape character, is not constant text.
    #[error("LIKE needs text in 'single quotes', not `{expression}`")]
    #[non_exhaustive]
    PatternNotText {
        /// The expression, as SQL.
        expression: String,
    },
    /// The query would list the rows of the join.
    #[error(
        "the query has no aggregate. Select SUM, COUNT, AVG, MIN or MAX, or write SELECT DISTINCT"
    )]
    NoAggregate,
    /// An aggregate stands where a value of one row is needed.
    #[error("the aggregate `{aggregate}` cannot stand in {place}{}", aggregate_advice(.place))]
    #[non_exhaustive]
    MisplacedAggregate {
        /// The call, as SQL, cut short if it is long.
        aggregate: String,
        /// Such as `WHERE`.
        place: &'static str,
    },
    /// A function has too few arguments, or too many.
    #[error("`{call}` needs {}", arguments(.arity))]
    #[non_exhaustive]
    WrongArguments {
        /// The call, as SQL, cut short if it is long.
        call: String,
        /// How many it takes.
        arity: RangeInclusive<usize>,
    },
    /// The branches of CASE, or the like, are both numbers and dates.
    #[error("`{expression}` gives both numbers and dates. Make them all of one kind")]
    #[non_exhaustive]
    MixedKinds {
        /// The expression, as SQL, cut short if it is long.
        expression: String,
    },
    /// LIMIT, or the like, is not given a count.
    #[error("{clause} needs a whole number of 0 or more, not `{found}`")]
    #[non_exhaustive]
    NotARowCount {
        /// Such as `OFFSET`.
        clause: &'static str,
        /// What it has, as SQL.
        found: String,
    },
    /// A clause gives a number that no entry of the SELECT list has.
    #[error("{clause} {number}: the SELECT list has no such entry")]
    #[non_exhaustive]
    NoSuchSelectItem {
        /// `GROUP BY` or `ORDER BY`.
        clause: &'static str,
        /// The number as it is written.
        number: String,
    },
    /// A column of a group is neither in a key nor in an aggregate.
    #[error("`{expression}` must be in GROUP BY, or inside an aggregate such as SUM or MIN")]
    #[non_exhaustive]
    NotGrouped {
        /// The expression, as SQL, cut short if it is long.
        expression: String,
    },
    /// A table cannot give a column as the expression needs it.
    #[error(transparent)]
    Table(TableError),
    /// The caller's own function, given to [`Scope::with_functions`](super::Scope::with_functions),
    /// failed.
    #[error(transparent)]
    Function(Arc<dyn std::error::Error + Send + Sync>),
}

impl SqlCause {
    pub(super) fn unsupported(construct: impl Into<String>, advice: &str) -> Self {
        Self::Unsupported {
            construct: construct.into(),
            advice: advice.to_owned(),
        }
    }
}

fn quote_advice(double_quoted: bool) -> &'static str {
    if double_quoted {
        " (text goes in 'single quotes')"
    } else {
        ""
    }
}

fn date_advice(wanted: Kind) -> &'static str {
    match wanted {
        Kind::Time => ". Write dates as '2013-01-31'",
        _ => "",
    }
}

fn aggregate_advice(place: &str) -> &'static str {
    match place {
        "WHERE" | "ON" => ". Move that condition to HAVING",
        _ => "",
    }
}

fn arguments(arity: &RangeInclusive<usize>) -> String {
    match (*arity.start(), *arity.end()) {
        (least, usize::MAX) => format!("at least {}", counted(least, "argument")),
        (least, most) if least == most => counted(least, "argument"),
        (least, most) => format!("{least} or {most} arguments"),
    }
}
