//! The row of a table that is behind a point.

use serde::{Deserialize, Serialize};

use crate::serve::api::Call;
use crate::serve::failure::{Failure, Reply};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct RowRequest {
    table: String,
    /// With this, a table that has changed is refused.
    hash: Option<String>,
    /// From 1.
    row: usize,
}

/// It leaves out a column that cannot be read.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RowAnswer {
    file: String,
    columns: Vec<String>,
    cells: Vec<String>,
    /// The same, as the file spells them.
    written: Vec<String>,
}

pub fn look_up(call: &Call, RowRequest { table, hash, row }: RowRequest) -> Reply<RowAnswer> {
    let content = call.app.catalog.content(&table, hash.as_deref())?;
    let table = content.table();
    if !(1..=table.rows).contains(&row) {
        return Err(Failure::bad_request(format!(
            "`row` must be from 1 to {}, not {row}",
            table.rows
        )));
    }
    let mut answer = RowAnswer {
        file: table.origin.clone(),
        columns: Vec::new(),
        cells: Vec::new(),
        written: Vec::new(),
    };
    let written = content.written_rows(&[row - 1]).concat();
    for (position, name) in table.names.iter().enumerate() {
        if let Ok(column) = table.column(position) {
            answer.columns.push(name.clone());
            answer.cells.push(column.value(row - 1).to_string());
            answer.written.push(written[position].clone());
        }
    }
    Ok(answer)
}
