//! What changed between two results of one experiment.

use itertools::Itertools;
use skywander_query::text::counted;

use super::cells::{CellPair, Cells};
use super::comparison::{Comparison, Finding, NotCompared, Standard, Timing};
use super::coverage::{lacks_all_data, never_ran, troubles, why_not_compared};
use super::setups::{Setup, has_lone_seeds, setups};
use super::times::{CellTimes, Ratio};
use super::values::compare_measure;
use crate::claims;
use crate::definition::Verdict;
use crate::results::Results;
use crate::statistics::median;
use crate::status::Status;
use crate::task::{ColumnKind, Role, is_timed_counter, own_column};

pub fn compare_experiment(
    old: &Results,
    new: &Results,
    standard: Standard,
    comparison: &mut Comparison,
) {
    // With several seeds on a side, cells are paired by their seeds.
    let same_inputs = !has_lone_seeds(&old.provenance, &new.provenance)
        && old.provenance.has_data(&new.provenance.data);
    let mut pair = Pair {
        old,
        new,
        same_inputs,
        standard,
        comparison,
    };
    pair.compare_setups();
    pair.compare_cells();
    pair.compare_verdicts();
}

struct Pair<'a> {
    old: &'a Results,
    new: &'a Results,
    /// Without that, answers and counts are not compared.
    same_inputs: bool,
    standard: Standard,
    comparison: &'a mut Comparison,
}

/// A measure that is the same in every run of one seed.
pub(super) struct Outcome<'a> {
    pub column: &'a str,
    pub role: Role,
}

impl<'a> Pair<'a> {
    fn compare_setups(&mut self) {
        for Setup {
            what,
            old,
            new,
            consequence,
        } in setups(&self.old.provenance, &self.new.provenance, self.standard)
        {
            if old == new {
                continue;
            }
            self.comparison.warnings.push(format!(
                "the {what} differ ({old} against {new}), so {consequence}"
            ));
            if self.standard == Standard::Gate {
                self.add("", Finding::neutral(what, format!("{old} → {new}")));
            }
        }
    }

    fn compare_cells(&mut self) {
        let parameters = point_columns(self.old, self.new);
        let outcomes = self.shared_outcomes(&parameters);
        let before = Cells::of(&self.old.rows, &parameters);
        let after = Cells::of(&self.new.rows, &parameters);

        let mut ratios = Vec::new();
        let mut has_verified_cells = false;
        let listed = self.new.definition.variant_names();
        for variant in before
            .variants()
            .chain(after.variants())
            .chain(listed)
            .unique()
        {
            let shared = before.shared_with(&after, variant);
            self.list_lone_cells(variant, &before, &after);
            if let Some(reason) = why_not_compared(variant, &before, &after, &shared) {
                self.leave_out(variant, reason);
            }
            if self.standard == Standard::Gate
                && let Some(finding) = never_ran(variant, self.new, &after)
            {
                self.add(variant, finding);
            }
            self.compare_statuses(variant, &shared);
            let verified = shared
                .iter()
                .filter(|cell| cell.is_verified())
                .collect_vec();
            has_verified_cells |= !verified.is_empty();
            self.compare_repetitions(variant, &verified);
            self.compare_outcomes(variant, &outcomes, &verified);
            ratios.extend(self.time_ratio(variant, &verified).map(|it| (variant, it)));
        }
        if self.standard == Standard::Gate && !has_verified_cells && !lacks_all_data(self.new) {
            let detail = "no cell is verified in both runs".to_owned();
            self.add("", Finding::neutral("cells", detail));
        }
        self.judge_times(ratios);
    }

    fn list_lone_cells(&mut self, variant: &str, before: &Cells, after: &Cells) {
        let only_in = |side, cells: usize| format!("{} only in {side}", counted(cells, "cell"));
        let lost = before.not_in(after, variant).len();
        if lost > 0 {
            self.add(variant, Finding::neutral("cells", only_in("OLD", lost)));
        }
        let gained = after.not_in(before, variant);
        if !gained.is_empty() {
            let mut detail = only_in("NEW", gained.len());
            let is_failure = gained.iter().any(|cell| cell.status().is_failure());
            if is_failure {
                detail += &format!(", with the status {}", troubles(gained.into_iter()));
            }
            self.add(
                variant,
                Finding::neutral("cells", detail).worse_if(is_failure),
            );
        }
    }

