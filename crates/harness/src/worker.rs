//! What the harness's own child processes do.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::sync::Arc;

use crate::contenders::{Program, SOLVE, WATCHDOG, WORKER_NAME};
use crate::progress::Progress;
use crate::registry::Registry;
use crate::task::{TaskError, UnknownVariant};
use crate::{run, slurm};

#[derive(Debug)]
pub enum ChildCommand {
    /// Answers the request on standard input with a built-in variant.
    Solve { task: String, variant: String },
    /// Stops the running jobs when the harness dies.
    Watchdog,
    /// Runs one task of a job array.
    SlurmTask { assignment: PathBuf, index: usize },
}

#[derive(Debug, thiserror::Error)]
#[error("there is no task `{0}`")]
struct UnknownTask(String);

impl ChildCommand {
    /// What this process is to do, if the harness has started it.
    pub fn of_this_process() -> Option<Self> {
        let arguments: Vec<String> = Program::arguments()
            .into_iter()
            .map(|argument| argument.into_string().ok())
            .collect::<Option<_>>()?;
        let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
        match arguments[..] {
            [WORKER_NAME, SOLVE, task, variant] => Some(Self::Solve {
                task: task.to_owned(),
                variant: variant.to_owned(),
            }),
            [WORKER_NAME, WATCHDOG] => Some(Self::Watchdog),
            _ => None,
        }
    }

    pub fn perform(
        self,
        registry: &Arc<Registry>,
        progress: &dyn Progress,
    ) -> Result<(), TaskError> {
        match self {
            Self::Solve { task, variant } => solve(registry, task, variant)?,
            Self::Watchdog => run::serve_as_watchdog(),
            Self::SlurmTask { assignment, index } => {
                slurm::run_array_task(registry, &assignment, index, progress)?
            }
        }
        Ok(())
    }
}

fn solve(registry: &Registry, task: String, variant: String) -> Result<(), TaskError> {
    let Some(task) = registry.task(&task) else {
        return Err(UnknownTask(task).into());
    };
    if task.variant(&variant).is_none() {
        return Err(UnknownVariant::new(&variant).into());
    }
    let mut request = Vec::new();
    std::io::stdin().read_to_end(&mut request)?;
    let mut answer = task.solve(&variant, &request)?;
    // A short job ends before the harness first looks at its memory.
    answer.insert(
        "peak_memory_mb".to_owned(),
        run::own_peak_megabytes().into(),
    );
    let mut stdout = std::io::stdout().lock();
    stdout.write_all(&serde_json::to_vec(&answer)?)?;
    Ok(stdout.flush()?)
}
