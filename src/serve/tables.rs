//! The routes that list, describe and take in tables.

use std::io::Read;
use std::sync::Arc;

use axum::body::{Body, to_bytes};
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::routing::get;
use axum::{Json, Router};
use itertools::Itertools;
use serde_json::{Value as Document, json};

use super::App;
use super::failure::{Failure, Reply};
use super::store::{Entry, Flags, Origin};
use super::work::compute;
use crate::problems::manifest;
use skywander_query::error::{Context, Result};
use skywander_query::table::{Column, Kind, Table, Value};

/// In bytes, and for gzip also after unpacking.
const UPLOAD_LIMIT: usize = 256 << 20;
const MOST_WORDS: usize = 200;

pub fn router() -> Router<Arc<App>> {
    Router::new()
        .route("/api/tables", get(list))
        .route("/api/tables/{name}", get(describe).put(upload))
}

async fn list(State(app): State<Arc<App>>) -> Json<Document> {
    let tables = app
        .store
        .entries()
        .iter()
        .map(|entry| listing(entry))
        .collect_vec();
    Json(json!({"tables": tables, "upload_limit": UPLOAD_LIMIT}))
}

/// Shipped tables come with their credit, and with the questions that the experiments ask of them.
fn listing(entry: &Entry) -> Document {
    let shipped = entry.origin == Origin::Shipped;
    let credit = manifest().files.get(&entry.file).filter(|_| shipped);
    let presets = manifest()
        .datasets
        .values()
        .filter(|preset| shipped && preset.file.as_ref() == Some(&entry.file));
    let mut listing = json!(entry);
    listing["credit"] = json!(credit.map(|file| format!("{} ({})", file.credit, file.licence)));
    listing["presets"] = json!(presets.collect_vec());
    listing
}

async fn describe(State(app): State<Arc<App>>, Path(name): Path<String>) -> Reply<Json<Document>> {
    compute(move |_| {
        let table = app.store.table(&name)?;
        let (columns, unreadable): (Vec<_>, Vec<_>) = (0..table.names.len())
            .map(|position| summary(&table, position).map_err(|cause| cause.0))
            .partition_result();
        let mut description = listing(&*app.store.entry(&name)?);
        description["rows"] = json!(table.rows);
        description["columns"] = json!(columns);
        description["unreadable"] = json!(unreadable);
        Ok(Json(description))
    })
    .await
}

fn summary(table: &Table, position: usize) -> Result<Document> {
    // A few broken cells do not make a column of numbers text.
    let column = table.column_as(position, table.usual_kind(position)?)?;
    let present = || {
        (0..table.rows)
            .map(|row| column.value(row))
            .filter(|value| *value != Value::Null)
    };
    let kind = match column.kind() {
        Kind::Number => "number",
        Kind::Time => "time",
        Kind::Text => "text",
    };
    let mut summary = json!({"name": table.names[position], "kind": kind, "missing": table.rows - present().count()});
    if let Column::Text(text) = &*column {
        let mut counts = vec![0usize; text.words.len()];
        for &code in &text.codes {
            counts
                .get_mut(code as usize)
                .into_iter()
                .for_each(|count| *count += 1);
        }
        let words = text
            .words
            .iter()
            .zip(counts)
            .k_smallest_by_key(MOST_WORDS, |&(word, count)| (!count, word));
        summary["distinct"] = json!(text.words.len());
        summary["words"] = words
            .map(|(word, count)| json!({"word": word, "count": count}))
            .collect();
    } else {
        let finite = present().filter(|value| !value.number().is_infinite());
        let (min, max) = finite.minmax_by(|a, b| a.order(*b)).into_option().unzip();
        (summary["min"], summary["max"]) = (json!(min), json!(max));
    }
    Ok(summary)
}

async fn upload(
    State(app): State<Arc<App>>,
    Path(file): Path<String>,
    Query(flags): Query<Flags>,
    headers: HeaderMap,
    body: Body,
) -> Reply<Json<Document>> {
    let announced = headers
        .get(header::CONTENT_LENGTH)
        .and_then(|length| length.to_str().ok()?.parse::<usize>().ok());
    if announced.is_some_and(|length| length > UPLOAD_LIMIT) {
        return Err(too_large());
    }
    let bytes = to_bytes(body, UPLOAD_LIMIT)
        .await
        .map_err(|_| too_large())?;
    compute(move |_| {
        Ok(Json(listing(&*app.store.upload(
            &file,
            unpacked(bytes.into(), &file)?,
            flags,
        )?)))
    })
    .await
}

/// Unpacks here, layer by layer, because the reader of tables sets no limit.
fn unpacked(mut bytes: Vec<u8>, file: &str) -> Reply<Vec<u8>> {
    let mut room = UPLOAD_LIMIT;
    while bytes.starts_with(&[0x1f, 0x8b]) {
        let mut content = Vec::new();
        let mut decoder = flate2::read::MultiGzDecoder::new(&bytes[..]).take(room as u64 + 1);
        decoder
            .read_to_end(&mut content)
            .context(format_args!("cannot unpack {file}"))?;
        room = room.checked_sub(content.len()).ok_or_else(too_large)?;
        bytes = content;
    }
    Ok(bytes)
}

fn too_large() -> Failure {
    let advice = "Name it on the command line instead: skywander serve FILE";
    let message = format!(
        "the file is over the upload limit of {} MiB, unpacked. {advice}",
        UPLOAD_LIMIT >> 20
    );
    Failure::new(StatusCode::PAYLOAD_TOO_LARGE, message)
}
