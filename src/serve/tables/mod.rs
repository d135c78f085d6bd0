//! The routes that list, describe, take in and remove tables.

mod columns;
mod entry;
mod goal;
mod locate;
mod upload;

use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;

use super::api::{Api, Call};
use super::app::App;
use super::catalog::{Entry, Origin};
use super::failure::Reply;
use super::vocabulary::Page;
use columns::Column;
use entry::TableEntry;
use upload::{UPLOAD_LIMIT, Upload};

pub fn add_routes(api: &mut Api) {
    api.get("tables", list);
    api.get("tables/{name}", describe);
    api.put("tables/{name}", take_upload);
    api.delete("tables/{name}", remove);
    api.post("rows/locate", locate::locate);
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Listing {
    tables: Vec<TableEntry>,
    /// In bytes.
    upload_limit: usize,
    /// The most that all uploads may take together, in bytes.
    upload_memory: usize,
}

fn list(call: &Call) -> Reply<Listing> {
    let catalog = &call.app.catalog;
    let listed = |entry: Arc<Entry>| {
        let content = (entry.origin != Origin::Shipped).then(|| catalog.latest_content_of(&entry));
        TableEntry::of(&entry, content.and_then(Result::ok).as_deref())
    };
    let tables = catalog.entries().into_iter().map(listed).collect();
    // That has read the files again which had changed.
    call.app.sweep_caches();
    Ok(Listing {
        tables,
        upload_limit: UPLOAD_LIMIT,
        upload_memory: catalog.upload_memory,
    })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct TableDescription {
    #[serde(flatten)]
    entry: TableEntry,
    rows: usize,
    columns: Vec<Column>,
    /// Why each other column is left out.
    unreadable: Vec<String>,
    decisions: Vec<Decision>,
}

/// As `skywander inspect` gives it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Decision {
    column: Option<String>,
    outcome: String,
    setting: Option<String>,
    doubtful: bool,
}

impl From<skywander_io::Decision> for Decision {
    fn from(decision: skywander_io::Decision) -> Self {
        Self {
            column: decision.column,
            outcome: decision.outcome,
            setting: decision.setting,
            doubtful: decision.doubtful,
        }
    }
}

fn describe(call: &Call) -> Reply<TableDescription> {
    let catalog = &call.app.catalog;
    let entry = catalog.entry(call.name)?;
    let content = catalog.latest_content_of(&entry)?;
    let table = content.table();
    let about = content.source.describe(&table, &Page);
    let examples = columns::examples(&content);
    let summary = |(position, example)| {
        Column::of(&table, position, example).map_err(|cause| Page::error(&cause.into()))
    };
    let summaries = examples.into_iter().enumerate().map(summary);
    let (columns, unreadable) = summaries.partition_result();
    Ok(TableDescription {
        entry: TableEntry::of(&entry, Some(&content)),
        rows: table.rows,
        columns,
        unreadable,
        decisions: about.decisions(&Page).into_iter().map_into().collect(),
    })
}

fn take_upload(call: &Call, upload: Upload) -> Reply<TableEntry> {
    let catalog = &call.app.catalog;
    let bytes = upload::unpacked(upload.bytes, call.name)?;
    let entry = catalog.upload(call.name, bytes, upload.flags, upload.replaced.as_deref())?;
    call.app.sweep_caches();
    Ok(TableEntry::of(&entry, Some(&*catalog.content_of(&entry)?)))
}

fn remove(app: &App, name: &str) -> Reply<()> {
    app.catalog.remove(name)?;
    app.sweep_caches();
    Ok(())
}
