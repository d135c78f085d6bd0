//! One cell as a number, in the ways that people write them.

use super::duration::{self, Clock};
use super::plain;

/// The mark between the whole part and the fraction. The other one may group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Amount<'a> {
    pub value: f64,
    /// With every digit, if it is a whole number of 64 bits.
    pub integer: Option<i64>,
    pub unit: Unit<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Unit<'a> {
    None,
    Percent,
    Currency(&'a str),
    /// A duration, or a time of day.
    Minutes,
    Other(&'a str),
}

impl Decimal {
    pub fn mark(self) -> u8 {
        match self {
            Self::Point => b'.',
            Self::Comma => b',',
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

/// Whether reading it as a number would lose something: leading zeros, a telephone number's plus, or digits past 64 bits.
pub fn is_code(cell: &str) -> bool {
    let digits = cell.strip_prefix(['-', '+']).unwrap_or(cell);
    digits.len() > 1
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && (digits.starts_with('0')
            || (cell.starts_with('+') && digits.len() > 9)
            || digits.parse::<i64>().is_err())
}

pub fn is_currency(text: &str) -> bool {
    const WORDS: &str = "USD EUR GBP JPY CNY INR CHF CAD AUD NZD SEK NOK DKK PLN CZK HUF BRL MXN RUB KRW SGD HKD ZAR \
                         TRY AED IDR Rs Rs. kr kr. zł Kč Fr. Rp 円 元";
    let is_sign = |c: char| matches!(c, '$' | '£' | '¥' | '฿' | '￥' | '\u{20a0}'..='\u{20c0}');
    // `US$` and `R$` are currencies, and `k$` and `€M` are multiples of one.
    let sign = text.strip_suffix(is_sign).is_some_and(|country| {
        country.len() <= 3
            && country.bytes().all(|byte| byte.is_ascii_uppercase())
            && !["K", "M"].contains(&country)
    });
    sign || (text.len() <= 4 && WORDS.split(' ').any(|word| word == text))
}

impl<'a> Amount<'a> {
    pub fn parse(cell: &'a str, decimal: Decimal, clock: Clock) -> Option<Self> {
        if let Some(value) =
            plain::number(cell.as_bytes(), decimal.mark()).filter(|value| value.fract() != 0.0)
        {
            return Some(Self {
                value,
                integer: None,
                unit: Unit::None,
            });
        }
        if let Some(integer) = plain::integer(cell.as_bytes()) {
            return Some(Self {
                value: integer as f64,
                integer: Some(integer),
                unit: Unit::None,
            });
        }
        if cell.len() > 400 {
            return None;
        }
        if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
            return infinity(cell).map(|value| Self {
                value,
                integer: None,
                unit: Unit::None,
            });
        }
        match with_unit(cell, decimal) {
            Some(amount) if !matches!(amount.unit, Unit::Other(_)) => Some(amount),
            amount => duration::minutes(cell, decimal, clock)
                .map(|value| {
                    let integer =
                        (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64);
                    Self {
                        value,
                        integer,
                        unit: Unit::Minutes,
                    }
                })
                .or(amount),
        }
    }

    pub fn in_any_convention(cell: &'a str) -> Option<Self> {
        Self::parse(cell, Decimal::Point, Clock::Hours)
            .or_else(|| Self::parse(cell, Decimal::Comma, Clock::Hours))
    }
}

pub fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '‐' | '‑' | '－')
}

fn infinity(cell: &str) -> Option<f64> {
    let name = cell
        .strip_prefix(|c| c == '+' || is_minus(c))
        .unwrap_or(cell);
    let infinite = ["inf", "infinity", "∞"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name));
    infinite.then(|| {
        if cell.starts_with(is_minus) {
            f64::NEG_INFINITY
        } else {
            f64::INFINITY
        }
    })
}

