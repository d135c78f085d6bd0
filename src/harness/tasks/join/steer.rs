//! What weights buy: the walks of `swj` until the watched groups have reached the target.

use serde_json::{Value as Json, json};

use super::estimate::{MEASURES, cost, prepare, solve_by};
use super::input::PARAMETERS;
use crate::analysis::query::HIGH_WEIGHT;
use crate::harness::tasks::{Task, read_request};
use crate::protocol::join::Request;
use skywander_query::error::{Result, fail};
use skywander_query::join::{Group, Method, Run};

pub static STEER: Task = Task {
    name: "join/steer",
    open: false,
    parameters: PARAMETERS,
    measures: MEASURES,
    variants: || SETTINGS.iter().map(|(name, _)| (*name, false)).collect(),
    cost,
    prepare,
    solve,
};

/// The weight of the watched groups, and that of the others.
const SETTINGS: [(&str, [f64; 2]); 3] = [
    ("all-normal", [1.0, 1.0]),
    ("watched-high", [HIGH_WEIGHT, 1.0]),
    ("others-off", [1.0, 0.0]),
];

fn solve(name: &str, request: &[u8]) -> Result<Json> {
    let request: Request = read_request(request)?;
    let Some((_, [watched, others])) = SETTINGS.into_iter().find(|(known, _)| *known == name)
    else {
        fail!("there is no variant `{name}`")
    };
    solve_by(&request, Method::named("swj")?, |run| {
        let is_watched = |run: &Run, group: Group| {
            request
                .watch
                .iter()
                .any(|key| json!(key) == json!(run.groups().key(group)))
        };
        let weight = |group| {
            (
                group,
                if is_watched(run, group) {
                    watched
                } else {
                    others
                },
            )
        };
        run.set_weights(
            run.standings()
                .iter()
                .map(|standing| weight(standing.group))
                .collect::<Vec<_>>(),
        );
        let is_open = |run: &Run| {
            let intervals = run
                .standings()
                .into_iter()
                .filter(|standing| is_watched(run, standing.group));
            intervals
                .flat_map(|standing| standing.intervals)
                .any(|found| found.relative_error() > request.target.error)
        };
        while run.stop().is_none() && is_open(run) {
            run.step(u64::MAX)?;
        }
        Ok(())
    })
}
