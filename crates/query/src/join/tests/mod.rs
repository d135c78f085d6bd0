//! Whole queries under every variant.

mod choices;
mod clustered;
mod oracle;
mod sampling;
mod steering;
mod stopping;

use super::{Interval, Method, Prepared, Run, Target};
use crate::join::Snapshot;
use crate::sql::Query;
use crate::table::{Column, Table};

fn table(name: &str, columns: Vec<(&str, Vec<i64>)>) -> (String, Table) {
    let columns = columns
        .into_iter()
        .map(|(name, values)| (name.to_owned(), Column::Integer(values.into())))
        .collect();
    (name.to_owned(), Table::new(name, columns))
}

fn prepared(
    sql: &str,
    tables: &[(String, Table)],
    variant: &str,
    target: Target,
) -> (Query, Prepared) {
    let named: Vec<_> = tables
        .iter()
        .map(|(name, table)| (name.as_str(), table))
        .collect();
    let query = Query::bind(sql, &named).unwrap_or_else(|cause| panic!("{sql}: {cause}"));
    let prepared = Prepared::new(&query, Method::named(variant).unwrap(), target).unwrap();
    (query, prepared)
}

fn answer(sql: &str, tables: &[(String, Table)], variant: &str, target: Target) -> Snapshot {
    let (query, prepared) = prepared(sql, tables, variant, target);
    let mut run = Run::new(prepared, target, 1);
    run.finish().unwrap();
    Snapshot::of(&query, Method::EXACT, &run)
}

fn walks(count: u64) -> Target {
    Target {
        error: 0.0,
        max_walks: Some(count),
        ..Target::default()
    }
}

/// How far from 0 the mean of these errors is.
fn standard_errors_off(errors: &[f64]) -> f64 {
    errors.iter().sum::<f64>() / errors.iter().map(|error| error * error).sum::<f64>().sqrt()
}

fn holds(interval: &Interval, truth: f64) -> bool {
    interval
        .low
        .zip(interval.high)
        .is_some_and(|(low, high)| low <= truth && truth <= high)
}
