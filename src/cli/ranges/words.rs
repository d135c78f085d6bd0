//! What `ranges` says to people.

use itertools::Itertools;
use skywander_core::ranges::{Front, RangeSummary};
use skywander_query::text::{counted, grouped, printable, rounded, shortened};

use super::{Solved, timeline};
use crate::analysis::ranges::{Answer, Count, Timeline};
use crate::cli::output;

const MAX_ID_CHARS: usize = 60;
/// Enough for a price with its cents.
const GOAL_DIGITS: i32 = 8;

/// It lists up to `max_points` points of each range's skyline.
pub fn report<F: Front>(solved: &Solved<F>, max_points: usize) -> String {
    let all = &solved.all;
    let section = |answer: &Answer<F>, gap: &str| {
        let totals = totals(answer, solved.search.count);
        format!("{}{gap}{totals}", table(solved, answer, max_points))
    };
    let notes = notes(solved, max_points);
    if let Some(answer) = all.ungrouped() {
        return format!("{}\n{notes}", section(answer, "\n\n"));
    }
    let lanes = Timeline::of(all);
    let of_group = |(group, answer): &(usize, Answer<F>)| {
        let heading = format!("{}: {}", lanes.group_by, all.groups.label(*group));
        format!("{}\n{}\n\n", printable(&heading), section(answer, "\n"))
    };
    // The timeline comes last, where it stays on the screen.
    let sections: String = all.answers.iter().map(of_group).collect();
    format!("{sections}{}\n\n{notes}", timeline::in_text(&lanes))
}

fn totals<F: Front>(answer: &Answer<F>, count: Count) -> String {
    let Answer { domain, cut, .. } = answer;
    let unit = match domain.every {
        Some(_) => "bin",
        None => "value",
    };
    let how_chosen = match count {
        Count::Exactly(_) => String::new(),
        Count::Knee if answer.is_noise => " (the order shows no pattern)".to_owned(),
        Count::Knee => " (the knee of the loss curve)".to_owned(),
        Count::Within { limit, .. } => {
            format!(" (the fewest within {}%)", rounded(100.0 * limit, 6))
        }
    };
    let distortion = match cut.distortion.mean {
        mean if mean.is_finite() => format!(", distortion {}%", rounded(100.0 * mean, 3)),
        _ => String::new(),
    };
    let left_out = match cut.distortion.without_area {
        count if count == 0 || count == domain.skylines.len() => String::new(),
        count => format!(", which leaves out {} without area", counted(count, unit)),
    };
    format!(
        "{}, {}, {}{how_chosen}. Loss {}{distortion}{left_out}.",
        counted(domain.rows, "row"),
        counted(domain.skylines.len(), unit),
        counted(cut.ranges.len(), "range"),
        rounded(cut.loss, 6),
    )
}

/// How to read the tables.
fn notes<F: Front>(solved: &Solved<F>, max_points: usize) -> String {
    let all = &solved.all;
    let domain = &all.answers[0].1.domain;
    let best = match domain.goals.len() {
        1 => "is the best",
        _ => "has the best trade-offs",
    };
    let mut notes = vec![match all.ungrouped() {
        Some(_) => format!("Rank 1 {best}."),
        None => format!("Rank 1 {best} of its group.\n{}", timeline::NOTE),
    }];
    if domain.every.is_some() {
        notes.push("A range stops just before its `until`.".to_owned());
    }
    notes.push(
        "`available` counts the range's values that have a row at least as good as the one shown."
            .to_owned(),
    );
    let mut ranges = all.answers.iter().flat_map(|(_, it)| &it.cut.ranges);
    if ranges.any(|range| range.skyline.points().len() > max_points) {
        notes.push(format!(
            "Up to {max_points} of each skyline's points are shown, and `--points all` shows the rest."
        ));
    }
    notes.join("\n")
}

/// A line for each point that is shown. A range's own cells are on its first line.
fn table<F: Front>(solved: &Solved<F>, answer: &Answer<F>, max_points: usize) -> String {
    let domain = &answer.domain;
    let mut header = vec![domain.by.as_str(), "values", "rank", "skyline", "loss"];
    header.extend(domain.goals.iter().map(|goal| goal.column.as_str()));
    header.extend(["available", "first at", "row"]);
    header.extend(solved.ids.iter().map(|(name, _)| name.as_str()));

    let mut lines = Vec::new();
    for range in &answer.cut.ranges {
        let mut own_cells = [
            domain.span(range),
            grouped(range.values.len()),
            grouped(answer.cut.rank(range)),
            grouped(range.skyline.points().len()),
            rounded(range.loss, 4),
        ];
        for point_cells in points(solved, answer, range, max_points) {
            let line = own_cells.iter_mut().map(std::mem::take).chain(point_cells);
            lines.push(line.collect());
        }
    }
    output::table(&header, lines)
}

/// The cells of the first point, the last, and some that are evenly spaced between them.
fn points<F: Front>(
    solved: &Solved<F>,
    answer: &Answer<F>,
    range: &RangeSummary<F>,
    max_points: usize,
) -> Vec<Vec<String>> {
    let domain = &answer.domain;
    let points = range.skyline.points();
    let offers = domain.offers(range.values.clone(), &range.skyline);
    let cells = |index: usize| {
        let offer = offers[index];
        let goals = domain.in_user_units(points[index]);
        let mut cells = goals
            .iter()
            .map(|it| rounded(*it, GOAL_DIGITS))
            .collect_vec();
        cells.push(grouped(offer.available));
        cells.push(domain.value(offer.position).to_string());
        cells.push((offer.origin.row + 1).to_string());
        let id = solved
            .ids
            .iter()
            .map(|(_, ids)| ids.value(offer.origin.row));
        cells.extend(id.map(|id| shortened(&id.to_string(), MAX_ID_CHARS)));
        cells
    };
    let shown = max_points.min(points.len());
    (0..shown)
        .map(|step| cells(step * (points.len() - 1) / (shown - 1).max(1)))
        .collect()
}
