//! What a user asks of a table, and its goals as numbers.

use std::sync::Arc;

use itertools::Itertools;
use skywander_io::Source;
use skywander_query::sql;
use skywander_query::table::{Column, Kind, Table, Warning, same_name};
use skywander_query::text::printable;

use super::{Order, SkylineError};
use crate::analysis::goals::Goal;
use crate::analysis::{QuestionSetting, Result};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Question {
    pub goals: Vec<Goal>,
    /// A column that has an order and is not among the goals is one more goal, to be maximised.
    pub orders: Vec<Order>,
    /// The column that names the rows.
    pub id: Option<String>,
    /// SQL that removes rows before anything is computed.
    pub condition: Option<String>,
    /// SQL that only hides skyline rows.
    pub show: Option<String>,
    /// Rows that are removed like those that fail `condition`.
    pub excluded: Vec<usize>,
    /// Whether a row with an infinite goal takes part, and is not skipped.
    pub keeps_infinite: bool,
}

/// A goal's column, twice.
pub(super) struct GoalColumn {
    /// As the user knows it: numbers, dates or categories.
    pub cells: Arc<Column>,
    /// As it is compared. A date is in microseconds, and a category is its level.
    pub numbers: Arc<Column>,
}

impl Question {
    /// Loads the columns that it needs. Ids stay as they are written, unless their column is also
    /// a goal or in a condition.
    pub fn load(&self, source: &Source) -> Result<Table> {
        let mut columns = Vec::new();
        columns.extend(self.goals.iter().map(|goal| goal.column.clone()));
        columns.extend(self.orders.iter().map(|order| order.column.clone()));
        for condition in self.condition.iter().chain(&self.show) {
            columns.extend(sql::words(condition));
        }
        let mut as_text = Vec::new();
        if let Some(id) = &self.id {
            if !columns.iter().any(|column| same_name(column, id)) {
                as_text.push(id);
            }
            columns.push(id.clone());
        }
        Ok(source.read_with_text(&columns, &as_text)?)
    }

    /// The same question with its goals in the order of the table's columns.
    pub fn in_file_order(self, table: &Table) -> Result<Self> {
        let mut goals = self.all_goals(table)?;
        goals.sort_by_key(|goal| table.find(&goal.column));
        Ok(Self { goals, ..self })
    }

    /// The goals, and then the columns that have only an order. There is at least one.
    pub(super) fn all_goals(&self, table: &Table) -> Result<Vec<Goal>> {
        self.check_orders(table)
            .map_err(|cause| QuestionSetting::Order.blame(cause))?;
        let mut goals = self.goals.clone();
        for order in &self.orders {
            let position = table.find(&order.column);
            if !goals.iter().any(|it| table.find(&it.column) == position) {
                goals.push(Goal::max(&order.column));
            }
        }
        if goals.is_empty() {
            let columns = table.names.clone();
            return Err(SkylineError::NoGoals { columns }.into());
        }
        Ok(goals)
    }

    /// Each order must be the only one of a column of the table, and list no level twice.
    fn check_orders(&self, table: &Table) -> Result<()> {
        let mut positions = Vec::new();
        for order in &self.orders {
            let position = table.position(&order.column)?;
            let column = order.column.clone();
            if positions.contains(&position) {
                return Err(SkylineError::RepeatedOrder { column }.into());
            }
            if let Some(level) = order.levels.iter().duplicates().next().cloned() {
                return Err(SkylineError::RepeatedLevel { column, level }.into());
            }
            positions.push(position);
        }
        Ok(())
    }

    /// The goal at `position` in the table. Only the `candidates` need have numbers.
    pub(super) fn goal_column(
        &self,
        table: &Table,
        position: usize,
        candidates: &[usize],
    ) -> Result<GoalColumn> {
        let is_its_order = |order: &&Order| table.find(&order.column) == Some(position);
        let declared = table.declared_order(position).map(|levels| Order {
            column: table.names[position].clone(),
            levels: levels.iter().map(|it| it.trim().to_owned()).collect(),
        });
        match self.orders.iter().find(is_its_order).or(declared.as_ref()) {
            Some(order) => GoalColumn::of_categories(table, position, candidates, order),
            None if self.keeps_infinite => {
                GoalColumn::of_numbers_or_dates(table, position, candidates).map(GoalColumn::finite)
            }
            None => GoalColumn::of_numbers_or_dates(table, position, candidates),
        }
    }
}

impl GoalColumn {
    /// Puts each infinity one span of the finite values beyond them. Dominance goes by order alone,
    /// so that changes no skyline and no score.
    fn finite(self) -> Self {
        let Column::Number(values) = &*self.numbers else {
            return self;
        };
        let finite = values.iter().copied().filter(|value| value.is_finite());
        let (least, most) = finite.minmax().into_option().unwrap_or_default();
        let step = if most > least {
            most - least
        } else {
            most.abs().max(1.0)
        };
        let low = (least - step).min(least.next_down()).max(f64::MIN);
        let high = (most + step).max(most.next_up()).min(f64::MAX);
        let clamped = values.iter().map(|value| value.clamp(low, high));
        Self {
            numbers: Arc::new(Column::Number(clamped.collect())),
            ..self
        }
    }

    fn of_categories(
        table: &Table,
        position: usize,
        candidates: &[usize],
        order: &Order,
    ) -> Result<Self> {
        let cells = table.column(position)?;
        let levels = order
            .levels_of(&cells, candidates, &table.origin, &table.names[position])
            .map_err(|cause| QuestionSetting::Order.blame(cause))?;
        Ok(Self {
            cells,
            numbers: Arc::new(Column::Number(levels.into())),
        })
    }

    fn of_numbers_or_dates(table: &Table, position: usize, candidates: &[usize]) -> Result<Self> {
        let name = &table.names[position];
        let cells = match table.column_to_measure_by(position) {
            Err(cause) if table.usual_kind(position)? == Kind::Text => {
                let (column, cause) = (name.clone(), Box::new(cause));
                return Err(SkylineError::UnorderedText { column, cause }.into());
            }
            cells => cells?,
        };
        if let Some(row) = first_rounded_row(&cells, candidates) {
            let name = printable(name);
            let example = cells.value(row);
            table.warn(Warning::lost_digits(&table.origin, &name, row, example));
        }
        let numbers = match &*cells {
            Column::Time(micros) => Arc::new(Column::Integer(micros.clone())),
            _ => cells.clone(),
        };
        Ok(Self { cells, numbers })
    }
}

/// The first candidate whose integer or time no `f64` holds exactly.
fn first_rounded_row(cells: &Column, candidates: &[usize]) -> Option<usize> {
    let (Column::Integer(values) | Column::Time(values)) = cells else {
        return None;
    };
    let is_rounded = |value: i64| value as f64 as i128 != i128::from(value);
    candidates
        .iter()
        .copied()
        .find(|&row| is_rounded(values[row]))
}
