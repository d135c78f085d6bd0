//! Our skyline algorithm for four dimensions or more. It builds on the bitmaps of
//! [`index`](crate::skyline::index).
//!
//! # The idea
//!
//! Put the rows in an order in which they can only dominate later or nearby rows. Take the next
//! 112 to 256 that are not yet known to be dominated, and test them, all at once, against the rows
//! from there on. Repeat until the end. What was never dominated is the skyline.
//!
//! Coarse values make "all at once" cheap. They first rule out the rows that none of these can
//! dominate, and then name the few of them that may dominate each other row. Only those pairs
//! get an exact test.
//!
//! # Terms
//!
//! | term | meaning |
//! | --- | --- |
//! | code | The bin, of 64, that a value falls in. A row's dominators have no code above its own. |
//! | position | A row's place in k-d order. Its *index* is its place in the input. |
//! | leaf | Up to 64 neighbours in that order. No row dominates a row of an earlier leaf. |
//! | split | The gap between two leaves. Its *depth* in the k-d tree is 0 for the root's. |
//! | live | Not yet found to be dominated. |
//! | block | The live rows of some whole leaves, less duplicates: its *members*, up to 256. |
//! | corner | The smallest code of a block's members in each dimension. |
//! | behind | Of a row: it has no code below the corner's. Members dominate only such rows. |
//! | possible dominator | Of a row: another member with no code above the row's. |
//! | mask test | Finding the possible dominators of one row in one block. |
//! | stripe | 8,192 neighbouring positions, which one thread works on at a time. |
//! | wave | Up to 16 blocks that are formed together, and then tested against each stripe. |
//!
//! Only the first 16 dimensions have codes. The exact test reads them all.
//!
//! # One wave
//!
//! 1. Form its blocks from the next live rows ([`Waves::next_members`]).
//! 2. For each stripe and each block in turn ([`StripeScan::apply`]):
//!    1. find the live rows behind the corner, by one AND of the stripe's bitmaps per dimension;
//!    2. find each one's possible dominators, by one AND of the block's masks per dimension;
//!    3. compare the real values of those pairs, and drop the row if it is dominated. After four
//!       misses, one test against the members' smallest values may spare the rest.
//!
//! # Why it is exact
//!
//! Only the exact test drops a row, so every skyline row stays live.
//!
//! Any other row x is dominated by some skyline row s. Blocks go through all the leaves in turn, so
//! s, or a row equal to it, becomes a member of one. If x is still live then, it lies in a later
//! leaf than s, or in the same one and is a member too. Either way it is not before the block's
//! first member, and the scan begins no later than that. It is behind the corner, and s is among
//! its possible dominators. So x is dropped.
//!
//! A row that is known to equal the one before it never becomes a member, since the first of them
//! drops all that it would. It is tested like any other. A member may be dropped by an earlier
//! block of its own wave. That only wastes tests, because what it dominates is still dominated.
//!
//! # An example
//!
//! Two dimensions are easier to follow, and work alike. Here a code is a value's tens, a leaf has
//! up to 2 rows, and a block ends after 2 or 3. The six rows are in k-d order already:
//!
//! ```text
//! position            0         1         2         3         4         5
//! row                 a         b         c         d         e         f
//! values           (25, 33)  (21, 37)  (12, 58)  (47, 39)  (66, 18)  (62, 14)
//! codes             (2, 3)    (2, 3)    (1, 5)    (4, 3)    (6, 1)    (6, 1)
//! splits, by depth                    1         0         1
//! ```
//!
//! The first block could end after b or after c, and takes the shallower split. The second skips d,
//! which is no longer live.
//!
//! ```text
//! wave  block  corner  behind  possible dominators  exact tests
//!  1    a b c  (1, 3)  a       b                    b does not dominate a
//!                      b       a                    a does not dominate b
//!                      c       none
//!                      d       a b                  a dominates d, which is dropped
//!  2    e f    (6, 1)  e       f                    f dominates e, which is dropped
//!                      f       e                    e does not dominate f
//! ```
//!
//! Rows e and f are not behind the first corner, so the first wave never looks at them. Codes
//! cannot tell a from b, so their values must. The skyline is a, b, c and f, for 10 mask tests and 5
//! exact ones: a mask test for each row behind a corner, and two in each wave for finding those
//! rows. The tests at the end of this file assert all these numbers.
//!
//! Note that f drops e, which comes before it in its leaf. That is why a block holds whole leaves.
//! A scan skips the 64-bit words of the bitmaps before its block's first member. If a block could
//! begin at f, and a word began there too, e would never be tested against f.
//!
//! # Cost
//!
//! The order takes O(n log n) as a rule. A block takes d ANDs for every 256 rows after it, d more
//! for each live row behind its corner, and an exact test for each possible dominator. That is
//! O(d n²) at worst. But the only rows that become members are the skyline's, and those that no
//! earlier wave dominates. Memory is linear.
//!
//! Blocks are formed between waves, from a fixed order. Each stripe then meets them in one order
//! and on one thread. So the counts of work are the same at any number of threads.

