//! The report, figures and result tables that `skywander figures` wrote.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use axum::extract::{Path, State};
use axum::http::header;
use axum::response::IntoResponse;
use axum::routing::get;
use axum::{Json, Router};
use itertools::Itertools;
use serde_json::{Value as Document, json};

use super::App;
use super::failure::{Failure, Reply};
use super::pages::media_type;
use super::work::compute;
use skywander_query::error::Context;

const FOLDERS: [&str; 2] = ["figures", "results"];
const ENDINGS: [&str; 8] = ["html", "md", "svg", "png", "pdf", "csv", "json", "tex"];
/// The folder may come from someone else, so nothing in it may run or load from elsewhere.
const POLICY: &str = "sandbox allow-same-origin allow-downloads; default-src 'none'; img-src 'self' data:; \
                      style-src 'unsafe-inline'; frame-ancestors 'self'";

pub fn router() -> Router<Arc<App>> {
    Router::new()
        .route("/api/report", get(list))
        .route("/report/{*name}", get(file))
}

/// A client's name is only ever compared with these. Symbolic links are left out.
fn offered(app: &App) -> BTreeMap<String, PathBuf> {
    let files = |folder: &'static str| {
        let entries = fs::read_dir(app.results.join(folder))
            .into_iter()
            .flatten()
            .flatten();
        entries
            .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()))
            .filter(|entry| {
                entry
                    .path()
                    .extension()
                    .is_some_and(|ending| ENDINGS.iter().any(|known| ending == *known))
            })
            .map(move |entry| {
                (
                    format!("{folder}/{}", entry.file_name().to_string_lossy()),
                    entry.path(),
                )
            })
    };
    FOLDERS.into_iter().flat_map(files).collect()
}

async fn list(State(app): State<Arc<App>>) -> Reply<Json<Document>> {
    compute(move |_| {
        let folder = std::path::absolute(&app.results).context("--results")?;
        Ok(Json(json!({"folder": folder.to_string_lossy(), "files": offered(&app).keys().collect_vec()})))
    })
    .await
}

async fn file(State(app): State<Arc<App>>, Path(name): Path<String>) -> Reply<impl IntoResponse> {
    compute(move |_| {
        let missing =
            || Failure::not_found("the results folder has no such file. Run `skywander figures`");
        let content = fs::read(offered(&app).get(&name).ok_or_else(missing)?).context(&name)?;
        Ok((
            [
                (header::CONTENT_TYPE, media_type(&name)),
                (header::CONTENT_SECURITY_POLICY, POLICY),
            ],
            content,
        ))
    })
    .await
}
