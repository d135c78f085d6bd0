//! The report, figures and result tables that `skywander figures` wrote.

use std::collections::BTreeMap;
use std::fs::{self, DirEntry};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use axum::Router;
use axum::extract::{Path, State};
use axum::http::header;
use axum::response::IntoResponse;
use axum::routing::get;
use serde::Serialize;

use super::api::{Api, Call};
use super::app::App;
use super::failure::{Failure, Reply};
use super::pages::media_type;

const FOLDERS: [&str; 2] = ["figures", "results"];
const ENDINGS: [&str; 8] = ["html", "md", "svg", "png", "pdf", "csv", "json", "tex"];
/// The folder may come from someone else, so nothing in it may run or load from elsewhere.
const POLICY: &str = "sandbox allow-same-origin allow-downloads; default-src 'none'; \
                      img-src 'self' data:; style-src 'unsafe-inline'; frame-ancestors 'self'";

pub fn add_routes(api: &mut Api) {
    api.get("report", list);
}

pub fn files_router() -> Router<Arc<App>> {
    Router::new().route("/report/{*name}", get(file))
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ReportFolder {
    folder: String,
    /// Each is served under `/report/`.
    files: Vec<String>,
}

fn list(call: &Call) -> Reply<ReportFolder> {
    let folder = std::path::absolute(&call.app.results)
        .map_err(|cause| Failure::bad_request(format!("the results folder: {cause}")))?;
    Ok(ReportFolder {
        folder: folder.to_string_lossy().into_owned(),
        files: offered(call.app).into_keys().collect(),
    })
}

async fn file(State(app): State<Arc<App>>, Path(name): Path<String>) -> Reply<impl IntoResponse> {
    let shared = app.clone();
    let read = move |_: &AtomicBool| {
        let Some(path) = offered(&shared).remove(&name) else {
            return Err(Failure::not_found(
                "the results folder has no such file. Run `skywander figures`",
            ));
        };
        let content =
            fs::read(path).map_err(|cause| Failure::bad_request(format!("{name}: {cause}")))?;
        let headers = [
            (header::CONTENT_TYPE, media_type(&name)),
            (header::CONTENT_SECURITY_POLICY, POLICY),
        ];
        Ok((headers, content))
    };
    app.workers.compute(read).await
}

/// A client's name is only ever compared with these, and never made into a path.
pub fn offered(app: &App) -> BTreeMap<String, PathBuf> {
    let mut offered = BTreeMap::new();
    for folder in FOLDERS {
        let Ok(entries) = fs::read_dir(app.results.join(folder)) else {
            continue;
        };
        for entry in entries.flatten().filter(is_offered) {
            offered.insert(
                format!("{folder}/{}", entry.file_name().to_string_lossy()),
                entry.path(),
            );
        }
    }
    offered
}

/// A symbolic link is not.
fn is_offered(entry: &DirEntry) -> bool {
    let path = entry.path();
    let ending = path.extension().unwrap_or_default();
    entry.file_type().is_ok_and(|kind| kind.is_file())
        && ENDINGS.iter().any(|known| ending == *known)
}
