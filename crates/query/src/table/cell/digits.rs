//! The digits of a number, with their decimal mark and their groups of thousands.

use serde::{Deserialize, Serialize};

/// The mark between the whole part and the fraction. The other one may group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    #[inline]
    pub fn mark(self) -> u8 {
        match self {
            Self::Point => b'.',
            Self::Comma => b',',
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    #[inline]
    pub(crate) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

/// Whether reading it as a number would lose something: leading zeros, a telephone number's plus,
/// or digits past 64 bits.
pub fn is_code(cell: &str) -> bool {
    let digits = cell.strip_prefix(['-', '+']).unwrap_or(cell);
    if digits.len() < 2 || !are_digits(digits) {
        return false;
    }
    let is_telephone_number = cell.starts_with('+') && digits.len() > 9;
    digits.starts_with('0') || is_telephone_number || digits.parse::<i64>().is_err()
}

#[inline]
pub fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '‐' | '‑' | '－')
}

#[inline]
fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A number with no sign and no unit.
pub struct Magnitude {
    pub value: f64,
    /// With every digit, if it is a whole number of 64 bits.
    pub integer: Option<i64>,
}

impl Magnitude {
    /// Such as `1,234.5` or `1.5e3`.
    pub fn parse(digits: &str, decimal: Decimal) -> Option<Self> {
        let (mantissa, exponent) = match digits.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, Some(exponent)),
            None => (digits, None),
        };
        let (whole, fraction) = mantissa
            .split_once(char::from(decimal.mark()))
            .unwrap_or((mantissa, ""));

        // The same number, as a program would write it.
        let mut plain = String::with_capacity(digits.len() + 2);
        match whole.chars().find(|c| !c.is_ascii_digit()) {
            None => plain.push_str(whole),
            Some(mark) if is_grouped(whole, mark, decimal) => plain.extend(whole.split(mark)),
            Some(_) => return None,
        }
        if !are_digits(&plain) || !are_digits(fraction) {
            return None;
        }
        let is_whole = exponent.is_none() && fraction.bytes().all(|byte| byte == b'0');
        let integer = if is_whole { plain.parse().ok() } else { None };
        plain.push('.');
        plain.push_str(fraction);
        if let Some(exponent) = exponent {
            plain.push('e');
            plain.push_str(&exponent.replace(is_minus, "-"));
        }
        let value = fast_float2::parse(plain).ok()?;
        Some(Self { value, integer })
    }
}

/// Whether `mark` groups the digits in threes, or as in India: `12,34,567`.
fn is_grouped(whole: &str, mark: char, decimal: Decimal) -> bool {
    let may_group =
        mark == char::from(decimal.other().mark()) || " \u{a0}\u{202f}\u{2009}'’".contains(mark);
    let Some((first, rest)) = whole.split_once(mark) else {
        return false;
    };
    // The last group always has three digits.
    let has_groups_of = |size: usize| {
        let mut groups = rest.rsplit(mark);
        (1..=size).contains(&first.len())
            && groups.next().is_some_and(|last| last.len() == 3)
            && groups.all(|group| group.len() == size)
    };
    may_group && !first.starts_with('0') && (has_groups_of(3) || (mark == ',' && has_groups_of(2)))
}
