//! Categories as a goal, ranked by the user.

use std::str::FromStr;

use rustc_hash::FxHashMap;
use skywander_query::table::{Column, Value};

use super::SkylineError;
use super::names::{is_spelling_of, split_list};

/// The categories of a column, lowest first.
#[derive(Debug, Clone, PartialEq)]
pub struct Order {
    pub column: String,
    pub levels: Vec<String>,
}

/// Reads `cut=Fair,Good,Ideal`.
impl FromStr for Order {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const ADVICE: &str =
            "write the column and its categories, lowest first, as in cut=Fair,Good,Ideal";
        let (column, list) = text.split_once('=').ok_or(ADVICE)?;
        let levels = split_list(list);
        if column.is_empty() || levels.is_empty() {
            return Err(ADVICE);
        }
        Ok(Self {
            column: column.to_owned(),
            levels,
        })
    }
}

impl Order {
    /// For each row of `cells`, its level from 0. It is NaN for an empty cell, and for a row that
    /// is no candidate. An error calls the cells by their `file` and `column`.
    pub(super) fn levels_of(
        &self,
        cells: &Column,
        candidates: &[usize],
        file: &str,
        column: &str,
    ) -> Result<Vec<f64>, SkylineError> {
        let level_of_text: FxHashMap<&str, usize> =
            self.levels.iter().map(String::as_str).zip(0..).collect();
        let mut levels = vec![f64::NAN; cells.len()];
        for &row in candidates {
            let cell = cells.value(row);
            let level = match cell {
                Value::Null => continue,
                Value::Text(text) => level_of_text.get(text.trim()).copied(),
                _ => self.levels.iter().position(|it| is_spelling_of(it, cell)),
            };
            let Some(level) = level else {
                return Err(SkylineError::UnknownLevel {
                    file: file.to_owned(),
                    column: column.to_owned(),
                    row,
                    cell: cell.to_string(),
                    levels: self.levels.clone(),
                });
            };
            levels[row] = level as f64;
        }
        Ok(levels)
    }
}
