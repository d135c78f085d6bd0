//! Rows and goals by the names that users know them by.

use itertools::Itertools;
use skywander_query::table::{Column, Value, same_name};
use skywander_query::text::shortened;

use super::{Entrants, MAX_COMPARED_ROWS, SkylineError};
use crate::analysis::Result;

/// A longer id is cut short in a sentence.
pub(super) const MAX_ID_CHARS: usize = 60;
/// An id is suggested if it is at least this like the unknown one, on a scale from 0 to 1.
const MIN_LIKENESS: f64 = 0.5;

/// How well an id fits what was searched for, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Start,
    Part,
}

impl Fit {
    fn of(id: &str, text: &str) -> Option<Self> {
        match id.find(text)? {
            0 if id.len() == text.len() => Some(Self::Whole),
            0 => Some(Self::Start),
            _ => Some(Self::Part),
        }
    }
}

impl Entrants {
    /// The row's cell in the id column. Without one, its number from 1.
    pub fn id(&self, row: usize) -> String {
        match &self.ids {
            Some(ids) => ids.value(row).to_string(),
            None => (row + 1).to_string(),
        }
    }

    /// The row for a sentence: `Lamar Odom`, or `row 17` when it has no name.
    pub fn described(&self, row: usize) -> String {
        match self.ids.as_ref().map(|ids| ids.value(row)) {
            None | Some(Value::Null) => format!("row {}", row + 1),
            Some(id) => shortened(&id.to_string(), MAX_ID_CHARS),
        }
    }

    /// Rows that take part and whose ids hold `text` in any letter case. Whole matches come first.
    pub fn search(&self, text: &str, max_rows: usize) -> Vec<usize> {
        self.search_among(self.rows.iter().copied(), text, max_rows)
    }

    /// The same among the rows that take no part.
    pub fn search_absent(&self, text: &str, max_rows: usize) -> Vec<usize> {
        let mut present = self.rows.iter().peekable();
        let absent = (0..self.table_rows).filter(|row| present.next_if_eq(&row).is_none());
        self.search_among(absent, text, max_rows)
    }

    fn search_among(
        &self,
        rows: impl Iterator<Item = usize>,
        text: &str,
        max_rows: usize,
    ) -> Vec<usize> {
        let text = text.trim().to_lowercase();
        let with_fit = |row: usize| Some((Fit::of(&self.id(row).to_lowercase(), &text)?, row));
        let best = rows.filter_map(with_fit).k_smallest(max_rows);
        best.map(|(_, row)| row).collect()
    }

    /// The one row that has this id, in another letter case if need be. `#17` is the 17th row.
    pub fn find(&self, id: &str) -> Result<usize> {
        let Some(ids) = &self.ids else {
            let not_a_number = || SkylineError::NotARowNumber {
                id: id.to_owned(),
                table_rows: self.table_rows,
            };
            let digits = id.strip_prefix('#').unwrap_or(id);
            return Ok(self.row_numbered(digits).ok_or_else(not_a_number)?);
        };
        let mut rows = rows_with_id(ids, id);
        // A row that takes no part is found only to say why, so it yields to one that does.
        if rows.iter().any(|&row| self.index(row).is_some()) {
            rows.retain(|&row| self.index(row).is_some());
        }
        match rows[..] {
            [row] => Ok(row),
            [] => {
                let numbered = id.strip_prefix('#').and_then(|it| self.row_numbered(it));
                Ok(numbered.ok_or_else(|| self.unknown_id(id))?)
            }
            _ => {
                let id = id.to_owned();
                Err(SkylineError::AmbiguousId { id, rows }.into())
            }
        }
    }

    /// The rows that lists of ids name. A list that is an id as it stands, commas and all, names
    /// that row.
    pub fn find_compared(&self, lists: &[String]) -> Result<Vec<usize>> {
        let mut rows = Vec::new();
        for list in lists {
            if let Ok(row) = self.find(list) {
                rows.push(row);
                continue;
            }
            for id in split_list(list) {
                rows.push(self.find(&id)?);
            }
        }
        self.require_distinct(&rows)?;
        if !(1..=MAX_COMPARED_ROWS).contains(&rows.len()) {
            return Err(SkylineError::WrongNumberOfIds { ids: rows.len() }.into());
        }
        Ok(rows)
    }

