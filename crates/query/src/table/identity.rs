//! Values as keys of hash tables.

use rustc_hash::FxHashMap;

use super::value::Value;

/// Two values of one kind have one identity exactly if they are equal, or are both NULL.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Identity<Word> {
    Null,
    /// Also a time, and a float that equals an integer.
    Integer(i64),
    FloatBits(u64),
    Text(Word),
}

impl<'a> Identity<&'a str> {
    #[inline]
    pub fn of(value: Value<'a>) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Integer(integer) | Value::Time(integer) => Self::Integer(integer),
            Value::Text(word) => Self::Text(word),
            Value::Number(number) => match value.compare(Value::Integer(number as i64)) {
                Some(order) if order.is_eq() => Self::Integer(number as i64),
                _ => Self::FloatBits(number.to_bits()),
            },
        }
    }

    /// The same identity, with what `replace` gives for its word.
    #[inline]
    pub fn with_word<W>(self, replace: impl FnOnce(&'a str) -> Option<W>) -> Option<Identity<W>> {
        Some(match self {
            Self::Null => Identity::Null,
            Self::Integer(integer) => Identity::Integer(integer),
            Self::FloatBits(bits) => Identity::FloatBits(bits),
            Self::Text(word) => Identity::Text(replace(word)?),
        })
    }
}

/// Numbers keys from 0, in the order in which they are first seen. All have as many parts.
#[derive(Debug, Default)]
pub struct KeyNumbers {
    words: FxHashMap<String, u32>,
    /// For each part: from the number of the parts before it and its own value, to that of both.
    prefixes: Vec<FxHashMap<(u32, Identity<u32>), u32>>,
}

impl KeyNumbers {
    /// A key without parts has the number 0.
    pub fn number<'a>(&mut self, key: impl IntoIterator<Item = Value<'a>>) -> u32 {
        let mut number = 0;
        for (part, value) in key.into_iter().enumerate() {
            let identity = Identity::of(value).with_word(|word| Some(self.number_of_word(word)));
            if part == self.prefixes.len() {
                self.prefixes.push(FxHashMap::default());
            }
            let known = &mut self.prefixes[part];
            let next = known.len() as u32;
            let prefix = (number, identity.unwrap_or(Identity::Null));
            number = *known.entry(prefix).or_insert(next);
        }
        number
    }

    /// `None` for a key that has not been seen.
    pub fn find<'a>(&self, key: impl IntoIterator<Item = Value<'a>>) -> Option<u32> {
        let mut parts = key.into_iter().enumerate();
        parts.try_fold(0, |number, (part, value)| {
            let identity = Identity::of(value).with_word(|word| self.words.get(word).copied())?;
            self.prefixes.get(part)?.get(&(number, identity)).copied()
        })
    }

    fn number_of_word(&mut self, word: &str) -> u32 {
        if let Some(&known) = self.words.get(word) {
            return known;
        }
        let next = self.words.len() as u32;
        self.words.insert(word.to_owned(), next);
        next
    }
}
