//! Which rows a few points dominate, together and alone.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::context::Context;
use super::row::{Row, RowNumber, SomeRows, indices};
use crate::analysis::skyline::{MAX_COMPARED_ROWS, Study};
use crate::serve::failure::{Failure, Reply};

/// One for every two or more of the compared rows.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Combinations {
    combinations: Vec<Combination>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Combination {
    members: Vec<CombinationMember>,
    /// How many rows at least one member dominates.
    any: usize,
    /// How many they all do.
    shared: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct CombinationMember {
    row: RowNumber,
    /// How many rows it dominates.
    score: usize,
    /// How many of those no other member does.
    exclusive: usize,
}

pub fn compare(context: &Context, SomeRows { rows }: SomeRows) -> Reply<Combinations> {
    let regions = Regions::of(context.study, &indices(&rows))?;
    let combination = |members: Vec<usize>| {
        let all = members.iter().map(|member| 1 << member).sum();
        let member = |&member: &usize| {
            let own = 1 << member;
            CombinationMember {
                row: rows[member],
                score: regions.count(own, own),
                exclusive: regions.count(all, own),
            }
        };
        Combination {
            members: members.iter().map(member).collect(),
            any: regions.count(0, 0) - regions.count(all, 0),
            shared: regions.count(all, all),
        }
    };
    let subsets = (0..rows.len())
        .powerset()
        .filter(|members| members.len() > 1);
    Ok(Combinations {
        combinations: subsets.map(combination).collect(),
    })
}

/// The regions of a Venn diagram: for each set of compared rows, as bits, how many rows exactly
/// those dominate. Every count is a sum of these, which spares it a pass over the table.
struct Regions([usize; 1 << MAX_COMPARED_ROWS]);

impl Regions {
    fn of(study: &Study, compared: &[usize]) -> Reply<Self> {
        let domination = study.domination(compared)?;
        debug_assert!(compared.len() <= MAX_COMPARED_ROWS);
        let mut dominators = vec![0u8; study.rows.last().map_or(0, |last| last + 1)];
        for bit in (0..compared.len()).map(|member| 1u8 << member) {
            for row in domination.shared(bit.into()) {
                dominators[row] |= bit;
            }
        }
        let mut regions = [0; 1 << MAX_COMPARED_ROWS];
        for set in dominators {
            regions[usize::from(set)] += 1;
        }
        Ok(Self(regions))
    }

    /// The rows whose dominators among `members` are exactly `wanted`.
    fn count(&self, members: usize, wanted: usize) -> usize {
        let sets = (0..self.0.len()).filter(|set| set & members == wanted);
        sets.map(|set| self.0[set]).sum()
    }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct DominatedBy {
    row: RowNumber,
    /// Leaves out what any of these dominates too.
    #[serde(default)]
    rivals: Vec<RowNumber>,
    /// The most rows to send. They are evenly spaced.
    limit: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Dominated {
    /// Before the limit.
    count: usize,
    rows: Vec<Row>,
    /// By attribute: those rows' cells, as the file has them.
    written: BTreeMap<String, Vec<String>>,
}

pub fn dominated(context: &Context, request: DominatedBy) -> Reply<Dominated> {
    let DominatedBy { row, rivals, limit } = request;
    if rivals.contains(&row) {
        return Err(Failure::bad_request(format!(
            "row {row} cannot be its own rival"
        )));
    }
    let members = indices(&[vec![row], rivals].concat());
    let domination = context.study.domination(&members)?;
    let rows = domination.exclusive(0, (1 << members.len()) - 1);
    let sent = limit.unwrap_or(usize::MAX).min(rows.len());
    let sample = (0..sent).map(|step| rows[step * rows.len() / sent]);
    let sample = sample.collect_vec();
    let attributes = context.study.goals().iter().map(|it| it.column.clone());
    Ok(Dominated {
        count: rows.len(),
        rows: sample.iter().map(|&row| Row::of(context, row)).collect(),
        written: attributes.zip(context.written_goals(&sample)).collect(),
    })
}
