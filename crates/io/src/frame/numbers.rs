//! Arrays of integers, decimals and floats to columns, without losing a digit.

use std::fmt::Write;

use polars_arrow::array::ArrayRef;
use polars_arrow::datatypes::{PhysicalType, PrimitiveType};
use polars_arrow::types::NativeType;
use polars_utils::float16::pf16;
use skywander_query::sql::nearest_float;
use skywander_query::table::cell::precision::is_rounded_by_float;
use skywander_query::table::{Column, NULL_INTEGER, Text};

use super::values::{byte_strings, holds, map_values, values};
use crate::error::ColumnFault;

/// Those of Arrow's widest decimal.
pub const MAX_DECIMAL_DIGITS: usize = 76;
const MAX_DECIMAL_BYTES: usize = 32;

pub fn integers(arrays: &[ArrayRef]) -> Column {
    use PrimitiveType as T;
    match arrays.first().map(|it| it.dtype().to_physical_type()) {
        Some(PhysicalType::Primitive(T::Int8)) => integers_of::<i8>(arrays),
        Some(PhysicalType::Primitive(T::Int16)) => integers_of::<i16>(arrays),
        Some(PhysicalType::Primitive(T::Int32)) => integers_of::<i32>(arrays),
        Some(PhysicalType::Primitive(T::Int128)) => integers_of::<i128>(arrays),
        Some(PhysicalType::Primitive(T::UInt8)) => integers_of::<u8>(arrays),
        Some(PhysicalType::Primitive(T::UInt16)) => integers_of::<u16>(arrays),
        Some(PhysicalType::Primitive(T::UInt32)) => integers_of::<u32>(arrays),
        Some(PhysicalType::Primitive(T::UInt64)) => integers_of::<u64>(arrays),
        Some(PhysicalType::Primitive(T::UInt128)) => integers_of::<u128>(arrays),
        _ => integers_of::<i64>(arrays),
    }
}

/// If any is past 64 bits, or is the one that stands for NULL, all keep their digits as text.
fn integers_of<T: NativeType + TryInto<i64> + ToString>(arrays: &[ArrayRef]) -> Column {
    let mut all_fit = true;
    let integers = map_values(arrays, NULL_INTEGER, |value: T| {
        let integer = value.try_into().unwrap_or(NULL_INTEGER);
        all_fit &= integer != NULL_INTEGER;
        integer
    });
    if all_fit {
        return Column::Integer(integers.into());
    }
    Column::Text(
        values::<T>(arrays)
            .map(|it| Some(it?.to_string()))
            .collect(),
    )
}

/// Each is stored as an integer, with `scale` digits after the decimal mark.
pub fn decimals(arrays: &[ArrayRef], scale: usize) -> Result<Column, ColumnFault> {
    let is_too_long = |bytes: &[u8]| bytes.len() > MAX_DECIMAL_BYTES;
    if scale > MAX_DECIMAL_DIGITS || byte_strings(arrays).flatten().any(is_too_long) {
        let dtype = format!("a decimal of over {MAX_DECIMAL_DIGITS} digits");
        return Err(ColumnFault::UnsupportedType { dtype });
    }
    if !holds::<i128>(arrays) {
        let written = byte_strings(arrays).map(|it| Some(with_mark(&digits_of(it?), scale)));
        return Ok(typed_if_held(written.collect(), scale));
    }
    if scale == 0 {
        return Ok(integers(arrays));
    }
    let mut all_short = true;
    let floats = map_values(arrays, f64::NAN, |digits| {
        let float = short_decimal(digits, scale as u32);
        all_short &= float.is_some();
        float.unwrap_or(f64::NAN)
    });
    if all_short {
        return Ok(Column::Number(floats.into()));
    }
    let written = values::<i128>(arrays).map(|it| Some(with_mark(&it?.to_string(), scale)));
    Ok(typed_if_held(written.collect(), scale))
}

/// The nearest float, if it has at most 15 digits but for trailing zeros.
#[inline]
fn short_decimal(mut digits: i128, mut places: u32) -> Option<f64> {
    let is_short = |digits: i128| digits.unsigned_abs() < 10u128.pow(15);
    for zeros in [16, 8, 4, 2, 1] {
        let power = 10i128.pow(zeros);
        if !is_short(digits) && places >= zeros && digits % power == 0 {
            digits /= power;
            places -= zeros;
        }
    }
    is_short(digits).then(|| nearest_float(digits, places))
}

