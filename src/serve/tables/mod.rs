//! The routes that list, describe and take in tables.

mod columns;
mod entry;
mod upload;

use itertools::Itertools;
use serde::Serialize;

use super::api::{Api, Call};
use super::failure::Reply;
use super::vocabulary::Page;
use columns::Column;
use entry::TableEntry;
use upload::{UPLOAD_LIMIT, Upload};

pub fn add_routes(api: &mut Api) {
    api.get("tables", list);
    api.get("tables/{name}", describe);
    api.put("tables/{name}", take_upload);
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Listing {
    tables: Vec<TableEntry>,
    /// In bytes.
    upload_limit: usize,
}

fn list(call: &Call) -> Reply<Listing> {
    let entries = call.app.catalog.entries();
    Ok(Listing {
        tables: entries.iter().map(|entry| TableEntry::of(entry)).collect(),
        upload_limit: UPLOAD_LIMIT,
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
    let table = catalog.table(call.name)?;
    let about = catalog.content(call.name)?.source.describe(&table, &Page);
    let summary =
        |position| Column::of(&table, position).map_err(|cause| Page::error(&cause.into()));
    let (columns, unreadable) = (0..table.names.len()).map(summary).partition_result();
    Ok(TableDescription {
        entry: TableEntry::of(&*catalog.entry(call.name)?),
        rows: table.rows,
        columns,
        unreadable,
        decisions: about.decisions(&Page).into_iter().map_into().collect(),
    })
}

fn take_upload(call: &Call, Upload { bytes, flags }: Upload) -> Reply<TableEntry> {
    let bytes = upload::unpacked(bytes, call.name)?;
    let entry = call.app.catalog.upload(call.name, bytes, flags)?;
    Ok(TableEntry::of(&entry))
}
