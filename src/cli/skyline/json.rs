//! Rows, explanations and comparisons as JSON, in which rows count from 1.

use itertools::Itertools;
use serde::Serialize;
use serde_json::{Value as Json, json};

use crate::analysis::skyline::{ComparedRow, Comparison, Difference, Explanation, Overlap, Study};

pub fn row(study: &Study, row: usize) -> Json {
    json!({
        "row": row + 1,
        "id": study.id(row),
        "values": by_goal(study, |goal| study.cell(row, goal)),
    })
}

pub fn explanation(study: &Study, explanation: &Explanation) -> Json {
    let membership = explanation.membership.as_ref();
    let decisive = membership.and_then(|it| it.decisive.as_ref()).map(|all| {
        let named = all.iter().map(|&it| study.goal_names(it).collect_vec());
        named.collect_vec()
    });
    let dominators = explanation.dominators.iter();
    let mut document = row(study, explanation.row);
    document["in_skyline"] = json!(membership.is_some());
    document["ranks"] = by_goal(study, |goal| explanation.ranks[goal]);
    document["dominates"] = json!(explanation.score);
    document["dominated_by"] = dominators.map(|&it| row(study, it)).collect();
    document["decisive"] = json!(decisive);
    document
}

pub fn comparison(study: &Study, comparison: &Comparison) -> Json {
    let points = comparison.rows.iter().map(|it| compared_row(study, it));
    let differences = comparison.differences.iter();
    json!({
        "points": points.collect_vec(),
        "groups": comparison.overlaps.iter().map(overlap).collect_vec(),
        "differences": differences.map(|it| difference(study, it)).collect_vec(),
    })
}

fn compared_row(study: &Study, compared: &ComparedRow) -> Json {
    let mut document = row(study, compared.row);
    document["in_skyline"] = json!(compared.is_in_skyline);
    document["ranks"] = by_goal(study, |goal| compared.ranks[goal]);
    document["dominates"] = json!(compared.score);
    document["exclusive"] = json!(compared.exclusive_rows.len());
    document["exclusive_rows"] = numbered(&compared.exclusive_rows);
    document
}

fn overlap(overlap: &Overlap) -> Json {
    json!({
        "rows": numbered(&overlap.rows),
        "shared": overlap.shared,
        "exclusive": overlap.exclusive,
    })
}

fn difference(study: &Study, difference: &Difference) -> Json {
    json!({
        "row": difference.row + 1,
        "other": difference.other + 1,
        "by_goal": by_goal(study, |goal| difference.by_goal[goal]),
        "overall": difference.overall,
    })
}

fn numbered(rows: &[usize]) -> Json {
    rows.iter().map(|row| row + 1).collect()
}

/// An object with a field for each goal.
fn by_goal<T: Serialize>(study: &Study, value: impl Fn(usize) -> T) -> Json {
    let goals = study.goals.iter().enumerate();
    goals
        .map(|(index, goal)| (goal.column.clone(), json!(value(index))))
        .collect()
}
