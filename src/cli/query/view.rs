//! A query's estimates for people.

use itertools::Itertools;
use skywander_query::join::{AggregateEstimate, Selection};
use skywander_query::sql::Selected;
use skywander_query::table::Value;
use skywander_query::text::{counted, grouped, printable, rounded, shortened};

use crate::analysis::query::{GroupRow, Snapshot, Stop, Target};
use crate::cli::output;

/// The most groups that a sentence names.
const MAX_NAMED: usize = 8;

/// What the table has beside the keys and the values.
struct Layout {
    /// Keys that are not selected come first.
    columns: Vec<Selected>,
    has_errors: bool,
    has_ranks: bool,
}

/// The table, with at most `max_groups` rows, and a few lines on the state of the query.
pub fn report(snapshot: &Snapshot, target: Target, max_groups: usize) -> String {
    let unselected = snapshot.columns.unselected_keys().map(Selected::Key);
    let is_uncertain = |group: &GroupRow| group.ranks.is_some_and(|[first, last]| first < last);
    let layout = Layout {
        columns: unselected
            .chain(snapshot.columns.selected.clone())
            .collect(),
        has_errors: snapshot.stopped != Some(Stop::Exact),
        has_ranks: snapshot.groups.iter().any(is_uncertain),
    };
    let shown = snapshot.groups.iter().take(max_groups);
    let mut text = output::table(&layout.header(snapshot), shown.map(|it| layout.row(it)));
    let hidden = snapshot.groups.len().saturating_sub(max_groups);
    if hidden > 0 {
        text += &format!("\n… and {} more", grouped(hidden));
    }
    text += &format!("\n\n{}", outcome(snapshot, target));
    match (&snapshot.exact_because, layout.has_errors) {
        (Some(reason), false) => text += &format!(", since {}", printable(reason)),
        (Some(reason), true) => {
            text += &format!(
                ". Only an exact answer is possible, since {}",
                printable(reason)
            )
        }
        (None, false) => {}
        (None, true) => {
            text += &format!(", at {} confidence", percent(target.confidence));
            if let Some(selection) = &snapshot.selection {
                text += &format!(".\n{}", border(snapshot, selection, target));
            }
        }
    }
    format!("{text}.\n{}", costs(snapshot))
}

impl Layout {
    fn header(&self, snapshot: &Snapshot) -> Vec<String> {
        let mut header = Vec::from_iter(self.has_ranks.then(|| "rank".to_owned()));
        let names = &snapshot.columns;
        let unselected = names.unselected_keys().map(|part| &names.key[part]);
        for (column, heading) in self.columns.iter().zip(unselected.chain(&names.headings)) {
            match column {
                Selected::Key(_) => header.push(heading.clone()),
                Selected::Output(_) => {
                    header.push(shortened(heading, 40));
                    header.extend(self.has_errors.then(|| "±".to_owned()));
                }
            }
        }
        if self.has_errors {
            header.extend(["walks", "hits"].map(str::to_owned));
        }
        header
    }

    fn row(&self, group: &GroupRow) -> Vec<String> {
        let ranks = || match group.ranks {
            Some([first, last]) if first < last => format!("{first}–{last}"),
            Some([only, _]) => only.to_string(),
            None => String::new(),
        };
        let labels = group.labels();
        let mut cells = Vec::from_iter(self.has_ranks.then(ranks));
        for &column in &self.columns {
            match column {
                Selected::Key(part) => cells.push(labels[part].clone()),
                Selected::Output(output) => {
                    cells.push(value(&group.aggregates[output]));
                    cells.extend(self.has_errors.then(|| error(&group.aggregates[output])));
                }
            }
        }
        if self.has_errors {
            cells.extend([group.walks, group.hits].map(grouped));
        }
        cells
    }
}

