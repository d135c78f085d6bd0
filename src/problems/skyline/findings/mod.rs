//! The rows of a case study's results. A *place* is an index into the study's skyline.

mod views;

use std::cmp::Reverse;

use itertools::Itertools;
use serde::Serialize;
use skywander_harness::measures;
use skywander_harness::task::TaskError;

pub use self::views::{of_attributes, of_overlaps};
use crate::analysis::skyline::Study;

// The values of `view` that charts look for.
pub const TABLE_VIEW: &str = "table";
pub const ATTRIBUTE_VIEW: &str = "attribute";
pub const POINT_VIEW: &str = "point";
pub const RANK_VIEW: &str = "rank";
pub const OVERLAP_VIEW: &str = "overlap";

measures! {
    /// Each view fills its own columns. A list is written as JSON.
    #[derive(Clone, Default)]
    pub struct Finding {
        /// What the row is about: table, attribute, point, subspace, rank, pair, difference or overlap.
        #[measure(Answer)]
        view: &'static str,
        #[measure(Input)]
        rows: Option<usize>,
        #[measure(Input, "rows")]
        skyline_size: Option<usize>,
        #[measure(Answer, "rows")]
        shown: Option<usize>,
        #[measure(Input)]
        attributes: Option<String>,
        #[measure(Answer)]
        id: Option<String>,
        #[measure(Answer, "rows")]
        dominates: Option<usize>,
        /// Among the shown rows, by `dominates`.
        #[measure(Answer)]
        standing: Option<usize>,
        /// How many are decisive.
        #[measure(Answer)]
        subspaces: Option<usize>,
        /// 1 if it is in the skyline of the point's `subspace`, and else 0.
        #[measure(Answer)]
        in_subspace: Option<u8>,
        /// The sum of its standardised values.
        #[measure(Answer)]
        overall: Option<f64>,
        #[measure(Answer)]
        x: Option<f64>,
        #[measure(Answer)]
        y: Option<f64>,
        /// For each goal, from 0 for the skyline's worst value to 100 for its best.
        #[measure(Answer)]
        glyph: Option<String>,
        /// The goals of one decisive subspace.
        #[measure(Answer)]
        decisive: Option<String>,
        #[measure(Answer, "goals")]
        size: Option<usize>,
        #[measure(Answer)]
        attribute: Option<String>,
        #[measure(Answer)]
        rank: Option<usize>,
        #[measure(Answer)]
        other: Option<String>,
        #[measure(Answer, "standard deviations")]
        difference: Option<f64>,
        /// Dominated by both rows.
        #[measure(Answer, "rows")]
        shared: Option<usize>,
        /// Dominated by `id`, and not by `other`.
        #[measure(Answer, "rows")]
        exclusive: Option<usize>,
        /// Those of `exclusive` that are better than `other` on the attribute.
        #[measure(Answer, "rows")]
        exclusive_ahead: Option<usize>,
        /// Its place among the compared rows, from 1.
        #[measure(Answer)]
        compared: Option<usize>,
        /// Those on which no shown row is better.
        #[measure(Answer, "goals")]
        firsts: Option<usize>,
        /// The shown rows that lead it in the sum of all goals but some one: those with a bar
        /// above the baseline in its row of the Tabular view.
        #[measure(Answer, "rows")]
        above_baseline: Option<usize>,
        /// For each goal, in standard deviations of the skyline. More is better.
        #[measure(Answer)]
        standardised: Option<String>,
        /// Of the attribute, over all rows.
        #[measure(Input)]
        worst: Option<f64>,
        #[measure(Input)]
        best: Option<f64>,
        /// How many rows fall in each of some equal bins, from `worst` to `best`.
        #[measure(Input)]
        density: Option<String>,
        /// The skyline's worst value, from 0 for `worst` to 1 for `best`.
        #[measure(Answer)]
        skyline_start: Option<f64>,
        /// The ids of two or more compared rows.
        #[measure(Answer)]
        members: Option<String>,
        /// Dominated by `id`, and by no other of the `members`.
        #[measure(Answer, "rows")]
        alone: Option<usize>,
        /// Dominated by one of the `members` or more.
        #[measure(Answer, "rows")]
        by_any: Option<usize>,
    }
}

impl Finding {
    pub fn is_of_compared_row(&self) -> bool {
        self.compared.is_some()
    }
}

pub fn of_table(study: &Study) -> Finding {
    Finding {
        view: TABLE_VIEW,
        rows: Some(study.rows.len()),
        skyline_size: Some(study.skyline.len()),
        shown: Some(study.shown_places().len()),
        attributes: Some(list(study.goals().iter().map(|goal| &goal.column))),
        ..Finding::default()
    }
}

