//! The views of SkyLens as figures, drawn from a case study's results.

pub mod glyphs;
pub mod ranking;
pub mod subspaces;

use plotters::style::RGBColor;
use serde::de::DeserializeOwned;

use super::series::Facet;
use crate::harness::results::Results;

const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
const ORANGE: RGBColor = RGBColor(0xd9, 0x5f, 0x0e);

/// A cell that holds a JSON list.
fn list<T: DeserializeOwned>(results: &Results, column: &str, row: usize) -> Vec<T> {
    serde_json::from_str(&results.text(column, row)).unwrap_or_default()
}

/// The names of the attributes of the table that the facet shows.
fn attributes(results: &Results, facet: &Facet) -> Vec<String> {
    let same_table = |&row: &usize| {
        facet
            .rows
            .first()
            .is_some_and(|&first| results.text("data", first) == results.text("data", row))
    };
    let lists = (0..results.table.rows)
        .filter(same_table)
        .map(|row| list(results, "attributes", row));
    lists
        .into_iter()
        .find(|names| !names.is_empty())
        .unwrap_or_default()
}