/// `-50` at a scale of 3 is `-0.05`.
fn with_mark(integer: &str, scale: usize) -> String {
    let (sign, digits) = integer.split_at(usize::from(integer.starts_with('-')));
    let padded = format!("{digits:0>width$}", width = scale + 1);
    let (whole, fraction) = padded.split_at(padded.len() - scale);
    match fraction.trim_end_matches('0') {
        "" => format!("{sign}{whole}"),
        fraction => format!("{sign}{whole}.{fraction}"),
    }
}

/// Of an integer in two's complement, highest byte first.
pub fn digits_of(bytes: &[u8]) -> String {
    let is_negative = bytes.first().is_some_and(|byte| *byte >= 0x80);
    // Lowest first. A negative number is one less than minus its inverted bits.
    let mut digits = vec![0];
    let mut multiply_and_add = |factor: u32, mut carry: u32| {
        for digit in &mut digits {
            let sum = *digit * factor + carry;
            (*digit, carry) = (sum % 10, sum / 10);
        }
        while carry > 0 {
            digits.push(carry % 10);
            carry /= 10;
        }
    };
    for &byte in bytes {
        multiply_and_add(256, u32::from(if is_negative { !byte } else { byte }));
    }
    multiply_and_add(1, is_negative.into());
    let digits = digits.iter().rev().map(|&it| char::from(b'0' + it as u8));
    is_negative
        .then_some('-')
        .into_iter()
        .chain(digits)
        .collect()
}

/// Decimals as numbers, unless that would round one of them.
fn typed_if_held(written: Text, scale: usize) -> Column {
    let words = || written.words.iter();
    let typed = if scale == 0 {
        let integer = |word: &String| word.parse().ok().filter(|it| *it != NULL_INTEGER);
        let integers: Option<Vec<i64>> = words().map(integer).collect();
        integers.map(|it| Column::Integer(written.spread(&it, NULL_INTEGER)))
    } else {
        let float = |word: &String| word.parse().ok().filter(|_| !is_rounded_by_float(word));
        let floats: Option<Vec<f64>> = words().map(float).collect();
        floats.map(|it| Column::Number(written.spread(&it, f64::NAN)))
    };
    typed.unwrap_or(Column::Text(written))
}

/// Short ones go by way of their shortest digits. Widening alone would turn 0.1 into 0.10000000149.
pub fn floats(arrays: &[ArrayRef]) -> Column {
    Column::Number(if holds::<f64>(arrays) {
        map_values(arrays, f64::NAN, |value: f64| value).into()
    } else if holds::<f32>(arrays) {
        let mut digits = String::new();
        map_values(arrays, f64::NAN, |value: f32| {
            digits.clear();
            let _ = write!(digits, "{value}");
            digits.parse().unwrap_or(f64::NAN)
        })
        .into()
    } else {
        map_values(arrays, f64::NAN, shortest_of_half).into()
    })
}

pub fn shortest_of_half(half: pf16) -> f64 {
    // The smallest is 6e-8.
    const MAX_PLACES: i32 = 9;
    let exact = f64::from(half);
    let to_places = |places| (exact * 10f64.powi(places)).round() / 10f64.powi(places);
    let gives_it_back = |short: &f64| pf16::from(*short).to_bits() == half.to_bits();
    let mut candidates = (0..=MAX_PLACES).map(to_places);
    candidates.find(gives_it_back).unwrap_or(exact)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_give_the_digits_of_their_integer() {
        for integer in [0, 1, -1, 255, -256, -1000, i128::MAX, i128::MIN] {
            assert_eq!(digits_of(&integer.to_be_bytes()), integer.to_string());
        }
        assert_eq!(with_mark("-50", 3), "-0.05");
        assert_eq!(with_mark("1200", 2), "12");
    }

    #[test]
    fn every_half_float_stays_apart_and_in_order() {
        let positive: Vec<f64> = (0..=0x7c00)
            .map(|bits| shortest_of_half(pf16::from_bits(bits)))
            .collect();
        assert!(positive.is_sorted_by(|a, b| a < b));
        assert_eq!(shortest_of_half(pf16::from(0.1)), 0.1);
    }
}
