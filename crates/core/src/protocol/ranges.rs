//! Requests and answers for data ranges.

use std::io;

use serde::{Deserialize, Serialize};

use super::{exchange, timed};
use crate::ranges::{Partitioner, Request, Sequence, Work};
use crate::skyline::{Point, Staircase};

/// Answers one `ranges` request from standard input with `variant`. Call it from `main`.
pub fn answer_ranges(variant: &dyn Partitioner) -> io::Result<()> {
    exchange(|request: RangesRequest| Ok(request.solve(variant)))
}

/// A sequence to cut. Other fields, such as the harness's `protocol` and `problem`, are ignored.
#[derive(Serialize, Deserialize)]
pub struct RangesRequest {
    /// The number of ranges.
    pub b: usize,
    /// How many range ends a heuristic may choose among.
    pub candidates: Option<usize>,
    /// The point that closes every area.
    pub reference: Point,
    /// The points of each value's skyline.
    pub skylines: Vec<Vec<Point>>,
}

/// A partition. A variant may leave out every field but `sizes`.
#[derive(Default, Serialize, Deserialize)]
pub struct RangesAnswer {
    /// The number of values in each range. They are floats so that a negative size is a wrong
    /// answer, and not a broken one.
    pub sizes: Vec<f64>,
    /// The time for solving, without start-up and parsing.
    pub seconds: Option<f64>,
    /// The part of `seconds` that went to a loss matrix.
    pub matrix_seconds: Option<f64>,
    /// The loss that the variant claims for `sizes`.
    pub loss: Option<f64>,
    /// See [`Work::merges`].
    pub merges: Option<u64>,
    /// See [`Work::splits`].
    pub splits: Option<u64>,
}

impl RangesRequest {
    /// The skyline of each value, not yet clipped.
    pub fn staircases(&self) -> Vec<Staircase> {
        let staircase = |points: &Vec<Point>| points.iter().copied().collect();
        self.skylines.iter().map(staircase).collect()
    }

    /// The input of a [`Partitioner`].
    pub fn sequence(&self) -> Sequence {
        Sequence::new(&self.staircases(), self.reference)
    }

    /// What is asked of a [`Partitioner`].
    pub fn task(&self) -> Request {
        let request = Request::new(self.b);
        match self.candidates {
            Some(candidates) => request.with_candidates(candidates),
            None => request,
        }
    }

    /// Runs `variant`. The time leaves out building the sequence.
    pub fn solve(&self, variant: &dyn Partitioner) -> RangesAnswer {
        let sequence = self.sequence();
        let mut work = Work::default();
        let (sizes, seconds) = timed(|| variant.partition(&sequence, self.task(), &mut work));
        RangesAnswer::new(&sizes, seconds, work)
    }
}

impl RangesAnswer {
    /// An answer with its time and its counts.
    pub fn new(sizes: &[usize], seconds: f64, work: Work) -> Self {
        Self {
            sizes: sizes.iter().map(|&size| size as f64).collect(),
            seconds: Some(seconds),
            merges: Some(work.merges),
            splits: Some(work.splits),
            ..Self::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{from_value, json};

    use super::*;
    use crate::ranges::variant;

    #[test]
    fn a_request_is_answered_with_the_sizes_of_the_ranges() {
        let request: RangesRequest = from_value(json!({
            "protocol": 1, "problem": "ranges", "b": 2, "reference": [10, 10],
            "skylines": [[[1, 5]], [[1, 4]], [[8, 8]]],
        }))
        .unwrap();
        assert_eq!(request.solve(variant("hull").unwrap()).sizes, [2.0, 1.0]);
    }

    #[test]
    fn an_answer_needs_only_its_sizes_and_may_have_fields_of_its_own() {
        let answer: RangesAnswer = from_value(json!({"sizes": [2, 1], "exact": "yes"})).unwrap();
        assert_eq!((answer.sizes, answer.seconds), (vec![2.0, 1.0], None));
    }
}
