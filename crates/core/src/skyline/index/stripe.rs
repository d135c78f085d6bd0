//! A run of neighbouring rows, with a bitmap of those at or above each bin.

use rayon::prelude::*;

use super::order::code_bounds;
use super::{Codes, Entry, LANES, Mask};

/// Rows in a stripe. Its codes and the bitmaps in use stay in a core's own cache.
pub const STRIPE: usize = 8192;

pub struct Stripe<'a> {
    pub entries: &'a [Entry],
    least: Codes,
    most: Codes,
    /// For each lane, a bitmap for each bin above its least one, up to its most.
    bitmaps: Vec<Mask>,
    starts: [usize; LANES],
}

impl<'a> Stripe<'a> {
    pub fn all(entries: &'a [Entry]) -> Vec<Self> {
        entries.par_chunks(STRIPE).map(Self::new).collect()
    }

    fn new(entries: &'a [Entry]) -> Self {
        let ((least, most), width) = (code_bounds(entries), entries.len().div_ceil(Mask::BITS));
        let size = |lane: usize| usize::from(most[lane] - least[lane]) * width;
        let starts = std::array::from_fn(|lane| (0..lane).map(size).sum());
        let mut bitmaps = vec![Mask::EMPTY; (0..LANES).map(size).sum()];
        for lane in (0..LANES).filter(|&lane| size(lane) > 0) {
            let bitmaps = &mut bitmaps[starts[lane]..][..size(lane)];
            for (at, entry) in entries.iter().enumerate() {
                if let Some(bin) = entry.codes[lane].checked_sub(least[lane] + 1) {
                    bitmaps[usize::from(bin) * width + at / Mask::BITS].insert(at % Mask::BITS);
                }
            }
            for at in (width..bitmaps.len()).rev() {
                bitmaps[at - width] = bitmaps[at - width].or(bitmaps[at]);
            }
        }
        Self {
            entries,
            least,
            most,
            bitmaps,
            starts,
        }
    }

    /// False when no row here can be at or above `codes` in every lane.
    #[inline(always)]
    pub fn reaches(&self, codes: &Codes) -> bool {
        (0..LANES).fold(true, |reaches, lane| {
            reaches & (codes[lane] <= self.most[lane])
        })
    }

    /// Narrows `chosen` to the rows at or above `codes` in every lane. The stripe must reach them.
    #[inline(always)]
    pub fn narrow(&self, codes: &Codes, chosen: &mut [Mask]) {
        for (lane, code) in codes.iter().enumerate() {
            if let Some(bin) = code.checked_sub(self.least[lane] + 1) {
                let bitmap = &self.bitmaps[self.starts[lane] + usize::from(bin) * chosen.len()..];
                chosen
                    .iter_mut()
                    .zip(bitmap)
                    .for_each(|(chosen, above)| *chosen = chosen.and(*above));
            }
        }
    }
}