    /// The goals that a list of their columns names.
    pub fn find_goals(&self, list: &str) -> Result<Vec<usize>> {
        let columns = split_list(list);
        columns.iter().map(|it| self.find_goal(it)).collect()
    }

    /// The goal whose column is spelt exactly so.
    pub fn find_goal(&self, column: &str) -> Result<usize> {
        let not_a_goal = || SkylineError::NotAGoal {
            column: column.to_owned(),
            goals: self.goals.iter().map(|goal| goal.column.clone()).collect(),
        };
        let goal = self.goals.iter().position(|goal| goal.column == column);
        Ok(goal.ok_or_else(not_a_goal)?)
    }

    /// The `rows` must be rows of the table.
    pub(super) fn require_distinct(&self, rows: &[usize]) -> Result<(), SkylineError> {
        match rows.iter().duplicates().next() {
            Some(&row) => Err(SkylineError::RepeatedRow {
                name: self.described(row),
            }),
            None => Ok(()),
        }
    }

    /// The row that `digits` count to from 1, if the table has it.
    fn row_numbered(&self, digits: &str) -> Option<usize> {
        let row = digits.parse::<usize>().ok()?.checked_sub(1)?;
        (row < self.table_rows).then_some(row)
    }

    fn unknown_id(&self, id: &str) -> SkylineError {
        let holding_it = self.search(id, 1).first().copied();
        let nearest = holding_it.or_else(|| self.row_most_like(id));
        SkylineError::UnknownId {
            id: id.to_owned(),
            nearest: nearest.map(|row| self.described(row)),
            example: self.described(self.rows[0]),
        }
    }

    fn row_most_like(&self, id: &str) -> Option<usize> {
        let id = shortened(id, MAX_ID_CHARS).to_lowercase();
        let likeness = |row: usize| {
            strsim::normalized_damerau_levenshtein(&id, &self.described(row).to_lowercase())
        };
        let (row, likeness) = self
            .rows
            .iter()
            .map(|&row| (row, likeness(row)))
            .max_by(|(_, a), (_, b)| a.total_cmp(b))?;
        (likeness >= MIN_LIKENESS).then_some(row)
    }
}

/// The rows whose id is spelt so. If there are none, those that have it in another letter case.
fn rows_with_id(ids: &Column, id: &str) -> Vec<usize> {
    let exact = (0..ids.len()).filter(|&row| is_spelling_of(id, ids.value(row)));
    let exact = exact.collect_vec();
    if !exact.is_empty() {
        return exact;
    }
    let is_alike = |&row: &usize| match ids.value(row) {
        Value::Text(text) => same_name(text.trim(), id.trim()),
        _ => false,
    };
    (0..ids.len()).filter(is_alike).collect()
}

/// Whether `text` is a way to write the cell, as `007` is for 7.
pub(super) fn is_spelling_of(text: &str, cell: Value) -> bool {
    match cell {
        Value::Null => false,
        Value::Text(cell) => cell == text,
        Value::Time(_) => cell.to_string() == text,
        Value::Integer(_) | Value::Number(_) => parse_number(text)
            .and_then(|number| number.compare(cell))
            .is_some_and(|order| order.is_eq()),
    }
}

/// As an integer if it is one, so that a long one keeps all its digits.
fn parse_number(text: &str) -> Option<Value<'static>> {
    let integer = text.parse().map(Value::Integer);
    integer.or_else(|_| text.parse().map(Value::Number)).ok()
}

/// The items of a list with commas. As in CSV, an item that holds a comma stands in double quotes.
pub(super) fn split_list(text: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut items = Vec::new();
    for record in reader.records().flatten() {
        let trimmed = record.iter().map(str::trim);
        items.extend(trimmed.filter(|it| !it.is_empty()).map(str::to_owned));
    }
    items
}
