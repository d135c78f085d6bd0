//! A folder's `results/ID.csv` and `results/ID.json`: reading them, and writing them without loss.

mod baseline;
mod provenance;
mod save;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use baseline::renew_baseline;
use itertools::Itertools;
pub use provenance::Provenance;
pub use save::Destination;

use super::definition::{Catalogue, Definition, Document};
use super::tasks::Task;
use skywander_io::{ReadOptions, Source};
use skywander_query::error::{Context, Result, fail};
use skywander_query::table::{Table, Value};

pub struct Results {
    pub definition: Arc<Definition>,
    pub provenance: Provenance,
    pub table: Table,
}

/// The columns of a result table, in order.
pub fn columns<'a>(parameters: impl IntoIterator<Item = &'a str>, task: &Task) -> Vec<&'a str> {
    let (first, last) = (
        ["variant", "repetition", "status"],
        ["seconds", "peak_memory_mb", "host", "note"],
    );
    first
        .into_iter()
        .chain(parameters)
        .chain(task.measures.iter().copied())
        .chain(last)
        .unique()
        .collect()
}

/// Whether a column holds times or memory. All others are the same in every run of one seed.
pub fn varies_between_runs(column: &str) -> bool {
    column.ends_with("seconds") || column == "peak_memory_mb"
}

fn path(out: &Path, id: &str, ending: &str) -> PathBuf {
    out.join("results").join(format!("{id}.{ending}"))
}

/// The experiments that have results in `out`, in the catalogue's order.
pub fn stored_ids(out: &Path) -> Vec<String> {
    let names = std::fs::read_dir(out.join("results"))
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| entry.file_name().into_string().ok());
    let ids = names
        .filter_map(|name| Some(name.strip_suffix(".json")?.to_owned()))
        .filter(|id| path(out, id, "csv").exists());
    ids.sorted_by_key(|id| Catalogue::order(id)).collect()
}

impl Results {
    /// The results in `out` whose IDs start with one of `names`, or all of them.
    pub fn load_all(out: &Path, names: &[String], catalogue: &Catalogue) -> Result<Vec<Self>> {
        let ids = stored_ids(out);
        if ids.is_empty() {
            fail!(
                "there are no results in {}. Run `skywander figures --out {}` first",
                out.join("results").display(),
                out.display()
            );
        }
        Catalogue::matching(names, &ids)?
            .iter()
            .map(|id| Self::load(out, id, catalogue))
            .collect()
    }

    /// Results carry their definition. It serves a user's own experiment, and a built-in one whose
    /// definition has since gone or asks for other columns.
    pub fn load(out: &Path, id: &str, catalogue: &Catalogue) -> Result<Self> {
        let provenance = Provenance::load(&path(out, id, "json"))?;
        let table = Source::open(&path(out, id, "csv"), &ReadOptions::verbatim())?.read_all()?;
        ["variant", "status"]
            .iter()
            .try_for_each(|name| table.position(name).map(drop))
            .map_err(skywander_query::error::Error::from)
            .context("this is not a result table")?;
        let fits = |known: &Definition| {
            provenance.builtin
                && known
                    .columns()
                    .iter()
                    .all(|name| varies_between_runs(name) || table.find(name).is_some())
        };
        let definition = match (catalogue.find(id), &provenance.definition) {
            (Some(known), stored) if !known.builtin || stored.is_none() || fits(known) => {
                known.clone()
            }
            (_, Some(text)) => {
                let document = Document {
                    name: format!("the definition in {}", path(out, id, "json").display()),
                    text: text.clone(),
                };
                Arc::new(Definition::parse(id, document, Some(out))?)
            }
            _ => fail!(
                "{} belongs to no known experiment. Name its definition's folder with --definitions",
                path(out, id, "csv").display()
            ),
        };
        Ok(Self {
            definition,
            provenance,
            table,
        })
    }

    /// A cell as text. It is empty if the table lacks the column.
    pub fn text(&self, column: &str, row: usize) -> String {
        self.table
            .position(column)
            .and_then(|at| self.table.column(at))
            .map(|column| column.value(row).to_string())
            .unwrap_or_default()
    }

    pub fn rows_with_status(&self, status: &str) -> Vec<usize> {
        let Ok(column) = self
            .table
            .position("status")
            .and_then(|at| self.table.column(at))
        else {
            return Vec::new();
        };
        (0..self.table.rows)
            .filter(|&row| column.value(row) == Value::Text(status))
            .collect()
    }

    pub fn verified_rows(&self) -> Vec<usize> {
        self.rows_with_status("ok")
    }

    /// For each status but `ok`, the variants that have it and in how many cells.
    pub fn troubles(&self) -> Vec<Trouble> {
        let mut troubles = Vec::new();
        for status in ["wrong", "failed", "timeout", "memory", "skipped"] {
            for (variant, rows) in self
                .groups(&["variant"], &self.rows_with_status(status))
                .unwrap_or_default()
            {
                troubles.push(Trouble {
                    experiment: self.definition.id.clone(),
                    variant,
                    status,
                    cells: rows.len(),
                    note: self.text("note", rows[0]),
                });
            }
        }
        troubles
    }

    /// Splits `rows` by their values in `columns`, in order of first appearance.
    pub fn groups(
        &self,
        columns: &[impl AsRef<str>],
        rows: &[usize],
    ) -> Result<Vec<(String, Vec<usize>)>> {
        let columns: Vec<_> = columns
            .iter()
            .map(|name| self.table.column(self.table.position(name.as_ref())?))
            .try_collect()?;
        let (mut groups, mut places) = (
            Vec::<(String, Vec<usize>)>::new(),
            rustc_hash::FxHashMap::default(),
        );
        for &row in rows {
            let label = columns
                .iter()
                .map(|column| column.value(row).to_string())
                .filter(|text| !text.is_empty())
                .join(", ");
            let place = *places.entry(label.clone()).or_insert_with(|| {
                groups.push((label, Vec::new()));
                groups.len() - 1
            });
            groups[place].1.push(row);
        }
        Ok(groups)
    }
}

#[derive(Debug, serde::Serialize)]
pub struct Trouble {
    pub experiment: String,
    pub variant: String,
    pub status: &'static str,
    pub cells: usize,
    /// Of the first such cell.
    pub note: String,
}

impl Trouble {
    /// Running out of time or memory is an outcome. A crash or a false answer fails the run.
    pub fn is_failure(&self) -> bool {
        matches!(self.status, "wrong" | "failed")
    }
}

impl std::fmt::Display for Trouble {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (cells, note) = (
            skywander_query::text::counted(self.cells, "cell"),
            skywander_query::text::shortened(&self.note, 300),
        );
        write!(
            out,
            "`{}` has status {} in {cells} of {}. The first: {note}",
            self.variant, self.status, self.experiment
        )
    }
}
