//! Which counts, answers and verdicts of a rerun agree with those of the first run.

use itertools::Itertools;
use serde::Serialize;
use skywander_query::text::counted;

use super::cells::{CellPair, Cells};
use super::experiment::{is_repeatable, outcomes_of, point_columns};
use super::values::compare_measure;
use crate::claims;
use crate::definition::Verdict;
use crate::results::Results;
use crate::status::Status;
use crate::task::{ColumnKind, Role};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Accord {
    Agrees,
    Differs,
    /// It differs, and depends on the machine's speed.
    Varies,
    NotRerun,
}

#[derive(Debug, Serialize)]
pub struct Agreement {
    pub experiment: String,
    /// Empty for a verdict, and for a whole experiment.
    pub variant: String,
    /// `counts`, `answers`, `statuses`, `verdict` or `cells`.
    pub what: &'static str,
    pub outcome: Accord,
    pub detail: String,
}

impl Accord {
    pub fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
            Self::Varies => "varies",
            Self::NotRerun => "not rerun",
        }
    }
}

impl Agreement {
    pub const NOT_ALLOWED: &str = "it is a program of the bundle";
    pub const LACKS_DATA: &str = "it needs the data file";

    pub(crate) fn not_rerun(experiment: &str, variant: &str, reason: &str) -> Self {
        Self {
            experiment: experiment.to_owned(),
            variant: variant.to_owned(),
            what: "cells",
            outcome: Accord::NotRerun,
            detail: reason.to_owned(),
        }
    }
}

type Item = (&'static str, Accord, String);

/// About the variants that `new` has.
pub fn agreement(old: &Results, new: &Results) -> Vec<Agreement> {
    let parameters = point_columns(old, new);
    let before = Cells::of(&old.rows, &parameters);
    let after = Cells::of(&new.rows, &parameters);
    let mut items = Vec::new();
    for variant in before
        .variants()
        .unique()
        .filter(|it| new.evidence.has_variant(it))
    {
        let shared = before.shared_with(&after, variant);
        let lost = before.not_in(&after, variant).len();
        let missing = (lost > 0).then(|| {
            let detail = format!("{}, for lack of their data", counted(lost, "cell"));
            ("cells", Accord::NotRerun, detail)
        });
        let own = itertools::chain!(
            missing,
            statuses(&shared),
            measures(old, &parameters, &shared)
        );
        items.extend(own.map(|item| (variant, item)));
    }
    items.extend(verdicts(old, new).map(|item| ("", item)));
    let agreement = |(variant, (what, outcome, detail)): (&str, Item)| Agreement {
        experiment: old.id().to_owned(),
        variant: variant.to_owned(),
        what,
        outcome,
        detail,
    };
    items.into_iter().map(agreement).collect()
}

fn statuses(shared: &[CellPair]) -> Vec<Item> {
    let change = |cell: &CellPair| (cell.old.status(), cell.new.status());
    let changes = shared
        .iter()
        .map(change)
        .filter(|(old, new)| old != new)
        .collect_vec();
    let item = |&(old, new): &(Status, Status)| {
        let accord = match new {
            _ if old.is_failure() || new.is_failure() => Accord::Differs,
            Status::Skipped => Accord::NotRerun,
            _ => Accord::Varies,
        };
        let cells = changes.iter().filter(|it| **it == (old, new)).count();
        (
            "statuses",
            accord,
            format!("{old} → {new} in {}", counted(cells, "cell")),
        )
    };
    let mut items = changes.iter().unique().map(item).collect_vec();
    if items.is_empty() && !shared.is_empty() && !shared.iter().any(CellPair::is_verified) {
        let detail = format!("{}, none of them verified", counted(shared.len(), "cell"));
        items.push(("statuses", Accord::Agrees, detail));
    }
    items
}

fn measures(old: &Results, parameters: &[&str], shared: &[CellPair]) -> Vec<Item> {
    let verified = shared.iter().filter(|cell| cell.is_verified());
    let (cells, timed): (Vec<_>, Vec<_>) = verified.partition(|cell| is_repeatable(cell, old));
    let mut items = Vec::new();
    if !timed.is_empty() {
        let detail = format!("{} with a budget of time", counted(timed.len(), "cell"));
        items.push(("answers", Accord::Varies, detail));
    }
    let columns = old.definition.task.columns(parameters.iter().copied());
    let has_values = |column: &str| {
        cells
            .iter()
            .any(|cell| cell.values(column).iter().any(|it| !it.old.is_empty()))
    };
    let outcomes = outcomes_of(old, parameters)
        .into_iter()
        .filter(|it| has_values(it.column));
    // A column that the task does not declare is a variant's own counter.
    let (counts, answers): (Vec<_>, Vec<_>) = outcomes.partition(|it| {
        matches!(
            columns.kind(it.column),
            None | Some(ColumnKind::Measure(Role::Cost))
        )
    });
    for (what, outcomes) in [("counts", counts), ("answers", answers)] {
        let changes = outcomes
            .iter()
            .filter_map(|it| compare_measure(it.column, it.role, &cells));
        let changes = changes
            .map(|it| (what, Accord::Differs, format!("{} {}", it.what, it.detail)))
            .collect_vec();
        if changes.is_empty() && !outcomes.is_empty() {
            let names = outcomes.iter().map(|it| it.column).join(", ");
            items.push((
                what,
                Accord::Agrees,
                format!("{names} in {}", counted(cells.len(), "cell")),
            ));
        }
        items.extend(changes);
    }
    items
}

fn verdicts(old: &Results, new: &Results) -> impl Iterator<Item = Item> {
    let has_time_budget = old
        .definition
        .task
        .traits
        .time_budget
        .is_some_and(|it| old.rows.table.find(it).is_some());
    let both = claims::judge(old).into_iter().zip(claims::judge(new));
    both.map(move |(before, now)| {
        let accord = match now.verdict {
            Verdict::NotRun => Accord::NotRerun,
            verdict if verdict == before.verdict => Accord::Agrees,
            _ if now.timed || has_time_budget || before.verdict == Verdict::NotRun => {
                Accord::Varies
            }
            _ => Accord::Differs,
        };
        ("verdict", accord, now.since(&before))
    })
}
