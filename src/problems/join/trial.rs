//! A query at a point: the request for it, and its exact answer.

use std::sync::Arc;

use itertools::Itertools;
use serde_json::Value as Json;
use skywander_harness::task::{Count, Inputs, Share, Skip, TaskError};
use skywander_query::join::{GroupRow, Method, Prepared, Run, Snapshot, Target};
use skywander_query::sql::Query;
use skywander_query::table::Table;
use skywander_query::text::choices;

use super::input::{Input, stand_ins};
use super::oracle;
use super::parameters::{Parameters, Record};
use super::protocol::JoinRequest;
use super::verify::{TrueRow, Verifier};
use crate::analysis::query::bind;

#[derive(Debug, thiserror::Error)]
enum PointError {
    #[error("set `error`, `max_walks`, `max_rows_read` or `max_seconds` under [[points]]")]
    NoEnd,
    #[error("the query has {0}, which variants cannot be told of. Use the task `join/statement`")]
    BeyondOutline(&'static str),
    #[error("`watch`: there is no group `{label}`. {}", choices(.label, .known))]
    UnknownGroup { label: String, known: Vec<String> },
}

pub struct Truth {
    pub verifier: Verifier,
    /// The share of the join's rows that pass the other conditions.
    pub selectivity: f64,
    pub keeps_estimates: bool,
    /// The run's own.
    seed: u64,
    /// Keeps the files, if they were written for this trial.
    _input: Option<Arc<Input>>,
}

impl Truth {
    /// By the oracle, unless the request was made at a `point`, and so may be large.
    pub fn of_request(
        request: &JoinRequest,
        point: Option<&Parameters>,
    ) -> Result<Self, TaskError> {
        let query = bind(&request.sql, &request.read_tables()?)?;
        let rows = match point {
            Some(_) => true_rows(&exact_answer(&query)?),
            None => oracle::result(&query),
        };
        let tolerance = point.and_then(|point| point.tolerance);
        Ok(Self {
            verifier: Verifier::new(rows, request, tolerance.map(Share::get)),
            // Only the status of such a trial is shown, and it is never repeated.
            selectivity: f64::NAN,
            keeps_estimates: false,
            seed: 0,
            _input: None,
        })
    }
}

/// What a task asks of a query, beyond that it can be run.
type Requirement = fn(&Query) -> Result<(), TaskError>;

/// Variants that parse no SQL get a query in parts.
pub fn require_outline(query: &Query) -> Result<(), TaskError> {
    match query.beyond_outline {
        Some(construct) => Err(PointError::BeyondOutline(construct).into()),
        None => Ok(()),
    }
}

fn bind_at(
    point: &Parameters,
    tables: &[(String, Table)],
    require: Requirement,
) -> Result<Query, TaskError> {
    let query = bind(&point.sql()?, tables)?;
    require(&query)?;
    Ok(query)
}

/// Whether the query can be run at all.
pub fn preflight(
    point: &Parameters,
    inputs: &Inputs,
    require: Requirement,
) -> Result<(), TaskError> {
    let tables = stand_ins(point, inputs)?;
    require_an_end(point)?;
    let plan = || {
        Ok(Prepared::new(
            &bind_at(point, &tables, require)?,
            Method::EXACT,
            Target::default(),
        )?)
    };
    skipped_if_listed(point, plan()).map(drop)
}

fn require_an_end(point: &Parameters) -> Result<(), PointError> {
    if point.error.is_none() && point.max_walks.is_none() && !point.budget().is_set() {
        return Err(PointError::NoEnd);
    }
    Ok(())
}

/// A published workload has queries that we cannot run. One that the definition spells out is a
/// mistake.
fn skipped_if_listed<T>(point: &Parameters, outcome: Result<T, TaskError>) -> Result<T, TaskError> {
    let (Some(file), Some(number)) = (&point.sql_file, point.query) else {
        return outcome;
    };
    outcome.map_err(|cause| {
        let reason = cause
            .to_string()
            .lines()
            .next()
            .unwrap_or_default()
            .to_owned();
        Skip(format!("query {} of {}: {reason}", number.get(), &**file)).into()
    })
}

/// The request is that of the first repetition.
pub fn prepare(point: &Parameters, inputs: &Inputs) -> Result<(JoinRequest, Truth), TaskError> {
    let (request, mut truth, query) = prepare_with(point, inputs, require_outline)?;
    // Without its filters, a query of a workload may be far too large to count.
    if point.sql_file.is_none() {
        truth.selectivity = selectivity(&query)?;
    }
    Ok((request, truth))
}

/// The same without the selectivity, and with the query.
pub fn prepare_with(
    point: &Parameters,
    inputs: &Inputs,
    require: Requirement,
) -> Result<(JoinRequest, Truth, Query), TaskError> {
    require_an_end(point)?;
    let budget = point.budget();
    // A walk reads a row at least, so this also stops a variant that knows of no budget.
    let max_walks = point
        .max_walks
        .map(|walks| walks.get() as u64)
        .or(budget.max_rows_read);
    let target = Target::default()
        .with_error(point.error.map_or(0.0, Share::get))
        .with_max_walks(max_walks);
    let input = Input::at(point, inputs)?;
    let query = skipped_if_listed(point, bind_at(point, &input.tables, require))?;
    let exact = skipped_if_listed(point, exact_answer(&query))?;
    let labels = point.watch.iter().flat_map(|labels| labels.split(';'));
    let request = JoinRequest {
        sql: point.sql()?,
        query: query.outline.clone(),
        format: point.format,
        tables: input.paths(),
        target,
        budget,
        seeds: seeds(inputs.seed(), point.run_count(), 0),
        threads: point.threads.map_or(1, Count::get),
        watch: labels.map(|label| key_of(label, &exact)).try_collect()?,
        count_repeated_failures: point.record == Some(Record::RepeatedFailures),
        key_columns: None,
        commands: None,
        store: None,
    };
    let truth = Truth {
        verifier: Verifier::new(true_rows(&exact), &request, point.tolerance.map(Share::get)),
        selectivity: f64::NAN,
        keeps_estimates: point.keeps_estimates(),
        seed: inputs.seed(),
        _input: Some(input),
    };
    Ok((request, truth, query))
}

/// The same request with seeds that no other repetition has.
pub fn repeat(request: &JoinRequest, truth: &Truth, repetition: usize) -> JoinRequest {
    JoinRequest {
        seeds: seeds(truth.seed, request.seeds.len(), repetition),
        ..request.clone()
    }
}

/// They stay below 2^53, which every JSON reader keeps whole.
fn seeds(seed: u64, runs: usize, repetition: usize) -> Vec<u64> {
    let first = ((seed % (1 << 20)) << 32) + (repetition * runs) as u64;
    (first..).take(runs).collect()
}

fn key_of(label: &str, exact: &Snapshot) -> Result<Vec<Json>, PointError> {
    let known = exact.groups.iter().map(GroupRow::label).collect_vec();
    match known.iter().position(|known| known == label.trim()) {
        Some(position) => Ok(exact.groups[position].key.clone()),
        None => Err(PointError::UnknownGroup {
            label: label.to_owned(),
            known,
        }),
    }
}

pub fn exact_answer(query: &Query) -> Result<Snapshot, TaskError> {
    let prepared = Prepared::new(query, Method::EXACT, Target::default())?;
    let mut run = Run::new(prepared, Target::default(), 0);
    run.finish()?;
    Ok(Snapshot::of(query, Method::EXACT, &run))
}

pub fn true_rows(exact: &Snapshot) -> Vec<TrueRow> {
    let row = |group: &GroupRow| TrueRow {
        key: group.key.clone(),
        values: (group.aggregates.iter())
            .map(|aggregate| aggregate.interval.estimate)
            .collect(),
    };
    exact.groups.iter().map(row).collect()
}

fn selectivity(query: &Query) -> Result<f64, TaskError> {
    if query.outline.filters.is_empty() {
        return Ok(1.0);
    }
    let mut unfiltered = query.clone();
    unfiltered
        .conditions
        .retain(|condition| condition.as_join().is_some());
    Ok(count_rows(query)? / count_rows(&unfiltered)?)
}

fn count_rows(query: &Query) -> Result<f64, TaskError> {
    let count = exact_answer(&query.counting_rows())?.groups[0].aggregates[0].interval;
    Ok(count.estimate.unwrap_or(f64::NAN))
}
