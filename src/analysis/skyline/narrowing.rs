//! The steps from a skyline to a decision that a user may ask for.

use itertools::Itertools;
use skywander_query::table::{Table, same_name};

use super::{Entrants, SkylineError};
use crate::analysis::{QuestionSetting, Result};

/// Within each group, the steps follow in the order of the fields.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Narrowing {
    /// The columns whose values split the rows into groups.
    pub group_by: Vec<String>,
    /// How many layers to list. Without it, that is the skyline alone, or all with `all_rows`.
    pub layers: Option<u32>,
    /// A goal, and a difference in it that does not matter.
    pub tolerances: Vec<(String, String)>,
    /// How many rows to shortlist.
    pub pick: Option<usize>,
    /// A goal, and its weight. A goal that has none has 1.
    pub weights: Vec<(String, f64)>,
    /// Whether to list every row of the table, in its order, with what the steps say of it.
    pub all_rows: bool,
    /// Whether to count the rows that each listed row dominates.
    pub counts_dominated: bool,
}

/// A [`Narrowing`] that fits a question's goals.
#[derive(Debug, Clone, PartialEq)]
pub struct Steps {
    pub layers: u32,
    /// By goal, in the terms of its numbers.
    pub tolerances: Option<Vec<f64>>,
    pub pick: Option<usize>,
    /// By goal.
    pub weights: Option<Vec<f64>>,
    pub all_rows: bool,
    pub counts_dominated: bool,
}

impl Steps {
    /// Whether they thin, shortlist or order the rows.
    pub fn narrow_down(&self) -> bool {
        self.tolerances.is_some() || self.pick.is_some() || self.weights.is_some()
    }
}

impl Narrowing {
    pub const ALL_LAYERS: u32 = u32::MAX;

    pub(super) fn steps(&self, table: &Table, entrants: &Entrants) -> Result<Steps> {
        let default_layers = if self.all_rows { Self::ALL_LAYERS } else { 1 };
        Ok(Steps {
            layers: self.layers.unwrap_or(default_layers),
            tolerances: (self.tolerances(table, entrants))
                .map_err(|cause| QuestionSetting::Tolerance.blame(cause))?,
            pick: self.pick,
            weights: (self.weights(entrants)).map_err(|it| QuestionSetting::Weight.blame(it))?,
            all_rows: self.all_rows,
            counts_dominated: self.counts_dominated,
        })
    }

    fn tolerances(&self, table: &Table, entrants: &Entrants) -> Result<Option<Vec<f64>>> {
        by_goal(&self.tolerances, entrants, 0.0, |goal, text| {
            let column = &entrants.columns[goal];
            (column.parse_difference(table, text)).ok_or_else(|| SkylineError::InvalidTolerance {
                column: entrants.goals[goal].column.clone(),
                tolerance: text.clone(),
                scale: column.scale.clone(),
            })
        })
    }

    fn weights(&self, entrants: &Entrants) -> Result<Option<Vec<f64>>> {
        let weights = by_goal(&self.weights, entrants, 1.0, |_, &weight| Ok(weight))?;
        let are_usable = |weights: &Vec<f64>| {
            let total: f64 = weights.iter().sum();
            weights.iter().all(|it| *it >= 0.0) && total > 0.0 && total.is_finite()
        };
        match weights.iter().all(are_usable) {
            true => Ok(weights),
            false => Err(SkylineError::InvalidWeights.into()),
        }
    }
}

/// A number for each goal, or `None` if none was given.
fn by_goal<T>(
    given: &[(String, T)],
    entrants: &Entrants,
    default: f64,
    read: impl Fn(usize, &T) -> Result<f64, SkylineError>,
) -> Result<Option<Vec<f64>>> {
    let mut numbers = vec![None; entrants.goals.len()];
    for (name, value) in given {
        let goal = goal_meant_by(name, entrants)?;
        if numbers[goal].replace(read(goal, value)?).is_some() {
            let column = entrants.goals[goal].column.clone();
            return Err(SkylineError::GoalNamedTwice { column }.into());
        }
    }
    let all = numbers.into_iter().map(|it| it.unwrap_or(default));
    Ok((!given.is_empty()).then(|| all.collect()))
}

/// The goal of that name, or the only one that has it but for letter case and spaces.
fn goal_meant_by(name: &str, entrants: &Entrants) -> Result<usize> {
    let squeezed = |text: &str| text.replace(char::is_whitespace, "");
    let goals = entrants.goals.iter();
    let alike = goals.positions(|goal| same_name(&squeezed(&goal.column), &squeezed(name)));
    (alike.exactly_one()).or_else(|_| entrants.find_goal(name))
}
