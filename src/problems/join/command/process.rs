//! Times whole processes.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use skywander_harness::task::TaskError;

/// The first run of a shorter command does not count: it pays for waking an idle machine, and so
/// favours whichever variant comes second. The adapter of DuckDB has the same three rules.
const SHORT_SECONDS: f64 = 1.0;
/// Such a command is then repeated, so many times at most, until it has run for so long in all.
const MAX_RUNS: usize = 5;
const ENOUGH_SECONDS: f64 = 0.3;

pub struct Timed {
    pub seconds: f64,
    pub output: Vec<u8>,
}

pub fn timed(mut command: Command) -> Result<Timed, TaskError> {
    let start = Instant::now();
    let ended = command.output()?;
    let seconds = start.elapsed().as_secs_f64();
    if !ended.status.success() {
        let said = String::from_utf8_lossy(&ended.stderr);
        return Err(format!("a command ended with {}: {}", ended.status, said.trim()).into());
    }
    let output = ended.stdout;
    Ok(Timed { seconds, output })
}

pub fn median_of_some(command: impl Fn() -> Command) -> Result<Timed, TaskError> {
    median_run(|| timed(command()))
}

/// Of two in the middle, the slower.
fn median_run(run: impl Fn() -> Result<Timed, TaskError>) -> Result<Timed, TaskError> {
    let first = run()?;
    if first.seconds >= SHORT_SECONDS {
        return Ok(first);
    }
    let mut runs: Vec<Timed> = Vec::new();
    while runs.len() < MAX_RUNS && runs.iter().map(|it| it.seconds).sum::<f64>() < ENOUGH_SECONDS {
        runs.push(run()?);
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(runs.swap_remove(runs.len() / 2))
}

/// The time until the command has put a `wanted` line on a terminal, or has ended. `None` on a
/// machine that has no terminal to give.
pub fn median_until_shown(
    command: impl Fn() -> Command,
    wanted: fn(&str) -> bool,
) -> Result<Option<f64>, TaskError> {
    if terminal().is_err() {
        return Ok(None);
    }
    let run = || {
        let (screen, device) = terminal()?;
        let mut command = command();
        (command.stdin(Stdio::null()).stdout(device.try_clone()?)).stderr(device);
        let start = Instant::now();
        let mut child = command.spawn()?;
        // Reading fails once no process has the device open, so this one must let go of it.
        drop(command);
        let mut lines = BufReader::new(screen).lines();
        let is_shown = (&mut lines).map_while(Result::ok).any(|line| wanted(&line));
        let seconds = start.elapsed().as_secs_f64();
        if is_shown {
            child.kill()?;
        }
        let status = child.wait()?;
        if !is_shown && !status.success() {
            return Err(format!("a command on a terminal ended with {status}").into());
        }
        let output = Vec::new();
        Ok(Timed { seconds, output })
    };
    Ok(Some(median_run(run)?.seconds))
}

/// What shows on a new pseudo-terminal, and the device that a program writes to.
fn terminal() -> io::Result<(File, File)> {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
    grantpt(&screen)?;
    unlockpt(&screen)?;
    let name = ptsname(&screen, Vec::new())?;
    let path = std::ffi::OsStr::from_bytes(name.as_bytes());
    Ok((screen.into(), File::options().write(true).open(path)?))
}

/// The limit is on private memory. Pages of files, which the system may drop, do not count.
pub fn within_memory(command: Command, megabytes: Option<u64>) -> Command {
    let Some(megabytes) = megabytes else {
        return command;
    };
    let kibibytes = megabytes.saturating_mul(1_000_000) / 1024;
    let mut limited = Command::new("sh");
    limited.args([
        "-c",
        r#"ulimit -d "$0" && exec "$@""#,
        &kibibytes.to_string(),
    ]);
    limited.arg(command.get_program()).args(command.get_args());
    limited
}

pub fn bytes_in(folder: &Path) -> io::Result<u64> {
    let sizes = fs::read_dir(folder)?.map(|entry| Ok(entry?.metadata()?.len()));
    sizes.sum()
}

/// Says whether this system can do that.
#[cfg(target_os = "linux")]
pub fn evict_from_cache(folder: &Path) -> io::Result<bool> {
    use rustix::fs::{Advice, fadvise};
    for entry in fs::read_dir(folder)? {
        let file = File::open(entry?.path())?;
        // Only pages that are on the disk can go.
        file.sync_all()?;
        fadvise(&file, 0, None, Advice::DontNeed)?;
    }
    Ok(true)
}

#[cfg(not(target_os = "linux"))]
pub fn evict_from_cache(_: &Path) -> io::Result<bool> {
    Ok(false)
}