/// Each skyline row that is shown, by falling score. `positions` has one for each place.
pub fn of_shown_rows(
    study: &Study,
    positions: &[[f64; 2]],
    compared: &[usize],
    subspace_skyline: Option<&[usize]>,
) -> Vec<Finding> {
    let scores = study.scores();
    let standardised = study.standardised();
    let mut shown = study.shown_places();
    shown.sort_by_key(|&place| Reverse(scores[place]));
    let spans = (0..study.goals().len())
        .map(|goal| Span::of(study, goal))
        .collect_vec();
    let finding = |&place: &usize| {
        let row = study.skyline[place];
        let values = standardised.point(place);
        let sectors = values
            .iter()
            .zip(&spans)
            .map(|(value, span)| span.percent(*value));
        let [x, y] = positions[place];
        let position = compared.iter().position(|&other| other == place);
        Finding {
            view: POINT_VIEW,
            compared: position.map(|position| position + 1),
            firsts: position.map(|_| firsts(study, place, &shown)),
            above_baseline: position.map(|_| above_baseline(study, place, &shown)),
            standardised: Some(list(values.iter().copied().map(rounded))),
            id: Some(study.entrants.id(row).to_string()),
            dominates: Some(scores[place]),
            standing: Some(1 + shown.partition_point(|&other| scores[other] > scores[place])),
            subspaces: study.decisive(place).ok().map(|subspaces| subspaces.len()),
            in_subspace: subspace_skyline.map(|rows| u8::from(rows.contains(&row))),
            overall: Some(rounded(values.iter().sum())),
            x: Some(rounded(x)),
            y: Some(rounded(y)),
            glyph: Some(list(sectors)),
            ..Finding::default()
        }
    };
    shown.iter().map(finding).collect()
}

fn firsts(study: &Study, place: usize, shown: &[usize]) -> usize {
    let lead = |other, goal| study.standardised().difference(place, other, goal);
    let is_first = |&goal: &usize| shown.iter().all(|&other| lead(other, goal) <= 0.0);
    (0..study.goals().len()).filter(is_first).count()
}

fn above_baseline(study: &Study, place: usize, shown: &[usize]) -> usize {
    let bar = |other, goal| study.standardised().overall(place, other, Some(goal));
    let is_above = |&&other: &&usize| (0..study.goals().len()).any(|goal| bar(other, goal) > 0.0);
    shown.iter().filter(is_above).count()
}

/// A compared row's decisive subspaces, and its rank in the skyline on each goal.
pub fn of_compared_row(study: &Study, place: usize) -> Vec<Finding> {
    let about_row = |view| Finding {
        view,
        id: Some(study.entrants.id(study.skyline[place]).to_string()),
        ..Finding::default()
    };
    let mut findings = Vec::new();
    for subspace in study.decisive(place).unwrap_or_default() {
        let names = study.goal_names(subspace).collect_vec();
        findings.push(Finding {
            size: Some(names.len()),
            decisive: Some(list(names)),
            ..about_row("subspace")
        });
    }
    for (index, goal) in study.goals().iter().enumerate() {
        findings.push(Finding {
            attribute: Some(goal.column.clone()),
            rank: Some(study.ranks(index)[place]),
            ..about_row(RANK_VIEW)
        });
    }
    findings
}

/// One compared row against another: the rows that they dominate, and their difference on each goal.
pub fn of_pair(study: &Study, place: usize, other_place: usize) -> Result<Vec<Finding>, TaskError> {
    /// A bit for each of the two rows.
    const BOTH: u8 = 0b11;
    let row = study.skyline[place];
    let other_row = study.skyline[other_place];
    let domination = study.domination(&[row, other_row])?;
    let exclusive = domination.exclusive(0, BOTH.into());
    let about_pair = |view, difference| Finding {
        view,
        id: Some(study.entrants.id(row).to_string()),
        other: Some(study.entrants.id(other_row).to_string()),
        difference: Some(rounded(difference)),
        ..Finding::default()
    };
    let standardised = study.standardised();
    let mut findings = vec![Finding {
        shared: Some(domination.shared(BOTH.into()).len()),
        exclusive: Some(exclusive.len()),
        ..about_pair("pair", standardised.overall(place, other_place, None))
    }];
    for (index, goal) in study.goals().iter().enumerate() {
        let cost = |row: usize| goal.turned(study.value(row, index));
        let ahead = exclusive.iter().filter(|&&row| cost(row) < cost(other_row));
        findings.push(Finding {
            attribute: Some(goal.column.clone()),
            exclusive_ahead: Some(ahead.count()),
            ..about_pair(
                "difference",
                standardised.difference(place, other_place, index),
            )
        });
    }
    Ok(findings)
}

/// Of one goal's standardised values in the skyline, whose mean is 0.
struct Span {
    worst: f64,
    best: f64,
}

impl Span {
    fn of(study: &Study, goal: usize) -> Self {
        let values =
            || (0..study.skyline.len()).map(|place| study.standardised().point(place)[goal]);
        Self {
            worst: values().fold(0.0, f64::min),
            best: values().fold(0.0, f64::max),
        }
    }

    fn percent(&self, value: f64) -> u8 {
        if self.best > self.worst {
            (100.0 * (value - self.worst) / (self.best - self.worst)).round() as u8
        } else {
            100
        }
    }
}

/// To three decimals. Adding 0 turns -0 into 0.
fn rounded(value: f64) -> f64 {
    (value * 1e3).round() / 1e3 + 0.0
}

fn list(items: impl IntoIterator<Item = impl Serialize>) -> String {
    serde_json::json!(items.into_iter().collect_vec()).to_string()
}
