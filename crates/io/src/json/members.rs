//! The members of one line's object.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

/// What is nested deeper stays JSON.
pub const MAX_DEPTH: usize = 16;
/// A number that JSON allows, and that every reader takes for infinity.
pub const INFINITY: &str = "1e999";

/// Each key with its value's token, in the order of the text. A key may repeat.
pub struct Members<'a>(pub Vec<(Cow<'a, str>, &'a str)>);

/// Only a field can ask serde to borrow where it can.
#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        json.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some((Key(key), value)) = object.next_entry::<_, &RawValue>()? {
            self.0.push((key, value.get()));
        }
        Ok(self)
    }
}

/// Those of an object inside it stand in its place, under keys such as `size.width`.
pub fn flat_members(line: &str) -> serde_json::Result<Members<'_>> {
    let mut members: Members = serde_json::from_str(line)?;
    let is_object = |token: &str| token.starts_with('{');
    for _ in 0..MAX_DEPTH {
        if !members.0.iter().any(|(_, token)| is_object(token)) {
            break;
        }
        for (key, token) in std::mem::take(&mut members.0) {
            if !is_object(token) {
                members.0.push((key, token));
                continue;
            }
            let Members(inner) = serde_json::from_str(token)?;
            if inner.is_empty() {
                members.0.push((key, "null"));
                continue;
            }
            let with_path = |(name, token)| (format!("{key}.{name}").into(), token);
            members.0.extend(inner.into_iter().map(with_path));
        }
    }
    Ok(members)
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. They become `null` and [`INFINITY`].
pub fn without_non_numbers(line: &str) -> Cow<'_, str> {
    if !line.contains("NaN") && !line.contains("Infinity") {
        return Cow::Borrowed(line);
    }
    let mut plain = String::with_capacity(line.len());
    let mut is_in_string = false;
    let mut is_escaped = false;
    for piece in line.split_inclusive('"') {
        if is_in_string {
            plain += piece;
            let before_quote = piece.strip_suffix('"').unwrap_or(piece);
            is_escaped = before_quote
                .bytes()
                .rev()
                .take_while(|it| *it == b'\\')
                .count()
                % 2
                == 1;
        } else {
            plain += &piece.replace("NaN", "null").replace("Infinity", INFINITY);
        }
        is_in_string ^= !is_escaped;
    }
    Cow::Owned(plain)
}
