//! The point that closes every area.

use skywander_query::table::same_name;

use super::order::KeyedRow;
use super::{Question, RangesError};
use crate::analysis::goals::{Goal, GoalValues};

/// Where the user wants the reference point, whatever the rows are.
pub(super) struct ReferenceRule {
    /// By goal: the value that was chosen, turned so that smaller is better.
    chosen: Vec<Option<f64>>,
    margin: f64,
}

impl ReferenceRule {
    pub fn new(goals: &[Goal], question: &Question) -> Result<Self, RangesError> {
        let margin = question.margin;
        if !(0.0..f64::INFINITY).contains(&margin) {
            return Err(RangesError::InvalidMargin(margin));
        }
        let mut chosen = vec![None; goals.len()];
        for (column, value) in &question.reference {
            let goal = find_goal(goals, column)?;
            if !value.is_finite() {
                return Err(RangesError::ReferenceNotFinite {
                    column: column.clone(),
                    value: *value,
                });
            }
            chosen[goal] = Some(goals[goal].turned(*value));
        }
        Ok(Self { chosen, margin })
    }

    /// The goals whose reference is just their worst value.
    pub fn goals_at_worst(&self) -> Vec<usize> {
        let is_at_worst = |goal: &usize| self.margin == 0.0 && self.chosen[*goal].is_none();
        (0..self.chosen.len()).filter(is_at_worst).collect()
    }

    /// The worst value of each goal among `rows` and the margin, unless another was chosen. Smaller
    /// is better in it.
    pub fn point(&self, usable: &GoalValues, rows: &[KeyedRow]) -> Result<Vec<f64>, RangesError> {
        let mut best = vec![f64::INFINITY; self.chosen.len()];
        let mut worst = vec![f64::NEG_INFINITY; self.chosen.len()];
        for row in rows {
            for (goal, &value) in usable.point(row.index).iter().enumerate() {
                best[goal] = best[goal].min(value);
                worst[goal] = worst[goal].max(value);
            }
        }
        let coordinate = |(goal, chosen): (usize, &Option<f64>)| {
            chosen.unwrap_or_else(|| self.beyond(best[goal], worst[goal]))
        };
        let reference: Vec<f64> = self.chosen.iter().enumerate().map(coordinate).collect();

        let side = |(reference, best): (&f64, &f64)| (reference - best).max(1.0);
        let largest_area: f64 = reference.iter().zip(&best).map(side).product();
        // Losses are areas times counts, and `hull` multiplies those by a count again.
        if !(largest_area * (rows.len() as f64).powi(2)).is_finite() {
            return Err(RangesError::AreasOverflow);
        }
        Ok(reference)
    }

    fn beyond(&self, best: f64, worst: f64) -> f64 {
        if self.margin == 0.0 {
            return worst;
        }
        // A goal that never changes has no span, and any width keeps it from emptying all areas.
        let span = if worst > best {
            worst - best
        } else {
            best.abs().max(1.0)
        };
        worst + self.margin * span
    }
}

/// The goal of that name, in another letter case if need be.
fn find_goal(goals: &[Goal], column: &str) -> Result<usize, RangesError> {
    let exact = goals.iter().position(|goal| goal.column == column);
    exact
        .or_else(|| goals.iter().position(|it| same_name(&it.column, column)))
        .ok_or_else(|| RangesError::ReferenceIsNoGoal {
            column: column.to_owned(),
            goals: goals.iter().map(|goal| goal.column.clone()).collect(),
        })
}
