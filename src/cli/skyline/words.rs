//! The phrases and the table that the texts for people share.

use skywander_query::table::Value;
use skywander_query::text::{grouped, printable, rounded};

use crate::analysis::skyline::{Entrants, GoalColumn, Scale, Study};
use crate::cli::output;

pub const WHAT_BEATS_MEANS: &str =
    "One row beats another when it is at least as good on every goal, and better on at least one.";

/// A table with a line for each goal: its name, its direction, and its `cells` under `headings`.
pub fn goal_table(
    study: &Study,
    headings: impl IntoIterator<Item = String>,
    cells: impl Fn(usize) -> Vec<String>,
) -> String {
    let mut header = vec!["goal".to_owned(), "better is".to_owned()];
    header.extend(headings);
    let lines = (0..study.goals().len()).map(|index| {
        let mut line = vec![
            goal_name(&study.entrants, index),
            study.entrants.better(index),
        ];
        line.extend(cells(index));
        line
    });
    output::table(&header, lines)
}

pub fn cell(entrants: &Entrants, row: usize, goal: usize) -> String {
    spelt(entrants.cell(row, goal), &entrants.columns[goal])
}

/// A value of the file has all its digits, unless they are too many to read.
pub fn spelt(value: Value, column: &GoalColumn) -> String {
    const MAX_CHARS: usize = 18;
    let whole = value.to_string();
    match value {
        Value::Number(number) if column.is_computed || whole.len() > MAX_CHARS => {
            rounded(number, 6)
        }
        _ => whole,
    }
}

/// Its name, with the unit that its numbers are shown in.
pub fn goal_name(entrants: &Entrants, goal: usize) -> String {
    let name = &entrants.goals[goal].column;
    match &entrants.columns[goal].unit {
        Some(unit) => format!("{name} ({unit})"),
        None => name.clone(),
    }
}

/// A difference in a goal. Between dates, `amount` is in minutes.
pub fn distance(amount: f64, scale: &Scale) -> String {
    const MINUTES_PER_DAY: f64 = 24.0 * 60.0;
    let with_unit = |amount: f64, unit: &str| {
        let ending = if amount == 1.0 { "" } else { "s" };
        format!("{} {unit}{ending}", rounded(amount, 4))
    };
    match scale {
        Scale::Numbers => rounded(amount, 6),
        Scale::Levels(_) => with_unit(amount, "level"),
        Scale::Times if amount >= MINUTES_PER_DAY => with_unit(amount / MINUTES_PER_DAY, "day"),
        Scale::Times => with_unit(amount, "minute"),
    }
}

/// `a`, `a and b`, `a, b and c`.
pub fn in_a_list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|it| printable(it.as_ref())).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} and {last}", items.join(", "))
    }
}

/// `1st`, `22nd`, `1,013th`.
pub fn ordinal(rank: usize) -> String {
    let ending = match (rank % 100, rank % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{}{ending}", grouped(rank))
}
