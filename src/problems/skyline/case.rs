//! A case study: what the views of SkyLens show of one table.

use std::sync::atomic::AtomicBool;

use serde::Deserialize;
use skywander_core::protocol::{SkylineAnswer, SkylineRequest};
use skywander_harness::task::{Attempt, Inputs, Rejection, Task, TaskError, Text, Trial, Variant};

use super::find::Find;
use super::findings::{self, Finding};
use super::input::Input;
use super::parameters::Parameters;
use super::reading;
use super::verify::true_members;
use crate::analysis::skyline::Study;

#[derive(Debug, thiserror::Error)]
enum CaseError {
    #[error("a case study needs `data`, the name of a data set")]
    NoDataset,
    #[error("{parameter}: {cause}")]
    Parameter {
        parameter: &'static str,
        cause: TaskError,
    },
}

pub struct CaseStudy;

#[derive(Deserialize)]
pub struct CaseParameters {
    #[expect(dead_code, reason = "the harness opens the data set")]
    data: Option<Text>,
    /// The ids of the rows to compare, with commas.
    compare: Option<Text>,
    /// Some of the goals, with commas.
    subspace: Option<Text>,
    #[serde(default)]
    projection: Projection,
    #[expect(dead_code, reason = "it only names the point in figures and claims")]
    case: Option<Text>,
    /// More columns, as `NAME = EXPRESSION` with semicolons.
    derive: Option<Text>,
    /// More goals to maximise, with commas.
    also_max: Option<Text>,
    #[serde(default)]
    views: Views,
}

#[derive(Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Views {
    #[default]
    All,
    /// Only the table, the compared rows, and each of those against the first.
    Summary,
}

#[derive(Default, Deserialize)]
enum Projection {
    #[default]
    #[serde(rename = "t-sne")]
    TSne,
    #[serde(rename = "components")]
    Components,
}

pub struct Case {
    input: Input,
    findings: Vec<Finding>,
}

impl Task for CaseStudy {
    type Parameters = CaseParameters;
    type Request = SkylineRequest;
    type Truth = Case;
    type Answer = SkylineAnswer;
    type Measures = Finding;

    fn name(&self) -> &str {
        "case"
    }

    fn variants(&self) -> Vec<Variant> {
        Find::Size.variants()
    }

    fn takes_outside_variants(&self) -> bool {
        false
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(&[])
    }

    fn expected_seconds(&self, _: &CaseParameters, _: &str) -> f64 {
        0.2
    }

    fn prepare(&self, point: &CaseParameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        let dataset = inputs.dataset().ok_or(CaseError::NoDataset)?;
        let study = reading::study(dataset, point.derive.as_deref(), point.also_max.as_deref())?;
        let findings = findings_of(&study, point, inputs.seed())?;
        let input = Input::of(study.points(), inputs)?;
        Ok(Trial::new(
            input.request(&Parameters::default()),
            Case { input, findings },
        ))
    }

    fn solve(&self, variant: &str, request: SkylineRequest) -> Result<SkylineAnswer, TaskError> {
        Find::Race.solve(variant, request)
    }

    /// The findings stand only if the variant finds the skyline that they are about.
    fn score(
        &self,
        trial: &Trial<Self>,
        answer: SkylineAnswer,
        _: Attempt,
    ) -> Result<Vec<Finding>, Rejection> {
        let Case { input, findings } = &trial.truth;
        true_members(&answer.skyline, input.rows, &input.skyline, true)?;
        Ok(findings.clone())
    }
}

/// The first is about the table.
fn findings_of(
    study: &Study,
    point: &CaseParameters,
    seed: u64,
) -> Result<Vec<Finding>, TaskError> {
    let blame = |parameter| move |cause| CaseError::Parameter { parameter, cause };
    let compared = compared_places(study, point).map_err(blame("compare"))?;
    let subspace_skyline = subspace_skyline(study, point).map_err(blame("subspace"))?;
    let embedding = match point.projection {
        Projection::TSne => study.projection(seed, &AtomicBool::new(false)),
        Projection::Components => None,
    };
    let positions = embedding.unwrap_or_else(|| study.first_projection());
    let shown = findings::of_shown_rows(study, &positions, &compared, subspace_skyline.as_deref());

    let mut findings = vec![findings::of_table(study)];
    if point.views == Views::Summary {
        findings.extend(shown.into_iter().filter(Finding::is_of_compared_row));
        for &place in compared.iter().skip(1) {
            findings.extend(findings::of_pair(study, place, compared[0])?);
        }
        return Ok(findings);
    }
    findings.extend(shown);
    for &place in &compared {
        findings.extend(findings::of_compared_row(study, place));
        for &other in compared.iter().filter(|&&other| other != place) {
            findings.extend(findings::of_pair(study, place, other)?);
        }
    }
    findings.extend(findings::of_attributes(study));
    findings.extend(findings::of_overlaps(study, &compared)?);
    Ok(findings)
}

/// Where in the skyline the compared rows are. A dominated one is left out.
fn compared_places(study: &Study, point: &CaseParameters) -> Result<Vec<usize>, TaskError> {
    let Some(ids) = point.compare.as_deref() else {
        return Ok(Vec::new());
    };
    let rows = study.entrants.find_compared(&[ids.to_owned()])?;
    Ok(rows
        .into_iter()
        .filter_map(|row| study.place(row))
        .collect())
}

fn subspace_skyline(
    study: &Study,
    point: &CaseParameters,
) -> Result<Option<Vec<usize>>, TaskError> {
    let Some(names) = point.subspace.as_deref() else {
        return Ok(None);
    };
    Ok(Some(
        study.subspace_skyline(&study.entrants.find_goals(names)?)?,
    ))
}
