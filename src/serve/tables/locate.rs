//! Finds rows again in a table that has been edited since a link named them.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::serve::api::Call;
use crate::serve::catalog::RowKeys;
use crate::serve::failure::Reply;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
pub struct LocateRequest {
    hash: Option<String>,
    /// The label column.
    id: Option<String>,
    rows: Vec<RowMark>,
}

/// What was known of a row.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
struct RowMark {
    /// From 1.
    row: usize,
    id: String,
    key: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Located {
    /// For each row, its number now. Null if it is gone, or if several could be it.
    rows: Vec<Option<usize>>,
}

/// The rows that have a mark's key, and those that have its label. Both ascend.
#[derive(Clone, Default)]
struct Candidates {
    unchanged: Vec<usize>,
    of_label: Vec<usize>,
}

/// A row is one with all the same values, or else the only one with its label.
pub fn locate(call: &Call, request: LocateRequest) -> Reply<Located> {
    let content = call
        .app
        .catalog
        .content(call.name, request.hash.as_deref())?;
    let table = content.table();
    let labels = match request.id.and_then(|name| table.find(&name)) {
        Some(position) => content
            .written_column(position)?
            .or(table.column(position).ok()),
        None => None,
    };
    let keys = RowKeys::of(&table);
    let marks = &request.rows;
    let fits = |row: usize| {
        let key = Some(keys.key(row));
        let label = labels.as_ref().map(|it| it.value(row).to_string());
        let fit = move |(index, mark): (usize, &RowMark)| {
            let is_unchanged = mark.key == key;
            let has_label = label.as_ref() == Some(&mark.id);
            (is_unchanged || has_label).then_some((index, row + 1, is_unchanged))
        };
        marks.iter().enumerate().filter_map(fit)
    };
    let found: Vec<_> = (0..table.rows)
        .into_par_iter()
        .flat_map_iter(fits)
        .collect();
    let mut candidates = vec![Candidates::default(); marks.len()];
    for (index, row, is_unchanged) in found {
        match is_unchanged {
            true => candidates[index].unchanged.push(row),
            false => candidates[index].of_label.push(row),
        }
    }

    // Equal rows cannot be told apart, but two marks must not share one.
    let mut rows: Vec<Option<usize>> = Vec::new();
    for (mark, own) in marks.iter().zip(&candidates) {
        let free = own
            .unchanged
            .iter()
            .filter(|it| !rows.contains(&Some(**it)));
        rows.push(free.min_by_key(|row| row.abs_diff(mark.row)).copied());
    }
    for (index, (mark, own)) in marks.iter().zip(&candidates).enumerate() {
        let by_label = match own.of_label[..] {
            _ if !own.unchanged.is_empty() => None,
            [only] => Some(only),
            // A link without keys has nothing else to go by.
            _ if mark.key.is_none() && (labels.is_none() || own.of_label.contains(&mark.row)) => {
                Some(mark.row).filter(|row| *row <= table.rows)
            }
            _ => None,
        };
        if by_label.is_some() && !rows.contains(&by_label) {
            rows[index] = by_label;
        }
    }
    Ok(Located { rows })
}
