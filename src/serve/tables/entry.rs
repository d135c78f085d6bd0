//! A table as the list shows it.

use std::collections::BTreeMap;

use serde::Serialize;
use skywander_harness::datasets::Dataset;

use crate::problems::manifest;
use crate::serve::catalog::{Content, Entry, Origin};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TableEntry {
    name: String,
    file: String,
    origin: Origin,
    /// Changes whenever its names or values do. The list leaves it out for a shipped table, which
    /// never changes.
    hash: Option<String>,
    /// Why it is as it was, though its file has changed.
    trouble: Option<String>,
    /// Only a shipped table has this, or presets.
    credit: Option<String>,
    presets: Vec<Preset>,
}

/// A question that the experiments ask of a shipped table.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Preset {
    description: String,
    file: Option<String>,
    tables: BTreeMap<String, String>,
    id: Option<String>,
    show: Option<String>,
    by: Option<String>,
    min: Vec<String>,
    max: Vec<String>,
    #[serde(rename = "where")]
    condition: Option<String>,
    split: Vec<String>,
    date_format: Option<String>,
}

impl TableEntry {
    pub fn of(entry: &Entry, content: Option<&Content>) -> Self {
        let is_shipped = entry.origin == Origin::Shipped;
        let credit = manifest().files.get(&entry.file).filter(|_| is_shipped);
        let is_of_entry =
            |dataset: &&Dataset| is_shipped && dataset.file.as_ref() == Some(&entry.file);
        let datasets = manifest().datasets.values().filter(is_of_entry);
        Self {
            name: entry.name.clone(),
            file: entry.file.clone(),
            origin: entry.origin,
            hash: content.map(|it| it.hash().to_owned()),
            trouble: entry.trouble.lock().clone(),
            credit: credit.map(|file| format!("{} ({})", file.credit, file.licence)),
            presets: datasets.cloned().map(Preset::from).collect(),
        }
    }
}

impl From<Dataset> for Preset {
    fn from(dataset: Dataset) -> Self {
        Self {
            description: dataset.description,
            file: dataset.file,
            tables: dataset.tables,
            id: dataset.id,
            show: dataset.show,
            by: dataset.by,
            min: dataset.min,
            max: dataset.max,
            condition: dataset.condition,
            split: dataset.split,
            date_format: dataset.date_format,
        }
    }
}