use rayon::prelude::*;

use super::block::{Block, Member};
use crate::interrupt::checkpoint;
use crate::simd;
use crate::skyline::candidates::Candidates;
use crate::skyline::index::{
    Bins, Bitmap, Entry, MAX_LEAF_ROWS, Mask, NO_SPLIT, STRIPE_ROWS, Stripe, kd_order, ones,
    set_bits,
};
use crate::skyline::{Rows, Work};

/// Waves grow from 1 block to this many. The first blocks drop the most rows, which then need not
/// become members.
const MAX_WAVE_BLOCKS: usize = 16;
const STRIPE_MASKS: usize = STRIPE_ROWS / Mask::BITS;

/// The sizes of leaves and blocks, in rows.
///
/// A block may have as many different sizes as a leaf has rows, or more. So one of them always ends
/// it at a split.
#[derive(Clone, Copy)]
struct Sizes {
    max_leaf: usize,
    /// Only the last block may be smaller.
    min_block: usize,
    max_block: usize,
}

const SIZES: Sizes = Sizes {
    max_leaf: MAX_LEAF_ROWS,
    min_block: 112,
    max_block: Mask::BITS,
};

/// The skyline of at least one candidate, in k-d order.
pub(super) fn skyline(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    let mut waves = Waves::new(candidates, &Bins::new(candidates), SIZES);
    let mut wave_blocks = 1;
    while !waves.is_finished() {
        waves.run_wave(wave_blocks, work);
        wave_blocks = MAX_WAVE_BLOCKS.min(wave_blocks + 1);
    }
    waves.live_indices()
}

/// The state between two waves.
///
/// Every skyline row is live. No live row is dominated by a skyline row before the position `next`.
struct Waves<'a> {
    rows: Rows<'a>,
    sizes: Sizes,
    /// By position, as is `live`.
    entries: Vec<Entry>,
    live: Vec<Mask>,
    stripes: Vec<Stripe>,
    /// Where the next block begins. It is always at a split, or at one of the two ends.
    next: usize,
}

/// A block, with the positions of its members in rising order.
struct PlacedBlock {
    block: Block,
    positions: Vec<usize>,
}

/// A way for a block to end: at a split, with the members that it has by then.
struct BlockEnd {
    position: usize,
    split_depth: u8,
    members: usize,
}

impl<'a> Waves<'a> {
    fn new(candidates: &Candidates<'a>, bins: &Bins, sizes: Sizes) -> Self {
        debug_assert!(sizes.min_block + sizes.max_leaf - 1 <= sizes.max_block);
        let entries = kd_order(candidates, bins, sizes.max_leaf);
        Self {
            rows: candidates.rows,
            sizes,
            live: Mask::all_below(entries.len()),
            stripes: entries.par_chunks(STRIPE_ROWS).map(Stripe::new).collect(),
            entries,
            next: 0,
        }
    }

    fn is_finished(&self) -> bool {
        self.next == self.entries.len()
    }

    fn live_indices(&self) -> Vec<usize> {
        set_bits(self.live.words())
            .map(|position| self.entries[position].index())
            .collect()
    }

    /// Forms up to `max_blocks` blocks, and drops the rows that they dominate.
    fn run_wave(&mut self, max_blocks: usize, work: &mut Work) {
        let first_stripe = self.next / STRIPE_ROWS;
        let blocks = self.next_blocks(max_blocks);
        let apply_blocks = |mut scan: StripeScan| {
            for block in &blocks {
                checkpoint();
                scan.apply(block);
            }
            scan.work
        };
        let scans = self.scans().skip(first_stripe).with_max_len(1);
        for done in scans.map(apply_blocks).collect::<Vec<Work>>() {
            work.add(done);
        }
    }

    fn next_blocks(&mut self, max_blocks: usize) -> Vec<PlacedBlock> {
        let members: Vec<Vec<usize>> = (0..max_blocks)
            .map(|_| self.next_members())
            .filter(|positions| !positions.is_empty())
            .collect();
        let member = |&position: &usize| Member {
            index: self.entries[position].index(),
            codes: self.entries[position].codes,
        };
        let place = |positions: Vec<usize>| PlacedBlock {
            block: Block::new(self.rows, positions.iter().map(member)),
            positions,
        };
        members.into_par_iter().map(place).collect()
    }

