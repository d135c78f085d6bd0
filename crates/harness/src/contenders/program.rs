//! The program that the harness starts as its own child processes.

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use skywander_io::files;

use crate::error::Result;

/// What a child process is told that it is called, whatever its file is.
pub const WORKER_NAME: &str = "skywander";

// The first argument of a child process.
pub const SOLVE: &str = "solve";
pub const WATCHDOG: &str = "watchdog";
pub const SLURM_TASK: &str = "slurm-task";

/// It must know the same problems as the registry that it serves.
pub struct Program {
    path: PathBuf,
    fingerprint: OnceLock<String>,
}

impl Program {
    pub fn at(path: PathBuf) -> Self {
        Self {
            path,
            fingerprint: OnceLock::new(),
        }
    }

    /// On Linux this stays the running program even if a rebuild replaces its file.
    pub fn running() -> Self {
        let image = PathBuf::from(format!("/proc/{}/exe", std::process::id()));
        if image.exists() {
            return Self::at(image);
        }
        Self::at(std::env::current_exe().unwrap_or_else(|_| WORKER_NAME.into()))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Changes whenever the program does.
    pub(crate) fn fingerprint(&self) -> Result<&str> {
        if let Some(known) = self.fingerprint.get() {
            return Ok(known);
        }
        let checksum = files::file_checksum(&self.path)?;
        Ok(self.fingerprint.get_or_init(|| checksum))
    }

    pub(crate) fn command(&self, work: &str) -> Command {
        let mut command = Command::new(&self.path);
        command.arg0(WORKER_NAME).arg(work);
        command
    }
}
