//! What a way of finding skylines must offer.

use super::Rows;

/// An algorithm that finds the rows that no other row dominates.
pub trait Algorithm: Sync {
    /// The indices of the skyline's rows, ascending. Equal rows all stay.
    ///
    /// An algorithm that uses threads takes them from the current rayon pool.
    fn skyline(&self, rows: Rows<'_>, work: &mut Work) -> Vec<usize>;
}

/// Work done, counted the same way on every machine and at any number of threads.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Comparisons of two rows' values.
    pub dominance_tests: u64,
    /// Tests on bit masks or tables, each of which stands for a row against a whole region.
    pub mask_tests: u64,
}

impl Work {
    /// [`dominates`](super::dominates), counted.
    #[inline(always)]
    pub fn dominates(&mut self, a: &[f64], b: &[f64]) -> bool {
        self.dominance_tests += 1;
        super::dominates(a, b)
    }

    pub(super) fn add(&mut self, other: Self) {
        self.dominance_tests += other.dominance_tests;
        self.mask_tests += other.mask_tests;
    }
}

#[doc(hidden)]
pub struct Builtin {
    pub name: &'static str,
    /// Gives the skyline in any order.
    pub find: fn(Rows, &mut Work) -> Vec<usize>,
}

impl Algorithm for Builtin {
    fn skyline(&self, rows: Rows<'_>, work: &mut Work) -> Vec<usize> {
        let mut member = vec![0_u64; rows.len().div_ceil(64)];
        (self.find)(rows, work)
            .into_iter()
            .for_each(|row| member[row / 64] |= 1 << (row % 64));
        member
            .iter()
            .enumerate()
            .flat_map(|(at, &word)| super::index::ones(word).map(move |bit| at * 64 + bit))
            .collect()
    }
}
