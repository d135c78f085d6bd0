//! Running an algorithm for a user: how many ranges, and within what limits.

use skywander_core::ranges::{
    self, Builtin, Distortions, Front, LossMatrix, Method, Partitioner, Request, Sequence, Solved,
    Work, distortion_floor, paying_ranges,
};

use super::RangesError;
use crate::analysis::{AnalysisError, QuestionSetting, Result};

/// The end of the curve whose knee is looked for: twice the ranges that the paper thinks people can
/// take in.
const KNEE_RANGES: usize = 40;
/// The most entries in an algorithm's table of values by ranges. Each takes from 12 to 70 bytes.
pub(super) const MAX_TABLE_ENTRIES: usize = 50_000_000;
/// A heuristic's table has a row for each candidate, or up to this many for each range.
const HEURISTIC_ROWS_PER_RANGE: usize = 32;
/// Past this many values, a range for each is given without a search.
const MAX_SEARCHED_SINGLES: usize = 2000;
/// A search for a distortion starts with this many ranges, and triples them until it is met.
const FIRST_TRIED_RANGES: usize = 20;

/// How many ranges to cut.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Count {
    /// Or fewer, if there are too few values.
    Exactly(usize),
    /// Where more ranges stop paying, or one if the order of the values shows no pattern.
    Knee,
    /// The fewest ranges, up to `max_ranges`, whose distortion is at most `limit`.
    Within { limit: f64, max_ranges: usize },
}

impl Count {
    /// With a limit on the distortion, a number of ranges is the most that are allowed.
    pub fn new(ranges: Option<usize>, max_distortion: Option<f64>) -> Self {
        match max_distortion {
            Some(limit) => Self::Within {
                limit,
                max_ranges: ranges.unwrap_or(usize::MAX),
            },
            None => ranges.map_or(Self::Knee, Self::Exactly),
        }
    }
}

/// The built-in variant of that name.
pub fn algorithm_named<F: Front>(name: &str) -> Result<&'static Builtin<F>> {
    ranges::builtin(name).ok_or_else(|| AnalysisError::UnknownAlgorithm {
        name: name.to_owned(),
        known: ranges::VARIANTS.iter().map(|it| it.name).collect(),
    })
}

pub struct Search<F: Front> {
    pub variant: &'static Builtin<F>,
    pub count: Count,
    /// How many range ends a heuristic may choose among.
    pub candidates: usize,
    /// The fewest values in a range.
    pub min_values: usize,
    /// Whether an answer has the loss for each number of ranges, which some heuristics must measure.
    pub keeps_losses: bool,
}

/// The partition that a search has chosen.
pub struct Found<'a> {
    /// The number of values in each range.
    pub sizes: Vec<usize>,
    /// Whether it is one range because shuffled values can be cut as well.
    pub is_noise: bool,
    /// `None` if there was nothing to search for.
    curve: Option<Curve<'a>>,
}

/// The partitions into 1 range, into 2, and so on up to `max_ranges`.
struct Curve<'a> {
    partitions: Solved<'a>,
    max_ranges: usize,
}

impl<'a> Curve<'a> {
    fn losses(&self) -> Vec<f64> {
        self.partitions.losses(self.max_ranges)
    }

    fn choose(self, ranges: usize) -> Found<'a> {
        debug_assert!((1..=self.max_ranges).contains(&ranges));
        Found {
            sizes: self.partitions.sizes(ranges),
            is_noise: false,
            curve: Some(self),
        }
    }
}

impl Found<'_> {
    /// The loss for 1 range, for 2, and so on.
    pub fn losses(&self) -> Option<Vec<f64>> {
        self.curve.as_ref().map(Curve::losses)
    }
}

