//! Each table's columns get their types and units on their own. Rows may be joined only where that
//! comes to the same as one file would.

use skywander_query::table::{Kind, Table};

use crate::analysis::ranges::Question;
use crate::serve::failure::{Failure, Reply};

/// A column that a table lacks, or cannot read, is left for the question to refuse.
pub fn require_agreement(tables: &[Table], question: &Question, group_by: &[String]) -> Reply<()> {
    let goals = question.goals.iter().map(|goal| &goal.column);
    for column in goals.chain([&question.by]) {
        require_alike(tables, column, measure_of)?;
    }
    for column in group_by {
        require_alike(tables, column, |table, position| {
            let column = table.column(position).ok().filter(|it| !it.is_blank())?;
            Some(holding(column.kind()))
        })?;
    }
    Ok(())
}

/// Numbers without a unit differ from those with one: 2.5 beside 06:27 may be hours or minutes.
fn measure_of(table: &Table, position: usize) -> Option<String> {
    if let Some(unit) = table.unit(position) {
        return Some(format!("is in `{unit}`"));
    }
    table.column(position).ok().filter(|it| !it.is_blank())?;
    match table.usual_kind(position).ok()? {
        Kind::Number => Some("has no unit".to_owned()),
        Kind::Time => Some(holding(Kind::Time)),
        Kind::Text => None,
    }
}

fn holding(kind: Kind) -> String {
    String::from(match kind {
        Kind::Number => "holds numbers",
        Kind::Time => "holds dates",
        Kind::Text => "holds text",
    })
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
            "`{column}` {first} in {first_file}, but {other} in {file}. Write it alike in both"
        ))),
    }
}
