//! How a variant's time changed, with a bootstrap interval.

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use crate::harness::statistics::{median, quantile};

/// Twice this passes a shared core's slow spell, in which all repetitions can take about 1.75 times as long.
pub const USUAL_THRESHOLD: f64 = 0.4;
const RESAMPLES: usize = 2000;
const CONFIDENCE: f64 = 0.99;
/// Seconds per cell that page faults or waking a thread can add to any run, whatever its length.
const JITTER: f64 = 250e-6;

/// A cell's times in the old run and in the new one.
type Samples = (Vec<f64>, Vec<f64>);

/// New over old, of the sum of the cells' medians. The long cells weigh most, and are the least noisy.
#[derive(Debug, Serialize)]
pub struct Ratio {
    pub cells: usize,
    pub old_seconds: f64,
    pub new_seconds: f64,
    pub ratio: f64,
    /// The 99% interval. A single pair of times has none.
    pub low: Option<f64>,
    pub high: Option<f64>,
}

impl Ratio {
    pub fn of(cells: &[Samples]) -> Option<Self> {
        let cells = cells
            .iter()
            .filter(|(old, new)| !old.is_empty() && !new.is_empty())
            .collect_vec();
        let (old_seconds, new_seconds) =
            totals(cells.iter().map(|(old, new)| (median(old), median(new))));
        if old_seconds <= 0.0 {
            return None;
        }
        // Without repetitions, the only sign of noise is how much the cells disagree.
        let repeated = cells
            .iter()
            .any(|(old, new)| old.len() > 1 && new.len() > 1);
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        let mut resampled_ratio = || {
            let chosen = if repeated {
                cells.clone()
            } else {
                resample(&cells, rng)
            };
            let (old, new) = totals(
                chosen
                    .into_iter()
                    .map(|(old, new)| (median(&resample(old, rng)), median(&resample(new, rng)))),
            );
            new / old
        };
        let ratios = (0..RESAMPLES).map(|_| resampled_ratio()).collect_vec();
        let bound = |share: f64| (repeated || cells.len() > 1).then(|| quantile(&ratios, share));
        let (low, high) = (
            bound((1.0 - CONFIDENCE) / 2.0),
            bound((1.0 + CONFIDENCE) / 2.0),
        );
        Some(Self {
            cells: cells.len(),
            old_seconds,
            new_seconds,
            ratio: new_seconds / old_seconds,
            low,
            high,
        })
    }

    /// `others` is the usual ratio of the experiment's other variants, if it has any.
    pub fn is_slower(&self, threshold: f64, others: Option<f64>) -> bool {
        self.beyond_jitter()
            && self
                .low
                .is_some_and(|low| passes(self.ratio, low, others, threshold))
    }

    pub fn is_faster(&self, threshold: f64, others: Option<f64>) -> bool {
        let (ratio, others) = (self.ratio.recip(), others.map(f64::recip));
        self.beyond_jitter()
            && self
                .high
                .is_some_and(|high| passes(ratio, high.recip(), others, threshold))
    }

    fn beyond_jitter(&self) -> bool {
        (self.new_seconds - self.old_seconds).abs() > JITTER * self.cells as f64
    }
}

/// Variants take turns, so what the others share may be the machine's doing. That needs twice the threshold.
fn passes(ratio: f64, nearer_end: f64, others: Option<f64>, threshold: f64) -> bool {
    let stands_out = others.is_some_and(|others| ratio / others.max(1.0) > 1.0 + threshold);
    (stands_out || ratio > 1.0 + 2.0 * threshold) && nearer_end > 1.0 + threshold * 2.0 / 3.0
}

fn totals(pairs: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    pairs.fold((0.0, 0.0), |sums, (old, new)| (sums.0 + old, sums.1 + new))
}

fn resample<T: Copy>(values: &[T], rng: &mut ChaCha8Rng) -> Vec<T> {
    values
        .iter()
        .map(|_| values[rng.random_range(0..values.len())])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three cells of three repetitions, each up to 30% slow by chance.
    fn noisy(seed: u64, slowdown: f64) -> Ratio {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut times = |seconds: f64| {
            (0..3)
                .map(|_| seconds * rng.random_range(1.0..1.3))
                .collect_vec()
        };
        Ratio::of(&[0.01, 0.1, 1.0].map(|seconds| (times(seconds), times(seconds * slowdown))))
            .unwrap()
    }

    #[test]
    fn noise_passes_and_a_doubled_time_does_not() {
        for seed in 0..20 {
            assert!(
                !noisy(seed, 1.0).is_slower(USUAL_THRESHOLD, Some(1.0))
                    && !noisy(seed, 1.0).is_faster(USUAL_THRESHOLD, Some(1.0))
            );
            assert!(
                noisy(seed, 2.0).is_slower(USUAL_THRESHOLD, Some(1.0))
                    && noisy(seed, 0.5).is_faster(USUAL_THRESHOLD, Some(1.0))
            );
        }
    }

    #[test]
    fn a_slow_spell_that_covers_every_repetition_is_no_regression() {
        let ratio =
            Ratio::of(&[(vec![0.0034, 0.0034, 0.0035], vec![0.0054, 0.0055, 0.0055])]).unwrap();
        assert!(
            !ratio.is_slower(USUAL_THRESHOLD, Some(1.5)) && !ratio.is_slower(USUAL_THRESHOLD, None)
        );
        assert!(ratio.is_slower(USUAL_THRESHOLD, Some(1.0)) && ratio.is_slower(0.25, Some(1.5)));
    }

    #[test]
    fn one_pair_of_times_has_no_interval() {
        let ratio = Ratio::of(&[(vec![1.0], vec![3.0])]).unwrap();
        assert_eq!(
            (
                ratio.ratio,
                ratio.low,
                ratio.is_slower(USUAL_THRESHOLD, Some(1.0))
            ),
            (3.0, None, false)
        );
    }
}
