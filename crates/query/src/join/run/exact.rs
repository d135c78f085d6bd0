//! The aggregates that only a scan can give: MIN, MAX, and those of distinct values.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::total::CarefulTotal;
use crate::sql::{ExactAggregate, ExactFunction, Function, rounded_total};
use crate::table::{Identity, OwnedValue, Value};

/// What one such aggregate has seen of one group.
#[derive(Default)]
pub enum Gathered {
    #[default]
    Nothing,
    Extreme {
        value: OwnedValue,
        /// What it is ordered by.
        rank: OwnedValue,
    },
    Distinct {
        /// Times too.
        numbers: FxHashSet<Identity<()>>,
        words: FxHashSet<String>,
    },
}

impl Gathered {
    /// `rank` is what the value is ordered by.
    pub fn add(&mut self, aggregate: &ExactAggregate, value: Value, rank: Value) {
        if rank == Value::Null {
            return;
        }
        match aggregate.function {
            ExactFunction::Extreme(_) => self.add_extreme(aggregate, value, rank),
            ExactFunction::Distinct(_) => self.add_distinct(value),
        }
    }

    pub fn merge(&mut self, other: Self, aggregate: &ExactAggregate) {
        match (self, other) {
            (own @ Self::Nothing, other) => *own = other,
            (own, Self::Extreme { value, rank }) => {
                own.add_extreme(aggregate, value.as_value(), rank.as_value());
            }
            (
                Self::Distinct { numbers, words },
                Self::Distinct {
                    numbers: more_numbers,
                    words: more_words,
                },
            ) => {
                numbers.extend(more_numbers);
                words.extend(more_words);
            }
            _ => {}
        }
    }

    /// `places` gives the decimal places of the argument, if they are known.
    pub fn value(
        &self,
        function: ExactFunction,
        places: impl FnOnce() -> Option<u32>,
    ) -> Value<'_> {
        match (self, function) {
            (Self::Extreme { value, .. }, _) => value.as_value(),
            (Self::Nothing, ExactFunction::Distinct(Function::Count)) => Value::Integer(0),
            (Self::Nothing, _) => Value::Null,
            (Self::Distinct { numbers, words }, ExactFunction::Distinct(Function::Count)) => {
                Value::Integer((numbers.len() + words.len()) as i64)
            }
            (Self::Distinct { numbers, .. }, function) => {
                let sum = sum_of(numbers);
                let sum = places().map_or(sum, |places| rounded_total(sum, places));
                Value::from_number(match function {
                    ExactFunction::Distinct(Function::Avg) => sum / numbers.len() as f64,
                    _ => sum,
                })
            }
        }
    }

    fn add_extreme(&mut self, aggregate: &ExactAggregate, value: Value, rank: Value) {
        let is_better = match self {
            Self::Extreme { rank: best, .. } => {
                ExactFunction::Extreme(rank.order(best.as_value())) == aggregate.function
            }
            _ => true,
        };
        if is_better {
            *self = Self::Extreme {
                value: value.into(),
                rank: rank.into(),
            };
        }
    }

    fn add_distinct(&mut self, value: Value) {
        let Self::Distinct { numbers, words } = self else {
            *self = Self::Distinct {
                numbers: FxHashSet::default(),
                words: FxHashSet::default(),
            };
            return self.add_distinct(value);
        };
        match value {
            Value::Text(word) if words.contains(word) => {}
            Value::Text(word) => drop(words.insert(word.to_owned())),
            _ => numbers.extend(Identity::of(value).with_word(|_| None)),
        }
    }
}

/// In ascending order, so that it does not depend on that of the set.
fn sum_of(numbers: &FxHashSet<Identity<()>>) -> f64 {
    let numbers = numbers.iter().map(|number| match *number {
        Identity::Integer(integer) => integer as f64,
        Identity::FloatBits(bits) => f64::from_bits(bits),
        _ => f64::NAN,
    });
    let mut total = CarefulTotal::default();
    for number in numbers.sorted_by(f64::total_cmp) {
        total.add_value(number, 1.0);
    }
    total.total().sum
}
