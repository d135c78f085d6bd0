//! One interactive step against starting over: Fig. 11.
//!
//! The state before the step is set up on all threads, untimed. The step runs on one.

use serde_json::{Value as Json, json};

use super::input::{Input, PARAMETERS, matrix_cost};
use super::partition::{MEASURES, Partition};
use crate::harness::tasks::{Task, read_request};
use skywander_core::protocol::timed;
use skywander_core::protocol::{RangesAnswer as Answer, RangesRequest as Request};
use skywander_core::ranges::{MatrixSession, Session, Work};
use skywander_core::skyline::Staircase;
use skywander_query::error::{Context, Result};

/// From n values to n + 1.
pub static EXTEND: Task = Task {
    name: "ranges/extend",
    open: false,
    parameters: PARAMETERS,
    measures: MEASURES,
    variants,
    cost: |point, _| matrix_cost(point),
    prepare: |point, workshop| {
        Ok(Box::new(Partition::new(
            Input::at(point, 1, workshop)?,
            point.required_count("b")?,
            usize::MAX,
        )))
    },
    solve: extend,
};

/// From b ranges to b + 1. Both variants have the loss matrix, as in the paper.
pub static ONE_MORE: Task = Task {
    name: "ranges/one-more",
    prepare: |point, workshop| {
        Ok(Box::new(Partition::new(
            Input::at(point, 0, workshop)?,
            point.required_count("b")? + 1,
            usize::MAX,
        )))
    },
    solve: one_more,
    ..EXTEND
};

/// The paper's two, and the same step of our [`Session`].
fn variants() -> Vec<(&'static str, bool)> {
    vec![("fresh", true), ("incremental", true), ("hull", true)]
}

fn extend(variant: &str, request: &[u8]) -> Result<Json> {
    let request: Request = read_request(request)?;
    let mut known = request.staircases();
    let added = known.split_off(if variant == "fresh" {
        0
    } else {
        known.len() - 1
    });
    if variant == "hull" {
        return ours(
            Session::new(known, request.reference, request.b),
            |session| session.extend(added),
        );
    }
    theirs(&known, request.b, &added, &request)
}

fn one_more(variant: &str, request: &[u8]) -> Result<Json> {
    let request: Request = read_request(request)?;
    let (known, fewer) = (request.staircases(), request.b - 1);
    match variant {
        "hull" => ours(Session::new(known, request.reference, fewer), |session| {
            session.set_ranges(request.b)
        }),
        "fresh" => theirs(&known, 0, &[], &request),
        _ => theirs(&known, fewer, &[], &request),
    }
}

/// From the `known` values in `ranges` ranges to all that the request asks.
fn theirs(
    known: &[Staircase],
    ranges: usize,
    added: &[Staircase],
    request: &Request,
) -> Result<Json> {
    let mut session = MatrixSession::new(request.reference, ranges);
    session.extend(known);
    measure(session.work, || {
        session.extend(added);
        (session.sizes(request.b), session.work)
    })
}

fn ours(mut session: Session, step: impl FnOnce(&mut Session) + Send) -> Result<Json> {
    measure(session.work(), || {
        step(&mut session);
        (session.sizes(), session.work())
    })
}

fn measure(before: Work, step: impl FnOnce() -> (Vec<usize>, Work) + Send) -> Result<Json> {
    let one_thread = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .context("cannot start a thread")?;
    let ((sizes, after), seconds) = one_thread.install(|| timed(step));
    let work = after.since(before);
    Ok(json!(Answer::new(&sizes, seconds, work)))
}
