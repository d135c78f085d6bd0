//! Join keys of any type as integers that are equal exactly when the keys are.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::order::Equality;
use crate::join::batch::integers;
use crate::table::{Array, Column, NULL_INTEGER, Value};

/// One integer for each row. `NULL_INTEGER` joins nothing.
///
/// The column holds integers or times. So one that is a key as it stands is shared, not copied.
#[derive(Debug, Clone)]
pub struct Keys(Arc<Column>);

impl Keys {
    pub fn values(&self) -> &[i64] {
        debug_assert!(integers(&self.0).is_some());
        integers(&self.0).unwrap_or_default()
    }

    pub fn of_array(keys: Array<i64>) -> Self {
        Self(Arc::new(Column::Integer(keys)))
    }

    pub fn into_array(self) -> Array<i64> {
        match Arc::unwrap_or_clone(self.0) {
            Column::Integer(keys) | Column::Time(keys) => keys,
            Column::Number(_) | Column::Text(_) => unreachable!("keys are integers"),
        }
    }

    /// Values that equal no integer join nothing.
    fn of_whole_numbers(column: &Arc<Column>) -> Self {
        if integers(column).is_some() {
            return Self(column.clone());
        }
        (0..column.len())
            .map(|row| equal_integer(column.value(row)))
            .collect()
    }

    /// Each row's key here and in `other`, unless either is NULL.
    fn paired_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Option<(i64, i64)>> + 'a {
        let pairs = self.values().iter().zip(other.values());
        pairs.map(|(&a, &b)| (a != NULL_INTEGER && b != NULL_INTEGER).then_some((a, b)))
    }
}

impl FromIterator<Option<i64>> for Keys {
    fn from_iter<I: IntoIterator<Item = Option<i64>>>(keys: I) -> Self {
        let keys = keys.into_iter().map(|key| key.unwrap_or(NULL_INTEGER));
        Self::of_array(keys.collect())
    }
}

/// The keys of both tables of a link. Two rows join exactly if theirs are equal and not NULL.
pub struct JoinKeys {
    pub parent: Keys,
    pub child: Keys,
}

impl JoinKeys {
    /// There must be at least one equality.
    pub fn new(equalities: &[Equality]) -> Self {
        equalities
            .iter()
            .map(Self::of_equality)
            .reduce(Self::and)
            .expect("every link but the first has an equality")
    }

    fn of_equality(equality: &Equality) -> Self {
        let [parent, child] = match (&*equality.parent, &*equality.child) {
            // A word's key is its code in the child's dictionary.
            (Column::Text(parent), Column::Text(child)) => {
                let child_codes: FxHashMap<&str, i64> =
                    child.words.iter().map(String::as_str).zip(0..).collect();
                let key = |word: &String| child_codes.get(word.as_str()).copied();
                [parent, child].map(|text| {
                    let by_code: Vec<Option<i64>> = text.words.iter().map(key).collect();
                    // The code of NULL is beyond every word's.
                    text.codes
                        .iter()
                        .map(|&code| *by_code.get(code as usize)?)
                        .collect()
                })
            }
            (Column::Number(parent), Column::Number(child)) => {
                [parent, child].map(|values| values.iter().map(|&value| float_key(value)).collect())
            }
            _ => [&equality.parent, &equality.child].map(Keys::of_whole_numbers),
        };
        Self { parent, child }
    }

    /// Keys that are equal when both are.
    fn and(self, other: Self) -> Self {
        self.packed_with(&other)
            .unwrap_or_else(|| self.numbered_with(&other))
    }

    /// Each pair as a number of two digits, if the ranges of the child's keys are narrow enough.
    /// That takes no hash table.
    fn packed_with(&self, other: &Self) -> Option<Self> {
        let range = |keys: &Keys| {
            let present = keys.values().iter().filter(|&&key| key != NULL_INTEGER);
            let (&least, &greatest) = present.minmax().into_option()?;
            Some((
                least..=greatest,
                greatest.checked_sub(least)?.checked_add(1)?,
            ))
        };
        let ((high, high_count), (low, low_count)) = (range(&self.child)?, range(&other.child)?);
        high_count.checked_mul(low_count)?;
        let pack = |(a, b): (i64, i64)| {
            let is_in_range = high.contains(&a) && low.contains(&b);
            is_in_range.then(|| (a - high.start()) * low_count + (b - low.start()))
        };
        let keys =
            |first: &Keys, second: &Keys| first.paired_with(second).map(|it| pack(it?)).collect();
        Some(Self {
            parent: keys(&self.parent, &other.parent),
            child: keys(&self.child, &other.child),
        })
    }

    /// The child's distinct pairs, numbered.
    fn numbered_with(&self, other: &Self) -> Self {
        let mut numbers = FxHashMap::default();
        let mut number = |pair| {
            let next = numbers.len() as i64;
            *numbers.entry(pair).or_insert(next)
        };
        let child = self
            .child
            .paired_with(&other.child)
            .map(|pair| pair.map(&mut number))
            .collect();
        let parent = self
            .parent
            .paired_with(&other.parent)
            .map(|pair| numbers.get(&pair?).copied())
            .collect();
        Self { parent, child }
    }
}

/// A float's bits. Adding 0 turns -0 into 0, so no key has the bits of -0, which are also those of
/// `NULL_INTEGER`.
pub fn float_key(value: f64) -> Option<i64> {
    (!value.is_nan()).then_some((value + 0.0).to_bits() as i64)
}

fn equal_integer(value: Value) -> Option<i64> {
    let integer = value.number() as i64;
    let order = value.compare(Value::Integer(integer))?;
    order.is_eq().then_some(integer)
}
