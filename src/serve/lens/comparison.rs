//! Which rows a few points dominate, together and alone.

use itertools::Itertools;
use serde::Deserialize;
use serde_json::{Value as Document, json};

use super::asking::{Context, Row};
use super::points::{Rows, described};
use crate::analysis::skyline::MAX_COMPARED_ROWS;
use crate::serve::failure::Reply;
use skywander_query::error::error;

#[derive(Deserialize)]
pub struct Share {
    row: Row,
    /// Leaves out what any of these dominates too.
    #[serde(default)]
    rivals: Vec<Row>,
    limit: Option<usize>,
}

/// Every combination of two or more of the rows.
pub fn compare(&Context { study, .. }: &Context, Rows { rows }: Rows) -> Reply<Document> {
    let rows = rows.into_iter().map(|row| row.0).collect_vec();
    let domination = study.domination(&rows)?;
    let mut dominators = vec![0u8; study.rows.last().map_or(0, |last| last + 1)];
    for bit in (0..rows.len()).map(|member| 1u8 << member) {
        domination
            .shared(bit.into())
            .into_iter()
            .for_each(|row| dominators[row] |= bit);
    }
    // Every count below is a sum of these, which spares it a pass over the rows.
    let mut regions = [0; 1 << MAX_COMPARED_ROWS];
    dominators
        .into_iter()
        .for_each(|mask| regions[usize::from(mask)] += 1);
    // The rows whose dominators among `members` are exactly `wanted`.
    let count = |members: usize, wanted: usize| -> usize {
        (0..regions.len())
            .filter(|mask| mask & members == wanted)
            .map(|mask| regions[mask])
            .sum()
    };
    let combination = |members: Vec<usize>| {
        let all = members.iter().map(|member| 1 << member).sum();
        let share = |&member: &usize| {
            let own = 1 << member;
            json!({"row": rows[member] + 1, "score": count(own, own), "exclusive": count(all, own)})
        };
        let shares = members.iter().map(share).collect_vec();
        json!({"members": shares, "any": count(0, 0) - count(all, 0), "shared": count(all, all)})
    };
    let combinations = (0..rows.len())
        .powerset()
        .filter(|members| members.len() > 1);
    Ok(json!({"combinations": combinations.map(combination).collect_vec()}))
}

/// The rows behind a share: all of them, or `limit` of them, evenly spaced.
pub fn dominated(
    &Context { study, .. }: &Context,
    Share { row, rivals, limit }: Share,
) -> Reply<Document> {
    if rivals.contains(&row) {
        return Err(error!("row {} cannot be its own rival", row.0 + 1).into());
    }
    let members = [row].iter().chain(&rivals).map(|row| row.0).collect_vec();
    let rows = study
        .domination(&members)?
        .exclusive(0, (1 << members.len()) - 1);
    let taken = limit.unwrap_or(usize::MAX).min(rows.len());
    let sample = (0..taken).map(|step| described(study, rows[step * rows.len() / taken]));
    Ok(json!({"count": rows.len(), "rows": sample.collect_vec()}))
}
