//! The pages and their assets, as the build script embedded them.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Path, Request};
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use include_dir::{Dir, include_dir};

use super::app::App;
use super::failure::Failure;

static BUILT: Dir = include_dir!("$OUT_DIR/pages");

const PAGES: [(&str, &str); 5] = [
    ("/", "home.html"),
    ("/lens", "lens.html"),
    ("/ranges", "ranges.html"),
    ("/query", "query.html"),
    ("/figures", "figures.html"),
];

pub fn router() -> Router<Arc<App>> {
    let assets = Router::new().route(
        "/assets/{name}",
        get(async |Path(name): Path<String>| embedded(&name)),
    );
    PAGES.into_iter().fold(assets, |router, (path, file)| {
        router.route(path, get(async move || embedded(file)))
    })
}

/// Gives a person who has typed a wrong address a page, where a program gets JSON.
pub async fn explain_unknown_address(request: Request, next: Next) -> Response {
    let accepted = request.headers().get(header::ACCEPT);
    let accepted = accepted.and_then(|types| types.to_str().ok());
    let is_visit = accepted.is_some_and(|types| types.starts_with("text/html"))
        && !request.uri().path().starts_with("/api/");
    let response = next.run(request).await;
    if is_visit && response.status() == StatusCode::NOT_FOUND {
        return (StatusCode::NOT_FOUND, embedded("missing.html")).into_response();
    }
    response
}

/// Why there are no pages, and what to do.
pub fn problem() -> Option<String> {
    option_env!("SKYWANDER_NO_PAGES").map(|cause| {
        format!(
            "this program was built without its pages, because {cause}. Only the routes under /api work. \
             Install Node 20 or later with npm, then run `make build`, or `cargo install --force`"
        )
    })
}

fn embedded(name: &str) -> Response {
    match (BUILT.get_file(name), problem()) {
        (Some(file), _) => {
            ([(header::CONTENT_TYPE, media_type(name))], file.contents()).into_response()
        }
        (None, Some(problem)) => (StatusCode::SERVICE_UNAVAILABLE, problem).into_response(),
        (None, None) => Failure::not_found("there is no such asset").into_response(),
    }
}

pub fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default() {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "csv" => "text/csv; charset=utf-8",
        "json" => "application/json",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "pdf" => "application/pdf",
        "woff2" => "font/woff2",
        _ => "text/plain; charset=utf-8",
    }
}
