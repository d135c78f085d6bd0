//! A few rows side by side, in words: their values, and the rows that they beat together and alone.

use itertools::Itertools;
use skywander_query::text::{counted, grouped};

use super::words::{WHAT_BEATS_MEANS, cell, goal_table, in_a_list, ordinal};
use crate::analysis::skyline::{ComparedRow, Comparison, Difference, Overlap, Study};
use crate::cli::output;

pub fn in_words(study: &Study, comparison: &Comparison) -> String {
    let mut paragraphs = vec![
        values(study, &comparison.rows),
        standings(study, &comparison.rows),
    ];
    if !comparison.overlaps.is_empty() {
        paragraphs.push(overlaps(study, &comparison.overlaps));
    }
    if !comparison.differences.is_empty() {
        paragraphs.push(leads(study, &comparison.differences));
    }
    paragraphs.push(format!(
        "Ranks are among {}. The skyline is the rows that no other row beats.\n{WHAT_BEATS_MEANS}",
        counted(study.rows.len(), "row")
    ));
    paragraphs.join("\n\n")
}

fn values(study: &Study, rows: &[ComparedRow]) -> String {
    let names = rows
        .iter()
        .map(|compared| study.entrants.described(compared.row));
    goal_table(study, names, |goal| {
        let with_rank = |compared: &ComparedRow| {
            let value = cell(&study.entrants, compared.row, goal);
            format!("{value} ({})", ordinal(compared.ranks[goal]))
        };
        rows.iter().map(with_rank).collect()
    })
}

fn standings(study: &Study, rows: &[ComparedRow]) -> String {
    let header = ["", "in the skyline", "rows beaten", "by none of the others"];
    let line = |compared: &ComparedRow| {
        vec![
            study.entrants.described(compared.row),
            String::from(if compared.is_in_skyline { "yes" } else { "no" }),
            grouped(compared.score),
            grouped(compared.exclusive_rows.len()),
        ]
    };
    output::table(&header, rows.iter().map(line))
}

fn overlaps(study: &Study, overlaps: &[Overlap]) -> String {
    let header = ["", "rows that all beat", "rows that only one beats"];
    let line = |overlap: &Overlap| {
        vec![
            in_a_list(
                overlap
                    .rows
                    .iter()
                    .map(|&row| study.entrants.described(row)),
            ),
            grouped(overlap.shared),
            overlap.exclusive.iter().map(grouped).join(" / "),
        ]
    };
    output::table(&header, overlaps.iter().map(line))
}

fn leads(study: &Study, differences: &[Difference]) -> String {
    let mut text = "Over all goals, each counted in standard deviations of the skyline:".to_owned();
    for difference in differences {
        let (leader, follower) = if difference.overall > 0.0 {
            (difference.other, difference.row)
        } else {
            (difference.row, difference.other)
        };
        text += &format!(
            "\n  {} leads {} by {:.2}",
            study.entrants.described(leader),
            study.entrants.described(follower),
            difference.overall.abs()
        );
    }
    text
}
