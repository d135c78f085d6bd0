//! The rows that are still in question, and passes that thin them out.

use std::ops::Range;

use rayon::prelude::*;

use crate::skyline::index::spread_sample;
use crate::skyline::{Rows, Work, vector};

/// Rows that one thread filters at a time.
const CHUNK: usize = 8192;
/// Fewer rows are not worth sampling.
const FEW: usize = 512;

pub struct Candidates<'a> {
    pub rows: Rows<'a>,
    /// `None` stands for all rows, which spares writing them down.
    chosen: Option<Vec<u32>>,
}

/// Gives the candidates that are left, or nothing if it would drop too few to pay.
pub type Filter = fn(&Candidates, &mut Work) -> Option<Vec<u32>>;

impl<'a> Candidates<'a> {
    pub fn all(rows: Rows<'a>) -> Self {
        Self { rows, chosen: None }
    }

    pub fn of(rows: Rows<'a>, indices: impl IntoIterator<Item = usize>) -> Self {
        Self {
            rows,
            chosen: Some(indices.into_iter().map(|index| index as u32).collect()),
        }
    }

    pub fn len(&self) -> usize {
        self.chosen.as_ref().map_or(self.rows.len(), Vec::len)
    }

    /// The index of the candidate at a place.
    #[inline(always)]
    pub fn get(&self, at: usize) -> usize {
        self.chosen
            .as_ref()
            .map_or(at, |chosen| chosen[at] as usize)
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.len()).map(|at| self.get(at))
    }

    pub fn sample(&self, wanted: usize) -> impl Iterator<Item = usize> + Clone {
        spread_sample(self.len(), wanted).map(|at| self.get(at))
    }

    /// Applies `filter` again and again, for as long as it drops a quarter.
    pub fn thin_out(&mut self, filter: Filter, work: &mut Work) {
        while self.len() >= FEW
            && let Some(left) = filter(self, work)
        {
            let stalled = left.len() > self.len() / 4 * 3;
            self.chosen = Some(left);
            if stalled {
                break;
            }
        }
    }

    /// The candidates that are not `beaten`, which should be marked `#[inline(always)]`.
    pub fn without(
        &self,
        work: &mut Work,
        beaten: impl Fn(&[f64], &mut Work) -> bool + Sync,
    ) -> Vec<u32> {
        let count = self.len();
        let chunk = |chunk: usize| {
            let places = chunk * CHUNK..count.min((chunk + 1) * CHUNK);
            // A constant width unrolls the test, which is most of the time in few dimensions.
            vector::widest(
                #[inline(always)]
                || match self.rows.dimensions() {
                    2 => self.left_in(places, 2, &beaten),
                    3 => self.left_in(places, 3, &beaten),
                    4 => self.left_in(places, 4, &beaten),
                    8 => self.left_in(places, 8, &beaten),
                    width => self.left_in(places, width, &beaten),
                },
            )
        };
        let (left, works): (Vec<_>, Vec<_>) = (0..count.div_ceil(CHUNK))
            .into_par_iter()
            .map(chunk)
            .unzip();
        works.into_iter().for_each(|done| work.add(done));
        left.concat()
    }

    #[inline(always)]
    fn left_in(
        &self,
        places: Range<usize>,
        width: usize,
        beaten: &impl Fn(&[f64], &mut Work) -> bool,
    ) -> (Vec<u32>, Work) {
        let (rows, mut work) = (Rows::trusted(self.rows.values(), width), Work::default());
        let (mut left, mut count) = ([0; CHUNK], 0);
        // Every index is written, and only some are kept, so that there is no branch to guess.
        match &self.chosen {
            None => {
                for (index, row) in places
                    .clone()
                    .zip(rows.values()[places.start * width..].chunks_exact(width))
                {
                    left[count % CHUNK] = index as u32;
                    count += usize::from(!beaten(row, &mut work));
                }
            }
            Some(chosen) => {
                for at in places {
                    vector::prefetch(
                        rows.row(chosen[(at + vector::AHEAD).min(chosen.len() - 1)] as usize),
                    );
                    left[count % CHUNK] = chosen[at];
                    count += usize::from(!beaten(rows.row(chosen[at] as usize), &mut work));
                }
            }
        }
        (left[..count].to_vec(), work)
    }
}
