//! What a listing leaves unsaid: how large the front is, what a shortlist covers, and how safe a
//! winner is.

use itertools::Itertools;
use skywander_core::skyline::{Leeway, Takeover};
use skywander_query::text::{counted, grouped, rounded};

use super::words::{cell, distance, goal_name, in_a_list};
use crate::analysis::skyline::{Decision, Entrants, Front, Reference};
use crate::cli::output;

const MAX_GROUPS: usize = 30;

pub fn in_words(decision: &Decision) -> String {
    let reference = decision.reference();
    if decision.is_grouped() {
        return of_groups(decision, reference.as_ref());
    }
    let front = &decision.fronts[0];
    let mut lines = vec![size(front)];
    if let Some(reference) = &reference
        && let Some(volume) = decision.hypervolume(front, reference)
    {
        lines.push(format!(
            "Its hypervolume is {}, up to the worst values: {}.",
            rounded(volume, 4),
            worst_values(decision, reference)
        ));
    }
    if let Some(tolerances) = &decision.steps.tolerances {
        lines.push(format!(
            "With a tolerance of {}, {} can stand for all {}.",
            spelt_tolerances(&decision.entrants, tolerances),
            counted(kept_rows(front), "row"),
            grouped(front.placings.iter().filter(|it| it.is_shown).count())
        ));
    }
    if decision.steps.pick.is_some() {
        let cover = front.cover();
        lines.push(format!(
            "The shortlist of {} beats {} of the {} outside the skyline ({}).",
            grouped(front.chosen.len()),
            grouped(cover.covered_rows),
            counted(cover.dominated_rows, "row"),
            percent(cover.share())
        ));
    }
    lines.extend(winner(decision, front));
    lines.join("\n")
}

fn size(front: &Front) -> String {
    let mut text = format!(
        "The skyline has {} of {}",
        grouped(front.study.skyline.len()),
        counted(front.study.rows.len(), "row")
    );
    let deepest = front.placings.iter().map(|it| it.layer).max();
    if let Some(layers @ 2..) = deepest {
        let rows = grouped(front.placings.len());
        text += &format!(", and {} have {rows}", counted(layers as usize, "layer"));
    }
    text + "."
}

fn winner(decision: &Decision, front: &Front) -> Option<String> {
    let weights = decision.steps.weights.as_ref()?;
    let name = |row| decision.entrants.described(row);
    let limit = |takeover: Option<Takeover>, otherwise: &str| match takeover {
        Some(it) => format!("{}, then {}", rounded(it.weight, 3), name(it.index)),
        None => otherwise.to_owned(),
    };
    let line = |(goal, leeway): (usize, &Leeway)| {
        vec![
            decision.entrants.goals[goal].column.clone(),
            rounded(weights[goal], 6),
            limit(leeway.below, "0"),
            limit(leeway.above, "any weight"),
        ]
    };
    let header = ["goal", "weight", "may fall to", "may rise to"];
    Some(format!(
        "{} scores highest of those listed. It stays first while any one weight moves this far:\n\n{}",
        best(decision, front)?,
        output::table(&header, front.leeway.as_ref()?.iter().enumerate().map(line))
    ))
}

fn of_groups(decision: &Decision, reference: Option<&Reference>) -> String {
    let fronts = &decision.fronts[..decision.fronts.len().min(MAX_GROUPS)];
    let keys = decision.groups.columns.iter().map(|(name, _)| name);
    let labels = (0..fronts.len()).map(|group| decision.groups.label(group));
    let mut columns = vec![(keys.format(", ").to_string(), labels.collect_vec())];
    let mut add = |heading: &str, cell: &dyn Fn(&Front) -> String| {
        columns.push((heading.to_owned(), fronts.iter().map(cell).collect()));
    };
    add("rows", &|it| grouped(it.study.rows.len()));
    add("skyline", &|it| grouped(it.study.skyline.len()));
    if let Some(reference) = reference {
        add("hypervolume", &|it| hypervolume(decision, it, reference));
    }
    if decision.steps.tolerances.is_some() {
        add("kept", &|it| grouped(kept_rows(it)));
    }
    if decision.steps.pick.is_some() {
        add("picks beat", &|it| percent(it.cover().share()));
    }
    if decision.steps.weights.is_some() {
        add("scores highest", &|it| {
            best(decision, it).unwrap_or_default()
        });
        add("while any one weight is", &|it| leeways(decision, it));
    }
    let header = columns.iter().map(|(heading, _)| heading).collect_vec();
    let line = |group: usize| columns.iter().map(|(_, it)| it[group].clone()).collect();
    let mut text = output::table(&header, (0..fronts.len()).map(line));
    if let left_out @ 1.. = decision.fronts.len() - fronts.len() {
        text += &format!(
            "\n… and {}, which --json lists.",
            counted(left_out, "more group")
        );
    }
    if let Some(reference) = reference {
        let values = worst_values(decision, reference);
        text += &format!("\nHypervolumes reach to the worst values of all groups: {values}.");
    }
    text
}

/// `price 0.5 to 3; area from 0.2`.
fn leeways(decision: &Decision, front: &Front) -> String {
    let with_goals = decision
        .entrants
        .goals
        .iter()
        .zip(front.leeway.iter().flatten());
    let mut limits = with_goals.map(|(goal, leeway)| {
        let low = rounded(leeway.below.map_or(0.0, |it| it.weight), 3);
        match leeway.above {
            Some(high) => format!("{} {low} to {}", goal.column, rounded(high.weight, 3)),
            None => format!("{} from {low}", goal.column),
        }
    });
    limits.join("; ")
}

fn kept_rows(front: &Front) -> usize {
    front.placings.iter().filter(|it| it.is_kept).count()
}

fn hypervolume(decision: &Decision, front: &Front, reference: &Reference) -> String {
    let volume = decision.hypervolume(front, reference);
    volume.map_or_else(String::new, |it| rounded(it, 4))
}

fn worst_values(decision: &Decision, reference: &Reference) -> String {
    let entrants = &decision.entrants;
    let value = |(goal, &row): (usize, &usize)| {
        let worst = format!(
            "{} {}",
            goal_name(entrants, goal),
            cell(entrants, row, goal)
        );
        match entrants.columns[goal].target {
            Some(target) => format!("{worst} or as far on the other side of {target}"),
            None => worst,
        }
    };
    in_a_list(reference.rows.iter().enumerate().map(value))
}

/// As they were understood: `5 in price and 2 days in date`.
fn spelt_tolerances(entrants: &Entrants, tolerances: &[f64]) -> String {
    let spelt = |goal: usize| {
        let column = &entrants.columns[goal];
        let amount = distance(tolerances[goal] / column.step(), &column.scale);
        format!("{amount} in {}", goal_name(entrants, goal))
    };
    let given = tolerances
        .iter()
        .positions(|&it| it > 0.0)
        .map(spelt)
        .collect_vec();
    if given.is_empty() {
        "0".to_owned()
    } else {
        in_a_list(given)
    }
}

/// The first of the chosen rows, and how many have its score.
fn best(decision: &Decision, front: &Front) -> Option<String> {
    let name = decision.entrants.described(front.chosen().next()?.row);
    Some(match front.level_with_winner() {
        0 => name,
        others => format!("{name} (level with {})", counted(others, "other row")),
    })
}

/// Rounded down, so that only all is 100%.
fn percent(share: f64) -> String {
    format!("{}%", (share * 1000.0 + 1e-9).floor() / 10.0)
}
