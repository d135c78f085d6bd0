//! The two uses of this library in a process: as the `skywander` command, or as the package.

use std::ffi::OsString;
use std::io::{Write, stdout};
use std::path::PathBuf;
use std::process::ExitCode;

use pyo3::prelude::*;
use skywander::binding::interrupt::outcome_of;
use skywander::binding::{Loaded, Program, spell_settings};

use crate::errors::Keywords;

/// That of any Rust program.
const STATUS_OF_PANIC: u8 = 101;

/// Messages name keywords from now on, and a store knows which build has filled it.
#[pyfunction]
pub fn prepare_for_calls(library: PathBuf) {
    spell_settings(&Keywords);
    Program::declare(Loaded {
        loader: Vec::new(),
        library,
        arguments: Vec::new(),
    });
}

/// Gives the exit status. The harness starts its child processes with `loader`. It takes over the
/// process's signals and allocator, so the process must do nothing else.
#[pyfunction]
pub fn run_command(
    py: Python,
    loader: Vec<OsString>,
    library: PathBuf,
    arguments: Vec<OsString>,
) -> u8 {
    Program::declare(Loaded {
        loader,
        library,
        arguments,
    });
    let outcome = py.detach(|| outcome_of(skywander::run_command_line));
    // Rust does this only when a `main` of its own returns. A closed pipe is no error.
    let _ = stdout().flush();
    // An `ExitCode` does not tell its number.
    let number_of = |status| (0..=u8::MAX).find(|&it| ExitCode::from(it) == status);
    outcome.ok().and_then(number_of).unwrap_or(STATUS_OF_PANIC)
}
