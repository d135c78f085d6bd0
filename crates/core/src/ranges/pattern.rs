//! Whether the order of the values matters: a permutation test on the loss curve.
//!
//! More ranges lose less even in pure noise, so every curve has a knee. But if the values are in
//! no meaningful order, their curve is as likely as any shuffled order's to be the most unusual.

use itertools::Itertools;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::{Front, Request, Sequence, Work, knee};

/// The given order must do as well as all of these, which noise does once in 100 times.
pub const SHUFFLES: usize = 99;
/// More values are merged into this many blocks of neighbours, after they are shuffled.
const MAX_BLOCKS: usize = 256;
/// More values than this are shuffled in as many runs of neighbours.
const MAX_SHUFFLED: usize = 8192;
/// A cut that leaves this share of a loss has found something plain.
const LITTLE_LOSS: f64 = 0.15;
/// One step, or one odd stretch. More could also be the luck of a few outliers.
const MAX_PLAIN_RANGES: usize = 3;
/// Differences below this share of the loss of one range are rounding.
const ROUNDING: f64 = 1e-9;
/// Scores that are this close are a tie.
const TIE: f64 = 1e-6;

/// Where more ranges stop paying, or `None` if the order of the values shows no pattern.
///
/// `losses` begins with that of 1 range, and is for ranges of at least `min_values` values.
pub fn paying_ranges<F: Front>(
    sequence: &Sequence<F>,
    losses: &[f64],
    min_values: usize,
) -> Option<usize> {
    let mut curve = losses.to_vec();
    if min_values > 1 && losses.len() == sequence.len() / min_values {
        // A curve's last point is never below the line to it. Past this one, nothing is gained.
        curve.extend(losses.last());
    }
    let has_long_ranges = |ranges: usize| 2 * ranges <= sequence.len();
    let ranges = match *losses {
        [first, .., before, last]
            if has_long_ranges(losses.len())
                && before > ROUNDING * first
                && last <= LITTLE_LOSS * before =>
        {
            losses.len()
        }
        _ => knee(&curve).min(losses.len()),
    };
    // One odd day among alike ones stands out wherever it is, but is no noise.
    let is_plain = losses[ranges - 1] <= LITTLE_LOSS * losses[0]
        && ranges <= MAX_PLAIN_RANGES
        && has_long_ranges(ranges);
    (ranges == 1 || is_plain || beats_shuffles(sequence, losses.len(), min_values))
        .then_some(ranges)
}

fn beats_shuffles<F: Front>(sequence: &Sequence<F>, max_ranges: usize, min_values: usize) -> bool {
    let run_size = sequence.len().div_ceil(MAX_SHUFFLED);
    // A shorter last run would differ from the others for its length alone.
    let runs = sequence.skylines().par_chunks_exact(run_size);
    let runs: Vec<F> = runs.map(F::merge_all).collect();
    let runs_per_block = runs.len().div_ceil(MAX_BLOCKS);
    let block_size = runs_per_block * run_size;
    // Rounded down, so that there is room for as many ranges as among the values.
    let min_blocks = (min_values / block_size).max(1);
    let max_ranges = max_ranges.min(runs.len().div_ceil(runs_per_block) / min_blocks);
    let request = Request::new(max_ranges).with_min_values(min_blocks);
    let hull = &F::compiled().variants[0];
    let curve_of = |shuffle: usize| {
        let mut order = runs.clone();
        if shuffle > 0 {
            order.shuffle(&mut ChaCha8Rng::seed_from_u64(shuffle as u64));
        }
        let blocks = order.chunks(runs_per_block).map(F::merge_all).collect_vec();
        let order = Sequence::new(&blocks, sequence.reference());
        let partitions = hull.solve(&order, request, &mut Work::default());
        partitions.losses(max_ranges)
    };
    let curves: Vec<Vec<f64>> = (0..=SHUFFLES).into_par_iter().map(curve_of).collect();
    let scores = scores(&curves);
    // A few values have few orders, so the best of them comes up again.
    scores[1..].iter().all(|score| *score <= scores[0] + TIE)
}

