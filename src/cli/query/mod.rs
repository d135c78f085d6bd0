//! `skywander query`.

mod view;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::Context;
use clap::builder::PossibleValuesParser;
use signal_hook::consts::SIGINT;
use view::Live;

use super::reading::Reading;
use super::{Globals, count, output, positive};
use crate::analysis::query::{ALGORITHMS, HIGH_WEIGHT, Running, Snapshot, Stop, Target, load};

#[derive(clap::Args)]
#[command(
    after_help = "Ctrl-C stops the walks and prints the estimate so far.\n\nExample:\n  skywander query \
    \"SELECT engine, COUNT(*), AVG(distance) FROM planes JOIN flights USING (tailnum) GROUP BY engine\" \
    --table planes=data/planes.csv.gz --table flights=data/flights.csv.gz"
)]
pub struct Arguments {
    /// SELECT with SUM, COUNT or AVG, FROM with inner joins, and optionally WHERE and GROUP BY
    sql: String,
    /// A table's name in the query, and its file. Repeat it for each table
    #[arg(long = "table", short, required = true, value_name = "NAME=FILE", value_parser = table)]
    tables: Vec<(String, PathBuf)>,
    /// Stop when each interval reaches at most this share of its estimate to each side. 0 runs until another limit
    #[arg(long, default_value_t = Target::default().error, value_name = "SHARE", allow_negative_numbers = true)]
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
    #[arg(long, default_value = "auto", value_name = "NAME", value_parser = PossibleValuesParser::new(ALGORITHMS))]
    algorithm: String,
    /// A group's share of the walks: a number, `high` (10), `normal` (1) or `off` (0). Commas join a key's parts
    #[arg(long = "weight", value_name = "GROUP=W", value_parser = weight, allow_hyphen_values = true)]
    weights: Vec<(String, f64)>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

fn table(text: &str) -> Result<(String, PathBuf), &'static str> {
    let parts = text
        .split_once('=')
        .filter(|(name, file)| !name.is_empty() && !file.is_empty());
    parts
        .map(|(name, file)| (name.to_owned(), file.into()))
        .ok_or("write NAME=FILE, as in flights=flights.csv")
}

fn weight(text: &str) -> Result<(String, f64), &'static str> {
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
    let max_walks = arguments.max_walks.map(|walks| walks as u64);
    let target = Target::default()
        .with_error(arguments.error)
        .with_confidence(arguments.confidence)
        .with_max_walks(max_walks)
        .checked()?;
    let start = Instant::now();
    let tables = load(
        &arguments.sql,
        &arguments.tables,
        &arguments.reading.options()?,
    )?;
    let load_seconds = start.elapsed().as_secs_f64();

    let named: Vec<_> = tables
        .iter()
        .map(|(name, table)| (name.as_str(), table))
        .collect();
    let running = Running::start(
        &arguments.sql,
        &named,
        &arguments.algorithm,
        target,
        globals.seed,
    );
    output::warnings(
        tables
            .iter()
            .flat_map(|(_, table)| skywander_query::error::Flags::warnings(table)),
    );
    let mut running = running?;
    running.seconds.load = load_seconds;
    for (group, weight) in &arguments.weights {
        running
            .set_weight_by_label(group, *weight)
            .context("--weight")?;
    }
    let before = if arguments.weights.is_empty() {
        Vec::new()
    } else {
        running.snapshot().groups
    };
    let all_off = !before.is_empty() && before.iter().all(|group| group.weight == 0.0);
    anyhow::ensure!(
        !all_off,
        "--weight: every group is off. Leave at least one with a weight above 0"
    );

    let snapshot = watch(
        &mut running,
        arguments.max_seconds.unwrap_or(f64::INFINITY),
        target,
    )?;
    if arguments.json {
        output::json(&snapshot)?;
    } else {
        output::line(view::report(&snapshot, target, usize::MAX))?;
    }
    output::warnings(snapshot.empty.then_some("the join matches no rows"));
    Ok(ExitCode::SUCCESS)
}

/// Runs the query to its end, and keeps a terminal up to date meanwhile.
fn watch(running: &mut Running, most_seconds: f64, target: Target) -> anyhow::Result<Snapshot> {
    const SLICE_SECONDS: f64 = 0.02;
    let interrupted = Arc::new(AtomicBool::new(false));
    // A second Ctrl-C finds the flag set, and ends the program at once.
    signal_hook::flag::register_conditional_default(SIGINT, interrupted.clone())?;
    signal_hook::flag::register(SIGINT, interrupted.clone())?;
    let mut live = Live::new();
    let stopped = loop {
        let slice = Duration::from_secs_f64(
            (most_seconds - running.seconds.sample).clamp(0.0, SLICE_SECONDS),
        );
        match running.advance(u64::MAX, slice)? {
            Some(stop) => break stop,
            None if interrupted.load(Ordering::Relaxed) => break Stop::Interrupted,
            None if running.seconds.sample >= most_seconds => break Stop::Seconds,
            None => live.show(|rows| view::report(&running.snapshot(), target, rows)),
        }
    };
    Ok(Snapshot {
        stopped: Some(stopped),
        ..running.snapshot()
    })
}
