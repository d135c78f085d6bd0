//! The columns that a listing has after the file's own.

use itertools::Itertools;
use rayon::prelude::*;
use skywander_core::skyline::Subspace;
use skywander_query::table::{Column, Value};

use super::{Decision, Listed, Placing};
use crate::analysis::FlatTable;

pub const DECISIVE: &str = "decisive";

/// The computed goals, and what each step that was asked for says. The decisive subspaces are not
/// among them, as those can far outnumber the rows.
pub fn columns(decision: &Decision, listing: &[Listed]) -> FlatTable {
    let mut table = FlatTable::default();
    let entrants = &decision.entrants;
    for goal in entrants.columns.iter().positions(|it| it.is_computed) {
        let cells = listing.iter().map(|it| entrants.cell(it.row, goal));
        table.add(
            &entrants.goals[goal].column,
            Column::of_values(&cells.collect_vec()),
        );
    }
    for (name, value) in fields(decision) {
        let cells = listing
            .iter()
            .map(|it| it.placing().map_or(Value::Null, value));
        table.add(name, Column::of_values(&cells.collect_vec()));
    }
    table
}

/// The same, and the decisive subspaces too if the rows are to be explained.
pub fn all_columns(decision: &Decision, listing: &[Listed]) -> FlatTable {
    let mut table = columns(decision, listing);
    if decision.steps.counts_dominated {
        let cell = |&listed: &Listed| Some(decisive_cell(decision, listed));
        let cells: Vec<_> = listing.par_iter().map(cell).collect();
        let cells = cells.into_iter();
        let cells = cells.map(|it| it.filter(|text| !text.is_empty()));
        table.add(DECISIVE, Column::Text(cells.collect()));
    }
    table
}

pub type Field = (&'static str, fn(&Placing) -> Value<'static>);

/// What the steps that were asked for say of a row, under the names that JSON has too.
pub fn fields(decision: &Decision) -> Vec<Field> {
    fn count(count: Option<usize>) -> Value<'static> {
        count.map_or(Value::Null, |it| Value::Integer(it as i64))
    }
    let steps = &decision.steps;
    let mut fields: Vec<Field> = Vec::new();
    if steps.layers > 1 || steps.all_rows {
        fields.push(("layer", |it| Value::Integer(it.layer.into())));
    }
    if steps.tolerances.is_some() && steps.all_rows {
        fields.push(("kept", |it| Value::Integer(it.is_kept.into())));
    }
    if steps.pick.is_some() {
        fields.push(("pick", |it| count(it.pick.map(|pick| pick.number))));
        fields.push(("adds", |it| count(it.pick.map(|pick| pick.gain))));
    }
    if steps.weights.is_some() {
        fields.push(("score", |it| it.score.map_or(Value::Null, Value::Number)));
    }
    if steps.counts_dominated {
        fields.push(("dominates", |it| count(it.dominated)));
    }
    fields
}

/// A row outside the skyline has none. `None` if there are too many goals to search.
pub fn decisive(listed: Listed) -> Option<Vec<Subspace>> {
    let study = &listed.placed?.0.study;
    let index = study.decisive_index()?;
    Some(
        study
            .place(listed.row)
            .map_or_else(Vec::new, |place| index.decisive(place)),
    )
}

/// As one cell: `HR + SB; BB`.
pub fn decisive_cell(decision: &Decision, listed: Listed) -> String {
    let goals = decision.entrants.goals.iter().map(|it| it.column.as_str());
    spelt(
        &decisive(listed).unwrap_or_default(),
        &goals.collect_vec(),
        " + ",
        "; ",
    )
}

/// The subspaces' goals, with `within` between two of one subspace, and `between` between two
/// subspaces.
pub fn spelt(
    subspaces: &[Subspace],
    goals: &[impl AsRef<str>],
    within: &str,
    between: &str,
) -> String {
    let mut text = String::new();
    let mut separator = "";
    for subspace in subspaces {
        for goal in subspace.attributes() {
            text.push_str(separator);
            text.push_str(goals[goal].as_ref());
            separator = within;
        }
        separator = between;
    }
    text
}