fn value(entry: &AggregateEstimate) -> String {
    match (entry.value(), entry.known.is_some()) {
        (Value::Null, true) => "NULL".to_owned(),
        (Value::Null, false) => "no estimate yet".to_owned(),
        (Value::Integer(integer), true) => grouped(integer),
        (Value::Number(number), true) => in_full(number),
        (estimate, false) => rounded(estimate.number(), 4),
        (other, true) => other.to_string(),
    }
}

fn error(entry: &AggregateEstimate) -> String {
    match entry.relative_error {
        Some(_) if entry.known.is_some() => "exact".to_owned(),
        Some(error) => format!("{}%", rounded(100.0 * error, 2)),
        None => String::new(),
    }
}

/// How sure it is which groups are in the result.
fn border(snapshot: &Snapshot, selection: &Selection, target: Target) -> String {
    let leaving = snapshot
        .groups
        .iter()
        .filter(|it| it.may_leave == Some(true));
    let doubts = [
        (leaving.map(GroupRow::label).collect(), "may leave"),
        (selection.entering_labels(), "may enter"),
    ];
    let doubts = doubts.iter().filter(|(labels, _)| !labels.is_empty());
    let doubts = doubts.map(|(labels, verb)| format!("{} {verb}", some_of(labels)));
    let doubts = doubts.format(", and ").to_string();
    match (selection.settled, doubts.is_empty()) {
        (true, true) if snapshot.unmet_groups > 0 => {
            "The list is settled among the groups that walks have met".to_owned()
        }
        (true, true) => "The list is settled: no other group belongs in it".to_owned(),
        (true, false) => format!(
            "The list is settled to within {}: {doubts}",
            percent(target.error)
        ),
        // Nothing else lets a run meet its target.
        (false, false) if snapshot.stopped == Some(Stop::Error) => {
            format!("The list is not settled, since a group that is off gets no walks: {doubts}")
        }
        (false, true) => "The list is not settled".to_owned(),
        (false, false) => format!("The list is not settled: {doubts}"),
    }
}

fn some_of(labels: &[String]) -> String {
    let named = labels.iter().take(MAX_NAMED);
    let mut named = named.map(|label| match label.as_str() {
        "" => "the one row".to_owned(),
        _ => printable(&shortened(label, 40)),
    });
    match labels.len().saturating_sub(MAX_NAMED) {
        0 => named.join("; "),
        more => format!("{} and {} more", named.join("; "), grouped(more)),
    }
}

/// With every digit of a short decimal. One that does not end gets 12, or up to 15 for its cents.
fn in_full(value: f64) -> String {
    let is_short = format!("{value:.14e}").parse() == Ok(value);
    let to_cents = (value.abs().log10() + 3.0).clamp(12.0, 15.0) as i32;
    rounded(value, if is_short { 15 } else { to_cents })
}

fn outcome(snapshot: &Snapshot, target: Target) -> String {
    let error = percent(target.error);
    match snapshot.stopped {
        None => "Running (Ctrl-C stops)".to_owned(),
        Some(Stop::Exact) => "Exact".to_owned(),
        Some(Stop::Error) if snapshot.groups.iter().any(|group| group.weight == 0.0) => {
            format!("Every group that is not off is within {error}")
        }
        Some(Stop::Error) => format!("Every estimate is within {error}"),
        Some(Stop::Walks) => "Stopped at the limit on walks".to_owned(),
        Some(Stop::Seconds) => "Stopped at the limit on time".to_owned(),
        Some(Stop::Interrupted) => "Interrupted".to_owned(),
    }
}

fn costs(snapshot: &Snapshot) -> String {
    format!(
        "{}: {}, {} read. Seconds: {} to load, {} to index, {} to answer.",
        snapshot.algorithm,
        counted(snapshot.walks as usize, "walk"),
        counted(snapshot.rows_read as usize, "row"),
        rounded(snapshot.seconds.load, 2),
        rounded(snapshot.seconds.index, 2),
        rounded(snapshot.seconds.sample, 2),
    )
}

fn percent(share: f64) -> String {
    format!("{}%", rounded(100.0 * share, 6))
}
