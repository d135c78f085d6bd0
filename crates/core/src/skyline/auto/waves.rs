//! The skyline in four dimensions or more.
//!
//! Rows stand in k-d order. The next 256 that are still alive make a block, which is tried on every
//! live row from there on that lies behind the block's corner. Blocks go out in waves, and threads
//! share the stripes of rows, so the work is the same at any number of threads.

use rayon::prelude::*;

use super::Candidates;
use super::block::Block;
use crate::skyline::index::{Bins, Entry, Mask, NO_CUT, STRIPE, Stripe, arranged, ones};
use crate::skyline::{Rows, Work, vector};

/// The most blocks in a wave. The first waves are smaller, because their blocks drop the most rows.
const WAVE: usize = 16;
const MASKS: usize = STRIPE / Mask::BITS;

pub fn skyline(candidates: &Candidates, work: &mut Work) -> Vec<usize> {
    let (rows, count) = (candidates.rows, candidates.len());
    let bins = Bins::new(rows, count, |at| candidates.get(at));
    let entries = arranged(rows, &bins, count, |at| candidates.get(at));
    let (stripes, mut alive) = (Stripe::all(&entries), Mask::filled(count));
    let (mut next, mut size) = (0, 1);
    while next < count {
        let first = next / STRIPE;
        let members: Vec<Vec<usize>> = (0..size)
            .map(|_| next_members(&entries, &alive, &mut next))
            .filter(|members| !members.is_empty())
            .collect();
        let block = |members: &Vec<usize>| {
            Block::new(
                rows,
                members
                    .iter()
                    .map(|&at| (entries[at].row as usize, entries[at].codes)),
            )
        };
        let blocks: Vec<Block> = members.par_iter().map(block).collect();
        let attack = |(at, (stripe, alive)): (usize, (&Stripe, &mut [Mask]))| {
            let mut target = Target {
                rows,
                stripe,
                start: at * STRIPE,
                alive,
                hits: Vec::new(),
                work: Work::default(),
            };
            blocks
                .iter()
                .zip(&members)
                .for_each(|(block, members)| target.meet(block, members));
            target.work
        };
        let targets = stripes
            .par_iter()
            .zip(alive.par_chunks_mut(MASKS))
            .enumerate()
            .skip(first);
        targets
            .with_max_len(1)
            .map(attack)
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|done| work.add(done));
        size = WAVE.min(size + 1);
    }
    Mask::words(&alive)
        .flat_map(|(start, word)| ones(word).map(move |bit| start + bit))
        .map(|at| entries[at].row as usize)
        .collect()
}

/// The places of the next block's rows. It ends at the highest split of the tree that leaves it
/// fairly full, which keeps its corner tight.
fn next_members(entries: &[Entry], alive: &[Mask], next: &mut usize) -> Vec<usize> {
    const FAIRLY_FULL: usize = 112;
    let mut members = Vec::with_capacity(Mask::BITS);
    let (mut best_cut, mut end, mut kept) = (NO_CUT, 0, 0);
    for (at, entry) in entries.iter().enumerate().skip(*next) {
        if members.len() >= FAIRLY_FULL && entry.cut <= best_cut {
            (best_cut, end, kept) = (entry.cut, at, members.len());
        }
        if alive[at / Mask::BITS].contains(at % Mask::BITS) && !entry.repeat {
            if members.len() == Mask::BITS {
                members.truncate(kept);
                *next = end;
                return members;
            }
            members.push(at);
        }
    }
    *next = entries.len();
    members
}

/// A stripe, as a wave meets it.
struct Target<'a> {
    rows: Rows<'a>,
    stripe: &'a Stripe<'a>,
    /// The place of the stripe's first row among all.
    start: usize,
    alive: &'a mut [Mask],
    /// The rows that have suspects. They are tested afterwards, once their values have been fetched.
    hits: Vec<(usize, Mask)>,
    work: Work,
}

impl Target<'_> {
    fn meet(&mut self, block: &Block, members: &[usize]) {
        if members[0] < self.start + STRIPE && self.stripe.reaches(&block.least) {
            vector::widest(
                #[inline(always)]
                || {
                    match block.lanes() {
                        4 => self.find_hits(block, members, 4),
                        8 => self.find_hits(block, members, 8),
                        12 => self.find_hits(block, members, 12),
                        _ => self.find_hits(block, members, 16),
                    }
                    for (at, suspects) in self.hits.drain(..) {
                        if block.convicts(
                            suspects,
                            self.rows.row(self.stripe.entries[at].row as usize),
                            &mut self.work,
                        ) {
                            self.alive[at / Mask::BITS].remove(at % Mask::BITS);
                        }
                    }
                },
            );
        }
    }

    #[inline(always)]
    fn find_hits(&mut self, block: &Block, members: &[usize], lanes: usize) {
        let mut behind = [Mask::EMPTY; MASKS];
        let behind = &mut behind[..self.alive.len()];
        behind.copy_from_slice(self.alive);
        self.stripe.narrow(&block.least, behind);
        let (entries, own) = (self.stripe.entries, members[0]..=members[members.len() - 1]);
        for (start, word) in Mask::words(behind).skip(members[0].saturating_sub(self.start) / 64) {
            self.work.mask_tests += u64::from(word.count_ones());
            for at in ones(word).map(|bit| start + bit) {
                let mut suspects = block.suspects(&entries[at].codes, lanes);
                if suspects.is_empty() {
                    continue;
                }
                if own.contains(&(self.start + at))
                    && let Ok(itself) = members.binary_search(&(self.start + at))
                {
                    suspects.remove(itself);
                }
                vector::prefetch(self.rows.row(entries[at].row as usize));
                self.hits.push((at, suspects));
            }
        }
    }
}
