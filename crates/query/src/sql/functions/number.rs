//! Functions on numbers.

use super::{Signature, whole};
use crate::sql::decimal::Decimal;
use crate::table::{Kind, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NumberFunction {
    Abs,
    Sign,
    /// To the places of its second argument, or to none. Halves go away from 0.
    Round,
    /// The same, to these places.
    RoundTo(i64),
    /// The same, towards 0.
    Truncate,
    Floor,
    Ceil,
    Sqrt,
    Power,
    Exp,
    Ln,
    /// To the base 10. Of two arguments, the first is the base.
    Log,
    Log10,
    Log2,
}

impl NumberFunction {
    pub(super) fn signature(self) -> Signature {
        let arity = match self {
            Self::Round | Self::Truncate | Self::Log => 1..=2,
            Self::Power => 2..=2,
            _ => 1..=1,
        };
        Signature::new(arity, &[Kind::Number], Kind::Number)
    }

    /// Whether its values jump from one to the next.
    pub fn has_steps(self) -> bool {
        use NumberFunction::*;
        matches!(self, Sign | Round | RoundTo(_) | Truncate | Floor | Ceil)
    }

    /// Whether, with so many further `arguments` fixed, it only rises or falls on either side of 0.
    pub fn is_monotone(self, arguments: usize) -> bool {
        // A logarithm has a pole where its base is 1.
        self != Self::Log || arguments == 0
    }

    /// `None` is NULL.
    pub fn apply<'a>(self, mut arguments: impl Iterator<Item = Value<'a>>) -> Option<Value<'a>> {
        let (value, second) = (arguments.next()?, arguments.next());
        if value == Value::Null || second == Some(Value::Null) {
            return None;
        }
        let x = value.number();
        let of_positive = |x: f64, log: fn(f64) -> f64| (x > 0.0).then(|| log(x));
        let number = match (self, second) {
            (Self::Round, _) => {
                return Some(to_places(value, second.map_or(Some(0), whole)?, true));
            }
            (Self::RoundTo(places), _) => return Some(to_places(value, places, true)),
            (Self::Truncate, _) => {
                return Some(to_places(value, second.map_or(Some(0), whole)?, false));
            }
            (Self::Abs, _) if let Value::Integer(integer) = value => {
                return Some(Value::Integer(integer.saturating_abs()));
            }
            (Self::Floor | Self::Ceil, _) if let Value::Integer(_) = value => return Some(value),
            (Self::Sign, _) => {
                return Some(Value::Integer(i64::from(x > 0.0) - i64::from(x < 0.0)));
            }
            (Self::Abs, _) => x.abs(),
            (Self::Floor, _) => x.floor(),
            (Self::Ceil, _) => x.ceil(),
            (Self::Sqrt, _) => x.sqrt(),
            (Self::Power, _) => x.powf(second?.number()),
            (Self::Exp, _) => x.exp(),
            (Self::Ln, _) => of_positive(x, f64::ln)?,
            (Self::Log, Some(of)) => {
                let of_base = of_positive(x, f64::log10).filter(|&log| log != 0.0)?;
                of_positive(of.number(), f64::log10)? / of_base
            }
            (Self::Log | Self::Log10, _) => of_positive(x, f64::log10)?,
            (Self::Log2, _) => of_positive(x, f64::log2)?,
        };
        // Adding 0 turns -0 into 0.
        Some(Value::from_number(number + 0.0))
    }
}

/// A short decimal is rounded as it is written: 2.675 goes to 2.68, though its float is less.
fn to_places(value: Value, places: i64, to_nearest: bool) -> Value<'static> {
    if let Some(decimal) = Decimal::of(value) {
        return decimal.to_places(places, to_nearest);
    }
    let scale = 10f64.powi(places.clamp(-308, 308) as i32);
    let scaled = value.number() * scale;
    let cut = if to_nearest {
        scaled.round()
    } else {
        scaled.trunc()
    };
    let has_fraction = scaled.abs() < 2f64.powi(52);
    Value::from_number(if has_fraction {
        cut / scale + 0.0
    } else {
        value.number()
    })
}
