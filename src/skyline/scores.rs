//! Dominating scores: how many rows each of some rows dominates. Memory is linear in the rows.
//!
//! Rows in a higher bin in every dimension are counted from bitmaps, 256 at a time. Only those that
//! share a bin with the scored row are tested.

use rayon::prelude::*;

use super::index::{Bins, Codes, LANES, Mask, Stripe, arranged, ones};
use super::{Rows, dominates, vector};

/// For each of the rows at `scored`, the number of rows that it dominates.
///
/// Panics if an index has no row.
pub fn dominating_scores(rows: Rows<'_>, scored: &[usize]) -> Vec<usize> {
    /// So few are scored before an index is built.
    const FEW: usize = 8;
    if scored.len() <= FEW {
        return plain_scores(rows, scored);
    }
    let bins = Bins::new(rows, rows.len(), |index| index);
    let entries = arranged(rows, &bins, rows.len(), |index| index);
    let values = rows.gather(scored.iter().copied());
    let leaders: Vec<Leader> = values.chunks_exact(rows.dimensions()).map(|row| Leader::new(row, &bins)).collect();
    let mut scores = vec![0; scored.len()];
    for stripe in Stripe::all(&entries) {
        let values = rows.gather(stripe.entries.iter().map(|entry| entry.row as usize));
        let (members, all) = (Rows::trusted(&values, rows.dimensions()), Mask::filled(stripe.entries.len()));
        let count = |(behind, surely): &mut (Vec<Mask>, Vec<Mask>), (score, leader): (&mut usize, &Leader)| {
            if stripe.reaches(&leader.codes) {
                behind.copy_from_slice(&all);
                *score += vector::widest(
                    #[inline(always)]
                    || leader.count(&stripe, members, behind, surely),
                );
            }
        };
        scores.par_iter_mut().zip(&leaders).with_min_len(64).for_each_init(|| (all.clone(), all.clone()), count);
    }
    scores
}

/// The definition: a double loop.
pub(crate) fn plain_scores(rows: Rows, scored: &[usize]) -> Vec<usize> {
    scored.iter().map(|&index| rows.iter().filter(|row| dominates(rows.row(index), row)).count()).collect()
}

struct Leader<'a> {
    row: &'a [f64],
    codes: Codes,
    /// The codes from which a row is dominated for certain, unless some dimensions have no code.
    certain: Option<Codes>,
}

impl<'a> Leader<'a> {
    fn new(row: &'a [f64], bins: &Bins) -> Self {
        let codes = bins.codes(row);
        let mut certain = codes;
        for (lane, (code, &value)) in certain.iter_mut().zip(row).enumerate() {
            *code += u8::from(!bins.is_floor(lane, *code, value));
        }
        // Some value must be larger, or equal rows would count.
        certain[0] += u8::from(certain == codes);
        Self { row, codes, certain: (row.len() <= LANES).then_some(certain) }
    }

    /// `behind` holds all of the stripe's rows. `surely` is room to work in.
    #[inline(always)]
    fn count(&self, stripe: &Stripe, members: Rows, behind: &mut [Mask], surely: &mut [Mask]) -> usize {
        stripe.narrow(&self.codes, behind);
        match self.certain.filter(|certain| stripe.reaches(certain)) {
            Some(certain) => {
                surely.copy_from_slice(behind);
                stripe.narrow(&certain, surely);
            }
            None => surely.fill(Mask::EMPTY),
        }
        let mut count = 0;
        for ((start, behind), (_, surely)) in Mask::words(behind).zip(Mask::words(surely)) {
            count += surely.count_ones() as usize;
            for bit in ones(behind & !surely) {
                count += usize::from(dominates(self.row, members.row(start + bit)));
            }
        }
        count
    }
}
