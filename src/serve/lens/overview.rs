//! The whole skyline: what the views draw first, and the projection that settles afterwards.

use itertools::Itertools;
use serde::Deserialize;
use serde_json::{Value as Document, json};

use super::asking::Context;
use crate::analysis::skyline::Study;
use crate::serve::failure::Reply;
use skywander_query::error::error;

const BINS: usize = 40;

#[derive(Deserialize)]
pub struct Nothing {}

pub fn skyline(
    &Context {
        study, warnings, ..
    }: &Context,
    _: Nothing,
) -> Reply<Document> {
    let points = study.skyline.iter().zip(study.scores()).zip(&study.shown);
    let points = points
        .map(|((row, score), shown)| json!({"row": row + 1, "id": study.id(*row), "score": score, "shown": shown}));
    Ok(json!({
        "rows": study.rows.len(),
        "warnings": warnings,
        "points": points.collect_vec(),
        "attributes": (0..study.goals.len()).map(|goal| attribute(study, goal)).collect_vec(),
        "positions": study.first_projection(),
    }))
}

/// Its lists run in the order of the skyline's points.
fn attribute(study: &Study, goal: usize) -> Document {
    json!({
        "name": study.goals[goal].column,
        "maximise": study.goals[goal].maximise,
        "distribution": study.distribution(goal, BINS),
        "values": study.skyline.iter().map(|&row| study.value(row, goal)).collect_vec(),
        "standard": (0..study.skyline.len()).map(|place| study.standardised().point(place)[goal]).collect_vec(),
        "ranks": study.ranks(goal),
    })
}

pub fn projection(
    &Context {
        app,
        question,
        study,
        abandoned,
        ..
    }: &Context,
    _: Nothing,
) -> Reply<Document> {
    let project = || {
        Ok(study
            .projection(app.seed, abandoned)
            .ok_or_else(|| error!("the request was cancelled"))?)
    };
    Ok(json!({"positions": *app.lens.projections.get(&question.geometry(), project)?}))
}
