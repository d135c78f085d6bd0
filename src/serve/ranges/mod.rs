//! The routes under `/api/ranges`. Each request carries its whole question, and caches only save time.

mod profile;
mod window;

use std::sync::{Arc, Mutex};

use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::post;
use axum::{Extension, Json, Router};
use serde::Deserialize;
use serde_json::{Value as Document, json};

use super::App;
use super::cache::{Cache, lock};
use super::failure::{Asked, Failure, Reply};
use super::work::compute;
use profile::{Profile, Subject};
use skywander_core::ranges::Session;
use window::Window;

struct Recent {
    profiles: Cache<Subject, Profile>,
    /// By subject without its added tables, and first value: what stays the same while a window grows at its end.
    sessions: Cache<(Subject, String), Mutex<Session>>,
}

impl Recent {
    fn profile(&self, app: &App, subject: &Subject) -> Reply<Arc<Profile>> {
        self.profiles
            .get(subject, || Profile::read(&app.store, subject))
    }
}

pub fn router() -> Router<Arc<App>> {
    Router::new()
        .route("/domain", post(domain))
        .route("/members", post(members))
        .route("/cut", post(cut))
        .route("/row", post(row))
        .layer(Extension(Arc::new(Recent {
            profiles: Cache::new(6),
            sessions: Cache::new(8),
        })))
}

async fn domain(
    State(app): State<Arc<App>>,
    Extension(recent): Extension<Arc<Recent>>,
    Asked(subject): Asked<Subject>,
) -> Reply<Json<Document>> {
    compute(move |_| Ok(Json(recent.profile(&app, &subject)?.to_json()))).await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MembersRequest {
    subject: Subject,
    window: Option<[usize; 2]>,
}

async fn members(
    State(app): State<Arc<App>>,
    Extension(recent): Extension<Arc<Recent>>,
    Asked(asked): Asked<MembersRequest>,
) -> Reply<Json<Document>> {
    compute(move |_| {
        Ok(Json(
            Window::of(&recent.profile(&app, &asked.subject)?.domain, asked.window)?.members(),
        ))
    })
    .await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CutRequest {
    subject: Subject,
    window: Option<[usize; 2]>,
    b: usize,
}

async fn cut(
    State(app): State<Arc<App>>,
    Extension(recent): Extension<Arc<Recent>>,
    Asked(asked): Asked<CutRequest>,
) -> Reply<Json<Document>> {
    compute(move |_| {
        let domain = &recent.profile(&app, &asked.subject)?.domain;
        let window = Window::of(domain, asked.window)?;
        let key = (
            Subject {
                added: Vec::new(),
                ..asked.subject
            },
            window.first_value(),
        );
        let session = recent.sessions.get(&key, || {
            Ok(Mutex::new(Session::new(Vec::new(), domain.reference, 1)))
        })?;
        Ok(Json(window.cut(&mut lock(&session), asked.b)?))
    })
    .await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RowRequest {
    table: String,
    row: usize,
}

async fn row(
    State(app): State<Arc<App>>,
    Asked(asked): Asked<RowRequest>,
) -> Reply<Json<Document>> {
    compute(move |_| {
        let table = app.store.table(&asked.table)?;
        if !(1..=table.rows).contains(&asked.row) {
            return Err(refused(format!(
                "`row` must be from 1 to {}, not {}",
                table.rows, asked.row
            )));
        }
        let cell = |at| {
            Some((
                &table.names[at],
                table.column(at).ok()?.value(asked.row - 1).to_string(),
            ))
        };
        let (columns, cells): (Vec<_>, Vec<_>) = (0..table.names.len()).filter_map(cell).unzip();
        Ok(Json(
            json!({"file": table.origin, "columns": columns, "cells": cells}),
        ))
    })
    .await
}

fn refused(message: String) -> Failure {
    Failure::new(StatusCode::BAD_REQUEST, message)
}
