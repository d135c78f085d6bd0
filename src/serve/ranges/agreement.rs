//! Each table's columns get their types and units on their own. Rows may be joined only where that
//! comes to the same as one file would.

use skywander_query::table::{Kind, Table};

use crate::analysis::ranges::Question;
use crate::serve::failure::{Failure, Reply};

/// A column that a table lacks, or cannot read, is left for the question to refuse.
pub fn require_agreement(tables: &[Table], question: &Question, group_by: &[String]) -> Reply<()> {
    for column in question
        .goals
        .iter()
        .map(|goal| &goal.column)
        .chain([&question.by])
    {
        require_alike(tables, column, |table, position| {
            table.unit(position).map(|unit| format!("is in `{unit}`"))
        })?;
    }
    for column in group_by {
        require_alike(tables, column, |table, position| {
            let column = table.column(position).ok().filter(|it| !it.is_blank())?;
            Some(String::from(match column.kind() {
                Kind::Number => "holds numbers",
                Kind::Time => "holds dates",
                Kind::Text => "holds text",
            }))
        })?;
    }
    Ok(())
}

/// `said` gives what is to be said of the column in one table, if anything.
fn require_alike(
    tables: &[Table],
    column: &str,
    said: impl Fn(&Table, usize) -> Option<String>,
) -> Reply<()> {
    let of_table = |table: &Table| {
        Some((
            said(&table.share(), table.find(column)?)?,
            table.origin.clone(),
        ))
    };
    let mut all = tables.iter().filter_map(of_table);
    let Some((first, first_file)) = all.next() else {
        return Ok(());
    };
    match all.find(|(other, _)| *other != first) {
        None => Ok(()),
        Some((other, file)) => Err(Failure::bad_request(format!(
            "`{column}` {first} in {first_file}, but {other} in {file}. Write it alike in both, or \
             put the files in a folder and serve that, which reads them as one table"
        ))),
    }
}