    /// Answers are compared over the repetitions that both runs have.
    fn compare_repetitions(&mut self, variant: &str, verified: &[&CellPair]) {
        let counts = verified
            .iter()
            .map(|cell| (cell.old.repetitions(), cell.new.repetitions()));
        let changed = counts.filter(|(old, new)| old != new).collect_vec();
        if let Some((old, new)) = changed.first() {
            let cells = counted(changed.len(), "cell");
            let detail = format!("changed in {cells}, such as {old} → {new}");
            self.add(variant, Finding::neutral("repetitions", detail));
        }
    }

    /// Also notes the cells that should have times, and lack them.
    fn time_ratio(&mut self, variant: &str, verified: &[&CellPair]) -> Option<Ratio> {
        if !self.new.definition.is_timed() || self.standard == Standard::Gate {
            return None;
        }
        let times = |cell: &&CellPair| CellTimes {
            old: cell.old.seconds(),
            new: cell.new.seconds(),
        };
        let ratio = Ratio::of(&verified.iter().map(times).collect_vec());
        let untimed = verified.len() - ratio.as_ref().map_or(0, |ratio| ratio.cells);
        if untimed > 0 {
            let cells = counted(untimed, "cell");
            self.leave_out(variant, format!("one run has no times for {cells}"));
        }
        ratio
    }

