//! A column of words as dates, with day and month in one order.

use itertools::Itertools;
use rayon::prelude::*;

use super::{Conventions, Converted, Notes};
use crate::error::{Result, fail};
use crate::table::cell::{self, DateFormat, MICROS_PER_DAY, Order, WrittenDate, format_iso};
use crate::table::column::{Column, NULL_INTEGER, Text, Value};
use crate::text::shortened;

const ORDERS: [Order; 3] = [Order::Dmy, Order::Mdy, Order::Ymd];

pub fn looks_like(word: &str, conventions: &Conventions) -> bool {
    WrittenDate::parse(word)
        .is_some_and(|date| ORDERS.iter().any(|order| date.resolve(*order).is_some()))
        || conventions
            .date_format
            .as_ref()
            .is_some_and(|format| format.parse(word).is_some())
}

pub fn read(text: &Text, conventions: &Conventions) -> Result<Converted> {
    let (words, format, mut notes) = (
        &text.words,
        conventions.date_format.as_ref(),
        Notes::default(),
    );
    let stated: Vec<Option<i64>> = words.par_iter().map(|word| format?.parse(word)).collect();
    let dates: Vec<Option<WrittenDate>> = words
        .par_iter()
        .map(|word| WrittenDate::parse(word))
        .collect();
    let readings = ORDERS.map(|order| {
        dates
            .iter()
            .map(|date| date.as_ref()?.resolve(order))
            .collect::<Vec<_>>()
    });
    let values =
        if stated.iter().any(Option::is_some) && matches!(format, Some(DateFormat::Pattern(_))) {
            notes.spelling.push("by --date-format".to_owned());
            stated
                .iter()
                .zip(words)
                .map(|(value, word)| value.or_else(|| cell::parse_iso(word)))
                .collect()
        } else {
            let order = choose_order(words, &readings, format)?;
            if readings[0] != readings[1] || readings[0] != readings[2] {
                notes
                    .spelling
                    .push(["day first", "month first", "year first"][order].to_owned());
            }
            readings[order]
                .iter()
                .zip(stated)
                .map(|(value, serial)| value.or(serial))
                .collect::<Vec<_>>()
        };
    // Excel puts these years, from 30 to 68, in the other century.
    let doubtful = |code: &usize| {
        dates[*code].is_some_and(|date| date.short_year)
            && values[*code].is_some_and(|it| it >= 21_915 * MICROS_PER_DAY)
    };
    if let Some(code) = (0..words.len()).find(doubtful) {
        let (word, date) = (&words[code], format_iso(values[code].unwrap_or(0)));
        notes.doubts.push(format!(
            "`{word}` is read as {date}. If the century is wrong, save the years with four digits"
        ));
    }
    let micros: Vec<i64> = values
        .iter()
        .map(|value| value.unwrap_or(NULL_INTEGER))
        .collect();
    let lossy = dates.iter().flatten().any(|date| date.partial);
    let column = Column::Time(text.spread(&micros, NULL_INTEGER));
    Ok(Converted::new(
        text,
        column,
        |code| values[code].is_some(),
        notes,
        lossy,
    ))
}

/// The place in `ORDERS` of the one reading that fits.
fn choose_order(
    words: &[String],
    readings: &[Vec<Option<i64>>; 3],
    format: Option<&DateFormat>,
) -> Result<usize> {
    let only = |order: usize, other: usize| -> Vec<&String> {
        let codes = (0..words.len())
            .filter(|&code| readings[order][code].is_some() && readings[other][code].is_none());
        codes.map(|code| &words[code]).collect()
    };
    let (day_first, month_first) = (only(0, 1), only(1, 0));
    if let Some(DateFormat::Order(stated)) = format {
        let order = ORDERS.iter().position(|order| order == stated).unwrap_or(0);
        // `ymd` says nothing of dates that end in a year of four digits.
        if order < 2 || readings[2].iter().any(Option::is_some) {
            let (fitting, against) = if order == 0 {
                (day_first, month_first)
            } else {
                (month_first, day_first)
            };
            if order < 2 && against.len() > fitting.len() {
                fail!(
                    "`{}` does not fit --date-format. Swap `dmy` and `mdy`, or leave the flag out",
                    against[0]
                );
            }
            return Ok(order);
        }
    }
    let order = usize::from(month_first.len() > day_first.len());
    let differing = |other: usize| {
        let differs = |code: &usize| {
            readings[other][*code].is_some() && readings[order][*code] != readings[other][*code]
        };
        (0..words.len())
            .find(differs)
            .map(|code| shortened(&words[code], 40))
    };
    // 24-01-31 could be 24 January 2031. But then a month of such dates would stretch over thirty years.
    let extent = |order: usize| {
        let (first, last) = readings[order]
            .iter()
            .flatten()
            .minmax()
            .into_option()
            .unwrap_or((&0, &0));
        (readings[order].iter().flatten().count(), first - last)
    };
    if let Some(word) = differing(2).filter(|_| extent(2) > extent(order).max(extent(1 - order))) {
        fail!(
            "cannot tell the year from the day in `{word}`. Add `--date-format ymd`, `dmy` or `mdy`"
        );
    }
    let (fewer, more) = (
        day_first.len().min(month_first.len()),
        day_first.len().max(month_first.len()),
    );
    if fewer * 20 > more {
        let (day, month) = (day_first[0], month_first[0]);
        fail!(
            "it has dates with the day first (`{day}`) and with the month first (`{month}`). Correct them, or add `--date-format dmy` or `--date-format mdy` to skip the others"
        );
    }
    match differing(1 - order).filter(|_| more == 0) {
        Some(word) => fail!(
            "cannot tell day from month in `{word}`. Add `--date-format dmy` or `--date-format mdy`"
        ),
        None => Ok(order),
    }
}

pub fn is_named_like_a_date(name: &str) -> bool {
    let name = name.to_lowercase();
    ["date", "datum", "fecha", "timestamp"]
        .iter()
        .any(|word| name.contains(word))
        || name == "day"
        || name == "time"
}

/// Numbers such as 45322 and 20240131 as dates, if `--date-format` makes a date of each.
pub fn from_numbers(column: &Column, conventions: &Conventions) -> Option<Column> {
    let format = conventions
        .date_format
        .as_ref()
        .filter(|format| !matches!(format, DateFormat::Order(_)))?;
    let time = |row| match column.value(row) {
        Value::Null => Some(NULL_INTEGER),
        number => format.parse(&number.to_string()),
    };
    (0..column.len())
        .into_par_iter()
        .map(time)
        .collect::<Option<_>>()
        .map(Column::Time)
}
