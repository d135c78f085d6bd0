//! What changed between two results of one experiment.

use itertools::Itertools;

use super::cells::{Cell, Cells};
use super::times::Ratio;
use super::{Change, Comparison, Standard, Timing};
use crate::harness::claims::{self, Verdict};
use crate::harness::results::{Provenance, Results, varies_between_runs};
use crate::harness::statistics::median;
use skywander_query::text::{counted, rounded, shortened};

/// Columns in which more is worse.
const COSTS: &[&str] = &[
    "loss",
    "merges",
    "splits",
    "walks",
    "rows_read",
    "dominance_tests",
];

/// The share by which their total may grow. They have no noise, so it is far below the threshold for times.
const COST_GROWTH: f64 = 0.1;

/// One experiment's part of a comparison.
pub struct Pair<'a> {
    pub id: &'a str,
    pub standard: Standard,
    pub comparison: &'a mut Comparison,
}

impl Pair<'_> {
    pub fn compare(&mut self, old: &Results, new: &Results) {
        self.warn(&old.provenance, &new.provenance);
        let parameters = old
            .provenance
            .parameters
            .iter()
            .chain(&new.provenance.parameters)
            .unique()
            .collect_vec();
        let (before, after) = (Cells::of(old, &parameters), Cells::of(new, &parameters));
        let is_outcome = |name: &&String| {
            !varies_between_runs(name)
                && !parameters.contains(name)
                && !["variant", "repetition", "status", "host", "note"].contains(&name.as_str())
        };
        let (columns, added): (Vec<_>, Vec<_>) = new
            .table
            .names
            .iter()
            .filter(is_outcome)
            .partition(|name| old.table.names.contains(name));
        for column in added.into_iter().chain(
            old.table
                .names
                .iter()
                .filter(is_outcome)
                .filter(|name| !new.table.names.contains(name)),
        ) {
            self.note(
                "",
                column,
                "only one side has this column".to_owned(),
                false,
            );
        }
        let same_inputs = old.provenance.seed == new.provenance.seed
            && old.provenance.data.iter().all(|(file, sum)| {
                new.provenance
                    .data
                    .get(file)
                    .is_none_or(|other| other == sum)
            });

        let mut ratios = Vec::new();
        for variant in before.variants().chain(after.variants()).unique() {
            let shared = before
                .of_variant(variant)
                .filter_map(|cell| Some((cell, after.twin(cell)?)))
                .collect_vec();
            for (side, cells) in [("OLD", &before), ("NEW", &after)] {
                let alone = cells.of_variant(variant).count() - shared.len();
                if alone > 0 {
                    self.note(
                        variant,
                        "cells",
                        format!("{} only in {side}", counted(alone, "cell")),
                        false,
                    );
                }
            }
            self.statuses(variant, &shared, new.provenance.timeout);
            let verified = shared
                .into_iter()
                .filter(|(old, new)| old.status() == "ok" && new.status() == "ok")
                .collect_vec();
            if same_inputs {
                columns
                    .iter()
                    .for_each(|column| self.column(variant, column, &verified));
            }
            if new.definition.timed {
                let times = verified
                    .iter()
                    .map(|(old, new)| (old.seconds(), new.seconds()))
                    .collect_vec();
                ratios.extend(Ratio::of(&times).map(|ratio| (variant, ratio)));
            }
        }
        self.times(ratios);
        self.verdicts(old, new, same_inputs);
    }

    fn warn(&mut self, old: &Provenance, new: &Provenance) {
        let mut differences = vec![
            (
                "profiles",
                old.profile.to_string(),
                new.profile.to_string(),
                "only the points that both have are compared",
            ),
            (
                "seeds",
                old.seed.to_string(),
                new.seed.to_string(),
                "answers and counts are not compared",
            ),
        ];
        differences.extend(old.data.iter().filter_map(|(file, sum)| {
            Some((
                "data files",
                format!("{file} {sum:.8}"),
                format!("{file} {:.8}", new.data.get(file)?),
                "answers and counts are not compared",
            ))
        }));
        if matches!(self.standard, Standard::Threshold(_)) {
            let machine =
                |side: &Provenance| format!("{}, {}", side.cpu, counted(side.threads, "thread"));
            differences.push((
                "machines",
                machine(old),
                machine(new),
                "times may differ for that reason",
            ));
        }
        for (what, old, new, effect) in differences
            .into_iter()
            .filter(|(_, old, new, _)| old != new)
        {
            self.comparison.warnings.push(format!(
                "the {what} differ ({old} against {new}), so {effect}"
            ));
            if matches!(self.standard, Standard::Gate) {
                self.note("", what, format!("{old} → {new}"), true);
            }
        }
    }

    fn statuses(&mut self, variant: &str, shared: &[(&Cell, &Cell)], timeout: f64) {
        let changed = shared
            .iter()
            .filter(|(old, new)| old.status() != new.status());
        for ((from, to), cells) in changed
            .into_group_map_by(|(old, new)| (old.status(), new.status()))
            .into_iter()
            .sorted_by(|a, b| a.0.cmp(&b.0))
        {
            let worse = match to.as_str() {
                "wrong" | "failed" => true,
                "memory" => from == "ok",
                // A cell that was near the limit may pass it by chance.
                "timeout" => cells
                    .iter()
                    .any(|(old, _)| old.seconds().iter().any(|seconds| *seconds < timeout / 2.0)),
                _ => false,
            };
            self.note(
                variant,
                "status",
                format!(
                    "{from} → {to} in {}, such as {}",
                    counted(cells.len(), "cell"),
                    cells[0].0.point
                ),
                worse,
            );
        }
    }

    fn column(&mut self, variant: &str, column: &str, verified: &[(&Cell, &Cell)]) {
        let values = verified
            .iter()
            .map(|(old, new)| (&old.point, old.paired_values(new, column)))
            .collect_vec();
        let first_change = |(point, pairs): &(&String, Vec<(String, String)>)| {
            let (old, new) = pairs.iter().find(|(old, new)| !same_value(old, new))?;
            Some(format!(
                "{} → {} at {point}",
                shortened(old, 30),
                shortened(new, 30)
            ))
        };
        let changes = values.iter().filter_map(first_change).collect_vec();
        let Some(example) = changes.first() else {
            return;
        };
        let mut detail = format!(
            "changed in {} of {}, such as {example}",
            changes.len(),
            counted(verified.len(), "cell")
        );
        let mut worse = false;
        if COSTS.contains(&column) {
            let numbers = values
                .iter()
                .flat_map(|(_, pairs)| pairs)
                .filter_map(|(old, new)| old.parse::<f64>().ok().zip(new.parse::<f64>().ok()));
            let (old, new) =
                numbers.fold((0.0, 0.0), |sums, (old, new)| (sums.0 + old, sums.1 + new));
            detail += &format!(
                ". The total went from {} to {}",
                rounded(old, 4),
                rounded(new, 4)
            );
            worse = new > old * (1.0 + COST_GROWTH);
        }
        self.note(variant, column, detail, worse);
    }

    fn times(&mut self, ratios: Vec<(&str, Ratio)>) {
        let Standard::Threshold(threshold) = self.standard else {
            return;
        };
        let all = ratios.iter().map(|(_, ratio)| ratio.ratio).collect_vec();
        for (at, (variant, ratio)) in ratios.into_iter().enumerate() {
            let others = (all.len() > 1).then(|| median(&[&all[..at], &all[at + 1..]].concat()));
            let (regression, improvement) = (
                ratio.is_slower(threshold, others),
                ratio.is_faster(threshold, others),
            );
            let (experiment, variant) = (self.id.to_owned(), variant.to_owned());
            self.comparison.times.push(Timing {
                experiment,
                variant,
                ratio,
                regression,
                improvement,
            });
        }
    }

    fn verdicts(&mut self, old: &Results, new: &Results, same_inputs: bool) {
        let comparable = same_inputs && old.provenance.profile == new.provenance.profile;
        let earlier = claims::judge(old);
        for now in claims::judge(new) {
            let Some(before) = earlier
                .iter()
                .find(|before| before.claim == now.claim && before.verdict != now.verdict)
            else {
                continue;
            };
            // A verdict on times can flip by noise, and the times are judged on their own.
            if !(now.timed && matches!(self.standard, Standard::Gate)) {
                let worse = comparable
                    && !now.timed
                    && (before.verdict, now.verdict) == (Verdict::Reproduced, Verdict::Differs);
                self.note(
                    "",
                    "verdict",
                    format!(
                        "{} → {}: {}",
                        before.verdict.name(),
                        now.verdict.name(),
                        now.claim
                    ),
                    worse,
                );
            }
        }
    }

    pub fn note(&mut self, variant: &str, what: &str, detail: String, worse: bool) {
        let regression = worse || matches!(self.standard, Standard::Gate);
        self.comparison.changes.push(Change {
            experiment: self.id.to_owned(),
            variant: variant.to_owned(),
            what: what.to_owned(),
            detail,
            regression,
        });
    }
}

/// The last digits of a sum depend on the processor's vector width.
fn same_value(old: &str, new: &str) -> bool {
    let close = |(old, new): (f64, f64)| (old - new).abs() <= 1e-9 * old.abs().max(new.abs());
    let is_count = old.parse::<i64>().is_ok() && new.parse::<i64>().is_ok();
    old == new || (!is_count && old.parse().ok().zip(new.parse().ok()).is_some_and(close))
}
