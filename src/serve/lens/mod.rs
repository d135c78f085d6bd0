//! The routes under `/api/lens`. Each takes the `question`, and rows count from 1 as on the command line.

mod asking;
mod comparison;
mod overview;
mod points;

use std::sync::Arc;

use axum::Router;
use axum::routing::post;

use super::App;
pub use asking::Memory;
use asking::answer;

pub fn router() -> Router<Arc<App>> {
    Router::new()
        .route(
            "/skyline",
            post(|app, asked| answer(app, asked, overview::skyline)),
        )
        .route(
            "/projection",
            post(|app, asked| answer(app, asked, overview::projection)),
        )
        .route(
            "/subspace",
            post(|app, asked| answer(app, asked, points::subspace)),
        )
        .route(
            "/search",
            post(|app, asked| answer(app, asked, points::search)),
        )
        .route(
            "/dominators",
            post(|app, asked| answer(app, asked, points::dominators)),
        )
        .route(
            "/decisive",
            post(|app, asked| answer(app, asked, points::decisive)),
        )
        .route(
            "/cells",
            post(|app, asked| answer(app, asked, points::cells)),
        )
        .route(
            "/compare",
            post(|app, asked| answer(app, asked, comparison::compare)),
        )
        .route(
            "/dominated",
            post(|app, asked| answer(app, asked, comparison::dominated)),
        )
}
