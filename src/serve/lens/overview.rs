//! The whole skyline: what the views draw first, and the projection that settles afterwards.

use serde::{Deserialize, Serialize};

use super::context::{Context, Positions};
use super::row::RowNumber;
use crate::analysis::skyline::Study;
use crate::serve::failure::{Failure, Reply};

const BINS: usize = 40;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct NoDetails {}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SkylineAnswer {
    /// How many take part.
    rows: usize,
    warnings: Vec<String>,
    points: Vec<SkylinePoint>,
    attributes: Vec<AttributeAnswer>,
    /// By principal components, until the projection has settled.
    positions: Positions,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SkylinePoint {
    row: RowNumber,
    id: String,
    /// How many rows it dominates.
    score: usize,
    shown: bool,
}

/// Its lists run in the order of the skyline's points.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct AttributeAnswer {
    name: String,
    maximise: bool,
    distribution: Histogram,
    values: Vec<f64>,
    /// In standard deviations over the skyline, where more is better.
    standard: Vec<f64>,
    ranks: Vec<usize>,
}

/// Of all rows that take part, in bins of equal width.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Histogram {
    least: f64,
    most: f64,
    counts: Vec<usize>,
}

pub fn skyline(context: &Context, _: NoDetails) -> Reply<SkylineAnswer> {
    let study = context.study;
    let point = |(place, &row): (usize, &usize)| SkylinePoint {
        row: RowNumber(row),
        id: study.entrants.id(row).to_string(),
        score: study.scores()[place],
        shown: study.shown[place],
    };
    Ok(SkylineAnswer {
        rows: study.rows.len(),
        warnings: context.warnings.to_vec(),
        points: study.skyline.iter().enumerate().map(point).collect(),
        attributes: (0..study.goals().len())
            .map(|goal| attribute(study, goal))
            .collect(),
        positions: study.first_projection(),
    })
}

fn attribute(study: &Study, goal: usize) -> AttributeAnswer {
    let distribution = study.distribution(goal, BINS);
    let places = 0..study.skyline.len();
    AttributeAnswer {
        name: study.goals()[goal].column.clone(),
        maximise: study.goals()[goal].maximise,
        distribution: Histogram {
            least: distribution.least,
            most: distribution.most,
            counts: distribution.counts,
        },
        values: study
            .skyline
            .iter()
            .map(|&row| study.value(row, goal))
            .collect(),
        standard: places
            .map(|place| study.standardised().point(place)[goal])
            .collect(),
        ranks: study.ranks(goal),
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Projection {
    positions: Positions,
}

pub fn projection(context: &Context, _: NoDetails) -> Reply<Projection> {
    let Context {
        call,
        question,
        study,
        projections,
        ..
    } = context;
    let project = || {
        let positions = study.projection(call.app.seed, call.abandoned);
        positions.ok_or_else(|| Failure::bad_request("the request was cancelled"))
    };
    let positions = projections.get_or_compute(&question.geometry(), project)?;
    Ok(Projection {
        positions: positions.to_vec(),
    })
}
