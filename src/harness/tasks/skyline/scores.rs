//! The dominating scores of a skyline's rows.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::input::{Input, PARAMETERS, affordable, expected_skyline};
use crate::harness::definition::Point;
use crate::harness::tasks::{
    Fault, Measures, Task, Trial, Workshop, measures, read_answer, read_request,
};
use skywander_core::protocol::SkylineRequest as Request;
use skywander_core::skyline::{AUTO, Algorithm, Rows, Work, dominating_scores, plain_scores};
use skywander_query::error::{Context, Result, fail};

pub const SCORES: Task = Task {
    name: "skyline/scores",
    open: false,
    parameters: PARAMETERS,
    measures: &[
        "rows",
        "dimensions",
        "skyline_size",
        "top_score",
        "total_score",
    ],
    variants: || vec![("auto", true), ("naive", true)],
    cost: |point, variant| {
        point.count("rows").unwrap_or(500) as f64
            * expected_skyline(point)
            * if variant == "naive" { 3e-9 } else { 3e-11 }
    },
    prepare,
    solve,
};

#[derive(Serialize, Deserialize)]
struct Answer {
    /// In the order of the skyline's rows.
    scores: Vec<usize>,
    seconds: f64,
}

struct Scores {
    input: Arc<Input>,
    request: Vec<u8>,
    expected: Vec<usize>,
}

fn prepare(point: &Point, workshop: &Workshop) -> Result<Box<dyn Trial>> {
    let input = Input::at(point, workshop)?;
    let is_plain = |rows: Rows, scores: &[usize]| {
        affordable(scores.len(), rows.len())
            .all(|place| plain_scores(rows, &[input.skyline[place]]) == [scores[place]])
    };
    let Some(expected) = input.with_rows(|rows| {
        Some(dominating_scores(rows, &input.skyline)).filter(|scores| is_plain(rows, scores))
    })?
    else {
        fail!("the harness's own scores differ from the definition's");
    };
    Ok(Box::new(Scores {
        request: input.request(point),
        input,
        expected,
    }))
}

impl Trial for Scores {
    fn request(&self, _: usize) -> Vec<u8> {
        self.request.clone()
    }

    fn score(&self, answer: &Json, _: bool) -> std::result::Result<Vec<Measures>, Fault> {
        let Answer { scores, .. } = read_answer(answer)?;
        if scores != self.expected {
            return Err(Fault::Wrong(
                "its scores differ from the harness's".to_owned(),
            ));
        }
        Ok(vec![measures(json!({
            "rows": self.input.rows,
            "dimensions": self.input.dimensions,
            "skyline_size": scores.len(),
            "top_score": scores.iter().max(),
            "total_score": scores.iter().sum::<usize>(),
        }))])
    }
}

fn solve(name: &str, request: &[u8]) -> Result<Json> {
    let request: Request = read_request(request)?;
    let score = if name == "naive" {
        plain_scores
    } else {
        dominating_scores
    };
    let solve = |rows: Rows| {
        let skyline = AUTO.skyline(rows, &mut Work::default());
        request.repeated(|| score(rows, &skyline))
    };
    let (scores, seconds) = request.with_rows(solve).context("the request")?;
    Ok(json!(Answer { scores, seconds }))
}
