//! Which rows a few points dominate, together and alone.

use itertools::Itertools;
use serde::Deserialize;
use serde_json::{Value as Document, json};

use super::asking::{Context, Row};
use super::points::{Rows, described};
use crate::error::error;
use crate::serve::failure::Reply;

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
    let dominated = (0..rows.len()).map(|member| domination.shared(1 << member)).collect_vec();
    let combination = |members: Vec<usize>| {
        let mask = members.iter().map(|member| 1 << member).sum();
        let share = |&member: &usize| {
            let exclusive = domination.exclusive(member, mask).len();
            json!({"row": rows[member] + 1, "score": dominated[member].len(), "exclusive": exclusive})
        };
        json!({
            "members": members.iter().map(share).collect_vec(),
            "any": members.iter().map(|&member| &dominated[member]).kmerge().dedup().count(),
            "shared": domination.shared(mask).len(),
        })
    };
    let combinations = (0..rows.len()).powerset().filter(|members| members.len() > 1);
    Ok(json!({"combinations": combinations.map(combination).collect_vec()}))
}

/// The rows behind a share: all of them, or `limit` of them, evenly spaced.
pub fn dominated(&Context { study, .. }: &Context, Share { row, rivals, limit }: Share) -> Reply<Document> {
    if rivals.contains(&row) {
        return Err(error!("row {} cannot be its own rival", row.0 + 1).into());
    }
    let members = [row].iter().chain(&rivals).map(|row| row.0).collect_vec();
    let rows = study.domination(&members)?.exclusive(0, (1 << members.len()) - 1);
    let taken = limit.unwrap_or(usize::MAX).min(rows.len());
    let sample = (0..taken).map(|step| described(study, rows[step * rows.len() / taken]));
    Ok(json!({"count": rows.len(), "rows": sample.collect_vec()}))
}
