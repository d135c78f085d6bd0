//! Runs a command under limits on time, memory and output, and leaves nothing of it running.

use std::fs::File;
use std::io::Read;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::process_tree::{self, MARKER};
use super::watchdog::Watchdog;

pub const MOST_OUTPUT: usize = 256 << 20;
const KEPT_ERRORS: usize = 1000;
const MEMORY_INTERVAL: Duration = Duration::from_millis(20);
/// For pipes that something beyond our reach holds open.
const PIPE_GRACE: Duration = Duration::from_secs(2);

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub seconds: f64,
    pub megabytes: f64,
}

pub enum Ending {
    Exited(ExitStatus),
    NotStarted(std::io::Error),
    TimedOut,
    OutOfMemory,
    Flooded,
}

pub struct Finished {
    pub ending: Ending,
    pub output: Vec<u8>,
    /// The end of standard error.
    pub errors: String,
    pub seconds: f64,
    pub peak_megabytes: Option<f64>,
}

/// `may_stray` also looks for descendants that left the process group.
pub fn run(
    mut command: Command,
    input: File,
    limits: Limits,
    watchdog: &Watchdog,
    may_stray: bool,
) -> Finished {
    static RUNS: AtomicU64 = AtomicU64::new(0);
    let marker = format!(
        "{}{}.",
        watchdog.marker(),
        RUNS.fetch_add(1, Ordering::Relaxed)
    );
    command
        .stdin(input)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .env(MARKER, &marker)
        .process_group(0);
    let start = Instant::now();
    let mut child = match command.spawn() {
        Ok(child) => child,
        Err(cause) => {
            return Finished {
                ending: Ending::NotStarted(cause),
                output: Vec::new(),
                errors: String::new(),
                seconds: 0.0,
                peak_megabytes: None,
            };
        }
    };
    let group = child.id();
    watchdog.watch(group);

    let (events, happened) = mpsc::channel();
    let (stdout, stderr, flooded) = (child.stdout.take(), child.stderr.take(), events.clone());
    let output = in_background(move || {
        let mut output = Vec::new();
        if stdout.and_then(|pipe| pipe.take(MOST_OUTPUT as u64).read_to_end(&mut output).ok())
            == Some(MOST_OUTPUT)
        {
            let _ = flooded.send((Ending::Flooded, start.elapsed()));
        }
        output
    });
    let errors = in_background(move || stderr.map(tail).unwrap_or_default());
    let reaped = in_background(move || {
        drop(events.send((
            child.wait().map_or_else(Ending::NotStarted, Ending::Exited),
            start.elapsed(),
        )))
    });

    let mut peak_megabytes: Option<f64> = None;
    let (ending, elapsed) = loop {
        let left = Duration::from_secs_f64(
            (limits.seconds - start.elapsed().as_secs_f64())
                .clamp(0.0, MEMORY_INTERVAL.as_secs_f64()),
        );
        if let Ok(event) = happened.recv_timeout(left) {
            break event;
        }
        peak_megabytes = peak_megabytes
            .into_iter()
            .chain(process_tree::peak_megabytes(group))
            .reduce(f64::max);
        if peak_megabytes.is_some_and(|peak| peak > limits.megabytes) {
            break (Ending::OutOfMemory, start.elapsed());
        }
        if start.elapsed().as_secs_f64() >= limits.seconds {
            break (Ending::TimedOut, start.elapsed());
        }
    };
    process_tree::kill_group(group);
    if may_stray {
        process_tree::kill_marked(&marker);
    }
    let _ = reaped.recv_timeout(PIPE_GRACE);
    watchdog.release(group);
    let (output, errors) = (
        output.recv_timeout(PIPE_GRACE).unwrap_or_default(),
        errors.recv_timeout(PIPE_GRACE).unwrap_or_default(),
    );
    let ending = if output.len() == MOST_OUTPUT {
        Ending::Flooded
    } else {
        ending
    };
    Finished {
        ending,
        output,
        errors,
        seconds: elapsed.as_secs_f64(),
        peak_megabytes,
    }
}

fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Receiver<T> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(work()).is_ok());
    receiver
}

fn tail(mut pipe: impl Read) -> String {
    let (mut kept, mut buffer) = (Vec::new(), vec![0; 1 << 16]);
    while let Ok(length @ 1..) = pipe.read(&mut buffer) {
        kept.extend_from_slice(&buffer[..length]);
        kept.drain(..kept.len().saturating_sub(KEPT_ERRORS));
    }
    String::from_utf8_lossy(&kept).into_owned()
}
