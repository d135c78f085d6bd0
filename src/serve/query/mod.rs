//! The routes under `/api/query`.
//!
//! A run works only while its client asks for the next slice. So pausing is not asking, and a closed tab costs nothing.

mod runs;
mod slice;

use std::sync::Arc;
use std::sync::atomic::Ordering;

use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use axum::{Extension, Json, Router};
use serde::Deserialize;
use serde_json::{Value as Document, json};

use super::App;
use super::cache::lock;
use super::failure::{Asked, Failure, Reply};
use super::vocabulary::Page;
use super::work::compute;
use crate::analysis::AnalysisError;
use crate::analysis::query::{HIGH_WEIGHT, Running, Target};
use runs::Runs;
use skywander_query::sql;
use skywander_query::table::{Table, same_name};
use skywander_query::wording::Worded;
use slice::Slice;

pub fn router() -> Router<Arc<App>> {
    Router::new()
        .route("/runs", post(start))
        .route("/runs/{id}", post(advance).delete(end))
        .layer(Extension(Arc::new(Runs::default())))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Start {
    sql: String,
    algorithm: Option<String>,
}

async fn start(
    State(app): State<Arc<App>>,
    Extension(runs): Extension<Arc<Runs>>,
    Asked(asked): Asked<Start>,
) -> Reply<Response> {
    compute(move |abandoned| {
        let tables = tables_for(&app, &asked.sql)?;
        let named: Vec<(&str, &Table)> = tables.iter().map(|(name, table)| (name.as_str(), &**table)).collect();
        let algorithm = asked.algorithm.as_deref().unwrap_or("auto");
        let run = match Running::start(&asked.sql, &named, algorithm, Target::default(), app.seed) {
            Ok(run) => run,
            Err(mistake) => {
                let (message, place) = match mistake {
                    AnalysisError::Sql(it) => (it.cause().worded(&Page), it.position()),
                    other => (Page::error(&other), None),
                };
                let body = json!({"error": message, "place": place});
                return Ok((StatusCode::BAD_REQUEST, Json(body)).into_response());
            }
        };
        let snapshot = slice::snapshot(&run)?;
        let warnings: Vec<String> = tables.iter().flat_map(|(_, table)| Page::warnings(table)).collect();
        // A client that has left would never end its run.
        let id = (!abandoned.load(Ordering::Relaxed)).then(|| runs.add(run));
        let body = json!({"run": id, "high_weight": HIGH_WEIGHT, "warnings": warnings, "snapshot": snapshot});
        Ok(Json(body).into_response())
    })
    .await
}

/// Tables that the query does not name stay unread, and are there only so that an error can suggest them.
fn tables_for(app: &App, query: &str) -> Reply<Vec<(String, Arc<Table>)>> {
    let words = sql::words(query);
    let table = |name: String| {
        let is_named = words.iter().any(|word| same_name(word, &name));
        let table = if is_named {
            app.store.table(&name)?
        } else {
            Arc::default()
        };
        Ok((name, table))
    };
    app.store
        .entries()
        .iter()
        .map(|entry| table(entry.name.clone()))
        .collect()
}

async fn advance(
    Extension(runs): Extension<Arc<Runs>>,
    Path(id): Path<String>,
    Asked(slice): Asked<Slice>,
) -> Reply<Json<Document>> {
    let run = runs
        .get(&id)
        .ok_or_else(|| Failure::not_found("the server no longer has this run. Start it again"))?;
    compute(move |_| Ok(Json(slice.advance(&mut lock(&run))?))).await
}

async fn end(Extension(runs): Extension<Arc<Runs>>, Path(id): Path<String>) -> StatusCode {
    runs.remove(&id);
    StatusCode::NO_CONTENT
}
