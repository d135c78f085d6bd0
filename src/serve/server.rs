//! Starts the server, and puts its routes together.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::Arc;

use axum::serve::ListenerExt;
use axum::{Router, middleware};
use skywander_harness::registry::Registry;
use skywander_io::ReadOptions;
use skywander_query::text::say;
use skywander_store::Store;
use tokio::net::TcpListener;

use super::api::Api;
use super::app::App;
use super::catalog::Catalog;
use super::failure::Failure;
use super::work::Workers;
use super::{guard, lens, pages, query, ranges, report, tables, verdicts};
use crate::analysis::AnalysisError;

pub struct Settings {
    pub files: Vec<PathBuf>,
    /// For uploads too.
    pub reading: ReadOptions,
    pub store: Option<Store>,
    /// An output folder of `skywander figures`.
    pub results: PathBuf,
    /// Judges the claims of those results.
    pub registry: Arc<Registry>,
    /// The most that all uploads may take together, in bytes.
    pub upload_memory: usize,
    pub port: u16,
    pub seed: u64,
}

#[derive(Debug, thiserror::Error)]
pub enum ServeError {
    #[error(transparent)]
    Read(#[from] AnalysisError),
    #[error("cannot listen on port {port}: {cause}")]
    CannotListen { port: u16, cause: io::Error },
    #[error("cannot start the server: {0}")]
    CannotStart(io::Error),
    #[error("the server stopped: {0}")]
    Stopped(io::Error),
}

/// Serves until the process is stopped. `ready` gets the address once requests can be taken.
pub fn run(settings: Settings, ready: impl FnOnce(SocketAddr)) -> Result<(), ServeError> {
    let Settings {
        files,
        reading,
        store,
        results,
        registry,
        upload_memory,
        port,
        seed,
    } = settings;
    let (routes, sweepers) = api().into_parts();
    let app = App {
        catalog: Catalog::open(&files, reading, store, upload_memory)?,
        results,
        registry,
        seed,
        workers: Workers::default(),
        sweepers,
    };
    if let Some(problem) = pages::problem() {
        say(format_args!("warning: {problem}"));
    }
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(2)
        .enable_all()
        .build()
        .map_err(ServeError::CannotStart)?;
    runtime.block_on(async {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await;
        let listener = listener.map_err(|cause| ServeError::CannotListen { port, cause })?;
        ready(listener.local_addr().map_err(ServeError::CannotStart)?);
        // Small answers must not wait for the client's acknowledgements.
        let listener = listener.tap_io(|connection| drop(connection.set_nodelay(true)));
        axum::serve(listener, router(routes, app))
            .await
            .map_err(ServeError::Stopped)
    })
}

/// All that is under `/api`.
pub(super) fn api() -> Api {
    let mut api = Api::default();
    tables::add_routes(&mut api);
    report::add_routes(&mut api);
    verdicts::add_routes(&mut api);
    lens::add_routes(&mut api);
    ranges::add_routes(&mut api);
    query::add_routes(&mut api);
    api
}

fn router(routes: Router<Arc<App>>, app: App) -> Router {
    routes
        .merge(pages::router())
        .merge(report::files_router())
        .fallback(async || Failure::not_found("there is no such page or route. Start from /"))
        .layer(middleware::from_fn(pages::explain_unknown_address))
        .layer(middleware::from_fn(guard::guard))
        .with_state(Arc::new(app))
}
