//! What a user asks of a table.

use std::sync::Arc;

use itertools::Itertools;
use skywander_io::Source;
use skywander_query::sql;
use skywander_query::table::{Column, Table, same_name};

use super::{GoalColumn, Order, SkylineError};
use crate::analysis::goals::{Goal, GoalError};
use crate::analysis::{QuestionSetting, Result};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Question {
    /// Each is a column or, if there is none of that name, an SQL expression.
    pub goals: Vec<Goal>,
    /// More goals: a column or an expression, and the value that it should be near to.
    pub near: Vec<(String, String)>,
    /// A column that has an order and is not among the goals is one more goal, to be maximised.
    pub orders: Vec<Order>,
    /// Whether the answer has its goals in the order of the table's columns, with expressions last.
    pub sorts_goals: bool,
    /// The column that names the rows.
    pub id: Option<String>,
    /// That column as the file spells it, for a table that has it as numbers or dates.
    pub written_ids: Option<Arc<Column>>,
    /// SQL that removes rows before anything is computed.
    pub condition: Option<String>,
    /// SQL that only hides skyline rows.
    pub show: Option<String>,
    /// Rows that are removed like those that fail `condition`.
    pub excluded: Vec<usize>,
    /// Whether a row with an infinite goal takes part, and is not skipped.
    pub keeps_infinite: bool,
}

/// A goal as it was asked for.
pub(super) struct AskedGoal<'a> {
    goal: Goal,
    target: Option<&'a str>,
}

impl Question {
    /// Loads the columns that it needs, and `more`. Ids stay as they are written, unless their
    /// column is also a goal or in a condition.
    pub fn load(&self, source: &Source, more: &[String]) -> Result<Table> {
        let mut columns = Vec::new();
        for AskedGoal { goal, .. } in self.named_goals() {
            if !source.names().iter().any(|it| same_name(it, &goal.column)) {
                columns.extend(sql::words(&goal.column));
            }
            columns.push(goal.column);
        }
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
        columns.extend_from_slice(more);
        Ok(source.read_with_text(&columns, &as_text)?)
    }

    /// The same question, with [`sorts_goals`](Self::sorts_goals).
    pub fn in_file_order(self) -> Self {
        Self {
            sorts_goals: true,
            ..self
        }
    }

    pub fn count_goals(&self, table: &Table) -> Result<usize> {
        Ok(self.all_goals(table)?.len())
    }

    /// There is at least one. Those that have only an order come last.
    pub(super) fn all_goals(&self, table: &Table) -> Result<Vec<AskedGoal<'_>>> {
        self.check_orders(table)
            .map_err(|cause| QuestionSetting::Order.blame(cause))?;
        let mut goals = self.named_goals().collect_vec();
        let position_of = |asked: &AskedGoal| table.find(&asked.goal.column);
        for order in &self.orders {
            let position = table.find(&order.column);
            if !goals.iter().map(position_of).contains(&position) {
                let goal = Goal::max(&order.column);
                goals.push(AskedGoal { goal, target: None });
            }
        }
        if goals.is_empty() {
            let columns = table.names.clone();
            return Err(SkylineError::NoGoals { columns }.into());
        }
        if self.sorts_goals {
            goals.sort_by_key(|asked| position_of(asked).unwrap_or(usize::MAX));
        }
        Ok(goals)
    }

    /// The goals, with each column spelt as in the file, and their values. Only the `candidates`
    /// need have numbers.
    pub(super) fn read_goals(
        &self,
        table: &Table,
        asked: Vec<AskedGoal>,
        candidates: &[usize],
    ) -> Result<(Vec<Goal>, Vec<GoalColumn>)> {
        let mut goals: Vec<Goal> = Vec::new();
        let mut columns = Vec::new();
        for AskedGoal { mut goal, target } in asked {
            if let Some(position) = table.find(&goal.column) {
                goal.column.clone_from(&table.names[position]);
            }
            if goals.iter().any(|earlier| earlier.column == goal.column) {
                let column = goal.column;
                return Err(GoalError::RepeatedGoal { column }.into());
            }
            let setting = match target {
                Some(_) => QuestionSetting::Near,
                None if goal.maximise => QuestionSetting::Max,
                None => QuestionSetting::Min,
            };
            let mut column = self.goal_column(table, &goal.column, setting, candidates)?;
            if let Some(target) = target {
                column =
                    (column.near(table, &goal.column, target)).map_err(|it| setting.blame(it))?;
            }
            if self.keeps_infinite {
                column = column.finite();
            }
            goals.push(goal);
            columns.push(column);
        }
        Ok((goals, columns))
    }

    fn named_goals(&self) -> impl Iterator<Item = AskedGoal<'_>> {
        let plain = self.goals.iter().map(|goal| (goal.clone(), None));
        let near = self.near.iter();
        let near = near.map(|(column, target)| (Goal::min(column), Some(target.as_str())));
        let all = plain.chain(near);
        all.map(|(goal, target)| AskedGoal { goal, target })
    }

    fn goal_column(
        &self,
        table: &Table,
        name: &str,
        setting: QuestionSetting,
        candidates: &[usize],
    ) -> Result<GoalColumn> {
        let position = match table.position(name) {
            Ok(position) => position,
            Err(no_such_column) => {
                let computed = GoalColumn::computed(table, name).map_err(|it| setting.blame(it))?;
                return Ok(computed.ok_or(no_such_column)?);
            }
        };
        let is_its_order = |order: &&Order| table.find(&order.column) == Some(position);
        let order = self.orders.iter().find(is_its_order);
        GoalColumn::at(table, position, order, candidates)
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
}
