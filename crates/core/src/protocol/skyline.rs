//! Requests and answers for skylines.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use statrs::statistics::{Data, Median};

use super::{exchange, timed, with_threads};
use crate::skyline::{Algorithm, Rows, Work};

/// The most times that one request is solved.
const MAX_RUNS: usize = 25;
/// The values that are converted to or from bytes at a time.
const BUFFER_VALUES: usize = 8192;

/// Answers one `skyline` request from standard input with `variant`. Call it from `main`.
pub fn answer_skyline(variant: &dyn Algorithm) -> io::Result<()> {
    exchange(|request: SkylineRequest| request.solve(variant))
}

/// Rows in a file. Other fields, such as the harness's `protocol` and `problem`, are ignored.
#[derive(Serialize, Deserialize)]
pub struct SkylineRequest {
    /// The number of rows.
    pub rows: usize,
    /// The number of values in a row.
    pub dimensions: usize,
    /// Holds the values as little-endian f64, row after row.
    pub file: PathBuf,
    /// How many threads a variant may use.
    pub threads: usize,
    /// A variant may solve again until this long has passed, and report its median time.
    pub repeat_seconds: f64,
}

/// A skyline. A variant may leave out every field but `skyline`.
#[derive(Serialize, Deserialize)]
pub struct SkylineAnswer {
    /// The indices of its rows. They are floats so that a negative one is a wrong answer, and not a
    /// broken one.
    pub skyline: Vec<f64>,
    /// The time for solving, without reading the file.
    pub seconds: Option<f64>,
    /// See [`Work::dominance_tests`].
    pub dominance_tests: Option<u64>,
    /// See [`Work::mask_tests`].
    pub mask_tests: Option<u64>,
}

impl SkylineRequest {
    /// Writes `values` as a request's [`file`](Self::file) holds them.
    pub fn write_values(out: &mut dyn Write, values: &[f64]) -> io::Result<()> {
        for chunk in values.chunks(BUFFER_VALUES) {
            let bytes: Vec<[u8; 8]> = chunk.iter().map(|value| value.to_le_bytes()).collect();
            out.write_all(bytes.as_flattened())?;
        }
        Ok(())
    }

    /// Gives `task` the rows, and as many threads as were asked for.
    pub fn with_rows<T: Send>(&self, task: impl FnOnce(Rows) -> T + Send) -> io::Result<T> {
        let values = self.read_values().map_err(|cause| {
            io::Error::other(format!("cannot read {}: {cause}", self.file.display()))
        })?;
        let rows = Rows::new(&values, self.dimensions).map_err(io::Error::other)?;
        with_threads(self.threads, || task(rows))
    }

    /// Calls `solve` as often as was asked for. Returns its first result, and its median time.
    pub fn repeated<T>(&self, solve: impl Fn() -> T) -> (T, f64) {
        let (result, seconds) = timed(&solve);
        let mut times = vec![seconds];
        while times.len() < MAX_RUNS && times.iter().sum::<f64>() < self.repeat_seconds {
            let (_, seconds) = timed(&solve);
            times.push(seconds);
        }
        (result, Data::new(times).median())
    }

    /// Runs `variant` on the rows. The counts are those of one run.
    pub fn solve(&self, variant: &dyn Algorithm) -> io::Result<SkylineAnswer> {
        self.with_rows(|rows| {
            let ((skyline, work), seconds) = self.repeated(|| {
                let mut work = Work::default();
                let skyline = variant.skyline(rows, &mut work);
                (skyline, work)
            });
            SkylineAnswer {
                skyline: skyline.into_iter().map(|index| index as f64).collect(),
                seconds: Some(seconds),
                dominance_tests: Some(work.dominance_tests),
                mask_tests: Some(work.mask_tests),
            }
        })
    }

    fn read_values(&self) -> io::Result<Vec<f64>> {
        let mut file = File::open(&self.file)?;
        let file_bytes = usize::try_from(file.metadata()?.len()).ok();
        if file_bytes != self.expected_bytes() {
            return Err(io::Error::other(format!(
                "it does not hold {} rows of {} values",
                self.rows, self.dimensions
            )));
        }
        let mut values = vec![0.0; self.rows * self.dimensions];
        let mut buffer = vec![[0; 8]; BUFFER_VALUES];
        for chunk in values.chunks_mut(BUFFER_VALUES) {
            file.read_exact(buffer[..chunk.len()].as_flattened_mut())?;
            for (value, bytes) in chunk.iter_mut().zip(&buffer) {
                *value = f64::from_le_bytes(*bytes);
            }
        }
        Ok(values)
    }

    /// The size that the file must have, unless that overflows.
    fn expected_bytes(&self) -> Option<usize> {
        let values = self.rows.checked_mul(self.dimensions)?;
        values.checked_mul(size_of::<f64>())
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use serde_json::{from_value, json};

    use super::*;

    #[test]
    fn a_request_is_solved_once_at_least_and_up_to_the_limit() {
        for (repeat_seconds, expected_runs) in [(0.0, 1), (1e9, MAX_RUNS)] {
            let request: SkylineRequest = from_value(json!({
                "protocol": 1, "problem": "skyline", "rows": 0, "dimensions": 1, "file": "unread",
                "threads": 1, "repeat_seconds": repeat_seconds,
            }))
            .unwrap();
            let runs = Cell::new(0);
            let (first_result, seconds) = request.repeated(|| runs.replace(runs.get() + 1));
            assert_eq!(first_result, 0);
            assert_eq!(runs.get(), expected_runs);
            assert!(seconds >= 0.0);
        }
    }
}
