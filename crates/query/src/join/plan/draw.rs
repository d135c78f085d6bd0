//! Random rows of an index.

use rand::Rng;

use super::index::{Index, Span};
use crate::join::batch::prefetch;

impl Index {
    /// A random slot of each span, and 1 over its probability. No span may be empty.
    pub fn draw(&self, spans: &[Span], rng: &mut impl Rng) -> (Vec<u32>, Vec<f64>) {
        let randoms: Vec<u64> = spans.iter().map(|_| rng.next_u64()).collect();
        let mut slots: Vec<u32> = spans
            .iter()
            .zip(&randoms)
            .map(|(span, &random)| span.start + span.below(random))
            .collect();
        if !self.is_counted() {
            return (slots, spans.iter().map(|span| span.len.into()).collect());
        }
        // The even draw is a good guess at the draw by counts.
        slots
            .iter()
            .for_each(|&slot| prefetch(&self.running, slot as usize));
        let by_count = |((slot, span), random): ((&mut u32, &Span), u64)| {
            let running = &self.running[span.start as usize..][..span.len as usize];
            let (earlier, total) = (&running[..running.len() - 1], running[running.len() - 1]);
            let drawn = (random >> 11) as f64 / (1u64 << 53) as f64 * total;
            let at = first_above(earlier, drawn, (*slot - span.start) as usize);
            *slot = span.start + at as u32;
            total / (running[at] - if at == 0 { 0.0 } else { running[at - 1] })
        };
        let factors = slots
            .iter_mut()
            .zip(spans)
            .zip(randoms)
            .map(by_count)
            .collect();
        (slots, factors)
    }
}

impl Span {
    /// Turns random bits into a number below its length.
    #[inline]
    pub fn below(self, random: u64) -> u32 {
        ((u128::from(random) * u128::from(self.len)) >> 64) as u32
    }
}

/// Looks near `guess` first.
#[inline]
fn first_above(sorted: &[f64], value: f64, guess: usize) -> usize {
    const NEAR: usize = 16;
    let (from, to) = (guess.saturating_sub(NEAR), (guess + NEAR).min(sorted.len()));
    let is_near =
        (from == 0 || sorted[from - 1] <= value) && sorted.get(to).is_none_or(|next| *next > value);
    let (from, to) = if is_near {
        (from, to)
    } else {
        (0, sorted.len())
    };
    from + sorted[from..to].partition_point(|reached| *reached <= value)
}
