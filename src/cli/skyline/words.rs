//! The phrases and the table that `--why` and `--compare` share.

use skywander_query::text::{grouped, printable};

use crate::analysis::skyline::Study;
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
    let lines = study.goals.iter().enumerate().map(|(index, goal)| {
        let better = if goal.maximise { "higher" } else { "lower" };
        let mut line = vec![goal.column.clone(), better.to_owned()];
        line.extend(cells(index));
        line
    });
    output::table(&header, lines)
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
