//! Where any row of the table stands, and what it would take to change that.

use serde::Serialize;

use super::context::Context;
use super::row::{OneRow, Row, RowName, RowNumber, numbered};
use crate::analysis::skyline::{Absence, Study, Threshold};
use crate::serve::failure::{Failure, Reply};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Why {
    #[serde(flatten)]
    name: RowName,
    /// Why it takes no part, to follow its name. Then `found` is null, and the lists are empty.
    absence: Option<String>,
    found: Option<Row>,
    /// The points of its own group's skyline that dominate it.
    dominators: Vec<RowNumber>,
    /// One for each attribute.
    changes: Vec<Change>,
}

/// With its other values unchanged, a row is in the skyline while it is better than the limit.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Change {
    attribute: String,
    /// Its own cell, as the file has it.
    now: String,
    /// Null if no value would get it beaten.
    limit: Option<Limit>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Limit {
    /// The label of the row that sets it.
    rival: String,
    /// That row's cell, as the file has it.
    value: String,
    /// How far off it is. Dates count in minutes, and categories in levels.
    distance: f64,
    /// False if nothing is better, as with the top category.
    can_be_passed: bool,
}

pub fn why(context: &Context, OneRow { row }: OneRow) -> Reply<Why> {
    let decision = &context.answered.decision;
    let rows = decision.entrants.table_rows;
    if row.0 >= rows {
        let message = format!("there is no row {row}: the table has {rows}");
        return Err(Failure::bad_request(message));
    }
    let mut why = Why {
        name: RowName::of(context, row.0),
        absence: absence(context, row.0),
        found: None,
        dominators: Vec::new(),
        changes: Vec::new(),
    };
    if why.absence.is_none() {
        let study = &decision.fronts[decision.group_of(row.0)?].study;
        why.found = Some(Row::of(context, row.0));
        why.dominators = numbered(study.dominators(row.0)?);
        why.changes = changes(context, study, row.0)?;
    }
    Ok(why)
}

/// Why a row of the table takes no part, if it takes none.
pub fn absence(context: &Context, row: usize) -> Option<String> {
    let entrants = &context.answered.decision.entrants;
    Some(match entrants.absence(row)? {
        Absence::Filtered if context.question.excluded.contains(&RowNumber(row)) => {
            "is excluded".to_owned()
        }
        Absence::Filtered => "is removed by a filter".to_owned(),
        Absence::Skipped(goals) => {
            let names: Vec<&str> = goals
                .iter()
                .map(|&it| &*entrants.goals[it].column)
                .collect();
            format!("has no usable {}", names.join(" or "))
        }
    })
}

fn changes(context: &Context, study: &Study, row: usize) -> Reply<Vec<Change>> {
    let thresholds = study.thresholds(row)?;
    let rivals = thresholds.iter().map(|it| it.map_or(row, |it| it.rival));
    let written = context.written_goals(&Vec::from_iter(rivals.chain([row])));
    let change = |(goal, threshold): (usize, &Option<Threshold>)| Change {
        attribute: study.goals()[goal].column.clone(),
        now: written[goal][thresholds.len()].clone(),
        limit: threshold.map(|it| Limit {
            rival: study.entrants.described(it.rival),
            value: written[goal][goal].clone(),
            distance: it.distance,
            can_be_passed: it.can_be_passed,
        }),
    };
    Ok(thresholds.iter().enumerate().map(change).collect())
}
