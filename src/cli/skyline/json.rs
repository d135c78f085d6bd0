//! Rows, fronts, explanations and comparisons as JSON, in which rows count from 1.

use itertools::Itertools;
use serde::Serialize;
use serde_json::{Value as Json, json};
use skywander_core::skyline::{Leeway, Takeover};

use super::why::Why;
use crate::analysis::skyline::{
    Absence, ComparedRow, Comparison, Decision, Difference, Entrants, Explanation, Front, Overlap,
    Reference, Study, Threshold,
};

pub fn row(entrants: &Entrants, row: usize) -> Json {
    json!({
        "row": row + 1,
        "id": entrants.id(row),
        "values": by_goal(entrants, |goal| entrants.cell(row, goal)),
    })
}

/// Adds the fields of the one front to `document`, or a list of them under `groups`.
pub fn add_summary(document: &mut Json, decision: &Decision) {
    let entrants = &decision.entrants;
    let reference = decision.reference();
    let worst = |it: &Reference| by_goal(entrants, |goal| entrants.cell(it.rows[goal], goal));
    document["reference"] = json!(reference.as_ref().map(worst));
    if !decision.is_grouped() {
        return add_front(document, decision, &decision.fronts[0], reference.as_ref());
    }
    let group = |(group, front): (usize, &Front)| {
        let mut fields =
            json!({"group": decision.groups.key(group), "rows": front.study.rows.len()});
        add_front(&mut fields, decision, front, reference.as_ref());
        fields
    };
    document["groups"] = decision.fronts.iter().enumerate().map(group).collect();
}

fn add_front(fields: &mut Json, decision: &Decision, front: &Front, reference: Option<&Reference>) {
    fields["skyline_rows"] = json!(front.study.skyline.len());
    fields["hypervolume"] = json!(reference.and_then(|it| decision.hypervolume(front, it)));
    if decision.steps.pick.is_some() {
        let cover = front.cover();
        fields["pick"] = json!({
            "covered_rows": cover.covered_rows,
            "dominated_rows": cover.dominated_rows,
            "share": cover.share(),
        });
    }
    if let Some(weights) = &decision.steps.weights {
        let entrants = &decision.entrants;
        let limits =
            |all: &Vec<Leeway>| by_goal(entrants, |it| weight(entrants, weights[it], all[it]));
        fields["winner"] = json!(front.chosen().next().map(|it| row(entrants, it.row)));
        fields["weights"] = json!(front.leeway.as_ref().map(limits));
    }
}

fn weight(entrants: &Entrants, weight: f64, leeway: Leeway) -> Json {
    let winner = |takeover: Option<Takeover>| takeover.map(|it| row(entrants, it.index));
    json!({
        "weight": weight,
        "low": leeway.below.map_or(0.0, |it| it.weight),
        "high": leeway.above.map(|it| it.weight),
        "winner_below": winner(leeway.below),
        "winner_above": winner(leeway.above),
    })
}

pub fn why(decision: &Decision, why: &Why) -> Json {
    let entrants = &decision.entrants;
    match why {
        Why::Absent { row, absence } => {
            let mut document = absent(entrants, *row, absence);
            document["group"] = json!(decision.key_of(*row));
            document
        }
        Why::Present {
            group,
            explanation: facts,
            thresholds,
        } => {
            let front = &decision.fronts[*group];
            let mut document = explanation(&front.study, facts);
            document["group"] = json!(decision.groups.key(*group));
            document["layer"] = json!(front.placing(facts.row).map(|it| it.layer));
            add_thresholds(
                &mut document,
                entrants,
                thresholds,
                facts.membership.is_some(),
            );
            document
        }
    }
}

fn absent(entrants: &Entrants, absent_row: usize, absence: &Absence) -> Json {
    let (reason, goals) = match absence {
        Absence::Filtered => ("filtered", &[][..]),
        Absence::Skipped(goals) => ("skipped", &goals[..]),
    };
    let mut document = row(entrants, absent_row);
    document["in_skyline"] = json!(false);
    document["reason"] = json!(reason);
    document["missing"] = goals
        .iter()
        .map(|&it| json!(entrants.goals[it].column))
        .collect();
    document["dominated_by"] = json!([]);
    for field in [
        "ranks",
        "dominates",
        "decisive",
        "layer",
        "to_enter",
        "to_leave",
        "margin",
    ] {
        document[field] = Json::Null;
    }
    document
}

fn explanation(study: &Study, explanation: &Explanation) -> Json {
    let entrants = &study.entrants;
    let membership = explanation.membership.as_ref();
    let decisive = membership.and_then(|it| it.decisive.as_ref()).map(|all| {
        let named = all.iter().map(|&it| study.goal_names(it).collect_vec());
        named.collect_vec()
    });
    let dominators = explanation.dominators.iter();
    let mut document = row(entrants, explanation.row);
    document["in_skyline"] = json!(membership.is_some());
    document["reason"] = json!(membership.is_none().then_some("dominated"));
    document["ranks"] = by_goal(entrants, |goal| explanation.ranks[goal]);
    document["dominates"] = json!(explanation.score);
    document["dominated_by"] = dominators.map(|&it| row(entrants, it)).collect();
    document["decisive"] = json!(decisive);
    document
}

fn add_thresholds(
    document: &mut Json,
    entrants: &Entrants,
    thresholds: &[Option<Threshold>],
    is_in_skyline: bool,
) {
    let values = || by_goal(entrants, |goal| thresholds[goal].map(|it| it.value));
    let distances = || by_goal(entrants, |goal| thresholds[goal].map(|it| it.distance));
    document["to_enter"] = json!((!is_in_skyline).then(values));
    document["to_leave"] = json!(is_in_skyline.then(values));
    document["margin"] = json!(is_in_skyline.then(distances));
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
    let mut document = row(&study.entrants, compared.row);
    document["in_skyline"] = json!(compared.is_in_skyline);
    document["ranks"] = by_goal(&study.entrants, |goal| compared.ranks[goal]);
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
        "by_goal": by_goal(&study.entrants, |goal| difference.by_goal[goal]),
        "overall": difference.overall,
    })
}

fn numbered(rows: &[usize]) -> Json {
    rows.iter().map(|row| row + 1).collect()
}

/// An object with a field for each goal.
fn by_goal<T: Serialize>(entrants: &Entrants, value: impl Fn(usize) -> T) -> Json {
    let goals = entrants.goals.iter().enumerate();
    goals
        .map(|(index, goal)| (goal.column.clone(), json!(value(index))))
        .collect()
}