/// For each curve, the most standard deviations that its gain over one range lies above the mean of
/// all, at any number of ranges. Taking the most allows for looking at each number (Westfall and Young's max-T).
fn scores(curves: &[Vec<f64>]) -> Vec<f64> {
    let count = curves.len() as f64;
    let mut scores = vec![f64::NEG_INFINITY; curves.len()];
    let most = curves
        .iter()
        .fold(f64::MIN_POSITIVE, |most, it| most.max(it[0]));
    for index in 1..curves[0].len() {
        // As shares, whose squares cannot overflow.
        let gains = curves
            .iter()
            .map(|it| (it[0] - it[index]) / most)
            .collect_vec();
        let mean = gains.iter().sum::<f64>() / count;
        let squares: f64 = gains.iter().map(|gain| (gain - mean).powi(2)).sum();
        let deviation = (squares / count).sqrt();
        if deviation > ROUNDING {
            for (score, gain) in scores.iter_mut().zip(gains) {
                *score = score.max((gain - mean) / deviation);
            }
        }
    }
    scores
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::ranges::VARIANTS;
    use crate::skyline::Staircase;

    fn ranges_of(costs: &[f64], min_values: usize) -> Option<usize> {
        let skyline = |cost: &f64| Staircase::from_iter([[*cost, 0.0]]);
        let skylines = costs.iter().map(skyline).collect_vec();
        let sequence = Sequence::new(&skylines, [1000.0, 1.0]);
        let most = (costs.len() / min_values).min(20);
        let request = Request::new(most).with_min_values(min_values);
        let partitions = VARIANTS[0].solve(&sequence, request, &mut Work::default());
        paying_ranges(&sequence, &partitions.losses(most), min_values)
    }

    fn noise(values: usize, seed: u64) -> Vec<f64> {
        let mut random = ChaCha8Rng::seed_from_u64(1000 + seed);
        (0..values)
            .map(|_| random.random_range(0.0..100.0))
            .collect()
    }

    #[test]
    fn noise_seldom_passes_for_a_pattern() {
        let is_cut = |seed: &u64| ranges_of(&noise(40, *seed), 1).is_some_and(|it| it > 1);
        // At 1 in 100, more than 6 of 150 has a chance under 1 in 1,000.
        assert!((0..150).filter(is_cut).count() <= 6);
    }

    #[test]
    fn nor_do_sales_on_random_days_or_noise_in_blocks() {
        let sale = |cost: f64| if cost < 10.0 { 60.0 } else { 100.0 };
        let sales = (0..40).map(|seed| noise(100, seed).into_iter().map(sale).collect_vec());
        let long = (0..10).map(|seed| noise(601, seed));
        let is_cut = |costs: &Vec<f64>| ranges_of(costs, 1).is_some_and(|it| it > 1);
        assert!(sales.chain(long).filter(is_cut).count() <= 3);
    }

    #[test]
    fn a_short_sale_is_found_within_a_block_and_at_the_very_end() {
        for (values, start) in [(1095, 400), (1095, 733), (1023, 1018)] {
            let mut costs = noise(values, 4)
                .into_iter()
                .map(|it| it + 300.0)
                .collect_vec();
            costs[start..start + 5]
                .iter_mut()
                .for_each(|it| *it -= 200.0);
            assert!(ranges_of(&costs, 1).is_some_and(|it| it > 1), "{start}");
        }
    }

    #[test]
    fn a_step_in_noise_is_found_among_few_values_and_among_blocks() {
        for (values, seed) in [(30, 1), (200, 2), (3001, 3)] {
            let mut costs = noise(values, seed);
            costs[values / 3..].iter_mut().for_each(|it| *it += 150.0);
            assert!(ranges_of(&costs, 1).is_some_and(|it| it > 1), "{values}");
        }
    }

    #[test]
    fn a_step_at_the_end_of_the_curve_is_found() {
        assert_eq!(ranges_of(&[10., 10., 10., 50., 50., 50.], 3), Some(2));
        assert_eq!(ranges_of(&[10., 11., 10., 50., 52., 50.], 3), Some(2));
        assert_eq!(ranges_of(&[10., 10., 90., 90., 10., 10.], 2), Some(3));
        let levels = [10., 50., 30.].map(|cost| [cost; 3]);
        assert_eq!(ranges_of(levels.as_flattened(), 3), Some(3));
        let twenty_levels = (0..200).map(|day| f64::from(10 + day / 10 % 2 * 40));
        assert_eq!(ranges_of(&twenty_levels.collect_vec(), 1), Some(20));
    }

    #[test]
    fn one_odd_value_among_equal_ones_gets_its_range() {
        let mut costs = vec![80.0; 60];
        costs[25] = 10.0;
        assert_eq!(ranges_of(&costs, 1), Some(3));
        let noisy = costs
            .iter()
            .zip(noise(60, 1))
            .map(|(cost, noise)| cost + noise / 20.0);
        assert_eq!(ranges_of(&noisy.collect_vec(), 1), Some(3));
        assert_eq!(ranges_of(&[80.0; 60], 1), Some(1));
    }
}
