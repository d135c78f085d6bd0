//! Requests and answers for data ranges.

use std::io;

use serde::{Deserialize, Serialize};

use super::{exchange, timed};
use crate::ranges::{self, Partitioner, Sequence, Work};
use crate::skyline::{Point, Staircase};

#[derive(Serialize, Deserialize)]
#[doc(hidden)]
pub struct Request {
    pub protocol: u32,
    pub problem: String,
    pub b: usize,
    pub candidates: Option<usize>,
    pub reference: Point,
    pub skylines: Vec<Vec<Point>>,
}

#[derive(Default, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Answer {
    /// Numbers rather than counts, so that a negative size is a wrong answer and not a broken one.
    pub sizes: Vec<f64>,
    pub seconds: Option<f64>,
    /// The part of `seconds` that went to a loss matrix.
    pub matrix_seconds: Option<f64>,
    pub loss: Option<f64>,
    pub merges: Option<u64>,
    pub splits: Option<u64>,
}

impl Request {
    pub fn staircases(&self) -> Vec<Staircase> {
        self.skylines
            .iter()
            .map(|points| points.iter().copied().collect())
            .collect()
    }

    pub fn sequence(&self) -> Sequence {
        Sequence::new(&self.staircases(), self.reference)
    }

    pub fn task(&self) -> ranges::Request {
        let request = ranges::Request::new(self.b);
        request.with_candidates(self.candidates.unwrap_or(request.candidates))
    }

    pub fn solve(&self, variant: &dyn Partitioner) -> Answer {
        let (sequence, mut work) = (self.sequence(), Work::default());
        let (sizes, seconds) = timed(|| variant.partition(&sequence, self.task(), &mut work));
        Answer::new(&sizes, seconds, work)
    }
}

impl Answer {
    pub fn new(sizes: &[usize], seconds: f64, work: Work) -> Self {
        let sizes = sizes.iter().map(|&size| size as f64).collect();
        Self {
            sizes,
            seconds: Some(seconds),
            merges: Some(work.merges),
            splits: Some(work.splits),
            ..Self::default()
        }
    }
}

/// Answers one `ranges` request from standard input with `variant`. Call it from `main`.
pub fn answer_ranges(variant: &dyn Partitioner) -> io::Result<()> {
    exchange(|request: Request| Ok(request.solve(variant)))
}
