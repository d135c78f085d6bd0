//! The command line: one thin file per command, which parses and prints.

mod allocator;
mod bundle;
mod check;
mod compare;
mod export;
mod figures;
mod flags;
mod generate;
mod inspect;
mod list;
mod manual;
mod output;
mod plot;
mod progress;
mod query;
mod race;
mod ranges;
mod reading;
mod replay;
mod rerun;
mod run_flags;
mod serve;
mod skyline;
mod store;
mod verify;
mod worker;

use std::io::ErrorKind;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Parser, Subcommand};
use skywander_harness::worker::ChildCommand;
use skywander_harness::{contenders, registry};
use skywander_query::text::{printable, say};

use crate::api::Registry;
use crate::problems::join::offer_query_command;

/// A bench and a tool for exploratory decision queries: data ranges, progressive joins and skylines
#[derive(Parser)]
#[command(
    name = "skywander",
    version,
    after_help = "Exit status: 0 done, 1 a check failed, 2 bad usage or bad input."
)]
struct Program {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    globals: Globals,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Globals {
    /// One seed gives the same data and answers at any number of threads
    #[arg(long, global = true, default_value_t = 1, value_name = "N")]
    pub seed: u64,
    /// Threads to use [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    /// Cut an ordered column into the ranges whose trade-offs lose least
    Ranges(ranges::Arguments),
    /// Find the rows that no other row beats, and say why
    Skyline(skyline::Arguments),
    /// Estimate a SQL join's aggregates by random walks, with intervals
    Query(query::Arguments),
    /// List what a folder given to --store holds, or clear it
    Store(store::Arguments),
    /// Explore tables in the browser
    Serve(serve::Arguments),
    /// Show how a file is read: its dialect, its columns' types, and what is missing
    Inspect(inspect::Arguments),
    /// List the experiments, variants and data sets
    List(list::Arguments),
    /// Try variants on a few hundred small cases that are made to break them
    Verify(verify::Arguments),
    /// Run a variant again on a case that it failed
    Replay(replay::Arguments),
    /// Run experiments, verify the answers, and write results, figures and the report
    Figures(figures::Arguments),
    /// Draw figures and the report again from stored results, running nothing
    Plot(plot::Arguments),
    /// Judge the papers' claims against stored results
    Check(check::Arguments),
    /// Compare two result folders: times, answers, counts and verdicts
    Compare(compare::Arguments),
    /// Time two variants, or two builds, in turns, until it is clear whether one is slower
    Race(race::Arguments),
    /// Pack results, definitions and variants in one archive for reviewers
    Bundle(bundle::Arguments),
    /// Repeat a bundle's experiments, and say what agrees
    Rerun(rerun::Arguments),
    /// Write synthetic data as CSV or Parquet
    Generate(generate::Arguments),
    #[command(flatten)]
    Manual(manual::Command),
    #[command(flatten)]
    Worker(worker::Command),
}

/// Runs the `skywander` command on the process's arguments.
pub fn run_command_line() -> ExitCode {
    main_with(Registry::builtin())
}

/// Runs the `skywander` command on the process's arguments, with the problems of `registry`.
///
/// Return it from `main`, and do nothing before it: the harness starts the same program again for
/// each cell. `examples/own_problem.rs` does so.
pub fn main_with(registry: Registry) -> ExitCode {
    let registry = registry.into_shared();
    offer_query_command(query::spelling);
    // Cells are many and short, so their processes skip setting up the whole command line.
    let outcome = match ChildCommand::of_this_process() {
        Some(command) => worker::run(command, &registry),
        None => dispatch(
            Program::parse_from(contenders::Program::arguments()),
            &registry,
        ),
    };
    match outcome {
        Ok(status) => status,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            let lines: Vec<String> = run_flags::worded(&error).lines().map(printable).collect();
            say(format_args!("error: {}", lines.join("\n")));
            ExitCode::from(2)
        }
    }
}

fn dispatch(
    Program { command, globals }: Program,
    registry: &Arc<registry::Registry>,
) -> anyhow::Result<ExitCode> {
    allocator::keep_freed_memory();
    if let Some(threads) = globals.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()?;
    }
    match command {
        Command::Ranges(arguments) => ranges::run(arguments, &globals),
        Command::Skyline(arguments) => skyline::run(arguments, &globals),
        Command::Query(arguments) => query::run(arguments, &globals),
        Command::Store(arguments) => store::run(arguments),
        Command::Serve(arguments) => serve::run(arguments, &globals, registry),
        Command::Inspect(arguments) => inspect::run(arguments, &globals),
        Command::List(arguments) => list::run(arguments, registry),
        Command::Verify(arguments) => verify::run(arguments, &globals, registry),
        Command::Replay(arguments) => replay::run(arguments, registry),
        Command::Figures(arguments) => figures::run(arguments, &globals, registry),
        Command::Plot(arguments) => plot::run(arguments, registry),
        Command::Check(arguments) => check::run(arguments, registry),
        Command::Compare(arguments) => compare::run(arguments, registry),
        Command::Race(arguments) => race::run(arguments, &globals, registry),
        Command::Bundle(arguments) => bundle::run(arguments, registry),
        Command::Rerun(arguments) => rerun::run(arguments, registry),
        Command::Generate(arguments) => generate::run(arguments, &globals),
        Command::Manual(command) => manual::run(command),
        Command::Worker(command) => worker::run(command.into(), registry),
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<std::io::Error>())
        .any(|cause| cause.kind() == ErrorKind::BrokenPipe)
}

/// 1 if a check failed.
fn status(passed: bool) -> ExitCode {
    ExitCode::from(u8::from(!passed))
}

/// For flags that take an amount above 0.
fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && *number > 0.0)
        .ok_or("give a number above 0")
}

/// For flags that take a count from 1.
fn count(text: &str) -> Result<usize, &'static str> {
    text.parse()
        .ok()
        .filter(|count| *count > 0)
        .ok_or("give a whole number from 1")
}
