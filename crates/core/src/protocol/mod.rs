//! The JSON that the harness and a variant exchange, and helpers that speak it for a Rust variant.
//!
//! A variant is a program: it reads one request on standard input and prints one answer. The
//! built-in variants run the same way, so every contender is measured alike.

mod ranges;
mod skyline;

use std::io::{self, Read};
use std::time::Instant;

pub use ranges::answer_ranges;
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use skyline::answer_skyline;
#[doc(hidden)]
pub use {
    ranges::{RangesAnswer, RangesRequest},
    skyline::{SkylineAnswer, SkylineRequest},
};

/// The result of `work`, and the seconds that it took.
#[doc(hidden)]
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = work();
    (result, start.elapsed().as_secs_f64())
}

/// Runs `work` in a rayon pool of its own, so that its parallel parts use `threads` threads. With
/// 0, rayon chooses the number. It is an error if the threads cannot be started.
#[doc(hidden)]
pub fn with_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> io::Result<T> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .map_err(io::Error::other)?;
    Ok(pool.install(work))
}

/// Reads one request from standard input, and prints the answer that `solve` gives.
#[doc(hidden)]
pub fn exchange<R: DeserializeOwned, A: Serialize>(
    solve: impl FnOnce(R) -> io::Result<A>,
) -> io::Result<()> {
    let mut json = Vec::new();
    io::stdin().read_to_end(&mut json)?;
    let request = serde_json::from_slice(&json)?;
    let answer = solve(request)?;
    serde_json::to_writer(io::stdout().lock(), &answer)?;
    Ok(())
}
