//! The built-in functions on values. None can fail: what has no value is NULL.

mod date;
mod number;
mod text;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::RangeInclusive;

pub use date::{DateFunction, DatePart, DateUnit, Period, is_date_format};
pub use number::NumberFunction;
pub use text::TextFunction;

use crate::table::{Kind, Value, parse_iso};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Builtin {
    Number(NumberFunction),
    Text(TextFunction),
    Date(DateFunction),
    /// The first argument that is not NULL.
    Coalesce,
    /// The greatest or the least of those that are not NULL.
    Extreme(Ordering),
    /// Prints a value, or reads text as a number or a time.
    Convert(Kind),
    /// 1 or 0 for the ways to write true and false.
    Truth,
}

/// Those that are called by name, with plain arguments.
pub const BUILTINS: &[(&str, Builtin)] = {
    use Builtin::{Coalesce, Date, Extreme, Number, Text};
    use NumberFunction::*;
    use TextFunction::*;
    const fn trim(start: bool, end: bool) -> Builtin {
        Text(Trim { start, end })
    }
    &[
        ("COALESCE", Coalesce),
        ("IFNULL", Coalesce),
        ("NVL", Coalesce),
        ("GREATEST", Extreme(Ordering::Greater)),
        ("LEAST", Extreme(Ordering::Less)),
        ("ABS", Number(Abs)),
        ("SIGN", Number(Sign)),
        ("ROUND", Number(Round)),
        ("TRUNC", Number(Truncate)),
        ("FLOOR", Number(Floor)),
        ("CEIL", Number(Ceil)),
        ("CEILING", Number(Ceil)),
        ("SQRT", Number(Sqrt)),
        ("POWER", Number(Power)),
        ("POW", Number(Power)),
        ("EXP", Number(Exp)),
        ("LN", Number(Ln)),
        ("LOG", Number(Log)),
        ("LOG10", Number(Log10)),
        ("LOG2", Number(Log2)),
        ("UPPER", Text(Upper)),
        ("LOWER", Text(Lower)),
        ("LENGTH", Text(Length)),
        ("LEN", Text(Length)),
        ("CHAR_LENGTH", Text(Length)),
        ("SUBSTRING", Text(Substring)),
        ("LEFT", Text(Left)),
        ("RIGHT", Text(Right)),
        ("TRIM", trim(true, true)),
        ("LTRIM", trim(true, false)),
        ("RTRIM", trim(false, true)),
        ("REPLACE", Text(Replace)),
        ("STRPOS", Text(Position)),
        ("INSTR", Text(Position)),
        ("SPLIT_PART", Text(SplitPart)),
        ("DAYNAME", Date(DateFunction::DayName)),
        ("MONTHNAME", Date(DateFunction::MonthName)),
    ]
};

/// What a function takes and gives.
pub struct Signature {
    pub arity: RangeInclusive<usize>,
    /// The last serves for all further arguments. Empty if they may be of any one kind.
    pub parameters: &'static [Kind],
    /// `None` is the kind of the arguments.
    pub result: Option<Kind>,
}

impl Signature {
    fn new(arity: RangeInclusive<usize>, parameters: &'static [Kind], result: Kind) -> Self {
        Self {
            arity,
            parameters,
            result: Some(result),
        }
    }
}

/// A value, or text that is new and that the caller must keep.
pub enum Outcome<'a> {
    Value(Value<'a>),
    NewText(String),
}

impl<'a> From<Cow<'a, str>> for Outcome<'a> {
    fn from(text: Cow<'a, str>) -> Self {
        match text {
            Cow::Borrowed(text) => Self::Value(Value::Text(text)),
            Cow::Owned(text) => Self::NewText(text),
        }
    }
}

impl Builtin {
    /// `name` is in capitals.
    pub(super) fn named(name: &str) -> Option<Self> {
        let found = BUILTINS.iter().find(|(known, _)| *known == name);
        found.map(|&(_, builtin)| builtin)
    }

    pub(super) fn signature(self) -> Signature {
        match self {
            Self::Number(function) => function.signature(),
            Self::Text(function) => function.signature(),
            Self::Date(function) => function.signature(),
            Self::Coalesce | Self::Extreme(_) => Signature {
                arity: 1..=usize::MAX,
                parameters: &[],
                result: None,
            },
            Self::Convert(kind) => Signature::new(1..=1, &[], kind),
            Self::Truth => Signature::new(1..=1, &[], Kind::Number),
        }
    }

    /// The arguments must fit its signature.
    pub(super) fn apply<'a>(self, mut arguments: impl Iterator<Item = Value<'a>>) -> Outcome<'a> {
        let is_present = |value: &Value| *value != Value::Null;
        let outcome = match self {
            Self::Number(function) => function.apply(arguments).map(Outcome::Value),
            Self::Text(function) => function.apply(arguments),
            Self::Date(function) => function.apply(arguments),
            Self::Coalesce => arguments.find(is_present).map(Outcome::Value),
            Self::Extreme(wanted) => arguments
                .filter(is_present)
                .reduce(|best, it| if it.order(best) == wanted { it } else { best })
                .map(Outcome::Value),
            Self::Convert(kind) => arguments.find(is_present).and_then(|it| convert(it, kind)),
            Self::Truth => (arguments.next().and_then(truth_of))
                .map(|truth| Outcome::Value(Value::Integer(truth.into()))),
        };
        outcome.unwrap_or(Outcome::Value(Value::Null))
    }
}

fn convert(value: Value, kind: Kind) -> Option<Outcome> {
    Some(match (value, kind) {
        (Value::Text(text), Kind::Number | Kind::Time) => {
            Outcome::Value(read_as(text.trim(), kind)?)
        }
        (Value::Text(_), Kind::Text) => Outcome::Value(value),
        (Value::Time(_), Kind::Text) => Outcome::NewText(value.to_string().replace('T', " ")),
        (_, Kind::Text) => Outcome::NewText(value.to_string()),
        _ => Outcome::Value(value),
    })
}

/// A date if `kind` asks for one, and else a number, as SQL writes them.
pub(super) fn read_as(text: &str, kind: Kind) -> Option<Value<'static>> {
    match kind {
        Kind::Time => parse_iso(text).map(Value::Time),
        _ => (text.parse().map(Value::Integer))
            .or_else(|_| text.parse().map(Value::from_number))
            .ok(),
    }
}

/// Files spell truth values in many ways.
pub fn truth_of(value: Value) -> Option<bool> {
    let is_among = |word: &str, all: [&str; 5]| all.iter().any(|it| it.eq_ignore_ascii_case(word));
    match value {
        Value::Integer(1) | Value::Number(1.0) => Some(true),
        Value::Integer(0) | Value::Number(0.0) => Some(false),
        Value::Text(word) if is_among(word, ["true", "t", "yes", "y", "1"]) => Some(true),
        Value::Text(word) if is_among(word, ["false", "f", "no", "n", "0"]) => Some(false),
        _ => None,
    }
}

/// An argument that counts letters or digits.
fn whole(value: Value) -> Option<i64> {
    match value {
        Value::Integer(count) => Some(count),
        Value::Number(count) => Some(count.round() as i64),
        _ => None,
    }
}