    /// Those that both runs have. Each that only one has is a change.
    fn shared_outcomes(&mut self, parameters: &[&str]) -> Vec<Outcome<'a>> {
        let in_old = outcomes_of(self.old, parameters);
        let in_new = outcomes_of(self.new, parameters);
        let is_in = |side: &[Outcome], outcome: &Outcome| {
            side.iter().any(|other| other.column == outcome.column)
        };
        let added = in_new.iter().filter(|outcome| !is_in(&in_old, outcome));
        let removed = in_old.iter().filter(|outcome| !is_in(&in_new, outcome));
        for outcome in added.chain(removed) {
            self.add(
                "",
                Finding::neutral(outcome.column, "only one side has this column".to_owned()),
            );
        }
        in_new
            .into_iter()
            .filter(|outcome| is_in(&in_old, outcome))
            .collect()
    }

    fn compare_statuses(&mut self, variant: &str, shared: &[CellPair]) {
        let changed = shared
            .iter()
            .filter(|cell| cell.old.status() != cell.new.status());
        let by_change = changed.into_group_map_by(|cell| (cell.old.status(), cell.new.status()));
        // A cell that was near the time limit may pass it by chance.
        let was_quick = |cell: &&CellPair| {
            cell.old
                .seconds()
                .iter()
                .any(|seconds| *seconds < self.new.provenance.timeout / 2.0)
        };
        let mut findings = Vec::new();
        for ((from, to), cells) in by_change
            .into_iter()
            .sorted_by_key(|((from, to), _)| (from.name(), to.name()))
        {
            let is_worse = match to {
                Status::Wrong | Status::Failed => true,
                Status::Memory => from == Status::Ok,
                Status::Timeout => cells.iter().any(was_quick),
                Status::Ok | Status::Skipped => false,
            };
            let detail = format!(
                "{from} → {to} in {}, such as {}",
                counted(cells.len(), "cell"),
                cells[0].old.point
            );
            findings.push(Finding::neutral(own_column::STATUS, detail).worse_if(is_worse));
        }
        for finding in findings {
            self.add(variant, finding);
        }
    }

    fn compare_outcomes(&mut self, variant: &str, outcomes: &[Outcome], verified: &[&CellPair]) {
        if !self.same_inputs {
            return;
        }
        let all = verified.len();
        let verified = &verified
            .iter()
            .copied()
            .filter(|cell| is_repeatable(cell, self.new))
            .collect_vec();
        if verified.len() < all {
            let cells = counted(all - verified.len(), "cell");
            self.leave_out(
                variant,
                format!("a budget of time decides the answers of {cells}"),
            );
        }
        self.comparison.compared_cells += verified.len();
        for outcome in outcomes {
            if let Some(finding) = compare_measure(outcome.column, outcome.role, verified) {
                self.add(variant, finding);
            }
        }
    }

    /// Each variant's ratio is judged against the usual one of the others.
    fn judge_times(&mut self, ratios: Vec<(&str, Ratio)>) {
        let Standard::Threshold(threshold) = self.standard else {
            return;
        };
        let all = ratios.iter().map(|(_, ratio)| ratio.ratio).collect_vec();
        for (position, (variant, ratio)) in ratios.into_iter().enumerate() {
            let mut others = all.clone();
            others.remove(position);
            others.retain(|ratio| ratio.is_normal());
            let usual = (!others.is_empty()).then(|| median(&others));
            self.comparison.times.push(Timing {
                experiment: self.new.id().to_owned(),
                variant: variant.to_owned(),
                regression: ratio.is_slower(threshold, usual),
                improvement: ratio.is_faster(threshold, usual),
                ratio,
            });
        }
    }

    fn compare_verdicts(&mut self) {
        let is_comparable =
            self.same_inputs && self.old.provenance.profile == self.new.provenance.profile;
        let earlier = claims::judge(self.old);
        let later = claims::judge(self.new);
        for (side, own, other) in [("OLD", &earlier, &later), ("NEW", &later, &earlier)] {
            for lone in own {
                if other.iter().all(|it| it.claim != lone.claim) {
                    let detail = format!("only in {side}: {}", lone.claim);
                    self.add("", Finding::neutral("verdict", detail));
                }
            }
        }
        for now in later {
            // A verdict on times can flip by noise, and the times are judged on their own.
            if now.timed && self.standard == Standard::Gate {
                continue;
            }
            let Some(before) = earlier
                .iter()
                .find(|before| before.claim == now.claim && before.verdict != now.verdict)
            else {
                continue;
            };
            let is_lost = before.verdict == Verdict::Reproduced && now.verdict == Verdict::Differs;
            self.add(
                "",
                Finding::neutral("verdict", now.since(before))
                    .worse_if(is_lost && is_comparable && !now.timed),
            );
        }
    }

    fn leave_out(&mut self, variant: &str, reason: String) {
        self.comparison.not_compared.push(NotCompared {
            experiment: self.new.id().to_owned(),
            variant: variant.to_owned(),
            reason,
        });
    }

    fn add(&mut self, variant: &str, finding: Finding) {
        self.comparison
            .changes
            .push(finding.into_change(self.new.id(), variant, self.standard));
    }
}

pub(super) fn point_columns<'a>(old: &'a Results, new: &'a Results) -> Vec<&'a str> {
    let all = old
        .provenance
        .parameters
        .iter()
        .chain(&new.provenance.parameters);
    all.map(String::as_str).unique().collect()
}

/// Whether one seed gives the cell one answer.
pub(super) fn is_repeatable(cell: &CellPair, results: &Results) -> bool {
    !results
        .definition
        .task
        .traits
        .time_budget
        .is_some_and(|budget| cell.old.has(budget))
}

/// A column that the task does not declare counts as a part of the answer.
pub(super) fn outcomes_of<'a>(results: &'a Results, parameters: &[&str]) -> Vec<Outcome<'a>> {
    let columns = results.definition.task.columns(parameters.iter().copied());
    let outcome = |column: &'a String| match columns.kind(column) {
        None if column.starts_with(own_column::PARAM_PREFIX) || is_timed_counter(column) => None,
        None => Some(Outcome {
            column,
            role: Role::Answer,
        }),
        Some(ColumnKind::Measure(role)) if role != Role::Time => Some(Outcome { column, role }),
        Some(_) => None,
    };
    results
        .rows
        .table
        .names
        .iter()
        .filter_map(outcome)
        .collect()
}
