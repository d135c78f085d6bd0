//! The JSON that the harness and a variant exchange, and helpers that speak it for a Rust variant.
//!
//! A variant is a program: it reads one request on standard input and prints one answer. The
//! built-in variants run the same way, so every contender is measured alike.

#[doc(hidden)]
pub mod ranges;
#[doc(hidden)]
pub mod skyline;

use std::io::{self, Read};
use std::time::Instant;

pub use ranges::answer_ranges;
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use skyline::answer_skyline;

#[doc(hidden)]
pub const VERSION: u32 = 1;

/// The result of `work`, and the seconds that it took.
#[doc(hidden)]
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = work();
    (result, start.elapsed().as_secs_f64())
}

#[doc(hidden)]
pub fn exchange<R: DeserializeOwned, A: Serialize>(
    solve: impl FnOnce(R) -> io::Result<A>,
) -> io::Result<()> {
    let mut request = Vec::new();
    io::stdin().read_to_end(&mut request)?;
    let answer = solve(serde_json::from_slice(&request)?)?;
    Ok(serde_json::to_writer(io::stdout().lock(), &answer)?)
}
