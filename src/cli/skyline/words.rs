//! The phrases and the table that the texts for people share.

use skywander_query::table::Value;
use skywander_query::text::{grouped, printable, rounded};

use crate::analysis::skyline::{Entrants, GoalColumn, Study};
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
    let lines = study.goals().iter().enumerate().map(|(index, goal)| {
        let mut line = vec![goal.column.clone(), study.entrants.better(index)];
        line.extend(cells(index));
        line
    });
    output::table(&header, lines)
}

pub fn cell(entrants: &Entrants, row: usize, goal: usize) -> String {
    spelt(entrants.cell(row, goal), &entrants.columns[goal])
}

/// A value of the file has all its digits. One that we computed is rounded.
pub fn spelt(value: Value, column: &GoalColumn) -> String {
    match value {
        Value::Number(number) if column.is_computed => rounded(number, 6),
        other => other.to_string(),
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
