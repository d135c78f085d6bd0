//! Why one row is in the skyline or out of it, for a reader who has never heard of skylines.

use std::iter;

use itertools::Itertools;
use skywander_core::skyline::Subspace;
use skywander_query::text::{counted, grouped, rounded};

use super::changes;
use super::words::{WHAT_BEATS_MEANS, cell, goal_table, in_a_list, ordinal};
use crate::analysis;
use crate::analysis::skyline::{
    Absence, Decision, Entrants, Explanation, Membership, Placing, Study, Threshold,
};

/// The most sets of goals that are spelt out.
const MAX_LISTED_SUBSPACES: usize = 5;
/// The most dominators whose values are shown, and the most further ones that are named.
const MAX_TABULATED_DOMINATORS: usize = 5;
const MAX_NAMED_DOMINATORS: usize = 10;

/// All that there is to say of one row.
pub enum Why<'a> {
    Absent {
        row: usize,
        absence: Absence,
    },
    Present {
        group: usize,
        explanation: Explanation,
        /// By goal.
        thresholds: Vec<Option<Threshold<'a>>>,
    },
}

impl<'a> Why<'a> {
    pub fn of(decision: &'a Decision, id: &str) -> analysis::Result<Self> {
        let row = decision.entrants.find(id)?;
        if let Some(absence) = decision.entrants.absence(row) {
            return Ok(Self::Absent { row, absence });
        }
        let group = decision.group_of(row)?;
        let study = &decision.fronts[group].study;
        Ok(Self::Present {
            group,
            explanation: study.explain(row)?,
            thresholds: study.thresholds(row)?,
        })
    }
}

pub fn in_words(decision: &Decision, why: &Why) -> String {
    let (group, explanation, thresholds) = match why {
        Why::Absent { row, absence } => return why_absent(&decision.entrants, *row, absence),
        Why::Present {
            group,
            explanation,
            thresholds,
        } => (*group, explanation, thresholds),
    };
    let front = &decision.fronts[group];
    let mut paragraphs = Vec::new();
    if decision.is_grouped() {
        paragraphs.push(format!(
            "Among the rows of {}:",
            decision.groups.label(group)
        ));
    }
    paragraphs.push(match &explanation.membership {
        Some(membership) => why_in(&front.study, explanation, membership),
        None => why_out(&front.study, explanation),
    });
    paragraphs.push(changes::in_words(&front.study, explanation.row, thresholds));
    let standing = front
        .placing(explanation.row)
        .map(|it| standing(decision, it));
    paragraphs.extend(standing.filter(|text| !text.is_empty()));
    paragraphs.join("\n\n")
}

fn why_absent(entrants: &Entrants, row: usize, absence: &Absence) -> String {
    let name = entrants.described(row);
    let Absence::Skipped(goals) = absence else {
        return format!("{name} takes no part, because it does not meet --where.");
    };
    let is_infinite = |&goal: &usize| entrants.columns[goal].infinity(row).is_some();
    let is_computed = |&goal: &usize| entrants.columns[goal].is_computed;
    let fault = |goal: &usize| {
        let fault = match (is_infinite(goal), is_computed(goal)) {
            (true, _) => "is infinite",
            (false, true) => "has no value",
            (false, false) => "is missing",
        };
        format!("{} {fault}", entrants.goals[*goal].column)
    };
    let advice = if goals.iter().all(is_infinite) {
        "--keep-infinite keeps such rows"
    } else if goals.iter().any(is_computed) {
        "Look for a missing cell, or a division by 0"
    } else {
        "Fill it in, or choose other goals"
    };
    let faults = in_a_list(goals.iter().map(fault));
    format!("{name} is skipped, because {faults}. {advice}.")
}

/// What the steps that were asked for have made of the row.
fn standing(decision: &Decision, placing: &Placing) -> String {
    let mut sentences = Vec::new();
    if placing.layer > 1 {
        sentences.push(format!("It is in layer {}.", grouped(placing.layer)));
    }
    if placing.is_shown && !placing.is_kept {
        sentences.push("Within the tolerances, another row stands for it.".to_owned());
    } else if let Some(pick) = placing.pick {
        sentences.push(format!("It is the {} pick.", ordinal(pick.number)));
    } else if decision.steps.pick.is_some() {
        sentences.push("It is not on the shortlist.".to_owned());
    }
    let score = placing.score.map(|it| rounded(it, 4));
    sentences.extend(score.map(|it| format!("By the weights it scores {it}.")));
    sentences.join(" ")
}

