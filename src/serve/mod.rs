//! The explorers: pages built into the program, and the HTTP routes that compute for them.
//!
//! A request carries its whole question, so a page's URL is all the state there is, and tabs cannot disturb each other.

mod cache;
mod failure;
mod guard;
mod lens;
mod pages;
mod query;
mod ranges;
mod report;
mod store;
mod tables;
mod vocabulary;
mod work;

use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::Arc;

use axum::serve::ListenerExt;
use axum::{Router, middleware};
use tokio::net::TcpListener;

use skywander_io::ReadOptions;
use skywander_query::error::{Context, Result, error};
use store::Store;

pub struct Settings {
    pub files: Vec<PathBuf>,
    /// For uploads too.
    pub reading: ReadOptions,
    /// An output folder of `skywander figures`.
    pub results: PathBuf,
    pub port: u16,
    pub seed: u64,
}

/// What every route shares.
struct App {
    store: Store,
    results: PathBuf,
    seed: u64,
    lens: lens::Memory,
}

/// Serves until the process is stopped. `ready` gets the address once requests can be taken.
pub fn run(settings: Settings, ready: impl FnOnce(SocketAddr)) -> Result<()> {
    let Settings {
        files,
        reading,
        results,
        port,
        seed,
    } = settings;
    let app = Arc::new(App {
        store: Store::open(&files, reading)?,
        results,
        seed,
        lens: lens::Memory::default(),
    });
    if let Some(problem) = pages::problem() {
        skywander_query::text::say(format_args!("warning: {problem}"));
    }
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(2)
        .enable_all()
        .build();
    runtime.context("cannot start the server")?.block_on(async {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await.map_err(|cause| {
            error!("cannot listen on port {port}: {cause}. Choose another with --port, where 0 picks a free one")
        })?;
        ready(listener.local_addr().context("cannot start the server")?);
        // Small answers must not wait for the client's acknowledgements.
        let listener = listener.tap_io(|connection| drop(connection.set_nodelay(true)));
        axum::serve(listener, router(app)).await.context("the server stopped")
    })
}

fn router(app: Arc<App>) -> Router {
    Router::new()
        .merge(pages::router())
        .merge(report::router())
        .merge(tables::router())
        .nest("/api/lens", lens::router())
        .nest("/api/ranges", ranges::router())
        .nest("/api/query", query::router())
        .fallback(async || {
            failure::Failure::not_found("there is no such page or route. Start from /")
        })
        .layer(middleware::from_fn(guard::guard))
        .with_state(app)
}
