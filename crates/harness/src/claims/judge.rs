//! Works out a claim's measure on the verified rows, and tests it.

use itertools::Itertools;
use skywander_query::table::TableError;
use skywander_query::text::{counted, rounded};

use super::judgement::{Judgement, Measured};
use crate::definition::{Across, Claim, Profile, Verdict};
use crate::result_table::ResultTable;
use crate::results::Results;
use crate::statistics::{geometric_mean, median};
use crate::status::Status;
use crate::summaries::{self, SummaryError};

/// Up to this many values are spelt out. Of more, only the least and the greatest are.
const MAX_LISTED_VALUES: usize = 3;

/// Why a claim has no value.
#[derive(Debug, thiserror::Error)]
enum NotRun {
    #[error("The smoke profile is too small to time.")]
    TooSmallToTime,
    #[error("It needs the data set `{0}`.")]
    MissingData(String),
    #[error("The results lack the cells that it needs.")]
    MissingCells,
    #[error(transparent)]
    Column(#[from] TableError),
    #[error(transparent)]
    Summary(#[from] SummaryError),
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
    let values = if timed && is_smoke {
        Err(NotRun::TooSmallToTime)
    } else {
        measure(claim, results)
    };
    let verdict = match &values {
        Ok(values)
            if values
                .iter()
                .all(|measured| claim.holds_for(measured.value)) =>
        {
            Verdict::Reproduced
        }
        Ok(_) => Verdict::Differs,
        Err(_) => Verdict::NotRun,
    };
    let expected = if claim.borderline && values.is_ok() {
        verdict
    } else {
        claim.expect
    };
    let explanation = match &values {
        Err(reason) => Some(reason.to_string()),
        Ok(_) if verdict == expected => claim.explanation.clone(),
        Ok(_) => Some(why_unexpected(claim, is_smoke)),
    };
    Judgement {
        experiment: results.id().to_owned(),
        claim: claim.claim.clone(),
        paper: claim.paper.clone(),
        measured: values
            .as_ref()
            .ok()
            .map(|values| values_in_words(values, claim)),
        values: values.unwrap_or_default(),
        test: test_in_words(claim),
        verdict,
        expected: claim.expect_smoke.filter(|_| is_smoke).unwrap_or(expected),
        explanation,
        timed,
    }
}

/// The measure on each group of verified rows, or the one summary of those. Never empty.
fn measure(claim: &Claim, results: &Results) -> Result<Vec<Measured>, NotRun> {
    if let Some(dataset) = &claim.needs
        && results.provenance.missing_data.contains_key(dataset)
    {
        return Err(NotRun::MissingData(dataset.clone()));
    }
    let rows = &results.rows;
    let mut values = Vec::new();
    for group in rows.groups(&claim.each, &rows.rows_with(Status::Ok))? {
        let value = summaries::evaluate(claim.measure.get_ref(), &rows.table, &group.rows)?;
        if !value.is_nan() {
            values.push(Measured {
                group: group_name(&claim.each, group.rows[0], rows),
                value,
            });
        }
    }
    if values.is_empty() {
        return Err(NotRun::MissingCells);
    }
    Ok(match claim.across {
        Some(across) => vec![summarise(&values, across)],
        None => values,
    })
}

fn summarise(values: &[Measured], across: Across) -> Measured {
    let numbers = values.iter().map(|measured| measured.value).collect_vec();
    let (name, value) = match across {
        Across::Median => ("median", median(&numbers)),
        Across::GeometricMean => ("geometric mean", geometric_mean(&numbers)),
    };
    Measured {
        group: format!("{name} of {}", counted(values.len(), "case")),
        value,
    }
}

/// A bare number says nothing without its column.
fn group_name(columns: &[String], row: usize, results: &ResultTable) -> String {
    let part = |column: &String| {
        let text = results.text(column, row);
        match text.parse() {
            Ok(number) => format!("{column} = {}", rounded(number, 3)),
            Err(_) => text,
        }
    };
    columns
        .iter()
        .map(part)
        .filter(|part| !part.is_empty())
        .join(", ")
}

fn why_unexpected(claim: &Claim, is_smoke: bool) -> String {
    if is_smoke {
        return "The smoke profile is far smaller than the paper's set-up.".to_owned();
    }
    format!(
        "The definition expects `{}`, so this verdict is new.",
        claim.expect.name()
    )
}

fn with_unit(value: f64, claim: &Claim) -> String {
    format!("{}{}", rounded(value, 3), claim.unit)
}

fn test_in_words(claim: &Claim) -> String {
    let bound = |value| with_unit(value, claim);
    match (claim.at_least, claim.at_most) {
        (Some(least), Some(most)) if least == most => format!("exactly {}", bound(least)),
        (Some(least), Some(most)) => format!("{} to {}", bound(least), bound(most)),
        (Some(least), None) => format!("at least {}", bound(least)),
        (None, most) => format!("at most {}", bound(most.unwrap_or(f64::INFINITY))),
    }
}

fn values_in_words(values: &[Measured], claim: &Claim) -> String {
    let labelled =
        |measured: &Measured| format!("{} ({})", with_unit(measured.value, claim), measured.group);
    if let [only] = values
        && only.group.is_empty()
    {
        return with_unit(only.value, claim);
    }
    if values.len() <= MAX_LISTED_VALUES {
        return values.iter().map(labelled).join(", ");
    }
    let sorted = values
        .iter()
        .sorted_by(|a, b| a.value.total_cmp(&b.value))
        .collect_vec();
    let least = sorted[0];
    let greatest = sorted[sorted.len() - 1];
    if least.value == greatest.value {
        format!("{} in all {}", with_unit(least.value, claim), values.len())
    } else {
        format!("{} to {}", labelled(least), labelled(greatest))
    }
}