    /// The positions of the next block's members, or none if no row is left.
    ///
    /// It takes all that are left if they fit. Otherwise, of the splits that give it an allowed
    /// size, it ends at the shallowest, and at the last among equals. Rows on two sides of a shallow
    /// split lie far apart, and would loosen the corner.
    fn next_members(&mut self) -> Vec<usize> {
        let mut members = Vec::with_capacity(self.sizes.max_block);
        let mut best_end = BlockEnd {
            position: self.next,
            split_depth: NO_SPLIT,
            members: 0,
        };
        for (position, entry) in self.entries.iter().enumerate().skip(self.next) {
            let may_end = members.len() >= self.sizes.min_block && entry.split_depth != NO_SPLIT;
            if may_end && entry.split_depth <= best_end.split_depth {
                best_end = BlockEnd {
                    position,
                    split_depth: entry.split_depth,
                    members: members.len(),
                };
            }
            if !self.live.has_bit(position) || entry.is_duplicate {
                continue;
            }
            if members.len() == self.sizes.max_block {
                debug_assert_ne!(best_end.split_depth, NO_SPLIT, "leaves must stay whole");
                members.truncate(best_end.members);
                self.next = best_end.position;
                return members;
            }
            members.push(position);
        }
        self.next = self.entries.len();
        members
    }

    /// A scan for each stripe. Each changes only its own part of `live`.
    fn scans(&mut self) -> impl IndexedParallelIterator<Item = StripeScan<'_>> {
        let rows = self.rows;
        let entries = self.entries.par_chunks(STRIPE_ROWS);
        let live = self.live.par_chunks_mut(STRIPE_MASKS);
        let parts = (&self.stripes, entries, live).into_par_iter().enumerate();
        parts.map(move |(number, (stripe, entries, live))| StripeScan {
            rows,
            stripe,
            first_position: number * STRIPE_ROWS,
            entries,
            live,
            exact_tests: Vec::new(),
            work: Work::default(),
        })
    }
}

/// One stripe during one wave. A row's *offset* is its position less that of the stripe's first.
struct StripeScan<'a> {
    rows: Rows<'a>,
    stripe: &'a Stripe,
    first_position: usize,
    /// By offset, as is `live`.
    entries: &'a [Entry],
    live: &'a mut [Mask],
    /// They are listed first and run afterwards, so that their rows are fetched in the meantime.
    exact_tests: Vec<ExactTest>,
    work: Work,
}

/// A live row, and its possible dominators other than itself.
struct ExactTest {
    offset: usize,
    members: Mask,
}

