//! Arithmetic on decimals as they were written, in which 0.06 + 0.01 is 0.07.
//!
//! Numbers are kept as floats. One with up to 15 digits is the nearest float to just one such
//! decimal, so that decimal can be had back, worked with exactly, and rounded once at the end.

use rayon::prelude::*;
use skywander_store::Recipe;

use super::expression::{Operator, Scalar};
use super::functions::{Builtin, NumberFunction};
use crate::table::cell::plain::MAX_EXACT_INTEGER;
use crate::table::{Column, Recipes, Value};

const MAX_DIGITS: f64 = 1e15;
/// So that the product of any two decimals, and each with the places of another, fits 128 bits.
const MAX_PLACES: u32 = 18;

/// `digits` / 10^`places`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Decimal {
    digits: i128,
    places: u32,
}

impl Decimal {
    /// `None` for what is no number, and for a float that no short decimal gives.
    pub fn of(value: Value) -> Option<Self> {
        let (digits, places) = match value {
            Value::Integer(integer) => (integer, 0),
            Value::Number(number) => {
                let places = places_of(number, 0)?;
                (scaled_to_whole(number, places) as i64, places)
            }
            _ => return None,
        };
        let digits = digits.into();
        Some(Self { digits, places })
    }

    /// With at most `places`, which may be negative: the nearest, or else the next towards 0.
    pub fn to_places(self, places: i64, to_nearest: bool) -> Value<'static> {
        /// More digits than any decimal has, and fewer than 128 bits hold.
        const MAX_DROPPED: i64 = 36;
        let dropped = i64::from(self.places).saturating_sub(places);
        let unit = 10i128.pow(dropped.clamp(0, MAX_DROPPED) as u32);
        let half = if to_nearest { unit / 2 } else { 0 };
        let digits = (self.digits + self.digits.signum() * half) / unit * unit;
        let one = 10i128.pow(self.places);
        match i64::try_from(digits / one) {
            Ok(integer) if digits % one == 0 => Value::Integer(integer),
            _ => Value::Number(nearest_float(digits, self.places)),
        }
    }

    /// The float nearest to the exact result. `None` for a divisor of 0.
    pub fn apply(self, operator: Operator, other: Self) -> Option<f64> {
        let places = self.places.max(other.places);
        let [a, b] = [self, other].map(|it| it.digits * 10i128.pow(places - it.places));
        Some(match operator {
            Operator::Add => nearest_float(a + b, places),
            Operator::Subtract => nearest_float(a - b, places),
            Operator::Multiply => {
                nearest_float(self.digits * other.digits, self.places + other.places)
            }
            Operator::Divide if b == 0 => return None,
            Operator::Divide => a as f64 / b as f64,
            Operator::Remainder => nearest_float(a.checked_rem(b)?, places),
        })
    }
}

/// To `digits` / 10^`places`.
pub fn nearest_float(digits: i128, places: u32) -> f64 {
    if digits.unsigned_abs() <= MAX_EXACT_INTEGER.into() && places <= MAX_PLACES {
        // Both are exact, so the quotient is rounded once.
        return digits as i64 as f64 / power_of_ten(places);
    }
    format!("{digits}e-{places}").parse().unwrap_or(f64::NAN)
}

/// Takes the rounding of floats out of a total of values that have `places` decimal places.
pub fn rounded_total(total: f64, places: u32) -> f64 {
    let has_room = places <= MAX_PLACES && total.abs() * power_of_ten(places) < MAX_DIGITS;
    if has_room {
        scaled_to_whole(total, places) / power_of_ten(places)
    } else {
        total
    }
}

