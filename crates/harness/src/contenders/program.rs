//! The program that the harness starts as its own child processes.

use std::ffi::OsString;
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

static LOADED: OnceLock<Loaded> = OnceLock::new();

/// How this code was started, where it is a library in another program, as in the Python wheel.
pub struct Loaded {
    /// A command that takes the library's path and then its arguments, and runs it.
    pub loader: Vec<OsString>,
    pub library: PathBuf,
    pub arguments: Vec<OsString>,
}

/// It must know the same problems as the registry that it serves.
pub struct Program {
    /// Empty if `path` runs by itself.
    loader: &'static [OsString],
    path: PathBuf,
    fingerprint: OnceLock<String>,
}

impl Program {
    pub fn at(path: PathBuf) -> Self {
        Self {
            loader: &[],
            path,
            fingerprint: OnceLock::new(),
        }
    }

    /// On Linux an executable stays the running program even if a rebuild replaces its file.
    pub fn running() -> Self {
        if let Some(loaded) = LOADED.get() {
            return Self {
                loader: &loaded.loader,
                ..Self::at(loaded.library.clone())
            };
        }
        let image = PathBuf::from(format!("/proc/{}/exe", std::process::id()));
        if image.exists() {
            return Self::at(image);
        }
        Self::at(std::env::current_exe().unwrap_or_else(|_| WORKER_NAME.into()))
    }

    /// From now on, this is the [`running`](Self::running) program. Only the first call counts.
    pub fn declare(loaded: Loaded) {
        LOADED.get_or_init(|| loaded);
    }

    /// Those of the running program. The first is its own name.
    pub fn arguments() -> Vec<OsString> {
        match LOADED.get() {
            Some(loaded) => [&[WORKER_NAME.into()], &loaded.arguments[..]].concat(),
            None => std::env::args_os().collect(),
        }
    }

    /// The file that holds its code.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The words that run its file, or a copy of that, at `path`.
    pub(crate) fn words_to_run<'a>(&self, path: &'a Path) -> Vec<&'a Path> {
        self.loader.iter().map(Path::new).chain([path]).collect()
    }

    /// Changes whenever the program does.
    pub(crate) fn fingerprint(&self) -> Result<&str> {
        if let Some(known) = self.fingerprint.get() {
            return Ok(known);
        }
        let checksum = files::file_checksum(&self.path)?;
        Ok(self.fingerprint.get_or_init(|| checksum))
    }

    /// As a user would start it, with no arguments yet.
    pub fn bare_command(&self) -> Command {
        let words = self.words_to_run(&self.path);
        let mut command = Command::new(words[0]);
        command.args(&words[1..]);
        command
    }

    pub(crate) fn command(&self, work: &str) -> Command {
        let mut command = self.bare_command();
        // An interpreter finds its own files by the name that it is called.
        if self.loader.is_empty() {
            command.arg0(WORKER_NAME);
        }
        command.arg(work);
        command
    }
}
