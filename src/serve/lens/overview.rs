//! The whole skyline: what the views draw first, and the projection that settles afterwards.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::context::{Context, Positions};
use super::question::Answered;
use super::row::RowName;
use crate::analysis::skyline::{Front, Placing};
use crate::serve::catalog::Version;
use crate::serve::failure::{Failure, Reply};

const BINS: usize = 40;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "object"))]
pub struct NoDetails {}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SkylineAnswer {
    /// How many of the group's take part.
    rows: usize,
    warnings: Vec<String>,
    points: Vec<SkylinePoint>,
    attributes: Vec<AttributeAnswer>,
    /// By principal components, until the projection has settled.
    positions: Positions,
    excluded: Vec<RowName>,
    /// Without columns to group by, there is one.
    groups: Vec<GroupSummary>,
    /// Which of those this answer is about, from 0.
    group: usize,
    /// How many rows the picks dominate together, if any were asked for.
    covered: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct GroupSummary {
    key: Vec<String>,
    rows: usize,
    /// How many of them are in its skyline.
    skyline: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct SkylinePoint {
    #[serde(flatten)]
    name: RowName,
    /// How many rows it dominates.
    score: usize,
    shown: bool,
    /// 1 for the skyline.
    layer: u32,
    /// Whether it is shown, and the tolerances leave it.
    kept: bool,
    /// When it was picked, from 1.
    pick: Option<usize>,
    /// How many rows it dominates that no earlier pick does.
    adds: Option<usize>,
}

/// Its lists run in the order of the points.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct AttributeAnswer {
    name: String,
    maximise: bool,
    distribution: Histogram,
    values: Vec<f64>,
    /// As the file has them.
    written: Vec<String>,
    /// In standard deviations over the points, where more is better.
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
    let Answered {
        decision, lineup, ..
    } = context.answered;
    let front = context.answered.front();
    let point = |(placing, &score): (&Placing, &usize)| SkylinePoint {
        name: RowName::of(context, placing.row),
        score,
        shown: placing.is_shown,
        layer: placing.layer,
        kept: placing.is_kept,
        pick: placing.pick.map(|it| it.number),
        adds: placing.pick.map(|it| it.gain),
    };
    let group = |(group, front): (usize, &Front)| GroupSummary {
        key: decision.groups.key_as_text(group),
        rows: front.study.rows.len(),
        skyline: front.study.skyline.len(),
    };
    let rows = front.placings.iter().map(|it| it.row).collect_vec();
    let written = context.written_goals(&rows).into_iter().enumerate();
    let excluded = context.question.excluded.iter().map(|row| row.0);
    let excluded = excluded.filter(|&row| row < decision.entrants.table_rows);
    Ok(SkylineAnswer {
        rows: context.study.rows.len(),
        warnings: context.answered.warnings.clone(),
        points: front
            .placings
            .iter()
            .zip(&lineup.scores)
            .map(point)
            .collect(),
        attributes: written
            .map(|(goal, cells)| attribute(context, &rows, goal, cells))
            .collect(),
        positions: lineup.first_projection(),
        excluded: excluded.map(|row| RowName::of(context, row)).collect(),
        groups: decision.fronts.iter().enumerate().map(group).collect(),
        group: context.answered.group,
        covered: decision.steps.pick.map(|_| front.cover().covered_rows),
    })
}

/// `rows` are those of the points.
fn attribute(
    context: &Context,
    rows: &[usize],
    goal: usize,
    written: Vec<String>,
) -> AttributeAnswer {
    let (study, lineup) = (context.study, &context.answered.lineup);
    let distribution = study.distribution(goal, BINS);
    AttributeAnswer {
        name: study.goals()[goal].column.clone(),
        maximise: study.goals()[goal].maximise,
        distribution: Histogram {
            least: distribution.least,
            most: distribution.most,
            counts: distribution.counts,
        },
        values: rows.iter().map(|&row| study.value(row, goal)).collect(),
        written,
        standard: (0..rows.len())
            .map(|place| lineup.standardised.point(place)[goal])
            .collect(),
        ranks: lineup.ranks[goal].clone(),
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
        content,
        answered,
        projections,
        ..
    } = context;
    let project = || {
        let positions = answered.lineup.projection(call.app.seed, call.abandoned);
        positions.ok_or_else(|| Failure::bad_request("the request was cancelled"))
    };
    let key = (Version::of(content), question.geometry());
    let positions = projections.get_or_compute(&key, project)?;
    Ok(Projection {
        positions: positions.to_vec(),
    })
}
