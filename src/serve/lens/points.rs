//! Questions about single rows, and about subspaces.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::context::Context;
use super::row::{OneRow, Row, RowName, RowNumber, SomeRows, indices, numbered};
use super::why::absence;
use crate::serve::catalog::Content;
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
    /// The rows that have such a label, and take no part.
    absent: Vec<AbsentRow>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct AbsentRow {
    #[serde(flatten)]
    name: RowName,
    /// Why, to follow its name.
    absence: String,
}

pub fn search(context: &Context, Search { text }: Search) -> Reply<Matches> {
    let entrants = &context.study.entrants;
    let rows = entrants.search(&text, MAX_MATCHES).into_iter();
    let absent_rows = entrants.search_absent(&text, MAX_MATCHES).into_iter();
    let absent = |row| AbsentRow {
        name: RowName::of(context, row),
        absence: absence(context, row).unwrap_or_default(),
    };
    Ok(Matches {
        matches: rows.map(|row| Row::of(context, row)).collect(),
        absent: absent_rows.map(absent).collect(),
    })
}

/// A row, and the skyline's points that dominate it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Dominators {
    found: Row,
    dominators: Vec<RowNumber>,
}

pub fn dominators(context: &Context, OneRow { row }: OneRow) -> Reply<Dominators> {
    // This refuses a row that takes no part, which has no values to describe.
    let dominators = numbered(context.study.dominators(row.0)?);
    Ok(Dominators {
        found: Row::of(context, row.0),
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
    pub columns: Vec<String>,
    pub cells: Vec<Vec<String>>,
}

impl Cells {
    pub fn of(content: &Content, rows: &[usize]) -> Self {
        Self {
            columns: content.source.names().to_vec(),
            cells: content.written_rows(rows),
        }
    }
}

pub fn cells(context: &Context, SomeRows { rows }: SomeRows) -> Reply<Cells> {
    let takes_part = |row: &RowNumber| context.study.rows.binary_search(&row.0).is_ok();
    if let Some(row) = rows.iter().find(|row| !takes_part(row)) {
        return Err(Failure::bad_request(format!(
            "row {row} takes no part in this question"
        )));
    }
    Ok(Cells::of(context.content, &indices(&rows)))
}
