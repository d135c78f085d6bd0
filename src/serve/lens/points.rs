//! Questions about single rows, and about subspaces.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::context::Context;
use super::row::{OneRow, Row, RowNumber, SomeRows, indices, numbered};
use crate::serve::failure::{Failure, Reply};

const MAX_MATCHES: usize = 8;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Search {
    text: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Matches {
    matches: Vec<Row>,
}

pub fn search(&Context { study, .. }: &Context, Search { text }: Search) -> Reply<Matches> {
    let rows = study.entrants.search(&text, MAX_MATCHES).into_iter();
    Ok(Matches {
        matches: rows.map(|row| Row::of(study, row)).collect(),
    })
}

/// A row, and the skyline's points that dominate it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Dominators {
    found: Row,
    dominators: Vec<RowNumber>,
}

pub fn dominators(&Context { study, .. }: &Context, OneRow { row }: OneRow) -> Reply<Dominators> {
    // This refuses a row that takes no part, which has no values to describe.
    let dominators = numbered(study.dominators(row.0)?);
    Ok(Dominators {
        found: Row::of(study, row.0),
        dominators,
    })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Decisive {
    /// Each as the names of its attributes.
    subspaces: Vec<Vec<String>>,
}

pub fn decisive(&Context { study, .. }: &Context, OneRow { row }: OneRow) -> Reply<Decisive> {
    let Some(place) = study.place(row.0) else {
        return Err(Failure::bad_request(format!(
            "row {row} is not in the skyline"
        )));
    };
    let names = |subspace| study.goal_names(subspace).map(str::to_owned).collect();
    Ok(Decisive {
        subspaces: study.decisive(place)?.into_iter().map(names).collect(),
    })
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Subspace {
    attributes: Vec<String>,
}

pub fn subspace(
    &Context { study, .. }: &Context,
    Subspace { attributes }: Subspace,
) -> Reply<SomeRows> {
    let names = attributes.iter().unique();
    let goals: Vec<usize> = names
        .map(|name| study.entrants.find_goal(name))
        .try_collect()?;
    Ok(SomeRows {
        rows: numbered(study.subspace_skyline(&goals)?),
    })
}

/// Whole rows as the file has them, for export.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Cells {
    columns: Vec<String>,
    cells: Vec<Vec<String>>,
}

pub fn cells(context: &Context, SomeRows { rows }: SomeRows) -> Reply<Cells> {
    let takes_part = |row: &RowNumber| context.study.rows.binary_search(&row.0).is_ok();
    if let Some(row) = rows.iter().find(|row| !takes_part(row)) {
        return Err(Failure::bad_request(format!(
            "row {row} takes no part in this question"
        )));
    }
    let content = context.call.app.catalog.content(&context.question.table)?;
    Ok(Cells {
        columns: content.source.names().to_vec(),
        cells: content.source.rows(&indices(&rows))?,
    })
}
