//! Random rows of an index.

use prefetch_index::prefetch_index;
use rand::Rng;

use super::index::Index;
use super::span::Span;

/// One random slot for each of some spans.
pub struct Draws {
    pub slots: Vec<u32>,
    pub inverse_probabilities: Vec<f64>,
}

impl Index {
    /// Draws in proportion to the join counts if the index has them, and else uniformly. Either way
    /// it takes one random number for each span. No span may be empty.
    pub fn draw(&self, spans: &[Span], rng: &mut impl Rng) -> Draws {
        debug_assert!(spans.iter().all(|span| span.len > 0));
        let randoms: Vec<u64> = spans.iter().map(|_| rng.next_u64()).collect();
        let uniform_slot =
            |(span, &random): (&Span, &u64)| span.start + span.uniform_offset(random);
        let mut slots: Vec<u32> = spans.iter().zip(&randoms).map(uniform_slot).collect();
        let inverse_probabilities = if self.has_join_counts() {
            self.redraw_by_join_counts(&mut slots, spans, &randoms)
        } else {
            spans.iter().map(|span| span.len.into()).collect()
        };
        Draws {
            slots,
            inverse_probabilities,
        }
    }

    /// Moves each slot to where its random number falls among the join counts, and returns 1 over
    /// each one's probability. The uniform draw from the same number is a good guess at that place.
    fn redraw_by_join_counts(
        &self,
        slots: &mut [u32],
        spans: &[Span],
        randoms: &[u64],
    ) -> Vec<f64> {
        for &slot in &*slots {
            prefetch_index(&self.cumulative_counts, slot as usize);
        }
        let redraw = |((slot, span), &random): ((&mut u32, &Span), &u64)| {
            let cumulative = span.of(&self.cumulative_counts);
            let last = cumulative.len() - 1;
            let total = cumulative[last];
            let guess = (*slot - span.start) as usize;
            let offset = first_above(&cumulative[..last], unit_interval(random) * total, guess);
            *slot = span.start + offset as u32;
            let before = if offset == 0 {
                0.0
            } else {
                cumulative[offset - 1]
            };
            total / (cumulative[offset] - before)
        };
        let draws = slots.iter_mut().zip(spans).zip(randoms);
        draws.map(redraw).collect()
    }
}

/// The top 53 bits, as a number from 0 to below 1.
#[inline]
fn unit_interval(random: u64) -> f64 {
    (random >> 11) as f64 / (1u64 << 53) as f64
}

/// The position of the first entry above `value`, or the length. It looks near `guess` first.
#[inline]
fn first_above(sorted: &[f64], value: f64, guess: usize) -> usize {
    const NEAR: usize = 16;
    let near = guess.saturating_sub(NEAR)..(guess + NEAR).min(sorted.len());
    let is_near = (near.start == 0 || sorted[near.start - 1] <= value)
        && sorted.get(near.end).is_none_or(|&next| next > value);
    let searched = if is_near { near } else { 0..sorted.len() };
    searched.start + sorted[searched].partition_point(|&reached| reached <= value)
}
