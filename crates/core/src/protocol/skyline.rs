//! Requests and answers for skylines.

use std::io::{self, Read, Write};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{exchange, timed};
use crate::skyline::{Algorithm, Rows, Work};

/// The most times that one request is solved.
const MOST_RUNS: usize = 25;

#[derive(Serialize, Deserialize)]
#[doc(hidden)]
pub struct Request {
    pub protocol: u32,
    pub problem: String,
    pub rows: usize,
    pub dimensions: usize,
    /// Holds the values as little-endian f64, row after row.
    pub file: PathBuf,
    pub threads: usize,
    /// A variant may solve again until this long has passed, and report its median time.
    pub repeat_seconds: f64,
}

#[derive(Serialize, Deserialize)]
#[doc(hidden)]
pub struct Answer {
    /// Numbers rather than indices, so that a negative one is a wrong answer and not a broken one.
    pub skyline: Vec<f64>,
    pub seconds: Option<f64>,
    pub dominance_tests: Option<u64>,
    pub mask_tests: Option<u64>,
}

impl Request {
    pub fn write_values(out: &mut dyn Write, values: &[f64]) -> io::Result<()> {
        values.chunks(8192).try_for_each(|chunk| {
            out.write_all(
                chunk
                    .iter()
                    .map(|value| value.to_le_bytes())
                    .collect::<Vec<_>>()
                    .as_flattened(),
            )
        })
    }

    /// Gives `task` the rows, and as many threads as were asked for.
    pub fn with_rows<T: Send>(&self, task: impl FnOnce(Rows) -> T + Send) -> io::Result<T> {
        let values = self.read_values().map_err(|cause| {
            io::Error::other(format!("cannot read {}: {cause}", self.file.display()))
        })?;
        let rows = Rows::new(&values, self.dimensions).map_err(io::Error::other)?;
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads)
            .build()
            .map_err(io::Error::other)?;
        Ok(pool.install(|| task(rows)))
    }

    /// The result of `solve`, and its median time.
    pub fn repeated<T>(&self, solve: impl Fn() -> T) -> (T, f64) {
        let (result, first) = timed(&solve);
        let mut times = vec![first];
        while times.len() < MOST_RUNS && times.iter().sum::<f64>() < self.repeat_seconds {
            times.push(timed(&solve).1);
        }
        times.sort_by(f64::total_cmp);
        (
            result,
            times[(times.len() - 1) / 2].midpoint(times[times.len() / 2]),
        )
    }

    pub fn solve(&self, variant: &dyn Algorithm) -> io::Result<Answer> {
        let solve = |rows: Rows| {
            let mut work = Work::default();
            (variant.skyline(rows, &mut work), work)
        };
        let ((skyline, work), seconds) = self.with_rows(|rows| self.repeated(|| solve(rows)))?;
        Ok(Answer {
            skyline: skyline.into_iter().map(|row| row as f64).collect(),
            seconds: Some(seconds),
            dominance_tests: Some(work.dominance_tests),
            mask_tests: Some(work.mask_tests),
        })
    }

    fn read_values(&self) -> io::Result<Vec<f64>> {
        let mut file = std::fs::File::open(&self.file)?;
        if self
            .rows
            .checked_mul(self.dimensions)
            .and_then(|count| count.checked_mul(8))
            != usize::try_from(file.metadata()?.len()).ok()
        {
            return Err(io::Error::other(format!(
                "it does not hold {} rows of {} values",
                self.rows, self.dimensions
            )));
        }
        let (mut values, mut bytes) = (vec![0.0; self.rows * self.dimensions], vec![[0; 8]; 8192]);
        for chunk in values.chunks_mut(bytes.len()) {
            file.read_exact(bytes[..chunk.len()].as_flattened_mut())?;
            chunk
                .iter_mut()
                .zip(&bytes)
                .for_each(|(value, bytes)| *value = f64::from_le_bytes(*bytes));
        }
        Ok(values)
    }
}

/// Answers one `skyline` request from standard input with `variant`. Call it from `main`.
pub fn answer_skyline(variant: &dyn Algorithm) -> io::Result<()> {
    exchange(|request: Request| request.solve(variant))
}
