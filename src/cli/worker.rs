//! The hidden commands that the harness starts as its child processes.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use skywander_harness::registry::Registry;
use skywander_harness::worker::ChildCommand;

use super::progress::Terminal;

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
    SlurmTask { assignment: PathBuf, index: usize },
}

impl From<Command> for ChildCommand {
    fn from(command: Command) -> Self {
        match command {
            Command::Solve { task, variant } => Self::Solve { task, variant },
            Command::Watchdog => Self::Watchdog,
            Command::SlurmTask { assignment, index } => Self::SlurmTask { assignment, index },
        }
    }
}

pub fn run(command: ChildCommand, registry: &Arc<Registry>) -> anyhow::Result<ExitCode> {
    command
        .perform(registry, &Terminal::default())
        .map_err(anyhow::Error::from_boxed)?;
    Ok(ExitCode::SUCCESS)
}
