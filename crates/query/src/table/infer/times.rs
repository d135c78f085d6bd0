//! A column of words as dates, with day and month in one order.

use std::cmp::Reverse;

use itertools::{Itertools, izip};
use rayon::prelude::*;
use skywander_store::Growing;

use super::ambiguity::Ambiguity;
use super::conventions::Conventions;
use super::converted::{BadCells, Converted};
use super::notes::{Guess, Notes, Spelling, example};
use crate::table::cell::DateOrder::{self, Dmy, Mdy, Ymd};
use crate::table::cell::precision::nanos_past_micro;
use crate::table::cell::{DateFormat, MICROS_PER_DAY, WrittenDate, parse_iso};
use crate::table::column::{Column, NULL_INTEGER, Text};
use crate::table::value::Value;

/// For each word of a column, its microseconds since 1970, if it is a date.
type Times = Vec<Option<i64>>;

/// Whether the word is a date in any order, or in the user's format.
pub fn is_date(word: &str, conventions: &Conventions) -> bool {
    let exists = |date: WrittenDate| [Dmy, Mdy, Ymd].iter().any(|it| date.resolve(*it).is_some());
    let fits = |format: &DateFormat| format.parse(word).is_some();
    WrittenDate::parse(word).is_some_and(exists)
        || conventions.date_format.as_ref().is_some_and(fits)
}

pub fn read(text: &Text, conventions: &Conventions) -> Result<Converted, Ambiguity> {
    let words = &text.words;
    let format = conventions.date_format.as_ref();
    let by_format: Times = words.par_iter().map(|word| format?.parse(word)).collect();
    let dates: Vec<_> = words.par_iter().map(|it| WrittenDate::parse(it)).collect();

    let mut notes = Notes::default();
    let follows_pattern =
        matches!(format, Some(DateFormat::Pattern(_))) && by_format.iter().any(Option::is_some);
    let times: Times = if follows_pattern {
        notes.spelling.push(Spelling::DatePattern);
        (by_format.iter().zip(words))
            .map(|(time, word)| time.or_else(|| parse_iso(word)))
            .collect()
    } else {
        let readings = Readings::of(words, &dates);
        let order = readings.choose_order(format)?;
        if readings.differ() {
            notes.spelling.push(Spelling::DateOrder(order));
        }
        (readings.in_order(order).iter().zip(by_format))
            .map(|(time, serial)| time.or(serial))
            .collect()
    };
    if let Some(guess) = doubtful_century(words, &dates, &times) {
        notes.guesses.push(guess);
    }
    let micros: Vec<i64> = times.iter().map(|it| it.unwrap_or(NULL_INTEGER)).collect();
    Ok(Converted {
        column: Column::Time(text.spread(&micros, NULL_INTEGER)),
        notes,
        bad_cells: BadCells::find(text, &times),
        is_lossy: dates.iter().flatten().any(WrittenDate::is_partial)
            || words.iter().any(|word| nanos_past_micro(word) > 0),
    })
}

/// Excel puts the years from 30 to 68 in the other century.
fn doubtful_century(
    words: &[String],
    dates: &[Option<WrittenDate>],
    times: &[Option<i64>],
) -> Option<Guess> {
    const START_OF_2030: i64 = 21_915 * MICROS_PER_DAY;
    izip!(words, dates, times).find_map(|(word, &date, &time)| {
        let micros = time?;
        (date?.has_short_year() && micros >= START_OF_2030).then(|| Guess::Century {
            example: word.clone(),
            micros,
        })
    })
}

/// The words of a column as dates, in each of the three orders.
struct Readings<'a> {
    words: &'a [String],
    dmy: Times,
    mdy: Times,
    ymd: Times,
}

/// How well an order fits a column: by reading more words, and then by a shorter span of time.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    dates: usize,
    span: Reverse<i64>,
}

impl<'a> Readings<'a> {
    fn of(words: &'a [String], dates: &[Option<WrittenDate>]) -> Self {
        let resolve = |order| {
            dates
                .iter()
                .map(|date| date.as_ref()?.resolve(order))
                .collect()
        };
        Self {
            words,
            dmy: resolve(Dmy),
            mdy: resolve(Mdy),
            ymd: resolve(Ymd),
        }
    }

    fn in_order(&self, order: DateOrder) -> &[Option<i64>] {
        match order {
            Dmy => &self.dmy,
            Mdy => &self.mdy,
            Ymd => &self.ymd,
        }
    }

