//! One interactive step against starting over: Fig. 11.
//!
//! The state before the step is set up on all threads, untimed. The step runs on one.

use serde_json::{Value as Json, json};

use super::input::{Input, PARAMETERS, matrix_cost};
use super::partition::{MEASURES, Partition};
use crate::error::{Context, Result};
use crate::harness::tasks::{Task, read_request};
use crate::protocol::ranges::{Answer, Request};
use crate::protocol::timed;
use crate::ranges::{Session, Work};

/// From n values to n + 1.
pub static EXTEND: Task = Task {
    name: "ranges/extend",
    open: false,
    parameters: PARAMETERS,
    measures: MEASURES,
    variants,
    cost: |point, _| matrix_cost(point),
    prepare: |point, workshop| {
        Ok(Box::new(Partition::new(Input::at(point, 1, workshop)?, point.required_count("b")?, usize::MAX)))
    },
    solve: extend,
};

/// From b ranges to b + 1. Both variants have the loss matrix, as in the paper.
pub static ONE_MORE: Task = Task {
    name: "ranges/one-more",
    prepare: |point, workshop| {
        Ok(Box::new(Partition::new(Input::at(point, 0, workshop)?, point.required_count("b")? + 1, usize::MAX)))
    },
    solve: one_more,
    ..EXTEND
};

fn variants() -> Vec<(&'static str, bool)> {
    vec![("fresh", true), ("incremental", true)]
}

fn extend(variant: &str, request: &[u8]) -> Result<Json> {
    let request: Request = read_request(request)?;
    let mut known = request.staircases();
    let added = known.split_off(if variant == "fresh" { 0 } else { known.len() - 1 });
    measure(Session::new(known, request.reference, request.b), |session| session.extend(added))
}

fn one_more(variant: &str, request: &[u8]) -> Result<Json> {
    let request: Request = read_request(request)?;
    let start = |ranges| Session::new(request.staircases(), request.reference, ranges);
    match variant {
        "fresh" => measure(start(1), |session| session.search_afresh(request.b)),
        _ => measure(start(request.b - 1), |session| session.set_ranges(request.b)),
    }
}

fn measure(mut session: Session, step: impl FnOnce(&mut Session) + Send) -> Result<Json> {
    let before = session.work();
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().context("cannot start a thread")?;
    let (sizes, seconds) = one_thread.install(|| {
        timed(|| {
            step(&mut session);
            session.sizes()
        })
    });
    let work = Work { merges: session.work().merges - before.merges, splits: session.work().splits - before.splits };
    Ok(json!(Answer::new(&sizes, seconds, work)))
}
