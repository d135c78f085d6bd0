//! Turns what a job's process did into a record with a status.

use serde_json::Value as Json;
use skywander_query::text::{printable, shortened};

use super::counters::{self, Counters};
use super::process::{Ending, Finished, Limits, MAX_OUTPUT_BYTES, MAX_STARTS};
use super::record::Record;
use crate::status::Status;
use crate::task::{AnyTrial, Attempt, Datum, Rejection};

/// By how much an answer's own time may pass that of its process, as clocks tick at different rates.
const CLOCK_SLACK_SECONDS: f64 = 0.05;

struct Verified {
    rows: Vec<Vec<Datum>>,
    counters: Counters,
    note: String,
    seconds: f64,
    /// A short process ends before the harness first looks at its memory, so the harness's own
    /// program reports it. An outside one's word cannot be checked, and is left out.
    reported_megabytes: Option<f64>,
}

/// Why a job has no verified answer.
struct Unverified {
    status: Status,
    reason: String,
}

impl Unverified {
    fn because<T>(status: Status, reason: String) -> Result<T, Self> {
        Err(Self { status, reason })
    }
}

impl From<Rejection> for Unverified {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Malformed(reason) => Self {
                status: Status::Failed,
                reason,
            },
            Rejection::Wrong(reason) => Self {
                status: Status::Wrong,
                reason,
            },
        }
    }
}

/// `exact` holds the answer to the true one.
pub fn record(process: &Finished, limits: Limits, trial: &dyn AnyTrial, exact: bool) -> Record {
    let ran = Record {
        process_seconds: process.seconds,
        peak_megabytes: process.peak_megabytes,
        ..Record::skipped("")
    };
    match verify(process, limits, trial, exact) {
        Ok(Verified {
            rows,
            counters,
            note,
            seconds,
            reported_megabytes,
        }) => Record {
            status: Status::Ok,
            rows,
            counters,
            note,
            seconds: Some(seconds),
            peak_megabytes: ran
                .peak_megabytes
                .into_iter()
                .chain(reported_megabytes)
                .reduce(f64::max),
            ..ran
        },
        Err(Unverified { status, reason }) => {
            let note = match printable(&process.stderr_tail).trim() {
                "" => reason,
                tail => format!("{reason}. Standard error ended: {tail}"),
            };
            Record {
                status,
                note,
                ..ran
            }
        }
    }
}

fn verify(
    process: &Finished,
    limits: Limits,
    trial: &dyn AnyTrial,
    exact: bool,
) -> Result<Verified, Unverified> {
    if process.was_suspended {
        let reason = format!(
            "it was suspended in each of {MAX_STARTS} starts, so it has no time. Run it again \
             where it is not suspended"
        );
        return Unverified::because(Status::Failed, reason);
    }
    require_clean_exit(&process.ending, limits)?;
    let answer = parse_answer(&process.stdout)?;
    if let Some(reason) = answer["skipped"].as_str() {
        return Unverified::because(Status::Skipped, shortened(reason, 200));
    }
    // A fault in the answer itself says more than one in its time, so that is reported first.
    let seconds = solving_seconds(&answer["seconds"], process.seconds);
    let attempt = Attempt {
        exact,
        seconds: *seconds.as_ref().unwrap_or(&process.seconds),
        max_seconds: process.seconds + CLOCK_SLACK_SECONDS,
        process_seconds: process.seconds,
    };
    let rows = trial.score(&answer, attempt)?;
    let (counters, note) = counters::read(&answer["counters"]);
    Ok(Verified {
        rows,
        counters,
        note,
        seconds: seconds?,
        reported_megabytes: answer["peak_memory_mb"]
            .as_f64()
            .filter(|_| !process.is_outside),
    })
}

fn require_clean_exit(ending: &Ending, limits: Limits) -> Result<(), Unverified> {
    let Limits { seconds, megabytes } = limits;
    let (status, reason) = match ending {
        Ending::Exited(exit) if exit.success() => return Ok(()),
        Ending::Exited(exit) => (Status::Failed, format!("it ended with {exit}")),
        Ending::NotStarted(cause) => (
            Status::Failed,
            format!("its command could not be started: {cause}"),
        ),
        Ending::TimedOut => (
            Status::Timeout,
            format!("it passed the limit of {seconds} s"),
        ),
        Ending::OutOfMemory => (
            Status::Memory,
            format!("it passed the limit of {megabytes} MB"),
        ),
        Ending::TooMuchOutput => (
            Status::Failed,
            format!("it printed more than {} MB", MAX_OUTPUT_BYTES >> 20),
        ),
    };
    Unverified::because(status, reason)
}

fn parse_answer(stdout: &[u8]) -> Result<Json, Unverified> {
    serde_json::from_slice(stdout).or_else(|cause| {
        let start = shortened(
            &String::from_utf8_lossy(&stdout[..stdout.len().min(400)]),
            80,
        );
        Unverified::because(
            Status::Failed,
            format!("its output is not one JSON answer ({cause}): `{start}`"),
        )
    })
}

/// The answer's own time, or without one that of the whole process.
fn solving_seconds(reported: &Json, process_seconds: f64) -> Result<f64, Unverified> {
    if reported.is_null() {
        return Ok(process_seconds);
    }
    match reported.as_f64() {
        Some(seconds) if (0.0..=process_seconds + CLOCK_SLACK_SECONDS).contains(&seconds) => {
            Ok(seconds)
        }
        _ => Unverified::because(
            Status::Wrong,
            format!(
                "it reports {reported} seconds, which cannot be: it must be from 0 to the time \
                 that its process ran"
            ),
        ),
    }
}
