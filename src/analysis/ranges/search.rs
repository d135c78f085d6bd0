//! Running an algorithm for a user: how many ranges, and within what limits.

use skywander_core::ranges::{
    Builtin, Front, LossMatrix, Method, Partitioner, Request, Sequence, Solved, Work,
};
use skywander_core::ranges::{Distortions, knee};
use skywander_query::error::{Result, fail};
use skywander_query::text::{counted, grouped, rounded};

/// The end of the curve whose knee is looked for: twice the ranges that the paper thinks people can take in.
const KNEE_RANGES: usize = 40;
/// The most entries in a table of values by ranges. They take from 12 to 70 bytes each.
const MOST_ENTRIES: usize = 50_000_000;
/// Past this many values, a range for each is given without a search.
const MOST_SEARCHED_SINGLES: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Count {
    Exactly(usize),
    Knee,
    /// The fewest ranges, up to `most`, whose distortion is at most `limit`.
    Within {
        limit: f64,
        most: usize,
    },
}

pub struct Search<F: Front> {
    pub variant: &'static Builtin<F>,
    pub count: Count,
    pub candidates: usize,
    pub min_values: usize,
}

pub struct Found<'a> {
    pub sizes: Vec<usize>,
    /// The partitions that were searched, and up to how many ranges.
    curve: Option<(Solved<'a>, usize)>,
}

impl Found<'_> {
    /// The loss for 1 range, for 2, and so on.
    pub fn losses(&self) -> Option<Vec<f64>> {
        self.curve
            .as_ref()
            .map(|(solved, ranges)| solved.losses(*ranges))
    }
}

impl<F: Front> Search<F> {
    pub fn run<'a>(&self, sequence: &'a Sequence<F>) -> Result<Found<'a>> {
        let (values, min_values) = (sequence.len(), self.min_values);
        let possible = values / min_values;
        if possible == 0 {
            fail!(
                "--min-values is {}, but there are only {} in all",
                grouped(min_values),
                counted(values, "value")
            );
        }
        let (solved, searched, ranges) = match self.count {
            Count::Exactly(ranges)
                if ranges.min(possible) == values && values > MOST_SEARCHED_SINGLES =>
            {
                return Ok(Found {
                    sizes: vec![1; values],
                    curve: None,
                });
            }
            Count::Exactly(ranges) => {
                let ranges = ranges.min(possible);
                (self.solve(sequence, ranges)?, ranges, ranges)
            }
            Count::Knee => {
                let searched = KNEE_RANGES.min(possible);
                let solved = self.solve(sequence, searched)?;
                let ranges = knee(&solved.losses(searched));
                (solved, searched, ranges)
            }
            Count::Within { limit, most } => {
                let (solved, ranges) = self.fewest_within(sequence, limit, most.min(possible))?;
                (solved, ranges, ranges)
            }
        };
        let sizes = solved.sizes(ranges);
        if sizes.iter().any(|size| *size < min_values) {
            fail!(
                "--algorithm {} cannot keep to --min-values here. Leave one of them out",
                self.variant.name
            );
        }
        Ok(Found {
            sizes,
            curve: Some((solved, searched)),
        })
    }

    /// One range more can distort more, because the search is for the least loss. So each number is tried.
    fn fewest_within<'a>(
        &self,
        sequence: &'a Sequence<F>,
        limit: f64,
        most: usize,
    ) -> Result<(Solved<'a>, usize)> {
        let affordable = (1..=most)
            .rfind(|ranges| self.entries(sequence, *ranges) <= MOST_ENTRIES)
            .unwrap_or(1);
        let (mut distortions, mut tried, mut best) =
            (Distortions::new(sequence), 0, (f64::INFINITY, 0));
        while tried < affordable {
            let searched = (3 * tried).max(20).min(affordable);
            let solved = self.solve(sequence, searched)?;
            for ranges in tried + 1..=searched {
                match distortions.of(&*solved, ranges) {
                    distortion if distortion <= limit => return Ok((solved, ranges)),
                    distortion if distortion < best.0 => best = (distortion, ranges),
                    _ => {}
                }
            }
            tried = searched;
        }
        let advice = if affordable < most {
            "bin the values with --every"
        } else {
            "allow more or smaller ranges"
        };
        fail!(
            "--max-distortion {}% cannot be met with up to {}: the nearest is {}%, with {}. Raise it, or {advice}",
            rounded(100.0 * limit, 6),
            counted(affordable, "range"),
            rounded(100.0 * best.0, 3),
            grouped(best.1)
        )
    }

    fn solve<'a>(&self, sequence: &'a Sequence<F>, ranges: usize) -> Result<Solved<'a>> {
        let (name, values) = (self.variant.name, counted(sequence.len(), "value"));
        if matches!(self.variant.method, Method::OnMatrix(_))
            && sequence.len() > LossMatrix::MAX_VALUES
        {
            fail!(
                "--algorithm {name} stores the loss of every range, and its limit is {} values. There are {values}. \
                 Leave --algorithm out, or bin the values with --every",
                grouped(LossMatrix::MAX_VALUES)
            );
        }
        if self.entries(sequence, ranges) > MOST_ENTRIES {
            fail!(
                "{values} in {} pass the limit of {} for values times ranges. \
                 Ask for fewer ranges, bin the values with --every, or use --algorithm greedy",
                counted(ranges, "range"),
                grouped(MOST_ENTRIES)
            );
        }
        let request = Request::new(ranges)
            .with_candidates(self.candidates)
            .with_min_values(self.min_values);
        Ok(self.variant.solve(sequence, request, &mut Work::default()))
    }

    /// A heuristic's table has a row for each candidate, and up to a few dozen for each range.
    fn entries(&self, sequence: &Sequence<F>, ranges: usize) -> usize {
        let rows = if self.variant.exact() {
            usize::MAX
        } else {
            self.candidates.max(32 * ranges)
        };
        rows.min(sequence.len()).saturating_mul(ranges)
    }
}
