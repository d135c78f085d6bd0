//! What `ranges` says to people.

use itertools::Itertools;

use crate::analysis::ranges::{Count, Cut, Domain, Search};
use crate::cli::output;
use skywander_core::ranges::{Front, RangeSummary};
use skywander_query::text::{counted, grouped, rounded};

/// The most points of a skyline in the table.
const SHOWN: usize = 4;

pub fn warnings<F: Front>(domain: &Domain<F>, search: &Search<F>, cut: &Cut<F>) -> Vec<String> {
    let (mut warnings, values) = (Vec::new(), counted(domain.skylines.len(), "value"));
    if let Count::Exactly(asked) = search.count
        && asked > cut.ranges.len()
    {
        let outcome = match search.min_values {
            1 => "so each gets its own range".to_owned(),
            least => format!(
                "which make {} of at least {}",
                counted(cut.ranges.len(), "range"),
                grouped(least)
            ),
        };
        warnings.push(format!(
            "-b is {asked}, but `{}` has only {values}, {outcome}",
            domain.by
        ));
    }
    if cut.distortion.without_area == domain.skylines.len() {
        warnings.push(
            "no row beats the reference point in every goal, so all cuts are equally good. \
             Leave out a goal that never changes, or move the point with --reference"
                .to_owned(),
        );
    }
    warnings
}

pub fn report<F: Front>(domain: &Domain<F>, search: &Search<F>, cut: &Cut<F>) -> String {
    let distortion = Some(cut.distortion.mean).filter(|mean| mean.is_finite());
    let chosen = match search.count {
        Count::Exactly(_) => String::new(),
        Count::Knee => " (the knee of the loss curve)".to_owned(),
        Count::Within { limit, .. } => {
            format!(" (the fewest within {}%)", rounded(100.0 * limit, 6))
        }
    };
    let mut notes = vec![
        if domain.goals.len() == 1 {
            "Rank 1 is the best."
        } else {
            "Rank 1 has the best trade-offs."
        }
        .to_owned(),
    ];
    if domain.every.is_some() {
        notes.push("A range stops just before its `until`.".to_owned());
    }
    if cut
        .ranges
        .iter()
        .any(|range| range.skyline.points().len() > SHOWN)
    {
        notes.push(format!(
            "Up to {SHOWN} of each skyline's points are shown, and --json has them all."
        ));
    }
    format!(
        "{}\n\n{}, {}, {}{chosen}. Loss {}{}.\n{}",
        table(domain, cut),
        counted(domain.rows, "row"),
        counted(
            domain.skylines.len(),
            if domain.every.is_some() {
                "bin"
            } else {
                "value"
            }
        ),
        counted(cut.ranges.len(), "range"),
        rounded(cut.loss, 6),
        distortion
            .map(|mean| format!(", distortion {}%", rounded(100.0 * mean, 3)))
            .unwrap_or_default(),
        notes.join(" ")
    )
}

fn table<F: Front>(domain: &Domain<F>, cut: &Cut<F>) -> String {
    let together = |parts: Vec<String>| {
        if parts.len() == 1 {
            parts.concat()
        } else {
            format!("({})", parts.join("; "))
        }
    };
    let trade_offs = |points: &[F::Point]| {
        let shown = (0..SHOWN)
            .map(|step| step * (points.len() - 1) / (SHOWN - 1))
            .dedup();
        shown
            .map(|at| {
                together(
                    domain
                        .in_user_units(points[at])
                        .iter()
                        .map(|value| rounded(*value, 5))
                        .collect(),
                )
            })
            .join(" ")
    };
    let row = |range: &RangeSummary<F>| {
        let points = range.skyline.points();
        let counts = [range.values.len(), cut.rank(range), points.len()].map(grouped);
        [
            &[domain.span(range)][..],
            &counts,
            &[rounded(range.loss, 4), trade_offs(points)],
        ]
        .concat()
    };
    let goals = together(
        domain
            .goals
            .iter()
            .map(|goal| goal.column.clone())
            .collect(),
    );
    let goals = format!(
        "{} {goals}",
        if domain.goals.len() == 1 {
            "best"
        } else {
            "trade-offs"
        }
    );
    output::table(
        &[
            domain.by.as_str(),
            "values",
            "rank",
            "skyline",
            "loss",
            &goals,
        ],
        cut.ranges.iter().map(row),
    )
}
