//! Why one row is in the skyline or out of it, for a reader who has never heard of skylines.

use std::iter;

use itertools::Itertools;
use skywander_core::skyline::Subspace;
use skywander_query::text::{counted, grouped};

use super::words::{WHAT_BEATS_MEANS, goal_table, in_a_list, ordinal};
use crate::analysis::skyline::{Explanation, Membership, Study};

/// The most sets of goals that are spelt out.
const MAX_LISTED_SUBSPACES: usize = 5;
/// The most dominators whose values are shown, and the most further ones that are named.
const MAX_TABULATED_DOMINATORS: usize = 5;
const MAX_NAMED_DOMINATORS: usize = 10;

pub fn in_words(study: &Study, explanation: &Explanation) -> String {
    match &explanation.membership {
        Some(membership) => why_in(study, explanation, membership),
        None => why_out(study, explanation),
    }
}

fn why_in(study: &Study, explanation: &Explanation, membership: &Membership) -> String {
    let name = study.described(explanation.row);
    let mut text = format!("Nothing beats {name}, so it is in {}.", the_skyline(study));
    if !membership.is_shown {
        text += " --show hides it from the list.";
    }
    let rank_heading = format!("rank among {}", counted(study.rows.len(), "row"));
    let table = goal_table(study, [name, rank_heading], |goal| {
        let value = study.cell(explanation.row, goal);
        vec![value.to_string(), ordinal(explanation.ranks[goal])]
    });
    let beaten = counted(explanation.score, "row");
    let standing = match study.rank_of_score(explanation.score) {
        1 => "No other row beats more.".to_owned(),
        rank => format!("By that count it comes {} in the skyline.", ordinal(rank)),
    };
    text += &format!("\n{WHAT_BEATS_MEANS}\n\n{table}\n\nIt beats {beaten}. {standing}");
    if let Some(subspaces) = &membership.decisive {
        text += "\n\n";
        text += &strengths(study, subspaces, membership.equal_rows);
    }
    text
}

fn strengths(study: &Study, subspaces: &[Subspace], equal_rows: usize) -> String {
    let mut text = "What keeps it there".to_owned();
    if equal_rows > 0 {
        let rows = counted(equal_rows, "row");
        text += &format!(", leaving aside {rows} with exactly its values");
    }
    text += ":";
    for &subspace in subspaces.iter().take(MAX_LISTED_SUBSPACES) {
        let goals = study.goal_names(subspace).collect_vec();
        let together = if goals.len() > 1 { " together" } else { "" };
        let goals = in_a_list(goals);
        text += &format!("\n  No other row is as good on {goals}{together}.");
    }
    if subspaces.len() > MAX_LISTED_SUBSPACES {
        let sets = counted(subspaces.len() - MAX_LISTED_SUBSPACES, "more set");
        text += &format!("\n  The same goes for {sets} of goals, which --json lists.");
    }
    text
}

fn why_out(study: &Study, explanation: &Explanation) -> String {
    let dominators = &explanation.dominators[..];
    let winners = match dominators {
        [only] => study.described(*only),
        _ => format!("{} of the best rows", grouped(dominators.len())),
    };
    let (tabulated, others) = dominators.split_at(dominators.len().min(MAX_TABULATED_DOMINATORS));
    let rows = iter::once(&explanation.row).chain(tabulated).collect_vec();
    let names = rows.iter().map(|&&row| study.described(row));
    let table = goal_table(study, names, |goal| {
        let cells = rows.iter().map(|&&row| study.cell(row, goal).to_string());
        cells.collect()
    });
    let mut text = format!(
        "{} is beaten by {winners}, so it is not in {}.\n{WHAT_BEATS_MEANS}\n\n{table}",
        study.described(explanation.row),
        the_skyline(study)
    );
    if !others.is_empty() {
        text += &format!("\n\nIt is also beaten by {}.", some_names(study, others));
    }
    text
}

fn some_names(study: &Study, rows: &[usize]) -> String {
    let named = rows.iter().take(MAX_NAMED_DOMINATORS);
    let mut items = named.map(|&row| study.described(row)).collect_vec();
    if rows.len() > MAX_NAMED_DOMINATORS {
        let unnamed = grouped(rows.len() - MAX_NAMED_DOMINATORS);
        items.push(format!("{unnamed} more, which --json lists"));
    }
    in_a_list(items)
}

fn the_skyline(study: &Study) -> String {
    format!(
        "the skyline: the rows that no other row beats ({} of {})",
        grouped(study.skyline.len()),
        grouped(study.rows.len())
    )
}
