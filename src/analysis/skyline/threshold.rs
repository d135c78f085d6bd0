//! What it would take for a row to enter the skyline, or to leave it.

use skywander_core::skyline::rivals;
use skywander_query::table::Value;

use super::goal_column::{as_number, difference};
use super::{Scale, Study};
use crate::analysis::Result;

/// With its other goals unchanged, a row is in the skyline while it is better than `value` on one
/// goal, and beaten while it is worse.
#[derive(Debug, Clone, Copy)]
pub struct Threshold<'a> {
    /// The row that sets it.
    pub rival: usize,
    /// With a target, it is the one on the row's own side of that.
    pub value: Value<'a>,
    /// How far the row is from it. Dates count in minutes, and categories in levels.
    pub distance: f64,
    /// False if nothing is better than `value`: the top category, the target itself, or an infinity.
    pub can_be_passed: bool,
}

impl Study {
    /// By goal. `None` if no value of that goal would get the row beaten.
    pub fn thresholds(&self, row: usize) -> Result<Vec<Option<Threshold<'_>>>> {
        let index = self.index(row).ok_or_else(|| self.entrants.refusal(row))?;
        let rivals = rivals(self.points(), index).into_iter().enumerate();
        let threshold = |goal, rival: usize| self.threshold(row, self.rows[rival], goal);
        Ok(rivals
            .map(|(goal, it)| Some(threshold(goal, it?)))
            .collect())
    }

    fn threshold(&self, row: usize, rival: usize, goal: usize) -> Threshold<'_> {
        let column = &self.entrants.columns[goal];
        let number = |row| {
            column
                .infinity(row)
                .map_or(column.numbers.value(row), Value::Number)
        };
        let limit = number(rival).number();
        let best = match (&column.scale, self.goals()[goal].maximise) {
            _ if column.target.is_some() => 0.0,
            (Scale::Levels(levels), true) => levels.len() as f64 - 1.0,
            (Scale::Levels(_), false) => 0.0,
            (_, true) => f64::INFINITY,
            (_, false) => f64::NEG_INFINITY,
        };
        let distance = match number(row) == number(rival) {
            true => 0.0,
            false => difference(number(row), number(rival)).abs(),
        };
        Threshold {
            rival,
            value: self.on_own_side(row, rival, goal),
            distance: distance / column.step(),
            can_be_passed: limit != best,
        }
    }

    /// The rival's cell, mirrored if the goal has a target that lies between the two rows.
    fn on_own_side(&self, row: usize, rival: usize, goal: usize) -> Value<'_> {
        let cell = self.entrants.cell(rival, goal);
        let Some(target) = self.entrants.columns[goal].target else {
            return cell;
        };
        let own_side = self.entrants.cell(row, goal).compare(target);
        let is_across = own_side.is_some_and(|it| cell.compare(target) == Some(it.reverse()));
        match (cell, target) {
            _ if !is_across => cell,
            (Value::Time(cell), Value::Time(target)) => {
                Value::Time(target.saturating_sub(cell.saturating_sub(target)))
            }
            _ => {
                let beyond = Value::from_number(difference(as_number(cell), target));
                Value::from_number(difference(target, beyond))
            }
        }
    }
}
