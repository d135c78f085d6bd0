//! Rows by the names that users know them by.

use itertools::Itertools;

use super::question::listed;
use super::{MOST_COMPARED, Study};
use skywander_query::error::{Result, error, fail};
use skywander_query::table::{Value, same_name};
use skywander_query::text::{choices, first_rows, shortened};

/// Whether `text` is a way to write the cell, as `007` is for 7.
pub(super) fn spells(text: &str, cell: Value) -> bool {
    let number = || {
        text.parse()
            .map(Value::Integer)
            .or_else(|_| text.parse().map(Value::Number))
            .ok()
    };
    match cell {
        Value::Null => false,
        Value::Text(cell) => cell == text,
        Value::Time(_) => cell.to_string() == text,
        _ => number()
            .and_then(|number| number.compare(cell))
            .is_some_and(|order| order.is_eq()),
    }
}

impl Study {
    /// The row's cell in the id column. Without one, its number from 1.
    pub fn id(&self, row: usize) -> String {
        self.ids
            .as_ref()
            .map_or_else(|| (row + 1).to_string(), |ids| ids.value(row).to_string())
    }

    /// The row for a sentence: `Lamar Odom`, or `row 17` when it has no name.
    pub fn described(&self, row: usize) -> String {
        match self.ids.as_ref().map(|ids| ids.value(row)) {
            None | Some(Value::Null) => format!("row {}", row + 1),
            Some(id) => shortened(&id.to_string(), 60),
        }
    }

    /// Rows that take part and whose ids hold `text` in any letter case. Whole matches come first.
    pub fn search(&self, text: &str, most: usize) -> Vec<usize> {
        let text = text.trim().to_lowercase();
        let ids = self
            .rows
            .iter()
            .map(|&row| (row, self.id(row).to_lowercase()));
        let matches = ids
            .filter(|(_, id)| id.contains(&text))
            .map(|(row, id)| (id != text, !id.starts_with(&text), row));
        matches.k_smallest(most).map(|(_, _, row)| row).collect()
    }

    /// The one row that has this id, in another letter case if need be. `#17` is row 17.
    pub fn find(&self, id: &str) -> Result<usize> {
        let numbered = |digits: &str| {
            digits
                .parse::<usize>()
                .ok()
                .filter(|row| (1..=self.table_rows).contains(row))
                .map(|row| row - 1)
        };
        let shown = shortened(id, 60);
        let Some(ids) = &self.ids else {
            let Some(row) = numbered(id.strip_prefix('#').unwrap_or(id)) else {
                fail!(
                    "`{shown}` is not a row number from 1 to {}. To use names, give their column with --id",
                    self.table_rows
                );
            };
            return Ok(row);
        };
        let matching = |test: &dyn Fn(Value) -> bool| {
            (0..self.table_rows)
                .filter(|&row| test(ids.value(row)))
                .collect_vec()
        };
        let mut rows = matching(&|cell| spells(id, cell));
        if rows.is_empty() {
            rows = matching(
                &|cell| matches!(cell, Value::Text(text) if same_name(text.trim(), id.trim())),
            );
        }
        if rows.iter().any(|&row| self.index(row).is_some()) {
            rows.retain(|&row| self.index(row).is_some());
        }
        match (&rows[..], id.strip_prefix('#').and_then(numbered)) {
            (&[row], _) | (&[], Some(row)) => Ok(row),
            ([], None) => fail!("no row has the id `{shown}`. {}", self.hint(id)),
            _ => {
                fail!(
                    "`{shown}` is the id of {}. Name one by its number, as in '#{}'",
                    first_rows(&rows),
                    rows[0] + 1
                )
            }
        }
    }

    /// The rows that lists of ids name. A list that is an id as it stands, commas and all, names that row.
    pub fn find_compared(&self, lists: &[String]) -> Result<Vec<usize>> {
        let mut rows = Vec::new();
        for list in lists {
            match self.find(list) {
                Ok(row) => rows.push(row),
                Err(_) => listed(list)
                    .iter()
                    .try_for_each(|id| self.find(id).map(|row| rows.push(row)))?,
            }
        }
        if let Some(&row) = rows.iter().duplicates().next() {
            fail!("{} is named twice. Name each row once", self.described(row));
        }
        if !(1..=MOST_COMPARED).contains(&rows.len()) {
            fail!(
                "name 1 to {MOST_COMPARED} rows, not {}, with commas between them",
                rows.len()
            );
        }
        Ok(rows)
    }

    /// The goals that a list of their columns names.
    pub fn find_goals(&self, list: &str) -> Result<Vec<usize>> {
        let columns = || self.goals.iter().map(|goal| &goal.column);
        let find = |name: &String| {
            columns()
                .position(|column| column == name)
                .ok_or_else(|| error!("`{name}` is not a goal. {}", choices(name, columns())))
        };
        listed(list).iter().map(find).collect()
    }

    fn hint(&self, id: &str) -> String {
        let likeness = |row: usize| {
            strsim::normalized_damerau_levenshtein(
                &shortened(id, 60).to_lowercase(),
                &self.described(row).to_lowercase(),
            )
        };
        let nearest = || {
            self.rows
                .iter()
                .map(|&row| (likeness(row), row))
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|best| best.0 >= 0.5)
                .map(|best| best.1)
        };
        match self.search(id, 1).first().copied().or_else(nearest) {
            Some(row) => format!("Did you mean `{}`?", self.described(row)),
            None => format!(
                "Give one like `{}`, or a row's number as in '#1'",
                self.described(self.rows[0])
            ),
        }
    }
}
