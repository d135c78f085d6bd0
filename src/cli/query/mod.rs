//! `skywander query`.

mod live;
mod spelling;
mod view;

use std::io;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::builder::PossibleValuesParser;
use live::Live;
use signal_hook::consts::SIGINT;
use skywander_core::protocol::timed;
use skywander_io::ReadOptions;
use skywander_query::join::Method;
use skywander_query::table::Table;
use skywander_store::Store;

pub use self::spelling::spelling;
use super::export::Output;
use super::flags::{in_flags, warn};
use super::reading::Reading;
use super::{Globals, count, output, positive, store};
use crate::analysis::query::{HIGH_WEIGHT, Running, Snapshot, Target, by_name, load, reopened};
use crate::analysis::{self, AnalysisWarning};

/// The groups that are printed when a file has them all.
const GLIMPSE: usize = 20;

#[derive(clap::Args)]
#[command(
    after_help = "Ctrl-C stops the walks and prints the estimate so far.\n\
    --output writes the columns of the SELECT, and then their bounds. --raw alone prints them.\n\nExample:\n  skywander query \
    \"SELECT engine, COUNT(*), AVG(distance) FROM planes JOIN flights USING (tailnum) GROUP BY engine\" \
    --table planes=data/planes.csv.gz --table flights=data/flights.csv.gz"
)]
pub struct Arguments {
    /// A SELECT that joins, groups and aggregates, with WHERE, HAVING, ORDER BY and LIMIT as needed
    sql: String,
    /// A table's name in the query, and its file, folder or quoted glob. Repeat it for each table
    #[arg(long = "table", short, required = true)]
    #[arg(value_name = "NAME=FILE", value_parser = parse_table)]
    tables: Vec<(String, PathBuf)>,
    /// Stop when each interval reaches at most this share of its estimate to each side. 0 runs until another limit
    #[arg(long, default_value_t = Target::default().error)]
    #[arg(value_name = "SHARE", allow_negative_numbers = true)]
    error: f64,
    /// How often an interval should hold the truth
    #[arg(long, default_value_t = Target::default().confidence, value_name = "SHARE")]
    confidence: f64,
    /// Stop after this many walks
    #[arg(long, value_name = "N", value_parser = count)]
    max_walks: Option<usize>,
    /// Stop after this many seconds, not counting those for reading files and building indexes
    #[arg(long, value_name = "S", value_parser = positive)]
    max_seconds: Option<f64>,
    /// How to choose the walks
    #[arg(long, default_value = "auto", value_name = "NAME", value_parser = algorithms())]
    algorithm: String,
    /// A group's share of the walks: a number, `high` (10), `normal` (1) or `off` (0). Commas join a key's parts
    #[arg(long = "weight", value_name = "GROUP=W")]
    #[arg(value_parser = parse_weight, allow_hyphen_values = true)]
    weights: Vec<(String, f64)>,
    /// Keep columns and indexes in this folder, and use those that earlier queries have left there
    #[arg(long, value_name = "DIR")]
    store: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

fn algorithms() -> PossibleValuesParser {
    PossibleValuesParser::new(Method::offered().map(|method| method.name))
}

fn parse_table(text: &str) -> Result<(String, PathBuf), &'static str> {
    match text.split_once('=') {
        Some((name, file)) if !name.is_empty() && !file.is_empty() => {
            Ok((name.to_owned(), file.into()))
        }
        _ => Err("write NAME=FILE, as in flights=flights.csv"),
    }
}

fn parse_weight(text: &str) -> Result<(String, f64), &'static str> {
    const USAGE: &str = "write GROUP=W, as in Turbo-prop=10. W is a number, high, normal or off";
    let (group, weight) = text.rsplit_once('=').ok_or(USAGE)?;
    let weight = match weight.to_lowercase().as_str() {
        "high" => HIGH_WEIGHT,
        "normal" => 1.0,
        "off" => 0.0,
        number => number.parse().map_err(|_| USAGE)?,
    };
    Ok((group.to_owned(), weight))
}

pub fn run(arguments: Arguments, globals: &Globals) -> anyhow::Result<ExitCode> {
    let target = Target::default()
        .with_error(arguments.error)
        .with_confidence(arguments.confidence)
        .with_max_walks(arguments.max_walks.map(|walks| walks as u64))
        .checked()
        .map_err(in_flags)?;
    let options = arguments.reading.options()?;
    arguments.output.refuse_to_print_beside(arguments.json)?;
    for (name, file) in &arguments.tables {
        (arguments.output).refuse_to_change(file, &format!("the table `{name}`"))?;
    }
    let store = arguments.store.as_deref().map(store::open).transpose()?;
    let running = start(&arguments, &options, store.as_ref(), target, globals.seed);
    let (mut running, tables) = running.map_err(in_flags)?;
    let max_seconds = arguments.max_seconds.unwrap_or(f64::INFINITY);
    let snapshot = watch(&mut running, max_seconds, target)?;
    let export = &arguments.output;
    if export.is_wanted() || export.prints_csv() {
        let open = |index: usize| reopened(&arguments.tables[index].1, &options);
        let columns = running.exact_table(&snapshot, &tables, open);
        export.write_columns(&columns.map_err(in_flags)?)?;
    }
    if arguments.json {
        output::json(&snapshot)?;
    } else if !export.prints_csv() {
        let max_groups = if export.is_wanted() {
            GLIMPSE
        } else {
            usize::MAX
        };
        output::line(view::report(&snapshot, target, max_groups))?;
    }
    warn(AnalysisWarning::of_estimates(&snapshot));
    Ok(ExitCode::SUCCESS)
}

fn start(
    arguments: &Arguments,
    options: &ReadOptions,
    store: Option<&Store>,
    target: Target,
    seed: u64,
) -> analysis::Result<(Running, Vec<(String, Table)>)> {
    let sql = &arguments.sql;
    let (tables, load_seconds) = timed(|| load(sql, &arguments.tables, options, store));
    let tables = tables?;
    let running = Running::start(sql, &by_name(&tables), &arguments.algorithm, target, seed);
    // A warning may explain an error, so it is printed in either case.
    for (_, table) in &tables {
        warn(AnalysisWarning::take_from(table));
    }
    let mut running = running?;
    running.seconds.load = load_seconds;
    running.set_first_weights(&arguments.weights)?;
    Ok((running, tables))
}

/// Runs the query to its end, and keeps a terminal up to date meanwhile.
fn watch(running: &mut Running, max_seconds: f64, target: Target) -> anyhow::Result<Snapshot> {
    let interrupted = raised_by_ctrl_c()?;
    let mut live = Live::new();
    let on_progress = |running: &Running| {
        if interrupted.load(Ordering::Relaxed) {
            return ControlFlow::Break(());
        }
        live.show(|max_groups| view::report(&running.snapshot(), target, max_groups));
        ControlFlow::Continue(())
    };
    running.finish(max_seconds, on_progress).map_err(in_flags)
}

fn raised_by_ctrl_c() -> io::Result<Arc<AtomicBool>> {
    let interrupted = Arc::new(AtomicBool::new(false));
    // A second Ctrl-C finds the flag raised, and ends the program at once.
    signal_hook::flag::register_conditional_default(SIGINT, interrupted.clone())?;
    signal_hook::flag::register(SIGINT, interrupted.clone())?;
    Ok(interrupted)
}
