//! What it would take for one row to enter the skyline, or to leave it, in words.

use skywander_query::text::rounded;

use super::words::{cell, goal_table, spelt};
use crate::analysis::skyline::{Scale, Study, Threshold};

const MINUTES_PER_DAY: f64 = 24.0 * 60.0;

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

fn distance(amount: f64, scale: &Scale) -> String {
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
