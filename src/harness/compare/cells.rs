//! A result table's rows, gathered by variant and point.

use std::collections::HashMap;

use itertools::{EitherOrBoth, Itertools};

use crate::harness::results::Results;
use skywander_query::text::shortened;

pub struct Cells<'a> {
    cells: Vec<Cell<'a>>,
    places: HashMap<Vec<String>, usize>,
}

pub struct Cell<'a> {
    results: &'a Results,
    /// The variant, and then the value of each parameter.
    key: Vec<String>,
    /// For messages.
    pub point: String,
    /// The rows of each repetition.
    repetitions: Vec<Vec<usize>>,
}

impl<'a> Cells<'a> {
    pub fn of(results: &'a Results, parameters: &[&String]) -> Self {
        let (mut cells, mut places) = (Vec::<Cell>::new(), HashMap::new());
        for row in 0..results.table.rows {
            let columns = ["variant"]
                .into_iter()
                .chain(parameters.iter().map(|name| name.as_str()));
            let key = columns
                .map(|column| results.text(column, row))
                .collect_vec();
            let place = *places.entry(key.clone()).or_insert_with(|| {
                let given = parameters
                    .iter()
                    .zip(&key[1..])
                    .filter(|(_, value)| !value.is_empty());
                let point = given
                    .map(|(name, value)| format!("{name} = {}", shortened(value, 24)))
                    .join(", ");
                cells.push(Cell {
                    results,
                    key,
                    point,
                    repetitions: Vec::new(),
                });
                cells.len() - 1
            });
            match cells[place].repetitions.last_mut() {
                Some(rows)
                    if results.text("repetition", rows[0]) == results.text("repetition", row) =>
                {
                    rows.push(row)
                }
                _ => cells[place].repetitions.push(vec![row]),
            }
        }
        Self { cells, places }
    }

    pub fn variants(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.key[0].as_str())
    }

    pub fn of_variant(&self, variant: &str) -> impl Iterator<Item = &Cell<'a>> {
        self.cells.iter().filter(move |cell| cell.key[0] == variant)
    }

    /// The cell here of the same variant and point.
    pub fn twin(&self, other: &Cell) -> Option<&Cell<'a>> {
        self.places.get(&other.key).map(|&place| &self.cells[place])
    }
}

impl Cell<'_> {
    /// `ok` only if every row is.
    pub fn status(&self) -> String {
        let mut statuses = self
            .repetitions
            .iter()
            .flatten()
            .map(|&row| self.results.text("status", row));
        statuses
            .find(|status| status != "ok")
            .unwrap_or_else(|| "ok".to_owned())
    }

    /// The time of each repetition that has one.
    pub fn seconds(&self) -> Vec<f64> {
        self.repetitions
            .iter()
            .filter_map(|rows| self.results.text("seconds", rows[0]).parse().ok())
            .collect()
    }

    /// A column's values here and in `other`, over the repetitions that both have.
    pub fn paired_values(&self, other: &Cell, column: &str) -> Vec<(String, String)> {
        let rows = self
            .repetitions
            .iter()
            .zip(&other.repetitions)
            .flat_map(|(here, there)| here.iter().zip_longest(there));
        let texts = |rows: EitherOrBoth<&usize, &usize>| {
            rows.map_any(
                |&row| self.results.text(column, row),
                |&row| other.results.text(column, row),
            )
            .or_default()
        };
        rows.map(texts).collect()
    }
}
