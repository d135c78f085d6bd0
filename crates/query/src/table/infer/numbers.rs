//! A column of words as numbers of one unit.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{Conventions, Converted, Notes, are_few};
use crate::error::{Result, fail};
use crate::table::cell::plain::LARGEST_EXACT;
use crate::table::cell::{Amount, Clock, Unit, is_code};
use crate::table::column::{Column, NULL_INTEGER, Text};
use crate::text::{rounded, shortened};

pub fn read(text: &Text, conventions: &Conventions) -> Result<Converted> {
    let mut notes = Notes::default();
    let decimal = conventions.decimal.settle(&text.words, &mut notes)?;
    let clock = conventions.clock.unwrap_or(Clock::Hours);
    let mut amounts: Vec<Option<Amount>> = text
        .words
        .par_iter()
        .map(|word| Amount::parse(word, decimal, clock))
        .collect();
    let unit = keep_one_unit(text, &mut amounts)?;
    let read = || {
        text.words
            .iter()
            .zip(&amounts)
            .filter_map(|(word, amount)| Some((word.as_str(), (*amount)?)))
    };
    // `3d` and `4h` may as well be names, where `2h 10m` and `2:10` are not.
    let has_one_part = |word: &str| {
        !word
            .trim_end_matches(char::is_alphabetic)
            .contains(|c: char| c == ':' || c.is_alphabetic())
    };
    let may_be_names = unit == Unit::Minutes && read().all(|(word, _)| has_one_part(word));
    match unit {
        Unit::None => {}
        Unit::Percent => notes.spelling.push("in percent".to_owned()),
        Unit::Currency(sign) => notes.spelling.push(format!("in {sign}")),
        Unit::Other(name) => {
            notes.spelling.push(format!("in {name}"));
            notes
                .doubts
                .push(format!("its numbers are read without their unit `{name}`"));
        }
        Unit::Minutes => {
            if conventions.clock.is_none() {
                require_one_clock(read().map(|(word, _)| word))?;
            }
            if let Some((word, amount)) = read().find(|(word, _)| {
                may_be_names && word.ends_with(char::is_alphabetic) && !word.contains(['m', 'M'])
            }) {
                notes.doubts.push(format!(
                    "durations count in minutes, so `{word}` is {}",
                    rounded(amount.value, 4)
                ));
            }
            notes
                .spelling
                .push("durations or times of day, in minutes".to_owned());
        }
    }

    let whole = read().all(|(_, amount)| amount.integer.is_some());
    let rounds = |(word, amount): (&str, Amount)| {
        amount.value.is_finite()
            && amount.value.abs() >= LARGEST_EXACT as f64
            && !word.contains(['e', 'E'])
    };
    let lossy = matches!(unit, Unit::Other(_))
        || may_be_names
        || read().any(|(word, _)| is_code(word))
        || (!whole && read().any(rounds));
    let column = if whole {
        let values: Vec<i64> = amounts
            .iter()
            .map(|it| it.and_then(|it| it.integer).unwrap_or(NULL_INTEGER))
            .collect();
        Column::Integer(text.spread(&values, NULL_INTEGER))
    } else {
        let values: Vec<f64> = amounts
            .iter()
            .map(|it| it.map_or(f64::NAN, |it| it.value))
            .collect();
        Column::Number(text.spread(&values, f64::NAN))
    };
    Ok(Converted::new(
        text,
        column,
        |code| amounts[code].is_some(),
        notes,
        lossy,
    ))
}

/// Strikes out the few amounts that are not in the column's unit. Dollars beside euros cannot be compared.
fn keep_one_unit<'a>(text: &Text, amounts: &mut [Option<Amount<'a>>]) -> Result<Unit<'a>> {
    if amounts
        .iter()
        .flatten()
        .all(|amount| amount.unit == Unit::None)
    {
        return Ok(Unit::None);
    }
    // Zero and infinity are the same in every unit.
    let is_free = |amount: &Amount| {
        amount.unit == Unit::None && (amount.value == 0.0 || amount.value.is_infinite())
    };
    let mut tally: BTreeMap<Unit, (usize, &str)> = BTreeMap::new();
    for ((amount, word), count) in amounts.iter().zip(&text.words).zip(text.counts()) {
        if let Some(amount) = amount.filter(|amount| !is_free(amount)) {
            tally.entry(amount.unit).or_insert((0, word)).0 += count;
        }
    }
    let commonest = |tally: &BTreeMap<Unit<'a>, (usize, &str)>, fits: fn(&Unit) -> bool| {
        tally
            .iter()
            .rev()
            .filter(|(unit, _)| fits(unit))
            .max_by_key(|(_, (count, _))| *count)
            .map(|(unit, _)| *unit)
    };
    // People write the currency on some rows only.
    let currency = commonest(&tally, |unit| matches!(unit, Unit::Currency(_)));
    let signs = tally
        .keys()
        .filter(|unit| matches!(unit, Unit::Currency(_)))
        .count();
    if let Some(currency) = currency.filter(|_| signs == 1) {
        let bare = tally.remove(&Unit::None).map_or(0, |(count, _)| count);
        tally
            .entry(currency)
            .and_modify(|(count, _)| *count += bare);
    }
    let unit = commonest(&tally, |_| true).unwrap_or(Unit::None);
    let (count, example) = tally.remove(&unit).unwrap_or_default();
    if let Some((_, other)) = tally.values().max()
        && !are_few(tally.values().map(|(count, _)| count).sum(), count)
    {
        let (example, other) = (shortened(example, 40), shortened(other, 40));
        fail!("it mixes units, as in `{example}` and `{other}`. Write all its cells in one unit");
    }
    for amount in amounts {
        amount.take_if(|amount| tally.contains_key(&amount.unit) && !is_free(amount));
    }
    Ok(unit)
}

/// Beside `1:02:10`, `59:30` may be 59 minutes or 59 hours.
fn require_one_clock<'a>(words: impl Iterator<Item = &'a str>) -> Result<()> {
    let clocks = words.filter(|word| word.contains(':') && !word.contains(char::is_alphabetic));
    let (open, plain): (Vec<&str>, Vec<&str>) = clocks.partition(|word| Clock::matters(word));
    if let (Some(open), Some(plain)) = (open.first(), plain.first()) {
        fail!(
            "beside `{plain}`, cannot tell if `{open}` starts with hours or minutes. Add `--clock h:mm` or `--clock m:ss`"
        );
    }
    Ok(())
}
