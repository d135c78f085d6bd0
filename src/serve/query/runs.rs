//! The runs that clients have started and not yet ended.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::Ordering;

use itertools::Itertools;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use skywander_harness::lru::Lru;
use skywander_query::sql::{self, Query};
use skywander_query::table::{Table, same_name};
use skywander_query::wording::Worded;

use super::slice::Slice;
use super::snapshot::Snapshot;
use crate::analysis::AnalysisError;
use crate::analysis::query::{HIGH_WEIGHT, Running, Target};
use crate::serve::api::Call;
use crate::serve::catalog::Catalog;
use crate::serve::failure::{Failure, Reply};
use crate::serve::vocabulary::Page;

/// Frees the indexes of clients that vanish without ending their runs.
const MAX_RUNS: usize = 32;

/// By id.
pub struct Runs(Lru<String, Mutex<Running>>);

impl Default for Runs {
    fn default() -> Self {
        Self(Lru::new(MAX_RUNS))
    }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
pub struct Start {
    sql: String,
    algorithm: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Started {
    /// Its id.
    run: String,
    high_weight: f64,
    warnings: Vec<String>,
    snapshot: Snapshot,
}

impl Runs {
    pub fn start(&self, call: &Call, Start { sql, algorithm }: Start) -> Reply<Started> {
        let tables = tables_for(&sql, &call.app.catalog)?;
        let named = tables
            .iter()
            .map(|(name, table)| (name.as_str(), table))
            .collect_vec();
        let algorithm = algorithm.as_deref().unwrap_or("auto");
        let run = Running::start(&sql, &named, algorithm, Target::default(), call.app.seed)
            .map_err(with_place)?;
        let warnings = |(name, table): &(String, Table)| {
            let entry = call
                .app
                .catalog
                .entry(name)
                .ok()
                .filter(|_| !table.names.is_empty());
            let trouble = entry.and_then(|it| it.trouble.lock().clone());
            trouble.into_iter().chain(Page::warnings(table))
        };
        let started = Started {
            // It is random, so that a tab which outlives its server cannot steer another's run.
            run: format!("{:016x}", RandomState::new().hash_one(())),
            high_weight: HIGH_WEIGHT,
            warnings: tables.iter().flat_map(warnings).collect(),
            snapshot: Snapshot::of(&run)?,
        };
        // A client that has left would never end its run.
        if !call.abandoned.load(Ordering::Relaxed) {
            self.0.insert(&started.run, Mutex::new(run));
        }
        Ok(started)
    }

    pub fn advance(&self, call: &Call, slice: Slice) -> Reply<Snapshot> {
        let Some(run) = self.0.get(&call.name.to_owned()) else {
            return Err(Failure::not_found(
                "the server no longer has this run. Start it again",
            ));
        };
        let mut run = run.lock();
        slice.advance(&mut run)?;
        Snapshot::of(&run)
    }

    pub fn end(&self, id: &str) {
        self.0.remove(&id.to_owned());
    }
}

/// Tables that the query does not name stay unread, and are there only so that an error can suggest
/// them.
fn tables_for(query: &str, catalog: &Catalog) -> Reply<Vec<(String, Table)>> {
    let entries = catalog.entries();
    let names = entries.iter().map(|entry| &*entry.name).collect_vec();
    Query::check(query, &names).map_err(|mistake| with_place(mistake.into()))?;
    let words = sql::words(query);
    let mut tables = Vec::new();
    for entry in &entries {
        let is_named = words.iter().any(|word| same_name(word, &entry.name));
        let table = if is_named {
            catalog.latest_content_of(entry)?.table()
        } else {
            Table::default()
        };
        tables.push((entry.name.clone(), table));
    }
    Ok(tables)
}

/// The page marks the place in its editor, so the message leaves it out.
fn with_place(mistake: AnalysisError) -> Failure {
    match mistake {
        AnalysisError::Sql(mistake) => {
            Failure::in_query(mistake.cause().worded(&Page), mistake.position())
        }
        other => Failure::in_query(Page::error(&other), None),
    }
}
