//! The loops across levels, four at a time. They compile to AVX2 where the processor has it.
//!
//! Both builds of a kernel run the same operations in the same order, so they agree to the bit.

pub(super) const WIDTH: usize = 4;

type Vector = [f64; WIDTH];

/// A block's bid for the last range: `costs[row + level] + loss`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Offer {
    pub row: usize,
    pub loss: f64,
}

/// Lowers each level's `least` to the best offer, the latest among equals, and notes its row.
pub(super) fn take_best(offers: &[Offer], costs: &[f64], least: &mut [f64], rows: &mut [usize]) {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, and the function has no other condition.
        return unsafe { take_best_avx2(offers, costs, least, rows) };
    }
    take_best_portable(offers, costs, least, rows);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn take_best_avx2(offers: &[Offer], costs: &[f64], least: &mut [f64], rows: &mut [usize]) {
    take_best_portable(offers, costs, least, rows);
}

#[inline(always)]
fn take_best_portable(offers: &[Offer], costs: &[f64], least: &mut [f64], rows: &mut [usize]) {
    let (least, rows) = (
        least.as_chunks_mut::<WIDTH>().0,
        rows.as_chunks_mut::<WIDTH>().0,
    );
    for offer in offers {
        let costs: &[Vector] = costs[offer.row..][..least.len() * WIDTH].as_chunks().0;
        for ((costs, least), rows) in costs.iter().zip(&mut *least).zip(&mut *rows) {
            let totals = costs.map(|cost| cost + offer.loss);
            // Few offers win anything, so a test of four is cheaper than four blends.
            if (0..WIDTH).fold(false, |any, lane| any | (totals[lane] <= least[lane])) {
                *rows = std::array::from_fn(|lane| {
                    if totals[lane] <= least[lane] {
                        offer.row
                    } else {
                        rows[lane]
                    }
                });
                *least = std::array::from_fn(|lane| {
                    if totals[lane] < least[lane] {
                        totals[lane]
                    } else {
                        least[lane]
                    }
                });
            }
        }
    }
}

/// Charges each level's leader for an area that grew by `gain`, and says whether one lost its lead.
#[inline]
pub(super) fn charge(gain: f64, reaches: &[f64], costs: &mut [f64], slacks: &mut [f64]) -> bool {
    let mut overtaken = false;
    for ((reach, cost), slack) in reaches.iter().zip(costs).zip(slacks) {
        *cost += gain * reach;
        *slack -= gain;
        overtaken |= *slack <= 0.0;
    }
    overtaken
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::rng;

    #[test]
    fn both_builds_of_the_kernel_take_the_latest_best_offer() {
        for seed in 0..200 {
            let (mut rng, levels) = (rng(seed), WIDTH * (1 + seed as usize % 6));
            let costs: Vec<f64> = (0..9 * levels)
                .map(|_| f64::from(rng.random_range(0..6)))
                .collect();
            let offers: Vec<Offer> = (0..9)
                .map(|at| Offer {
                    row: at * levels,
                    loss: f64::from(rng.random_range(0..4)),
                })
                .collect();
            for kernel in [take_best, take_best_portable] {
                let (mut least, mut rows) = (vec![f64::INFINITY; levels], vec![0; levels]);
                kernel(&offers, &costs, &mut least, &mut rows);
                for level in 0..levels {
                    let totals = offers
                        .iter()
                        .rev()
                        .map(|offer| (costs[offer.row + level] + offer.loss, offer.row));
                    assert_eq!(
                        Some((least[level], rows[level])),
                        totals.min_by(|a, b| a.0.total_cmp(&b.0))
                    );
                }
            }
        }
    }
}
