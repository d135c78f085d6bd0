//! `skywander serve`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use skywander_harness::registry::Registry;
use skywander_query::text::say;

use super::reading::Reading;
use super::{Globals, store};
use crate::serve::{self, ServeError, Settings};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  skywander serve data/players.csv.gz --port 0")]
pub struct Arguments {
    /// Files, folders or quoted globs of CSV, TSV, JSON Lines, Parquet, Arrow or xlsx to explore, beside the shipped data
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The port on 127.0.0.1 to listen on; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 7597)]
    port: u16,
    /// The output folder of `skywander figures` whose report /figures shows
    #[arg(long, value_name = "DIR", default_value = ".")]
    results: PathBuf,
    /// Keep the files' columns and the queries' indexes in this folder, and use those that are there
    #[arg(long, value_name = "DIR")]
    store: Option<PathBuf>,
    /// The most memory that the files opened on the pages may take together
    #[arg(long, value_name = "MIB", default_value_t = 2048)]
    upload_memory: u32,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(
    arguments: Arguments,
    globals: &Globals,
    registry: &Arc<Registry>,
) -> anyhow::Result<ExitCode> {
    anyhow::ensure!(
        arguments.results.is_dir(),
        "--results: {} is not a folder. Name the one given to --out",
        arguments.results.display()
    );
    let settings = Settings {
        files: arguments.files,
        reading: arguments.reading.options()?,
        store: arguments.store.as_deref().map(store::open).transpose()?,
        results: arguments.results,
        registry: registry.clone(),
        upload_memory: (arguments.upload_memory as usize).saturating_mul(1 << 20),
        port: arguments.port,
        seed: globals.seed,
    };
    serve::run(settings, |address| {
        // A reader that takes the address and closes the pipe is no reason to stop.
        let _ = writeln!(std::io::stdout(), "http://{address}");
        say("Open that address in a browser. Ctrl-C stops the server.");
    })
    .map_err(worded)?;
    Ok(ExitCode::SUCCESS)
}

fn worded(cause: ServeError) -> anyhow::Error {
    match cause {
        ServeError::Read(cause) => super::flags::in_flags(cause),
        ServeError::CannotListen { .. } => {
            anyhow::anyhow!("{cause}. Choose another with --port, where 0 picks a free one")
        }
        ServeError::CannotStart(_) | ServeError::Stopped(_) => cause.into(),
    }
}
