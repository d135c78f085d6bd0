//! One repetition of one cell: run the variant, then turn what happened into a status.

use std::io::{Seek, Write};
use std::path::Path;
use std::sync::LazyLock;

use serde_json::Value as Json;

use super::cache::{Record, Status};
use super::plan::Job;
use super::process::{self, Ending, Finished, Limits, MOST_OUTPUT};
use super::watchdog::Watchdog;
use crate::harness::tasks::{Fault, Trial};
use skywander_query::error::{Context, Result};
use skywander_query::text::{printable, shortened};

pub fn host() -> &'static str {
    static HOST: LazyLock<String> = LazyLock::new(|| {
        let from_command =
            || String::from_utf8(std::process::Command::new("hostname").output().ok()?.stdout).ok();
        let name = std::env::var("SLURMD_NODENAME")
            .ok()
            .or_else(|| std::fs::read_to_string("/proc/sys/kernel/hostname").ok())
            .or_else(from_command);
        name.map_or("unknown".to_owned(), |name| name.trim().to_owned())
    });
    &HOST
}

fn cpu() -> &'static str {
    static CPU: LazyLock<String> = LazyLock::new(|| {
        let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = info
            .lines()
            .find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim()));
        model.unwrap_or(std::env::consts::ARCH).to_owned()
    });
    &CPU
}

/// An error is the harness's own trouble, such as a full disk. A variant's trouble is a status.
pub fn run(
    job: &Job,
    trial: &dyn Trial,
    limits: Limits,
    scratch: &Path,
    watchdog: &Watchdog,
) -> Result<Record> {
    let mut record = Record {
        status: Status::Ok,
        rows: Vec::new(),
        seconds: None,
        process_seconds: 0.0,
        peak_megabytes: None,
        host: host().to_owned(),
        cpu: cpu().to_owned(),
        note: String::new(),
    };
    if let Some(reason) = &job.variant.absence {
        return Ok(Record {
            status: Status::Skipped,
            note: reason.clone(),
            ..record
        });
    }
    let request = || -> std::io::Result<std::fs::File> {
        let mut file = tempfile::tempfile_in(scratch)?;
        file.write_all(&trial.request(job.repetition))?;
        file.rewind().map(|()| file)
    };
    let request = request().context(format_args!(
        "cannot write a request in {}",
        scratch.display()
    ))?;
    let finished = process::run(
        job.variant.command(),
        request,
        limits,
        watchdog,
        job.variant.is_outside(),
    );
    (record.process_seconds, record.peak_megabytes) = (finished.seconds, finished.peak_megabytes);
    if let Err((status, reason)) = judge(job, trial, &finished, limits, &mut record) {
        let errors = printable(&finished.errors);
        record.status = status;
        record.note = if errors.trim().is_empty() {
            reason
        } else {
            format!("{reason}. Standard error ended: {}", errors.trim())
        };
    }
    Ok(record)
}

fn judge(
    job: &Job,
    trial: &dyn Trial,
    finished: &Finished,
    limits: Limits,
    record: &mut Record,
) -> std::result::Result<(), (Status, String)> {
    match &finished.ending {
        Ending::Exited(status) if status.success() => {}
        Ending::Exited(status) => return Err((Status::Failed, format!("it ended with {status}"))),
        Ending::NotStarted(cause) => {
            return Err((
                Status::Failed,
                format!("its command could not be started: {cause}"),
            ));
        }
        Ending::TimedOut => {
            return Err((
                Status::Timeout,
                format!("it passed the limit of {} s", limits.seconds),
            ));
        }
        Ending::OutOfMemory => {
            return Err((
                Status::Memory,
                format!("it passed the limit of {} MB", limits.megabytes),
            ));
        }
        Ending::Flooded => {
            return Err((
                Status::Failed,
                format!("it printed more than {} MB", MOST_OUTPUT >> 20),
            ));
        }
    }
    let answer: Json = serde_json::from_slice(&finished.output).map_err(|cause| {
        let start = shortened(
            &String::from_utf8_lossy(&finished.output[..finished.output.len().min(400)]),
            80,
        );
        (
            Status::Failed,
            format!("its output is not one JSON answer ({cause}): `{start}`"),
        )
    })?;
    if let Some(reason) = answer["skipped"].as_str() {
        return Err((Status::Skipped, shortened(reason, 200)));
    }
    let rows = trial
        .score(&answer, job.variant.exact)
        .map_err(|fault| match fault {
            Fault::Malformed(reason) => (Status::Failed, reason),
            Fault::Wrong(reason) => (Status::Wrong, reason),
        })?;
    let seconds = match &answer["seconds"] {
        Json::Null => finished.seconds,
        // A little slack, because clocks tick at different rates.
        claimed => claimed.as_f64().filter(|seconds| (0.0..=finished.seconds + 0.05).contains(seconds)).ok_or_else(|| {
            (Status::Wrong, format!("it reports {claimed} seconds, which cannot be: it must be from 0 to the time that its process ran"))
        })?,
    };
    (record.rows, record.seconds) = (rows, Some(seconds));
    record.peak_megabytes = [record.peak_megabytes, answer["peak_memory_mb"].as_f64()]
        .into_iter()
        .flatten()
        .reduce(f64::max);
    Ok(())
}