/// Digits, with signs, an accountant's brackets and a unit round them.
fn with_unit(cell: &str, decimal: Decimal) -> Option<Amount<'_>> {
    let mark = char::from(decimal.mark());
    let (mut start, end) = (
        cell.find(|c: char| c.is_ascii_digit())?,
        cell.rfind(|c: char| c.is_ascii_digit())? + 1,
    );
    if cell[..start]
        .strip_suffix(mark)
        .is_some_and(|before| !before.ends_with(char::is_alphabetic))
    {
        start -= 1;
    }
    let (before, digits, mut after) = (&cell[..start], &cell[start..end], &cell[end..]);
    // `5.` and `5,-` are whole amounts.
    if let Some(rest) = after.strip_prefix(mark).filter(|_| !digits.contains(mark)) {
        after = rest.strip_prefix(is_minus).unwrap_or(rest);
    }
    let prefix =
        before.trim_matches(|c: char| c.is_whitespace() || is_minus(c) || c == '+' || c == '(');
    let suffix = after.trim_matches(|c: char| c.is_whitespace() || c == ')');
    let (suffix, minus_after) = if suffix == "-" { ("", 1) } else { (suffix, 0) };
    let brackets = before.matches('(').count();
    let minuses = before.matches(is_minus).count() + minus_after + brackets;
    if brackets != after.matches(')').count() || minuses + before.matches('+').count() > 1 {
        return None;
    }
    // `CAD-12` is a name.
    if prefix.ends_with(char::is_alphabetic)
        && before.ends_with(is_minus)
        && !before.contains(char::is_whitespace)
    {
        return None;
    }
    let unit = match (prefix, suffix) {
        ("", "") => Unit::None,
        ("", "%") | ("%", "") => Unit::Percent,
        ("", sign) | (sign, "") if is_currency(sign) => Unit::Currency(sign),
        ("", word) if is_unit(word) => Unit::Other(
            word.strip_suffix('s')
                .filter(|stem| stem.len() > 1)
                .unwrap_or(word),
        ),
        _ => return None,
    };
    let (size, integer) = magnitude(digits, decimal)?;
    let sign = if minuses == 1 { -1 } else { 1 };
    Some(Amount {
        value: size * sign as f64,
        integer: integer.map(|size| size * sign),
        unit,
    })
}

fn is_unit(word: &str) -> bool {
    word.len() <= 16
        && word
            .chars()
            .all(|c| c.is_alphabetic() || "°℃℉‰/²³€$£".contains(c))
}

/// A number with no sign, and its exact value if it is whole.
pub fn magnitude(digits: &str, decimal: Decimal) -> Option<(f64, Option<i64>)> {
    let all_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = digits
        .split_once(['e', 'E'])
        .map_or((digits, None), |(m, e)| (m, Some(e)));
    let (whole, fraction) = mantissa
        .split_once(char::from(decimal.mark()))
        .unwrap_or((mantissa, ""));
    let mut text = String::with_capacity(digits.len() + 2);
    match whole.chars().find(|c| !c.is_ascii_digit()) {
        None => text.push_str(whole),
        Some(mark) if is_grouped(whole, mark, decimal) => text.extend(whole.split(mark)),
        Some(_) => return None,
    }
    if !all_digits(&text) || !all_digits(fraction) {
        return None;
    }
    let integer = text
        .parse()
        .ok()
        .filter(|_| exponent.is_none() && fraction.bytes().all(|byte| byte == b'0'));
    text.extend([".", fraction]);
    if let Some(exponent) = exponent {
        text.extend(["e", &exponent.replace(is_minus, "-")]);
    }
    Some((fast_float2::parse(text).ok()?, integer))
}

/// In threes, or as in India: `12,34,567`.
fn is_grouped(whole: &str, mark: char, decimal: Decimal) -> bool {
    let is_mark =
        mark == char::from(decimal.other().mark()) || " \u{a0}\u{202f}\u{2009}'’".contains(mark);
    let Some((first, rest)) = whole.split_once(mark).filter(|_| is_mark) else {
        return false;
    };
    let groups_of = |size: usize| {
        let mut groups = rest.rsplit(mark);
        (1..=size).contains(&first.len())
            && groups.next().is_some_and(|last| last.len() == 3)
            && groups.all(|group| group.len() == size)
    };
    !first.starts_with('0') && (groups_of(3) || (mark == ',' && groups_of(2)))
}
