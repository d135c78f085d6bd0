//! Numbers and dates as programs write them. Nearly every cell of a large file takes this short way.

use super::date::MICROS_PER_DAY;

/// Integers up to here are exact as floats.
pub const LARGEST_EXACT: u64 = 1 << 53;

#[inline(always)]
fn unsigned(cell: &[u8]) -> (bool, &[u8]) {
    let negative = cell.first() == Some(&b'-');
    (negative, &cell[usize::from(negative)..])
}

/// At most 19 digits.
#[inline(always)]
fn digits(digits: &[u8]) -> Option<u64> {
    digits.iter().try_fold(0, |value: u64, byte| {
        let digit = byte.wrapping_sub(b'0');
        (digit < 10).then(|| value * 10 + u64::from(digit))
    })
}

/// Refuses leading zeros, which a code such as `007` must keep.
#[inline(always)]
pub fn integer(cell: &[u8]) -> Option<i64> {
    let (negative, cell) = unsigned(cell);
    if !(1..=19).contains(&cell.len()) || (cell[0] == b'0' && cell.len() > 1) {
        return None;
    }
    let size = i64::try_from(digits(cell)?).ok()?;
    Some(if negative { -size } else { size })
}

/// Refuses leading zeros, and long integers that a float would round.
#[inline(always)]
pub fn number(cell: &[u8], decimal_mark: u8) -> Option<f64> {
    const POWERS: [f64; 16] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
    ];
    let (negative, rest) = unsigned(cell);
    if !rest.first()?.is_ascii_digit()
        || (rest[0] == b'0' && rest.get(1).is_some_and(u8::is_ascii_digit))
    {
        return None;
    }
    if rest.len() > 15 {
        return long_number(cell, decimal_mark);
    }
    let (mut whole, mut places) = (0, None);
    for (at, &byte) in rest.iter().enumerate() {
        match byte.wrapping_sub(b'0') {
            digit @ 0..10 => whole = whole * 10 + i64::from(digit),
            _ if byte == decimal_mark && places.is_none() => places = Some(rest.len() - at - 1),
            _ => return long_number(cell, decimal_mark),
        }
    }
    // Both are exact, so the quotient is the nearest float.
    let size = whole as f64 / POWERS[places.unwrap_or(0)];
    Some(if negative { -size } else { size })
}

fn long_number(cell: &[u8], decimal_mark: u8) -> Option<f64> {
    let value: f64 = match decimal_mark {
        b'.' => fast_float2::parse(cell).ok()?,
        _ if cell.contains(&b'.') => return None,
        _ => {
            let swap = |byte: &u8| if *byte == decimal_mark { b'.' } else { *byte };
            fast_float2::parse(cell.iter().map(swap).collect::<Vec<_>>()).ok()?
        }
    };
    (value.abs() < LARGEST_EXACT as f64 || cell.iter().any(|byte| byte | 0x20 == b'e'))
        .then_some(value)
}

/// `2024-01-31`, perhaps with `T10:15:00`, a fraction of a second and `Z`. In microseconds since 1970.
#[inline(always)]
pub fn time(cell: &[u8]) -> Option<i64> {
    let ([date @ .., b'-', _, _, b'-', _, _], rest) = cell.split_first_chunk::<10>()? else {
        return None;
    };
    let (year, month, day) = (digits(date)?, digits(&cell[5..7])?, digits(&cell[8..10])?);
    let date = chrono::NaiveDate::from_ymd_opt(year as i32, month as u32, day as u32)?;
    let midnight = i64::from(date.to_epoch_days()) * MICROS_PER_DAY;
    if rest.is_empty() {
        return Some(midnight);
    }
    let ([b'T' | b' ', _, _, b':', _, _, b':', _, _], tail) = rest.split_first_chunk::<9>()? else {
        return None;
    };
    let (hour, minute, second) = (
        digits(&rest[1..3])?,
        digits(&rest[4..6])?,
        digits(&rest[7..9])?,
    );
    let micros = match tail.strip_suffix(b"Z").unwrap_or(tail) {
        [] => 0,
        [b'.', fraction @ ..] if (1..=9).contains(&fraction.len()) => {
            digits(fraction)? * 10u64.pow(9 - fraction.len() as u32) / 1000
        }
        _ => return None,
    };
    let since_midnight = ((hour * 60 + minute) * 60 + second) * 1_000_000 + micros;
    (hour < 24 && minute < 60 && second < 60).then_some(midnight + since_midnight as i64)
}
