//! What a user asks of a table, and its goals as numbers.

use std::str::FromStr;
use std::sync::Arc;

use itertools::Itertools;

use crate::analysis::goals::Goal;
use skywander_io::Source;
use skywander_query::error::{Context, Error, Result, error, fail};
use skywander_query::sql;
use skywander_query::table::{Column, Kind, Table, Value, Warning, same_name};
use skywander_query::text::{choices, printable, shortened};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Question {
    pub goals: Vec<Goal>,
    pub orders: Vec<Order>,
    /// The column that names the rows.
    pub id: Option<String>,
    /// Removes rows before anything is computed.
    pub condition: Option<String>,
    /// Only hides skyline rows.
    pub show: Option<String>,
    pub excluded: Vec<usize>,
}

/// The categories of a column, lowest first.
#[derive(Debug, Clone, PartialEq)]
pub struct Order {
    pub column: String,
    pub levels: Vec<String>,
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text
            .split_once('=')
            .map(|(column, levels)| (column, listed(levels)))
        {
            Some((column, levels)) if !column.is_empty() && !levels.is_empty() => Ok(Self {
                column: column.to_owned(),
                levels,
            }),
            _ => fail!(
                "write the column and its categories, lowest first, as in cut=Fair,Good,Ideal"
            ),
        }
    }
}

/// The items of a list with commas. As in CSV, an item that holds a comma stands in double quotes.
pub(super) fn listed(text: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let items = reader.records().flatten().flat_map(|record| {
        record
            .iter()
            .map(|item| item.trim().to_owned())
            .collect_vec()
    });
    items.filter(|item| !item.is_empty()).collect()
}

impl Question {
    /// Loads the columns that it needs. Ids stay as they are written, unless they are also computed with.
    pub fn load(&self, source: &Source) -> Result<Table> {
        let named = self
            .goals
            .iter()
            .map(|goal| &goal.column)
            .chain(self.orders.iter().map(|order| &order.column));
        let in_conditions = self
            .condition
            .iter()
            .chain(&self.show)
            .flat_map(|condition| sql::words(condition));
        let mut columns = named.cloned().chain(in_conditions).collect_vec();
        let as_text = self
            .id
            .iter()
            .filter(|id| !columns.iter().any(|column| same_name(column, id)))
            .cloned()
            .collect_vec();
        columns.extend(self.id.clone());
        Ok(source.read_with_text(&columns, &as_text)?)
    }

    /// The same question with its goals in the order of the table's columns.
    pub fn in_file_order(self, table: &Table) -> Result<Self> {
        let goals = self
            .all_goals(table)?
            .into_iter()
            .sorted_by_key(|goal| table.find(&goal.column))
            .collect();
        Ok(Self { goals, ..self })
    }

    /// A column that has an order and no direction is maximised.
    pub(super) fn all_goals(&self, table: &Table) -> Result<Vec<Goal>> {
        let mut goals = self.goals.clone();
        for (at, order) in self.orders.iter().enumerate() {
            let position = Some(
                table
                    .position(&order.column)
                    .map_err(Error::from)
                    .context("--order")?,
            );
            if self.orders[..at]
                .iter()
                .any(|earlier| table.find(&earlier.column) == position)
            {
                fail!(
                    "--order: `{}` has two orders. Give it one",
                    printable(&order.column)
                );
            }
            if let Some(level) = order.levels.iter().duplicates().next() {
                fail!(
                    "--order: `{}` is listed twice for `{}`. Give it one place",
                    printable(level),
                    printable(&order.column)
                );
            }
            if !goals
                .iter()
                .any(|goal| table.find(&goal.column) == position)
            {
                goals.push(Goal {
                    column: order.column.clone(),
                    maximise: true,
                });
            }
        }
        if goals.is_empty() {
            fail!(
                "a skyline needs at least one goal. Name each with --min COLUMN or --max COLUMN. The columns are: {}",
                shortened(&table.names.join(", "), 400)
            );
        }
        Ok(goals)
    }

    /// A goal's cells, and the same as numbers.
    pub(super) fn goal_column(
        &self,
        table: &Table,
        position: usize,
        candidates: &[usize],
    ) -> Result<(Arc<Column>, Arc<Column>)> {
        let name = printable(&table.names[position]);
        if let Some(order) = self
            .orders
            .iter()
            .find(|order| table.find(&order.column) == Some(position))
        {
            let column = table.column(position)?;
            let levels = order
                .levels_of(&column, candidates)
                .context(format_args!("--order: column `{name}` of {}", table.origin))?;
            return Ok((column, Arc::new(Column::Number(levels))));
        }
        let column = table.column_to_order_by(position)?;
        let column = match column.kind() {
            Kind::Text => table.column_as(position, Kind::Number).map_err(|cause| {
                let cause = Error::from(cause);
                error!("{cause}. If they are categories, rank them with --order {name}=LOWEST,…,HIGHEST")
            })?,
            _ => column,
        };
        if let Column::Integer(values) | Column::Time(values) = &*column
            && let Some(row) = candidates
                .iter()
                .find(|&&row| values[row] as f64 as i128 != i128::from(values[row]))
        {
            table.warn(Warning::lost_digits(
                &table.origin,
                &name,
                *row,
                column.value(*row),
            ));
        }
        let numbers = if let Column::Time(times) = &*column {
            Arc::new(Column::Integer(times.clone()))
        } else {
            column.clone()
        };
        Ok((column, numbers))
    }
}

impl Order {
    /// Each candidate's level from 0. Other rows, and empty cells, get NaN.
    fn levels_of(&self, column: &Column, candidates: &[usize]) -> Result<Vec<f64>> {
        let places: rustc_hash::FxHashMap<&str, usize> =
            self.levels.iter().map(String::as_str).zip(0..).collect();
        let mut levels = vec![f64::NAN; column.len()];
        for &row in candidates {
            let cell = column.value(row);
            let level = match cell {
                Value::Null => continue,
                Value::Text(text) => places.get(text.trim()).copied(),
                _ => self
                    .levels
                    .iter()
                    .position(|level| super::names::spells(level, cell)),
            };
            let Some(level) = level else {
                let cell = shortened(&cell.to_string(), 40);
                fail!(
                    "row {} holds `{cell}`, which the order lacks. Add it, or leave such rows out with --where. {}",
                    row + 1,
                    choices(&cell, &self.levels)
                );
            };
            levels[row] = level as f64;
        }
        Ok(levels)
    }
}
