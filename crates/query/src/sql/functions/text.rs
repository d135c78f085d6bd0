//! Functions on text. They count characters, from 1.

use std::borrow::Cow;

use super::{Outcome, Signature, whole};
use crate::table::{Kind, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextFunction {
    Upper,
    Lower,
    Length,
    /// From a position, which counts from the end if it is negative, and perhaps for a length.
    Substring,
    /// So many characters. A negative count leaves that many out.
    Left,
    Right,
    /// Takes away spaces, or the characters of its second argument.
    Trim {
        start: bool,
        end: bool,
    },
    Replace,
    /// Where the second is first found in the first, or 0.
    Position,
    /// 1 or 0.
    EndsWith,
    SplitPart,
    /// `||`, which is NULL if a part is.
    Concat,
    /// `CONCAT`, which passes over NULL.
    ConcatPresent,
}

impl TextFunction {
    pub(super) fn signature(self) -> Signature {
        use Kind::{Number, Text};
        match self {
            Self::Upper | Self::Lower => Signature::new(1..=1, &[Text], Text),
            Self::Length => Signature::new(1..=1, &[Text], Number),
            Self::Substring => Signature::new(2..=3, &[Text, Number], Text),
            Self::Left | Self::Right => Signature::new(2..=2, &[Text, Number], Text),
            Self::Trim { .. } => Signature::new(1..=2, &[Text], Text),
            Self::Replace => Signature::new(3..=3, &[Text], Text),
            Self::Position | Self::EndsWith => Signature::new(2..=2, &[Text], Number),
            Self::SplitPart => Signature::new(3..=3, &[Text, Text, Number], Text),
            Self::Concat | Self::ConcatPresent => Signature::new(1..=usize::MAX, &[Text], Text),
        }
    }

    /// `None` is NULL.
    pub(super) fn apply<'a>(
        self,
        mut rest: impl Iterator<Item = Value<'a>>,
    ) -> Option<Outcome<'a>> {
        if self == Self::ConcatPresent {
            return Some(Outcome::NewText(rest.filter_map(as_text).collect()));
        }
        let text = as_text(rest.next()?)?;
        let count = |count: usize| Some(Outcome::Value(Value::Integer(count as i64)));
        let length = || text.chars().count() as i64;
        let result: Cow<str> = match self {
            Self::Upper => text.to_uppercase().into(),
            Self::Lower => text.to_lowercase().into(),
            Self::Length => return count(text.chars().count()),
            Self::Substring => {
                let first = match whole(rest.next()?)? {
                    from_end @ ..0 => length() + from_end,
                    position => position - 1,
                };
                let end = first.saturating_add(rest.next().map_or(Some(i64::MAX), whole)?);
                between(text, first.min(end), first.max(end)).into()
            }
            Self::Left => match whole(rest.next()?)? {
                left_out @ ..0 => between(text, 0, length() + left_out).into(),
                kept => between(text, 0, kept).into(),
            },
            Self::Right => match whole(rest.next()?)? {
                left_out @ ..0 => between(text, left_out.saturating_neg(), i64::MAX).into(),
                kept => between(text, length() - kept, i64::MAX).into(),
            },
            Self::Trim { start, end } => {
                let letters = rest.next().map_or(Some(" "), as_text)?;
                let kept = text.trim_start_matches(|letter| start && letters.contains(letter));
                (kept.trim_end_matches(|letter| end && letters.contains(letter))).into()
            }
            Self::Replace => match (as_text(rest.next()?)?, as_text(rest.next()?)?) {
                ("", _) => text.into(),
                (old, new) => text.replace(old, new).into(),
            },
            Self::Position => {
                let found = text.find(as_text(rest.next()?)?);
                return count(found.map_or(0, |at| text[..at].chars().count() + 1));
            }
            Self::EndsWith => return count(text.ends_with(as_text(rest.next()?)?).into()),
            Self::SplitPart => {
                split_part(text, as_text(rest.next()?)?, whole(rest.next()?)?).into()
            }
            Self::Concat | Self::ConcatPresent => rest
                .try_fold(text.to_owned(), |all, part| Some(all + as_text(part)?))?
                .into(),
        };
        Some(result.into())
    }
}

fn as_text(value: Value<'_>) -> Option<&str> {
    match value {
        Value::Text(text) => Some(text),
        _ => None,
    }
}

/// The characters from `start` to before `end`, as far as there are any. Both count from 0.
fn between(text: &str, start: i64, end: i64) -> &str {
    let offset = |position: i64| {
        let found = text.char_indices().nth(position.max(0) as usize);
        found.map_or(text.len(), |(offset, _)| offset)
    };
    &text[offset(start)..offset(end.max(start))]
}

/// A negative number counts from the end. A part that is not there is empty.
fn split_part<'a>(text: &'a str, separator: &str, number: i64) -> &'a str {
    let parts: Vec<&str> = text.split(separator).collect();
    // An empty separator is also found before the first character and after the last.
    let parts = match separator {
        "" => &parts[1..parts.len() - 1],
        _ => &parts[..],
    };
    let position = match number {
        ..0 => parts.len() as i64 + number,
        _ => number - 1,
    };
    let part = usize::try_from(position).ok().and_then(|at| parts.get(at));
    part.copied().unwrap_or_default()
}
