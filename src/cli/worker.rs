//! The hidden commands that the harness starts as its child processes.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;

use crate::harness::run::{peak_megabytes, watchdog};
use crate::harness::{slurm, tasks};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Answer one request with a built-in variant
    #[command(hide = true)]
    Solve { task: String, variant: String },
    /// Stop the running cells when the harness dies
    #[command(hide = true)]
    Watchdog,
    /// Run one task of a job array
    #[command(hide = true)]
    SlurmTask { order: PathBuf, task: usize },
}

pub fn run(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Solve { task, variant } => solve(&task, &variant)?,
        Command::Watchdog => watchdog::serve(),
        Command::SlurmTask { order, task } => slurm::run_task(&order, task)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn solve(task: &str, variant: &str) -> anyhow::Result<()> {
    let task = tasks::find(task).with_context(|| format!("there is no task `{task}`"))?;
    let mut request = Vec::new();
    std::io::stdin().read_to_end(&mut request)?;
    let mut answer = (task.solve)(variant, &request)?;
    // A short cell ends before the harness first looks at its memory.
    answer["peak_memory_mb"] = peak_megabytes(std::process::id()).into();
    Ok(std::io::stdout().write_all(&serde_json::to_vec(&answer)?)?)
}
