//! An experiment's results, read back with their definition.

use std::path::Path;
use std::sync::Arc;

use skywander_io::{ReadOptions, Source};

use super::folder::ResultFolder;
use super::provenance::Provenance;
use super::trouble::Trouble;
use crate::definition::{self, Catalogue, Definition, Document};
use crate::error::{Error, Result, ResultsFault};
use crate::result_table::ResultTable;
use crate::status::Status;
use crate::task::own_column::{NOTE, VARIANT};

pub struct Results {
    pub definition: Arc<Definition>,
    pub rows: ResultTable,
    pub(crate) provenance: Provenance,
}

impl Results {
    /// The results in `out` whose IDs start with one of `prefixes`, or all of them.
    pub fn load_all(out: &Path, prefixes: &[String], catalogue: &Catalogue) -> Result<Vec<Self>> {
        let ids = ResultFolder { out }.ids(&catalogue.registry);
        if ids.is_empty() {
            return Err(Error::NoResults {
                folder: out.to_owned(),
            });
        }
        let chosen = definition::matching_ids(prefixes, &ids)?;
        chosen
            .iter()
            .map(|id| Self::load(out, id, catalogue))
            .collect()
    }

    pub(crate) fn load(out: &Path, id: &str, catalogue: &Catalogue) -> Result<Self> {
        let folder = ResultFolder { out };
        let provenance = Provenance::load(&folder.provenance(id))?;
        let rows = read_table(&folder.table(id))?;
        let current = catalogue
            .find(id)
            .filter(|current| applies_to(current, &provenance, &rows));
        let definition = match (current, &provenance.definition) {
            (Some(current), _) => current.clone(),
            (None, Some(text)) => {
                let name = format!("the definition in {}", folder.provenance(id).display());
                let document = Document {
                    name,
                    text: text.clone(),
                };
                definition::parse(&catalogue.registry, id, document, Some(out))?
            }
            (None, None) => {
                return Err(Error::ResultsWithoutDefinition {
                    file: folder.table(id),
                });
            }
        };
        Ok(Self {
            definition,
            rows,
            provenance,
        })
    }

    pub fn id(&self) -> &str {
        &self.definition.id
    }

    /// For each status but `ok`, the variants that have it and in how many cells.
    pub fn troubles(&self) -> Vec<Trouble> {
        let mut troubles = Vec::new();
        for status in Status::ALL
            .into_iter()
            .filter(|status| *status != Status::Ok)
        {
            let by_variant = self.rows.groups(&[VARIANT], &self.rows.rows_with(status));
            for group in by_variant.expect("a result table has variants") {
                troubles.push(Trouble {
                    experiment: self.id().to_owned(),
                    variant: group.label,
                    status,
                    cells: group.rows.len(),
                    note: self.rows.text(NOTE, group.rows[0]),
                });
            }
        }
        troubles
    }
}

fn read_table(path: &Path) -> std::result::Result<ResultTable, ResultsFault> {
    let table = Source::open(path, &ReadOptions::verbatim())?.read_all()?;
    Ok(ResultTable::new(table)?)
}

/// Whether today's definition is the one to judge and draw these results by.
///
/// One that the user has named always is. A built-in one is, unless the results carry their own and
/// either came from a user's definition, or lack a column that the built-in one now asks for.
fn applies_to(current: &Definition, provenance: &Provenance, rows: &ResultTable) -> bool {
    if !current.is_builtin || provenance.definition.is_none() {
        return true;
    }
    let has_columns = current
        .columns()
        .iter()
        .all(|(name, kind)| kind.varies_between_runs() || rows.table.find(name).is_some());
    provenance.builtin && has_columns
}