impl Scalar {
    /// The most decimal places that its values can have, if that is known. It reads its columns,
    /// unless a store has the answer.
    pub fn decimal_places(&self, recipes: &Recipes) -> Option<u32> {
        match self {
            Self::Column { column, .. } => match &**column {
                Column::Integer(_) => Some(0),
                Column::Number(values) => {
                    let recipe = recipes.of(column).map(|it| it.then("decimal places"));
                    Recipe::fact(recipe, || most_places(values))
                }
                Column::Time(_) | Column::Text(_) => None,
            },
            Self::Constant(Value::Null) | Self::Truth(_) => Some(0),
            Self::Case(choice) => most_places_of(choice.results(), recipes),
            Self::Call(call) => match call.builtin {
                Builtin::Number(NumberFunction::RoundTo(places)) => places.max(0).try_into().ok(),
                Builtin::Coalesce | Builtin::Extreme(_) | Builtin::Number(NumberFunction::Abs) => {
                    most_places_of(&call.arguments, recipes)
                }
                Builtin::Number(NumberFunction::Round | NumberFunction::Truncate)
                    if let [_, Self::Constant(Value::Integer(places))] = call.arguments[..] =>
                {
                    places.max(0).try_into().ok()
                }
                _ => None,
            },
            Self::Constant(value) => Some(Decimal::of(*value)?.places),
            Self::Text(_) | Self::Aggregate { .. } | Self::Arithmetic(_, Operator::Divide, _) => {
                None
            }
            Self::Arithmetic(left, Operator::Multiply, right) => {
                Some(left.decimal_places(recipes)? + right.decimal_places(recipes)?)
            }
            Self::Arithmetic(left, _, right) => Some(
                left.decimal_places(recipes)?
                    .max(right.decimal_places(recipes)?),
            ),
        }
    }
}

fn most_places_of<'a>(
    scalars: impl IntoIterator<Item = &'a Scalar>,
    recipes: &Recipes,
) -> Option<u32> {
    let mut all = scalars.into_iter();
    all.try_fold(0, |most, it| Some(it.decimal_places(recipes)?.max(most)))
}

fn most_places(values: &[f64]) -> Option<u32> {
    /// Nearly every batch needs no more places than those before it, which is quick to see.
    const BATCH: usize = 256;
    let of_batch = |places: u32, batch: &[f64]| {
        let fit = |all, &value: &f64| all & (value.is_nan() | has_places(value, places));
        if batch.iter().fold(true, fit) {
            return Some(places);
        }
        let mut present = batch.iter().filter(|value| !value.is_nan());
        present.try_fold(places, |places, &value| places_of(value, places))
    };
    (values.par_chunks(BATCH * BATCH))
        .map(|part| part.chunks(BATCH).try_fold(0, of_batch))
        .try_reduce(|| 0, |a, b| Some(a.max(b)))
}

/// The fewest, from `least` on, with which a short decimal gives the number.
fn places_of(number: f64, least: u32) -> Option<u32> {
    (least..=MAX_PLACES).find(|&places| has_places(number, places))
}

#[inline]
fn has_places(number: f64, places: u32) -> bool {
    let digits = scaled_to_whole(number, places);
    (digits.abs() < MAX_DIGITS) & (digits / power_of_ten(places) == number)
}

/// Right up to [`MAX_DIGITS`].
#[inline]
fn scaled_to_whole(number: f64, places: u32) -> f64 {
    /// Floats of this size have no fraction. Unlike `round`, adding it needs no call.
    const SHIFT: f64 = (3u64 << 51) as f64;
    number * power_of_ten(places) + SHIFT - SHIFT
}

#[inline]
fn power_of_ten(places: u32) -> f64 {
    10u64.pow(places) as f64
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::rng;

    fn written(digits: i128, places: u32) -> f64 {
        format!("{digits}e-{places}").parse().unwrap()
    }

    #[test]
    fn results_are_those_of_arithmetic_on_the_digits() {
        let mut rng = rng(1);
        for _ in 0..20_000 {
            let [a, b] = [(); 2].map(|()| rng.random_range(-9_999_999..9_999_999i128));
            let places = rng.random_range(0..8);
            let [x, y] = [a, b].map(|it| Decimal::of(Value::Number(written(it, places))).unwrap());
            for (operator, expected) in [
                (Operator::Add, written(a + b, places)),
                (Operator::Subtract, written(a - b, places)),
                (Operator::Multiply, written(a * b, 2 * places)),
                (Operator::Divide, a as f64 / b as f64),
                (Operator::Remainder, written(a % b, places)),
            ] {
                assert_eq!(x.apply(operator, y), Some(expected), "{a} {operator:?} {b}");
            }
        }
    }

    #[test]
    fn long_and_endless_floats_are_no_decimals() {
        for number in [0.1 + 0.2, 1.0 / 3.0, 1e300, 1e-300, f64::INFINITY] {
            assert_eq!(Decimal::of(Value::Number(number)), None, "{number}");
        }
        assert_eq!(most_places(&[1.5, f64::NAN, 0.125, 7.0]), Some(3));
        assert_eq!(most_places(&[1.5, 1.0 / 3.0]), None);
    }
}
