//! Columns whose plain order is not the one that their owner means.

use super::{Conventions, times};
use crate::table::cell::{self, is_missing};
use crate::table::column::{Column, Kind, NULL_INTEGER, Text, Value};
use crate::text::shortened;

/// A column that sorts better, if there is one, and what the user should know of the order.
pub fn for_ordering(
    column: &Column,
    name: &str,
    conventions: &Conventions,
) -> (Option<Column>, Option<String>) {
    match column {
        Column::Text(text) => match positions_in_calendar(text) {
            Some((positions, what)) => (
                Some(positions),
                Some(format!("its names are ordered as {what}")),
            ),
            None => (None, misordered(text)),
        },
        _ if column.kind() == Kind::Time => (None, None),
        _ => match times::from_numbers(column, conventions) {
            None if times::is_named_like_a_date(name) && are_serials(column) => (
                None,
                Some(
                    "its numbers may be a spreadsheet's dates. If so, add `--date-format excel`"
                        .to_owned(),
                ),
            ),
            times => (times, None),
        },
    }
}

/// From 1954 to 2064.
fn are_serials(column: &Column) -> bool {
    let mut values = (0..column.len())
        .map(|row| column.value(row))
        .filter(|value| *value != Value::Null);
    !column.is_blank() && values.all(|value| (20_000.0..60_000.0).contains(&value.number()))
}

/// The names of months, or of weekdays from Monday, as numbers from 1.
fn positions_in_calendar(text: &Text) -> Option<(Column, &'static str)> {
    let calendars = [
        (cell::MONTHS, "months, with January as 1"),
        (cell::WEEKDAYS, "weekdays, with Monday as 1"),
    ];
    calendars.into_iter().find_map(|(names, what)| {
        let position = |word: &String| match is_missing(word) {
            true => Some(NULL_INTEGER),
            false => cell::name_number(word.trim_end_matches('.'), names).map(i64::from),
        };
        let positions: Vec<i64> = text.words.iter().map(position).collect::<Option<_>>()?;
        let named = positions
            .iter()
            .filter(|position| **position != NULL_INTEGER)
            .count();
        (named > 1).then(|| (Column::Integer(text.spread(&positions, NULL_INTEGER)), what))
    })
}

/// Words with digits, such as `Feb-24` and `week 9`, seldom sort well. `2024-01` does.
fn misordered(text: &Text) -> Option<String> {
    let has_digits = |word: &&String| word.bytes().any(|byte| byte.is_ascii_digit());
    let shape = |word: &String| {
        word.chars()
            .map(|c| if c.is_ascii_digit() { '0' } else { c })
            .collect::<String>()
    };
    let first = text.words.iter().find(has_digits)?;
    let (first_shape, numbered) = (shape(first), text.words.iter().filter(has_digits).count());
    let leads_with_day = ["00/", "00.", "00-", "00 "]
        .iter()
        .any(|start| first_shape.starts_with(start));
    let sorts_well = !leads_with_day && text.words.iter().all(|word| shape(word) == first_shape);
    (numbered * 2 > text.words.len() && !sorts_well).then(|| {
        let example = shortened(first, 40);
        format!("values such as `{example}` are ordered as text, letter by letter. If they are dates, add --date-format with a pattern")
    })
}