    fn differ(&self) -> bool {
        self.dmy != self.mdy || self.dmy != self.ymd
    }

    fn choose_order(&self, format: Option<&DateFormat>) -> Result<DateOrder, Ambiguity> {
        match format {
            Some(DateFormat::Order(Dmy)) => self.check_stated_order(Dmy, Mdy),
            Some(DateFormat::Order(Mdy)) => self.check_stated_order(Mdy, Dmy),
            // `ymd` says nothing of dates that end in a year of four digits.
            Some(DateFormat::Order(Ymd)) if self.ymd.iter().any(Option::is_some) => Ok(Ymd),
            _ => self.infer_order(),
        }
    }

    fn check_stated_order(
        &self,
        stated: DateOrder,
        swapped: DateOrder,
    ) -> Result<DateOrder, Ambiguity> {
        let against = self.words_only_in(swapped, stated);
        if against.len() > self.words_only_in(stated, swapped).len() {
            let example = against[0].to_owned();
            return Err(Ambiguity::AgainstStatedOrder { example });
        }
        Ok(stated)
    }

    /// Day first or month first, whichever the words need.
    fn infer_order(&self) -> Result<DateOrder, Ambiguity> {
        // Fewer words in the other order are taken for slips, and become bad cells.
        const MIN_WORDS_PER_SLIP: usize = 20;
        let day_first = self.words_only_in(Dmy, Mdy);
        let month_first = self.words_only_in(Mdy, Dmy);
        let fewer = day_first.len().min(month_first.len());
        let more = day_first.len().max(month_first.len());
        let order = if day_first.len() == more { Dmy } else { Mdy };

        // 24-01-31 could be 24 January 2031, but a month of such dates would then span 30 years.
        if let Some(example) = self.word_that_changes(order, Ymd)
            && self.fit(Ymd) > self.fit(Dmy).max(self.fit(Mdy))
        {
            return Err(Ambiguity::YearOrDay { example });
        }
        if fewer * MIN_WORDS_PER_SLIP > more {
            return Err(Ambiguity::BothDateOrders {
                day_first: day_first[0].to_owned(),
                month_first: month_first[0].to_owned(),
            });
        }
        if more == 0
            && let Some(example) = self.word_that_changes(Dmy, Mdy)
        {
            return Err(Ambiguity::DayOrMonth { example });
        }
        Ok(order)
    }

    /// The words that are dates in `order`, and not in `other`.
    fn words_only_in(&self, order: DateOrder, other: DateOrder) -> Vec<&'a str> {
        izip!(self.words, self.in_order(order), self.in_order(other))
            .filter(|(_, time, other_time)| time.is_some() && other_time.is_none())
            .map(|(word, ..)| word.as_str())
            .collect()
    }

    /// The first word that is a date in `other`, and not the same one in `order`.
    fn word_that_changes(&self, order: DateOrder, other: DateOrder) -> Option<String> {
        izip!(self.words, self.in_order(order), self.in_order(other))
            .find(|(_, time, other_time)| other_time.is_some() && time != other_time)
            .map(|(word, ..)| example(word))
    }

    fn fit(&self, order: DateOrder) -> Fit {
        let times = || self.in_order(order).iter().flatten();
        let extremes = times().minmax().into_option();
        Fit {
            dates: times().count(),
            span: Reverse(extremes.map_or(0, |(first, last)| last - first)),
        }
    }
}

pub fn is_named_like_a_date(name: &str) -> bool {
    let name = name.to_lowercase();
    let parts = ["date", "datum", "fecha", "timestamp"];
    parts.iter().any(|part| name.contains(part)) || name == "day" || name == "time"
}

/// Numbers such as 45322 and 20240131 as dates, if the user's format makes a date of each.
pub fn times_from_numbers(column: &Column, conventions: &Conventions) -> Option<Column> {
    let format = conventions.date_format.as_ref()?;
    if matches!(format, DateFormat::Order(_)) {
        return None;
    }
    let time = |row| match column.value(row) {
        Value::Null => Some(NULL_INTEGER),
        number => format.parse(&number.to_string()),
    };
    const ROWS_AT_ONCE: usize = 1 << 18;
    let mut times = Growing::with_capacity(column.len());
    for first in (0..column.len()).step_by(ROWS_AT_ONCE) {
        let rows = first..column.len().min(first + ROWS_AT_ONCE);
        times.extend(
            rows.into_par_iter()
                .map(time)
                .collect::<Option<Vec<i64>>>()?,
        );
    }
    Some(Column::Time(times.finish()))
}
