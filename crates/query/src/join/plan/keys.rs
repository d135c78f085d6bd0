//! Join keys of any type as integers that are equal exactly when the keys are.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::table::{Column, NULL_INTEGER, Value};

/// One integer for each row. `NULL_INTEGER` joins nothing.
#[derive(Debug, Clone)]
pub struct Keys(Arc<Column>);

impl Keys {
    /// The keys of both tables, from the columns that must be equal: the parent's first, then the child's.
    pub fn of_join(columns: &[[Arc<Column>; 2]]) -> [Self; 2] {
        columns
            .iter()
            .map(Self::of_pair)
            .reduce(Self::combined)
            .expect("a join has a pair of columns")
    }

    pub fn values(&self) -> &[i64] {
        if let Column::Integer(values) | Column::Time(values) = &*self.0 {
            values
        } else {
            &[]
        }
    }

    fn of_pair([parent, child]: &[Arc<Column>; 2]) -> [Self; 2] {
        match (&**parent, &**child) {
            (Column::Text(ours), Column::Text(theirs)) => {
                let known: FxHashMap<&str, i64> =
                    theirs.words.iter().map(String::as_str).zip(0..).collect();
                [ours, theirs].map(|text| {
                    let code = |word: &String| known.get(word.as_str()).copied();
                    let codes: Vec<Option<i64>> = text.words.iter().map(code).collect();
                    text.codes
                        .iter()
                        .map(|&code| *codes.get(code as usize)?)
                        .collect()
                })
            }
            (Column::Number(ours), Column::Number(theirs)) => {
                [ours, theirs].map(|values| values.iter().map(|&value| float_key(value)).collect())
            }
            _ => [parent, child].map(|column| match &**column {
                Column::Integer(_) | Column::Time(_) => Self(column.clone()),
                _ => (0..column.len())
                    .map(|row| whole(column.value(row)))
                    .collect(),
            }),
        }
    }

    fn combined([parent, child]: [Self; 2], [more_parent, more_child]: [Self; 2]) -> [Self; 2] {
        fn pairs<'a>(a: &'a Keys, b: &'a Keys) -> impl Iterator<Item = Option<(i64, i64)>> + 'a {
            a.values()
                .iter()
                .zip(b.values())
                .map(|(&a, &b)| (a != NULL_INTEGER && b != NULL_INTEGER).then_some((a, b)))
        }
        let mut known = FxHashMap::default();
        let mut number = |pair| {
            let next = known.len() as i64;
            *known.entry(pair).or_insert(next)
        };
        let child = pairs(&child, &more_child)
            .map(|pair| pair.map(&mut number))
            .collect();
        [
            pairs(&parent, &more_parent)
                .map(|pair| known.get(&pair?).copied())
                .collect(),
            child,
        ]
    }
}

impl FromIterator<Option<i64>> for Keys {
    fn from_iter<I: IntoIterator<Item = Option<i64>>>(keys: I) -> Self {
        Self(Arc::new(Column::Integer(
            keys.into_iter()
                .map(|key| key.unwrap_or(NULL_INTEGER))
                .collect(),
        )))
    }
}

/// Adding 0 turns -0 into 0. The bits of -0 are also those of `NULL_INTEGER`.
pub fn float_key(value: f64) -> Option<i64> {
    (!value.is_nan()).then_some((value + 0.0).to_bits() as i64)
}

/// The integer that a float equals.
fn whole(value: Value) -> Option<i64> {
    let integer = value.number() as i64;
    value
        .compare(Value::Integer(integer))?
        .is_eq()
        .then_some(integer)
}

/// Numbers keys from 0, in the order in which they are first seen.
#[derive(Debug, Clone, Default)]
pub struct Numbering {
    /// For small keys, 1 more than their number.
    small: Vec<u32>,
    large: FxHashMap<u64, u32>,
    count: u32,
}

impl Numbering {
    const SMALL: u64 = 1 << 16;

    #[inline]
    pub fn number(&mut self, key: u64) -> usize {
        match self.small.get(key as usize) {
            Some(&known @ 1..) => known as usize - 1,
            _ => self.number_slowly(key) as usize,
        }
    }

    fn number_slowly(&mut self, key: u64) -> u32 {
        let number = if key < Self::SMALL {
            self.small.resize(self.small.len().max(key as usize + 1), 0);
            self.small[key as usize] = self.count + 1;
            self.count
        } else {
            *self.large.entry(key).or_insert(self.count)
        };
        self.count += u32::from(number == self.count);
        number
    }
}