fn why_in(study: &Study, explanation: &Explanation, membership: &Membership) -> String {
    let name = study.entrants.described(explanation.row);
    let mut text = format!("Nothing beats {name}, so it is in {}.", the_skyline(study));
    if !membership.is_shown {
        text += " --show hides it from the list.";
    }
    let rank_heading = format!("rank among {}", counted(study.rows.len(), "row"));
    let table = goal_table(study, [name, rank_heading], |goal| {
        let value = cell(&study.entrants, explanation.row, goal);
        vec![value, ordinal(explanation.ranks[goal])]
    });
    let beaten = counted(explanation.score, "row");
    let standing = match study.rank_of_score(explanation.score) {
        1 => "No other row beats more.".to_owned(),
        rank => format!("By that count it comes {} in the skyline.", ordinal(rank)),
    };
    text += &format!("\n{WHAT_BEATS_MEANS}\n\n{table}\n\nIt beats {beaten}. {standing}");
    if let Some(subspaces) = &membership.decisive {
        text += "\n\n";
        text += &strengths(study, subspaces, membership.equal_rows);
    }
    text
}

fn strengths(study: &Study, subspaces: &[Subspace], equal_rows: usize) -> String {
    let mut text = "What keeps it there".to_owned();
    if equal_rows > 0 {
        let rows = counted(equal_rows, "row");
        text += &format!(", leaving aside {rows} with exactly its values");
    }
    text += ":";
    for &subspace in subspaces.iter().take(MAX_LISTED_SUBSPACES) {
        let goals = study.goal_names(subspace).collect_vec();
        let together = if goals.len() > 1 { " together" } else { "" };
        let goals = in_a_list(goals);
        text += &format!("\n  No other row is as good on {goals}{together}.");
    }
    if subspaces.len() > MAX_LISTED_SUBSPACES {
        let sets = counted(subspaces.len() - MAX_LISTED_SUBSPACES, "more set");
        text += &format!("\n  The same goes for {sets} of goals, which --json lists.");
    }
    text
}

fn why_out(study: &Study, explanation: &Explanation) -> String {
    let dominators = &explanation.dominators[..];
    let winners = match dominators {
        [only] => study.entrants.described(*only),
        _ => format!("{} of the best rows", grouped(dominators.len())),
    };
    let (tabulated, others) = dominators.split_at(dominators.len().min(MAX_TABULATED_DOMINATORS));
    let rows = iter::once(&explanation.row).chain(tabulated).collect_vec();
    let names = rows.iter().map(|&&row| study.entrants.described(row));
    let table = goal_table(study, names, |goal| {
        let cells = rows.iter().map(|&&row| cell(&study.entrants, row, goal));
        cells.collect()
    });
    let mut text = format!(
        "{} is beaten by {winners}, so it is not in {}.\n{WHAT_BEATS_MEANS}\n\n{table}",
        study.entrants.described(explanation.row),
        the_skyline(study)
    );
    if !others.is_empty() {
        text += &format!("\n\nIt is also beaten by {}.", some_names(study, others));
    }
    text
}

fn some_names(study: &Study, rows: &[usize]) -> String {
    let named = rows.iter().take(MAX_NAMED_DOMINATORS);
    let mut items = named
        .map(|&row| study.entrants.described(row))
        .collect_vec();
    if rows.len() > MAX_NAMED_DOMINATORS {
        let unnamed = grouped(rows.len() - MAX_NAMED_DOMINATORS);
        items.push(format!("{unnamed} more, which --json lists"));
    }
    in_a_list(items)
}

fn the_skyline(study: &Study) -> String {
    format!(
        "the skyline: the rows that no other row beats ({} of {})",
        grouped(study.skyline.len()),
        grouped(study.rows.len())
    )
}
