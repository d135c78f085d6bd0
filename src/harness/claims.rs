//! Judges what a paper says against a result table.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::definition::{Across, Claim, Profile};
use super::measure;
use super::results::Results;
use super::statistics::{mean, median};
use skywander_query::text::{counted, rounded};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    #[default]
    Reproduced,
    Differs,
    NotRun,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Reproduced => "reproduced",
            Self::Differs => "differs",
            Self::NotRun => "not-run",
        }
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct Judgement {
    pub experiment: String,
    pub claim: String,
    pub paper: String,
    /// The values in words, or `None` if the claim was not run.
    pub measured: Option<String>,
    pub values: Vec<Measured>,
    pub test: String,
    pub verdict: Verdict,
    pub expected: Verdict,
    pub explanation: Option<String>,
    pub timed: bool,
}

/// A claim's measure on one group of rows.
#[derive(Debug, Clone, Serialize)]
pub struct Measured {
    pub group: String,
    pub value: f64,
}

impl Judgement {
    /// Says so if the verdict is not the expected one. A claim that could not be run is no surprise.
    pub fn surprise(&self) -> Option<String> {
        let (measured, verdict, expected) = (
            self.measured.as_ref()?,
            self.verdict.name(),
            self.expected.name(),
        );
        (self.verdict != self.expected).then(|| {
            format!(
                "{}: \"{}\" is `{verdict}`, where `{expected}` is expected. Measured: {measured}. The test: {}",
                self.experiment, self.claim, self.test
            )
        })
    }
}

/// How many claims got each verdict, in words.
pub fn tally(judgements: &[Judgement]) -> String {
    let with = |verdict| {
        judgements
            .iter()
            .filter(|judgement| judgement.verdict == verdict)
            .count()
    };
    let [reproduced, differ, not_run] =
        [Verdict::Reproduced, Verdict::Differs, Verdict::NotRun].map(with);
    format!(
        "{}: {reproduced} reproduced, {differ} differing, {not_run} not run",
        counted(judgements.len(), "claim")
    )
}

pub fn judge(results: &Results) -> Vec<Judgement> {
    results
        .definition
        .claims
        .iter()
        .map(|claim| judge_claim(claim, results))
        .collect()
}

fn judge_claim(claim: &Claim, results: &Results) -> Judgement {
    let profile = results.provenance.profile;
    let measured = values(claim, results);
    let holds = |measured: &Measured| {
        claim.at_least.is_none_or(|least| measured.value >= least)
            && claim.at_most.is_none_or(|most| measured.value <= most)
    };
    let verdict = match &measured {
        Ok(values) if values.iter().all(holds) => Verdict::Reproduced,
        Ok(_) => Verdict::Differs,
        Err(_) => Verdict::NotRun,
    };
    let with_unit = |value: f64| format!("{}{}", rounded(value, 3), claim.unit);
    let test = match (claim.at_least, claim.at_most) {
        (Some(least), Some(most)) if least == most => format!("exactly {}", with_unit(least)),
        (Some(least), Some(most)) => format!("{} to {}", with_unit(least), with_unit(most)),
        (Some(least), None) => format!("at least {}", with_unit(least)),
        (None, most) => format!("at most {}", with_unit(most.unwrap_or(f64::INFINITY))),
    };
    let expected = if claim.borderline && verdict != Verdict::NotRun {
        verdict
    } else {
        claim.expect
    };
    let explanation = match &measured {
        Err(reason) => Some(reason.clone()),
        Ok(_) if verdict == expected => claim.explanation.clone(),
        Ok(_) if profile == Profile::Smoke => {
            Some("The smoke profile is far smaller than the paper's set-up.".to_owned())
        }
        Ok(_) => Some(format!(
            "The definition expects `{}`, so this verdict is new.",
            claim.expect.name()
        )),
    };
    Judgement {
        experiment: results.definition.id.clone(),
        claim: claim.claim.clone(),
        paper: claim.paper.clone(),
        measured: measured
            .as_ref()
            .ok()
            .map(|values| in_words(values, with_unit)),
        values: measured.unwrap_or_default(),
        test,
        verdict,
        expected: claim
            .expect_smoke
            .filter(|_| profile == Profile::Smoke)
            .unwrap_or(expected),
        explanation,
        timed: claim.is_timed(),
    }
}

/// The measure on each group of verified rows, or why there is none.
fn values(claim: &Claim, results: &Results) -> Result<Vec<Measured>, String> {
    if claim.is_timed() && results.provenance.profile == Profile::Smoke {
        return Err("The smoke profile is too small to time.".to_owned());
    }
    if let Some(data) = claim
        .needs
        .as_ref()
        .filter(|data| results.provenance.missing_data.contains_key(*data))
    {
        return Err(format!("It needs the data set `{data}`."));
    }
    let mut values = Vec::new();
    for (_, rows) in results
        .groups(&claim.each, &results.verified_rows())
        .map_err(|cause| cause.0)?
    {
        let value = measure::evaluate(claim.measure.get_ref(), &results.table, &rows)
            .map_err(|cause| cause.0)?;
        if !value.is_nan() {
            values.push(Measured {
                group: group_name(&claim.each, rows[0], results),
                value,
            });
        }
    }
    let numbers = values.iter().map(|measured| measured.value).collect_vec();
    let (summary, value) = match claim.across {
        _ if values.is_empty() => {
            return Err("The results lack the cells that it needs.".to_owned());
        }
        None => return Ok(values),
        Some(Across::Median) => ("median", median(&numbers)),
        Some(Across::GeometricMean) => (
            "geometric mean",
            mean(&numbers.iter().map(|number| number.ln()).collect_vec()).exp(),
        ),
    };
    Ok(vec![Measured {
        group: format!("{summary} of {}", counted(values.len(), "case")),
        value,
    }])
}

/// A bare number says nothing without its column.
fn group_name(columns: &[String], row: usize, results: &Results) -> String {
    let part = |column: &String| {
        let text = results.text(column, row);
        text.parse()
            .map_or(text, |number| format!("{column} = {}", rounded(number, 3)))
    };
    columns
        .iter()
        .map(part)
        .filter(|part| !part.is_empty())
        .join(", ")
}

fn in_words(values: &[Measured], with_unit: impl Fn(f64) -> String) -> String {
    let labelled =
        |measured: &Measured| format!("{} ({})", with_unit(measured.value), measured.group);
    match values {
        [only] if only.group.is_empty() => with_unit(only.value),
        _ if values.len() <= 3 => values.iter().map(labelled).join(", "),
        _ => {
            let sorted: Vec<&Measured> = values
                .iter()
                .sorted_by(|a, b| a.value.total_cmp(&b.value))
                .collect();
            let (least, most) = (sorted[0], sorted[sorted.len() - 1]);
            if least.value == most.value {
                format!("{} in all {}", with_unit(least.value), values.len())
            } else {
                format!("{} to {}", labelled(least), labelled(most))
            }
        }
    }
}
