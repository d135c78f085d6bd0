//! What it would take for one row to enter the skyline, or to leave it, in words.

use super::words::{cell, distance, goal_table, spelt};
use crate::analysis::skyline::{Study, Threshold};

/// `thresholds` has one for each goal.
pub fn in_words(study: &Study, row: usize, thresholds: &[Option<Threshold>]) -> String {
    let is_in_skyline = study.place(row).is_some();
    let (introduction, headings) = match is_in_skyline {
        true => (
            "With its other values unchanged, it stays until any one gets this bad:",
            ["now", "beaten past", "margin", "by"],
        ),
        false => (
            "With its other values unchanged, any one of these would put it there:",
            ["now", "must pass", "gap", "set by"],
        ),
    };
    let table = goal_table(study, headings.map(str::to_owned), |goal| {
        let now = cell(&study.entrants, row, goal);
        let [limit, distance, rival] = match thresholds[goal] {
            None => ["never", "", ""].map(str::to_owned),
            Some(it) if !is_in_skyline && !it.can_be_passed => [
                format!("nothing passes {}", it.value),
                String::new(),
                String::new(),
            ],
            Some(it) => [
                spelt(it.value, &study.entrants.columns[goal]),
                distance(it.distance, &study.entrants.columns[goal].scale),
                study.entrants.described(it.rival),
            ],
        };
        vec![now, limit, distance, rival]
    });
    format!("{introduction}\n\n{table}")
}