impl StripeScan<'_> {
    /// Drops the rows of the stripe that a member of the block dominates.
    fn apply(&mut self, placed: &PlacedBlock) {
        let block = &placed.block;
        let is_before_block = self.first_position + STRIPE_ROWS <= placed.positions[0];
        if is_before_block {
            return;
        }
        self.work.mask_tests += 1;
        if !self.stripe.reaches(&block.corner_codes) {
            return;
        }
        // The corner meets 256 rows at a time, just as one row meets 256 members.
        self.work.mask_tests += self.live.len() as u64;
        simd::dispatch(
            #[inline(always)]
            || {
                // A constant unrolls the ANDs for each row.
                match block.table_dimensions() {
                    4 => self.list_exact_tests(placed, 4),
                    8 => self.list_exact_tests(placed, 8),
                    12 => self.list_exact_tests(placed, 12),
                    _ => self.list_exact_tests(placed, 16),
                }
                self.run_exact_tests(block);
            },
        );
    }

    /// Lists the live rows that are behind the block's corner and have a possible dominator.
    #[inline(always)]
    fn list_exact_tests(&mut self, placed: &PlacedBlock, dimensions: usize) {
        let block = &placed.block;
        debug_assert!(self.exact_tests.is_empty() && dimensions == block.table_dimensions());
        let mut behind = [Mask::EMPTY; STRIPE_MASKS];
        let behind = &mut behind[..self.live.len()];
        behind.copy_from_slice(self.live);
        self.stripe.keep_at_least(&block.corner_codes, behind);

        // The scan begins with the word of the first member. Rows before it would do no harm.
        let first_word = placed.positions[0].saturating_sub(self.first_position) / 64;
        let own_positions = placed.positions[0]..=placed.positions[placed.positions.len() - 1];
        let entries = self.entries;
        for (word_index, word) in behind.words().enumerate().skip(first_word) {
            self.work.mask_tests += u64::from(word.count_ones());
            for bit in ones(word) {
                let offset = 64 * word_index + bit;
                let mut members = block.possible_dominators(&entries[offset].codes, dimensions);
                if members.is_empty() {
                    continue;
                }
                let position = self.first_position + offset;
                if own_positions.contains(&position)
                    && let Ok(itself) = placed.positions.binary_search(&position)
                {
                    members.remove(itself);
                }
                self.rows.prefetch(entries[offset].index());
                self.exact_tests.push(ExactTest { offset, members });
            }
        }
    }

    #[inline(always)]
    fn run_exact_tests(&mut self, block: &Block) {
        for ExactTest { offset, members } in self.exact_tests.drain(..) {
            let row = self.rows.row(self.entries[offset].index());
            if block.any_dominates(members, row, &mut self.work) {
                self.live.clear_bit(offset);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    const EXAMPLE_ROWS: [[f64; 2]; 6] = [
        [25.0, 33.0],
        [21.0, 37.0],
        [12.0, 58.0],
        [47.0, 39.0],
        [66.0, 18.0],
        [62.0, 14.0],
    ];
    const EXAMPLE_SIZES: Sizes = Sizes {
        max_leaf: 2,
        min_block: 2,
        max_block: 3,
    };

    /// Bins from a sample with one row in each ten.
    fn bins_of_tens() -> Bins {
        let values = (0..64).flat_map(|ten| [f64::from(10 * ten); 2]);
        Bins::new(&Candidates::all(Rows::trusted(&values.collect_vec(), 2)))
    }

    fn example() -> Waves<'static> {
        let rows = Rows::trusted(EXAMPLE_ROWS.as_flattened(), 2);
        Waves::new(&Candidates::all(rows), &bins_of_tens(), EXAMPLE_SIZES)
    }

    fn letters(positions: impl IntoIterator<Item = usize>) -> String {
        let letter = |position| char::from(b'a' + position as u8);
        positions.into_iter().map(letter).collect()
    }

    /// What a wave of one block does, as the example's table has it.
    #[derive(Debug, PartialEq)]
    struct Trace {
        block: String,
        corner: [u8; 2],
        /// Each row behind the corner, a colon, and its possible dominators.
        behind: String,
        live_afterwards: String,
        exact_tests: u64,
    }

    fn trace_wave(waves: &mut Waves) -> Trace {
        let placed = waves.next_blocks(1).remove(0);
        let mut scan = waves.scans().collect::<Vec<_>>().remove(0);
        scan.list_exact_tests(&placed, 4);
        // Every row behind the corner is listed here, since a member's mask first holds itself.
        assert_eq!(scan.work.mask_tests, scan.exact_tests.len() as u64);
        let written = |test: &ExactTest| {
            let members = set_bits([test.members].words()).collect_vec();
            let positions = members.into_iter().map(|member| placed.positions[member]);
            format!("{}:{}", letters([test.offset]), letters(positions))
        };
        let behind = scan.exact_tests.iter().map(written).join(" ");
        scan.run_exact_tests(&placed.block);
        Trace {
            block: letters(placed.positions),
            corner: [placed.block.corner_codes[0], placed.block.corner_codes[1]],
            behind,
            live_afterwards: letters(set_bits(scan.live.words())),
            exact_tests: scan.work.dominance_tests,
        }
    }

    #[test]
    fn the_worked_example_has_its_order() {
        let entries: [Entry; 6] = example().entries.try_into().unwrap();
        assert_eq!(entries.map(|entry| entry.index()), [0, 1, 2, 3, 4, 5]);
        assert_eq!(
            entries.map(|entry| [entry.codes[0], entry.codes[1]]),
            [[2, 3], [2, 3], [1, 5], [4, 3], [6, 1], [6, 1]]
        );
        assert_eq!(
            entries.map(|entry| entry.split_depth),
            [NO_SPLIT, NO_SPLIT, 1, 0, 1, NO_SPLIT]
        );
    }

    #[test]
    fn the_worked_example_has_its_waves() {
        let mut waves = example();
        let first = Trace {
            block: "abc".into(),
            corner: [1, 3],
            behind: "a:b b:a c: d:ab".into(),
            live_afterwards: "abcef".into(),
            exact_tests: 3,
        };
        assert_eq!(trace_wave(&mut waves), first);
        let second = Trace {
            block: "ef".into(),
            corner: [6, 1],
            behind: "e:f f:e".into(),
            live_afterwards: "abcf".into(),
            exact_tests: 2,
        };
        assert_eq!(trace_wave(&mut waves), second);
        assert!(waves.is_finished());
    }

    #[test]
    fn the_worked_example_has_its_skyline_and_its_counts() {
        let mut waves = example();
        let mut work = Work::default();
        waves.run_wave(1, &mut work);
        waves.run_wave(2, &mut work);
        assert!(waves.is_finished());
        assert_eq!(letters(waves.live_indices()), "abcf");
        assert_eq!([work.mask_tests, work.dominance_tests], [10, 5]);
    }
}
