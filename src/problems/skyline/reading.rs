//! Another reading of a data set, for a paper that does not say which attributes it took.

use skywander_harness::datasets::OpenDataset;
use skywander_harness::task::TaskError;
use skywander_query::sql::{self, Scope};
use skywander_query::table::{Column, Kind, Table, same_name};

use super::input::question;
use crate::analysis::goals::Goal;
use crate::analysis::skyline::Study;

#[derive(Debug, thiserror::Error)]
enum DeriveError {
    #[error("derive: `{0}` is not of the form NAME = EXPRESSION. Put `;` between columns")]
    NoName(String),
    #[error("derive: {name}: {cause}")]
    Expression { name: String, cause: TaskError },
}

/// The data set's question, on its table with the columns of `derive`, and with the goals of
/// `also_max` beside its own.
pub fn study(
    dataset: &OpenDataset,
    derive: Option<&str>,
    also_max: Option<&str>,
) -> Result<Study, TaskError> {
    let mut table = dataset.main_table()?;
    if let Some(definitions) = derive {
        table = with_derived(&table, definitions)?.into();
    }
    let more_goals = also_max.iter().flat_map(|names| items(names, ','));
    let question = question(dataset, more_goals.map(Goal::max))?;
    Ok(Study::read(&table, &question.in_file_order())?)
}

/// Every expression reads the table as it was. A column takes the place of one of its name.
fn with_derived(table: &Table, definitions: &str) -> Result<Table, TaskError> {
    let mut columns = Vec::new();
    for (position, name) in table.names.iter().enumerate() {
        columns.push((name.clone(), Column::clone(&*table.column(position)?)));
    }
    for definition in items(definitions, ';') {
        let (name, expression) = (definition.split_once('='))
            .map(|(name, expression)| (name.trim().to_owned(), expression))
            .filter(|(name, _)| !name.is_empty())
            .ok_or_else(|| DeriveError::NoName(definition.to_owned()))?;
        let column = evaluated(table, expression).map_err(|cause| DeriveError::Expression {
            name: name.clone(),
            cause,
        })?;
        match columns
            .iter_mut()
            .find(|(known, _)| same_name(known, &name))
        {
            Some((_, replaced)) => *replaced = column,
            None => columns.push((name, column)),
        }
    }
    Ok(Table::new(&table.origin, columns))
}

fn evaluated(table: &Table, expression: &str) -> Result<Column, TaskError> {
    let scalar = Scope::of(table).scalar_as(&sql::parse_expression(expression)?, Kind::Number)?;
    let values = (0..table.rows as u32).map(|row| scalar.value(&[row]).number());
    Ok(Column::Number(values.collect()))
}

fn items(list: &str, separator: char) -> impl Iterator<Item = &str> {
    let all = list.split(separator).map(str::trim);
    all.filter(|item| !item.is_empty())
}