impl<F: Front> Search<F> {
    pub fn run<'a>(&self, sequence: &'a Sequence<F>) -> Result<Found<'a>, RangesError> {
        self.check_settings()?;
        let values = sequence.len();
        let min_values = self.min_values;
        let possible = values / min_values;
        if possible == 0 {
            return Err(RangesError::TooFewValues { values, min_values });
        }
        let found = match self.count {
            Count::Exactly(ranges) => self.exactly(sequence, ranges.min(possible))?,
            Count::Knee => self.at_knee(sequence, KNEE_RANGES.min(possible))?,
            Count::Within { limit, max_ranges } => {
                self.fewest_within(sequence, limit, max_ranges.min(possible))?
            }
        };
        if found.sizes.iter().any(|&size| size < min_values) {
            let algorithm = self.variant.name;
            return Err(RangesError::MinValuesNotKept { algorithm });
        }
        Ok(found)
    }

    /// Whether searches of up to so many values take little enough memory to run on every thread.
    pub(super) fn is_small(&self, values: usize) -> bool {
        let columns = match (&self.variant.method, self.count) {
            (Method::Direct(_), Count::Exactly(ranges)) => ranges.min(values),
            (Method::Direct(_), Count::Knee) => KNEE_RANGES,
            _ => values,
        };
        values.saturating_mul(columns) <= MAX_TABLE_ENTRIES / rayon::current_num_threads().max(2)
    }

    pub(super) fn check_settings(&self) -> Result<(), RangesError> {
        if self.min_values == 0 {
            return Err(RangesError::ZeroCount(QuestionSetting::MinValues));
        }
        if self.candidates == 0 {
            return Err(RangesError::ZeroCount(QuestionSetting::Candidates));
        }
        match self.count {
            Count::Exactly(0) | Count::Within { max_ranges: 0, .. } => {
                Err(RangesError::ZeroCount(QuestionSetting::Ranges))
            }
            Count::Within { limit, .. } if !(0.0..f64::INFINITY).contains(&limit) => {
                Err(RangesError::InvalidDistortion(limit))
            }
            _ => Ok(()),
        }
    }

    fn exactly<'a>(
        &self,
        sequence: &'a Sequence<F>,
        ranges: usize,
    ) -> Result<Found<'a>, RangesError> {
        if ranges == sequence.len() && ranges > MAX_SEARCHED_SINGLES {
            return Ok(Found {
                sizes: vec![1; ranges],
                is_noise: false,
                curve: None,
            });
        }
        Ok(self.solve(sequence, ranges)?.choose(ranges))
    }

    fn at_knee<'a>(
        &self,
        sequence: &'a Sequence<F>,
        max_ranges: usize,
    ) -> Result<Found<'a>, RangesError> {
        let curve = self.solve(sequence, max_ranges)?;
        let ranges = paying_ranges(sequence, &curve.losses(), self.min_values);
        Ok(Found {
            is_noise: ranges.is_none(),
            ..curve.choose(ranges.unwrap_or(1))
        })
    }

    /// One range more can distort more, because the search is for the least loss. So each number
    /// is tried, unless no partition that fits in memory can meet the limit.
    fn fewest_within<'a>(
        &self,
        sequence: &'a Sequence<F>,
        limit: f64,
        max_ranges: usize,
    ) -> Result<Found<'a>, RangesError> {
        let affordable = (1..=max_ranges)
            .rfind(|&ranges| self.table_entries(sequence, ranges) <= MAX_TABLE_ENTRIES)
            .unwrap_or(1);
        if affordable < max_ranges {
            let floor = distortion_floor(sequence, affordable);
            if floor > limit {
                return Err(RangesError::DistortionOutOfReach {
                    limit,
                    floor,
                    values: sequence.len(),
                    ranges: affordable,
                });
            }
        }
        let mut distortions = Distortions::new(sequence);
        let mut tried_ranges = 0;
        let mut least_distortion = f64::INFINITY;
        let mut best_ranges = 0;
        while tried_ranges < affordable {
            let next_ranges = (3 * tried_ranges).max(FIRST_TRIED_RANGES).min(affordable);
            let mut curve = self.solve(sequence, next_ranges)?;
            for ranges in tried_ranges + 1..=next_ranges {
                let distortion = distortions.of(&*curve.partitions, ranges);
                if distortion <= limit {
                    curve.max_ranges = ranges;
                    return Ok(curve.choose(ranges));
                }
                if distortion < least_distortion {
                    least_distortion = distortion;
                    best_ranges = ranges;
                }
            }
            tried_ranges = next_ranges;
        }
        let not_met = RangesError::DistortionNotMet {
            limit,
            tried_ranges,
            stopped_for_memory: affordable < max_ranges,
            least_distortion,
            best_ranges,
        };
        Err(not_met)
    }

    fn solve<'a>(
        &self,
        sequence: &'a Sequence<F>,
        ranges: usize,
    ) -> Result<Curve<'a>, RangesError> {
        let values = sequence.len();
        if matches!(self.variant.method, Method::OnMatrix(_)) && values > LossMatrix::MAX_VALUES {
            let algorithm = self.variant.name;
            return Err(RangesError::MatrixTooLarge { algorithm, values });
        }
        if self.table_entries(sequence, ranges) > MAX_TABLE_ENTRIES {
            return Err(RangesError::TableTooLarge { values, ranges });
        }
        let request = Request::new(ranges)
            .with_candidates(self.candidates)
            .with_min_values(self.min_values);
        Ok(Curve {
            partitions: self.variant.solve(sequence, request, &mut Work::default()),
            max_ranges: ranges,
        })
    }

    /// The size of the algorithm's table, which has a column for each number of ranges.
    fn table_entries(&self, sequence: &Sequence<F>, ranges: usize) -> usize {
        let rows = if self.variant.exact() {
            sequence.len()
        } else {
            let wanted = self.candidates.max(HEURISTIC_ROWS_PER_RANGE * ranges);
            wanted.min(sequence.len())
        };
        rows.saturating_mul(ranges)
    }
}
