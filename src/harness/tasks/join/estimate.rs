//! Estimating a query's aggregates under many seeds: the paper's figures, coverage and speed.

use std::sync::Arc;

use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::input::{Input, PARAMETERS, exact_answer, selectivity};
use super::score::Judge;
use super::variance::{self, ExactVariance};
use crate::analysis::query::{Snapshot, bind};
use crate::harness::definition::Point;
use crate::harness::tasks::{
    Fault, Measures, Task, Trial, Workshop, encoded, measures, read_answer, read_request,
};
use crate::protocol;
use crate::protocol::join::{Answer, Outcome, Request};
use skywander_query::error::{Result, error, fail};
use skywander_query::join::{Method, Prepared, Run, Target, VARIANTS};
use skywander_query::text::choices;

pub static ESTIMATE: Task = Task {
    name: "join/estimate",
    open: true,
    parameters: PARAMETERS,
    measures: MEASURES,
    variants: || {
        VARIANTS
            .iter()
            .map(|variant| (variant.name, variant.is_exact()))
            .chain([(variance::NAME, false)])
            .collect()
    },
    cost,
    prepare,
    solve,
};

pub const MEASURES: &[&str] = &[
    "groups",
    "selectivity",
    "walks",
    "rows_read",
    "repeated_failures",
    "relative_error",
    "least_error",
    "actual_error",
    "bias",
    "coverage",
    "exact_share",
    "load_seconds",
    "index_seconds",
    "sample_seconds",
    "query_seconds",
];

pub fn cost(point: &Point, _: &str) -> f64 {
    let walks = point.count("max_walks").unwrap_or(20_000) * point.count("runs").unwrap_or(1);
    0.02 + 0.5 * point.number("scale").unwrap_or(0.05) + 1e-7 * walks as f64
}

struct Estimation {
    /// Keeps the files.
    _input: Arc<Input>,
    request: Request,
    judge: Judge,
    selectivity: f64,
    seed: u64,
}

pub fn prepare(point: &Point, workshop: &Workshop) -> Result<Box<dyn Trial>> {
    let sql = point
        .text("sql")
        .ok_or_else(|| error!("`sql` is missing. Set it under [[points]]"))?;
    let (error, max_walks) = (
        point.number("error").unwrap_or(0.0),
        point.count("max_walks").map(|walks| walks as u64),
    );
    if error == 0.0 && max_walks.is_none() {
        fail!("set `error`, `max_walks` or both under [[points]]");
    }
    let format = point.text("format").unwrap_or("csv");
    let input = Input::at(point, sql, format, workshop)?;
    let query = bind(sql, &input.tables)?;
    let truth = exact_answer(&query)?;
    let watched = |label: &str| {
        let labels = truth
            .groups
            .iter()
            .map(|group| group.labels().join(","))
            .collect_vec();
        let at = labels.iter().position(|known| known == label.trim());
        let at = at.ok_or_else(|| {
            error!(
                "`watch`: there is no group `{label}`. {}",
                choices(label, &labels)
            )
        })?;
        Ok(truth.groups[at].key.clone())
    };
    let request = Request {
        protocol: protocol::VERSION,
        problem: "join".to_owned(),
        sql: sql.to_owned(),
        query: query.outline.clone(),
        format: format.to_owned(),
        tables: input
            .tables
            .iter()
            .zip(&input.files)
            .map(|((name, _), file)| (name.clone(), file.path()))
            .collect(),
        target: Target::default()
            .with_error(error)
            .with_max_walks(max_walks),
        seeds: (0..point.count("runs").unwrap_or(1) as u64).collect(),
        threads: point.count("threads").unwrap_or(1),
        watch: point
            .text("watch")
            .into_iter()
            .flat_map(|labels| labels.split(';'))
            .map(watched)
            .collect::<Result<_>>()?,
        count_repeated_failures: point.text("record").is_some(),
    };
    let judge = Judge::new(&truth, &request, point.number("tolerance"));
    Ok(Box::new(Estimation {
        selectivity: selectivity(&query)?,
        _input: input,
        request,
        judge,
        seed: workshop.seed,
    }))
}

impl Trial for Estimation {
    fn request(&self, repetition: usize) -> Vec<u8> {
        // Seeds stay below 2^53, which every JSON reader keeps whole.
        let first =
            ((self.seed % (1 << 20)) << 32) + (repetition * self.request.seeds.len()) as u64;
        encoded(&Request {
            seeds: self.request.seeds.iter().map(|run| first + run).collect(),
            ..self.request.clone()
        })
    }

    fn score(&self, answer: &Json, exact: bool) -> std::result::Result<Vec<Measures>, Fault> {
        let (answer, runs): (Answer, _) = (read_answer(answer)?, self.request.seeds.len());
        if answer.runs.len() != runs {
            return Err(Fault::Malformed(format!(
                "it has {} runs for {runs} seeds",
                answer.runs.len()
            )));
        }
        let index_seconds = answer.index_seconds.unwrap_or(0.0);
        if !(0.0..=answer.seconds.unwrap_or(0.0)).contains(&index_seconds) {
            return Err(Fault::Wrong(
                "its `index_seconds` must be a part of its `seconds`".to_owned(),
            ));
        }
        let sample_seconds = answer
            .seconds
            .map(|seconds| (seconds - index_seconds) / runs as f64);
        let mut row = self.judge.score(&answer.runs, exact)?;
        row.extend(measures(json!({
            "selectivity": self.selectivity,
            "load_seconds": answer.load_seconds,
            "index_seconds": index_seconds,
            "sample_seconds": sample_seconds,
            "query_seconds": sample_seconds.map(|seconds| index_seconds + seconds),
        })));
        Ok(vec![row])
    }
}

fn solve(name: &str, request: &[u8]) -> Result<Json> {
    let request: Request = read_request(request)?;
    if name == variance::NAME {
        return Ok(json!(request.solve_with(&ExactVariance::default())?));
    }
    solve_by(&request, Method::named(name)?, |run| {
        Ok(run.finish().map(drop)?)
    })
}

/// Answers with a built-in variant, whose runs `drive` takes to their end.
pub fn solve_by(
    request: &Request,
    method: Method,
    drive: impl Fn(&mut Run) -> Result<()> + Sync,
) -> Result<Json> {
    let run = |prepared: &Prepared, seed| {
        let mut run = Run::new(prepared.clone(), request.target, seed);
        if request.count_repeated_failures {
            run.record_failures();
        }
        drive(&mut run).map(|()| run)
    };
    Ok(json!(request.solve(
        |query| Ok(Prepared::new(query, method, request.target)?),
        run,
        |query, _, run| Outcome {
            repeated_failures: run.repeated_failures(),
            ..Snapshot::of(query, method, &run).into()
        },
    )?))
}
