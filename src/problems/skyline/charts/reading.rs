//! Reads the lists in a case study's results.

use serde::de::DeserializeOwned;
use skywander_harness::drawing::Facet;
use skywander_harness::result_table::ResultTable;

/// A cell that holds a JSON list. Any other gives an empty one.
pub fn list<T: DeserializeOwned>(results: &ResultTable, column: &str, row: usize) -> Vec<T> {
    serde_json::from_str(&results.text(column, row)).unwrap_or_default()
}

/// The names of the attributes of the table that the facet shows.
pub fn attributes(results: &ResultTable, facet: &Facet) -> Vec<String> {
    let Some(&first) = facet.rows.first() else {
        return Vec::new();
    };
    let dataset = results.text("data", first);
    results
        .rows()
        .filter(|&row| results.text("data", row) == dataset)
        .map(|row| list(results, "attributes", row))
        .find(|names| !names.is_empty())
        .unwrap_or_default()
}
