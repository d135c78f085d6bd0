//! Works out a claim's measure in each of its cases, and tests it.

use std::collections::BTreeSet;

use itertools::Itertools;
use skywander_query::table::TableError;
use skywander_query::text::counted;

use super::cases::cases;
use super::judgement::{Bound, Judgement, Measured};
use super::missing::MissingCell;
use super::scorecard::Standing;
use super::wording::{
    citation, missing_in_words, test_in_words, undefined_in_words, values_in_words,
};
use crate::definition::{Across, Claim, Profile, Source, Verdict};
use crate::results::Results;
use crate::statistics::{geometric_mean, median};
use crate::summaries::{self, Evaluation, Evidence, Interval, SummaryError};
use crate::task::own_column::VARIANT;

/// Why a claim was not even worked out.
#[derive(Debug, thiserror::Error)]
enum NotRun {
    #[error("The smoke profile is too small to time.")]
    TooSmallToTime,
    #[error("It needs the data set `{0}`.")]
    MissingData(String),
    #[error(
        "It names {}, of which the experiment has no cell.",
        .0.iter().map(|name| format!("`{name}`")).join(" and ")
    )]
    MissingVariants(Vec<String>),
    #[error(transparent)]
    Column(#[from] TableError),
    #[error(transparent)]
    Summary(#[from] SummaryError),
}

/// What the results say of a claim's cases.
#[derive(Default)]
struct Findings {
    /// Of the cases that are decided.
    values: Vec<Measured>,
    /// Whether one of those fails the test.
    is_refuted: bool,
    /// The repetitions for want of which other cases are open.
    missing: BTreeSet<usize>,
    /// The cases that lack nothing, and whose measure is no number all the same.
    undefined: Vec<String>,
    /// The cases that the claim's conditions exclude.
    unselected: Vec<String>,
}

pub fn judge(results: &Results) -> Vec<Judgement> {
    results
        .definition
        .claims()
        .iter()
        .map(|claim| judge_claim(claim, results))
        .collect()
}

fn judge_claim(claim: &Claim, results: &Results) -> Judgement {
    let is_smoke = results.provenance.profile == Profile::Smoke;
    let timed = claim.is_timed(&results.definition.columns());
    let examined = if timed && is_smoke {
        Err(NotRun::TooSmallToTime)
    } else {
        examine(claim, results)
    };
    let missing = match &examined {
        Ok(findings) => MissingCell::all(&results.evidence, &findings.missing),
        Err(NotRun::MissingVariants(names)) => {
            let names = names.iter().cloned();
            names.map(MissingCell::whole_variant).collect()
        }
        Err(_) => Vec::new(),
    };
    let verdict = examined.as_ref().map_or(Verdict::NotRun, Findings::verdict);
    let was_run = verdict != Verdict::NotRun;
    let expected = if claim.borderline && was_run {
        verdict
    } else {
        claim.expect
    };
    let sentences = match &examined {
        Err(reason) => vec![Some(reason.to_string())],
        Ok(findings) if !was_run && findings.is_complete() => {
            let profile = results.provenance.profile;
            vec![Some(format!(
                "No cell of the {profile} profile meets its conditions."
            ))]
        }
        Ok(findings) => vec![
            was_run
                .then(|| why(claim, verdict == expected, is_smoke))
                .flatten(),
            missing_in_words(&missing),
            undefined_in_words(&findings.undefined),
        ],
    };
    let findings = examined.unwrap_or_default();
    let values = if was_run { findings.values } else { Vec::new() };
    let source = claim.source();
    Judgement {
        experiment: results.id().to_owned(),
        claim: claim.claim.clone(),
        source,
        basis: claim.basis,
        paper_name: (source == Source::Paper).then(|| results.definition.problem().paper.clone()),
        paper: citation(claim),
        measured: values_in_words(&values, claim),
        values,
        test: test_in_words(claim),
        verdict,
        standing: Standing::new(source, claim.basis, verdict, claim.borderline).name(),
        expected: claim.expect_smoke.filter(|_| is_smoke).unwrap_or(expected),
        explanation: sentences
            .into_iter()
            .flatten()
            .reduce(|text, next| format!("{} {next}", text.trim_end())),
        timed,
        borderline: claim.borderline,
        missing,
        unselected: findings.unselected,
    }
}

fn examine(claim: &Claim, results: &Results) -> Result<Findings, NotRun> {
    if let Some(dataset) = &claim.needs
        && results.provenance.missing_data.contains_key(dataset)
    {
        return Err(NotRun::MissingData(dataset.clone()));
    }
    let evidence = &results.evidence;
    let formula = claim.measure.get_ref();
    require_variants(formula, evidence)?;
    // The share leaves time for starting under the definition's own limit, and not under a shorter.
    let limit = results.provenance.least_timeout();
    let timeout_seconds = claim
        .timeout_share
        .filter(|_| limit >= results.definition.timeout(results.provenance.profile))
        .map(|share| share * limit);

    let mut findings = Findings::default();
    let mut complete = Vec::new();
    for case in cases(evidence, &claim.each)? {
        let mut evaluation = summaries::evaluate(formula, evidence, &case.rows, timeout_seconds)?;
        if evaluation.selects_nothing {
            findings.unselected.push(case.name);
        } else if evaluation.missing.is_empty() {
            complete.push((case.name, evaluation));
        } else {
            findings.missing.append(&mut evaluation.missing);
        }
    }
    findings.unselected.retain(|name| !name.is_empty());
    let (defined, undefined): (Vec<_>, Vec<_>) = complete
        .into_iter()
        .partition(|(_, evaluation)| evaluation.value.is_defined());
    let to_test = match claim.across {
        None => defined,
        // A summary of the cases that are left would flatter whoever dropped out.
        Some(_) if defined.is_empty() || !undefined.is_empty() || !findings.is_complete() => {
            Vec::new()
        }
        Some(across) => vec![summarise(defined, across)],
    };
    for (name, evaluation) in to_test.into_iter().chain(undefined) {
        findings.test(name, evaluation, claim);
    }
    Ok(findings)
}

/// Else a misspelt name among several would pass unnoticed.
fn require_variants(formula: &str, evidence: &Evidence) -> Result<(), NotRun> {
    let absent = summaries::mentions(formula, &evidence.table)
        .into_iter()
        .filter(|mention| mention.column == VARIANT && mention.is_wanted)
        .map(|mention| mention.text)
        .filter(|name| !evidence.has_variant(name))
        .collect_vec();
    if absent.is_empty() {
        Ok(())
    } else {
        Err(NotRun::MissingVariants(absent))
    }
}

fn summarise(cases: Vec<(String, Evaluation)>, across: Across) -> (String, Evaluation) {
    let values = cases.iter().map(|(_, case)| case.value).collect_vec();
    let (name, value) = match across {
        Across::Median => ("median", Interval::summary(&values, median)),
        Across::GeometricMean => ("geometric mean", Interval::summary(&values, geometric_mean)),
    };
    let evaluation = Evaluation {
        value,
        missing: BTreeSet::new(),
        bounded: cases.into_iter().flat_map(|(_, it)| it.bounded).collect(),
        selects_nothing: false,
    };
    let name = format!("{name} of {}", counted(values.len(), "case"));
    (name, evaluation)
}

impl Findings {
    fn test(&mut self, group: String, mut evaluation: Evaluation, claim: &Claim) {
        let Interval { low, high } = evaluation.value;
        let least = claim.at_least.unwrap_or(f64::NEG_INFINITY);
        let most = claim.at_most.unwrap_or(f64::INFINITY);
        // Of two ends, the one that the verdict rests on.
        let (holds, bound) = if low > most {
            (false, Bound::AtLeast)
        } else if high < least {
            (false, Bound::AtMost)
        } else if claim.holds_for(low) && claim.holds_for(high) {
            let bound = claim.at_least.map_or(Bound::AtMost, |_| Bound::AtLeast);
            (true, bound)
        } else if evaluation.bounded.is_empty() {
            return self.undefined.push(group);
        } else {
            return self.missing.append(&mut evaluation.bounded);
        };
        self.is_refuted |= !holds;
        self.values.push(Measured {
            group,
            value: if bound == Bound::AtLeast { low } else { high },
            bound: (!evaluation.value.is_exact()).then_some(bound),
        });
    }

    /// One case that fails is enough, whatever became of the others.
    fn verdict(&self) -> Verdict {
        if self.is_refuted {
            Verdict::Differs
        } else if self.is_complete() && !self.values.is_empty() {
            Verdict::Reproduced
        } else {
            Verdict::NotRun
        }
    }

    fn is_complete(&self) -> bool {
        self.missing.is_empty() && self.undefined.is_empty()
    }
}

fn why(claim: &Claim, is_expected: bool, is_smoke: bool) -> Option<String> {
    if is_expected {
        claim.explanation.clone()
    } else if is_smoke {
        Some("The smoke profile is far smaller than the paper's set-up.".to_owned())
    } else {
        Some(format!(
            "The definition expects `{}`, so this verdict is new.",
            claim.expect.name()
        ))
    }
}
