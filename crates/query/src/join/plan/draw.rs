//! Random rows of an index.

use prefetch_index::prefetch_index;
use rand::Rng;

use super::index::Index;
use super::span::Span;

/// A search for a random number's slot first looks so far to each side of its guess.
const NEAR: usize = 16;
/// In a bucket of n rows the uniform guess is off by about √n. Each of these takes the root again.
const BETTER_GUESSES: usize = 2;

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
        let all_counts = &*self.cumulative_counts;
        for &slot in &*slots {
            prefetch_index(all_counts, slot as usize);
        }
        if self.max_bucket_len as usize > NEAR * NEAR {
            for _ in 0..BETTER_GUESSES {
                improve_guesses(all_counts, slots, spans, randoms);
            }
        }
        let mut far = Vec::new();
        for (draw, (span, &random)) in spans.iter().zip(randoms).enumerate() {
            let value = unit_interval(random) * all_counts[span.last_slot()];
            let guess = (slots[draw] - span.start) as usize;
            match first_above_near(span.of(all_counts), value, guess) {
                Some(offset) => slots[draw] = span.start + offset as u32,
                None => far.push(Search {
                    draw,
                    value,
                    span: *span,
                }),
            }
        }
        narrow_together(all_counts, &mut far);
        for search in far {
            slots[search.draw] = search.span.start;
        }
        let inverse_probability = |(&slot, span): (&u32, &Span)| {
            let is_first = slot == span.start;
            let before = if is_first {
                0.0
            } else {
                all_counts[slot as usize - 1]
            };
            all_counts[span.last_slot()] / (all_counts[slot as usize] - before)
        };
        slots.iter().zip(spans).map(inverse_probability).collect()
    }
}

/// For the first slot of a span whose cumulative count is above a value. The last one's is.
struct Search {
    draw: usize,
    value: f64,
    span: Span,
}

/// Halves all spans in turn until each is one slot, so that their cache misses overlap.
fn narrow_together(all_counts: &[f64], searches: &mut [Search]) {
    while searches.iter().any(|search| search.span.len > 1) {
        for Search { value, span, .. } in &mut *searches {
            let half = span.len / 2;
            let is_beyond = all_counts[(span.start + half.max(1) - 1) as usize] <= *value;
            span.start += std::hint::select_unpredictable(is_beyond, half, 0);
            span.len -= half;
            prefetch_index(all_counts, (span.start + span.len / 2) as usize);
        }
    }
}

/// Moves each slot by as many rows of the mean join count as lie between it and its random number.
fn improve_guesses(all_counts: &[f64], slots: &mut [u32], spans: &[Span], randoms: &[u64]) {
    for ((slot, span), &random) in slots.iter_mut().zip(spans).zip(randoms) {
        let reached = all_counts[*slot as usize] / all_counts[span.last_slot()];
        let rows = ((unit_interval(random) - reached) * f64::from(span.len)) as i64;
        *slot = (i64::from(*slot) + rows).clamp(span.start.into(), span.last_slot() as i64) as u32;
        prefetch_index(all_counts, *slot as usize);
    }
}

/// The top 53 bits, as a number from 0 to below 1.
#[inline]
fn unit_interval(random: u64) -> f64 {
    (random >> 11) as f64 / (1u64 << 53) as f64
}

/// The position of the first entry above `value`, if that is near `guess`. The last entry is above.
#[inline]
fn first_above_near(sorted: &[f64], value: f64, guess: usize) -> Option<usize> {
    let near = guess.saturating_sub(NEAR)..(guess + NEAR).min(sorted.len() - 1);
    let is_near = (near.start == 0 || sorted[near.start - 1] <= value) && sorted[near.end] > value;
    is_near.then(|| near.start + sorted[near].partition_point(|&reached| reached <= value))
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::join::plan::indexing::Selection;
    use crate::testing::rng;

    #[test]
    fn each_draw_is_where_its_number_falls_however_the_counts_cluster() {
        let mut counts_rng = rng(1);
        let patterns: [fn(usize) -> f64; 3] = [
            |_| 1.0,
            |row| (row % 1000 / 990 * 500) as f64,
            |row| (row * row) as f64,
        ];
        for (rows, pattern) in itertools::iproduct!([1, 2, 33, 5000], patterns) {
            let count = |row| pattern(row) * f64::from(counts_rng.random_range(0..3));
            let mut join_counts: Vec<f64> = (0..rows).map(count).collect();
            join_counts[rows / 2] += 1.0;
            let selection = Selection {
                rows: None,
                join_counts: join_counts.clone(),
            };
            let index = Index::whole(rows, selection);
            let draws = index.draw(&[index.span(0); 300], &mut rng(2));
            let (mut same_rng, total) = (rng(2), index.join_rows(index.span(0)));
            for (&slot, inverse) in draws.slots.iter().zip(draws.inverse_probabilities) {
                let value = unit_interval(same_rng.next_u64()) * total;
                let expected = index.cumulative_counts.iter().position(|&it| it > value);
                assert_eq!(Some(slot as usize), expected);
                assert_eq!(inverse, total / join_counts[slot as usize]);
            }
        }
    }
}
