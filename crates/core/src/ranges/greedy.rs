//! `greedy`, our heuristic. It takes O(n) merges on any sequence, and a few runs of `hull` on a few
//! hundred pieces.
//!
//! 1. Join the most alike neighbours into pieces, until few are left.
//! 2. Find the best partition that cuts only between pieces.
//! 3. Split the pieces beside its cuts, so that the cuts can move, and go back to 2.
//!
//! Unlike the candidates of Hung et al., pieces weigh a difference by the number of values that
//! would suffer from it.

use std::ops::Range;

use itertools::Itertools;

use super::hull::{self, Sweep};
use super::piece::Piece;
use super::{Front, Partitions, Request, Sequence, Solved, Work, spans, uniform};
use crate::interrupt::checkpoint;
use crate::skyline::ExclusiveAreas;

const PIECES_PER_RANGE: usize = 8;
const MIN_PIECES: usize = 160;
/// The parts into which a piece beside a cut is split.
const PARTS_PER_SPLIT: usize = 8;
/// Cuts can creep for long, and gain little by it.
const MAX_REFINEMENTS: usize = 8;

pub(super) fn solve<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    let ranges = request.ranges_for(sequence);
    let piece_count = MIN_PIECES.max(PIECES_PER_RANGE * ranges);
    if sequence.len() <= 2 * piece_count {
        // Pieces this small would cost more than they save.
        return hull::solve(sequence, request, work);
    }
    let mut pieces = first_pieces(sequence, request, piece_count, work);
    let mut best = BetweenPieces::new(&pieces, sequence, request, work);
    for _ in 0..MAX_REFINEMENTS {
        if !refine(&mut pieces, &best, ranges, sequence, work) {
            break;
        }
        best = BetweenPieces::new(&pieces, sequence, request, work);
    }
    Box::new(best)
}

/// About `count` pieces, none of which straddles one of the [`uniform::fallback_ends`].
fn first_pieces<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    count: usize,
    work: &mut Work,
) -> Vec<Piece<'a, F>> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for end in uniform::fallback_ends(sequence, request) {
        let share = (count * (end - start)).div_ceil(sequence.len());
        pieces.extend(coarsen(sequence, start..end, share, work));
        start = end;
    }
    pieces
}

/// A piece, and how it differs from the next one.
struct Neighbour<'a, F: Front> {
    piece: Piece<'a, F>,
    /// `None` for the last piece, and from when either of the two changes until the next round.
    areas_to_next: Option<ExclusiveAreas>,
}

impl<'a, F: Front> Neighbour<'a, F> {
    #[inline]
    fn new(piece: Piece<'a, F>) -> Self {
        Self {
            piece,
            areas_to_next: None,
        }
    }
}

/// Joins `values` into at most `count` pieces. Each round joins the cheaper half of the pairs of
/// neighbours, as far as they do not overlap.
fn coarsen<'a, F: Front>(
    sequence: &'a Sequence<F>,
    values: Range<usize>,
    count: usize,
    work: &mut Work,
) -> Vec<Piece<'a, F>> {
    let mut neighbours = sequence.skylines[values]
        .iter()
        .map(|front| Neighbour::new(Piece::single(front, 1.0)))
        .collect_vec();
    while neighbours.len() > count {
        checkpoint();
        let costs = joining_costs(&mut neighbours, sequence.reference(), work);
        let max_joins = neighbours.len() - count;
        neighbours = join_cheap_pairs(neighbours, &costs, max_joins);
    }
    neighbours.into_iter().map(|it| it.piece).collect()
}

/// The cost of joining each piece to the next. It fills in the `areas_to_next` that are missing.
fn joining_costs<F: Front>(
    neighbours: &mut [Neighbour<F>],
    reference: F::Point,
    work: &mut Work,
) -> Vec<f64> {
    let mut costs = Vec::with_capacity(neighbours.len());
    for index in 0..neighbours.len() - 1 {
        let piece = &neighbours[index].piece;
        let next = &neighbours[index + 1].piece;
        let areas = neighbours[index].areas_to_next.unwrap_or_else(|| {
            work.merges += 1;
            piece.exclusive_areas(next, reference)
        });
        costs.push(piece.joining_cost(next, areas));
        neighbours[index].areas_to_next = Some(areas);
    }
    costs
}

/// From left to right, joins up to `max_joins` pairs that cost no more than the median.
fn join_cheap_pairs<'a, F: Front>(
    neighbours: Vec<Neighbour<'a, F>>,
    costs: &[f64],
    max_joins: usize,
) -> Vec<Neighbour<'a, F>> {
    // When few joins are left to make, only as many of the cheapest pairs qualify.
    let rank = (costs.len() / 2).min(max_joins - 1);
    let max_cost = *costs
        .to_vec()
        .select_nth_unstable_by(rank, f64::total_cmp)
        .1;

    let mut joined: Vec<Neighbour<F>> = Vec::new();
    let mut joins = 0;
    let mut rest = neighbours.into_iter().enumerate();
    while let Some((index, neighbour)) = rest.next() {
        if joins < max_joins
            && let Some(areas) = neighbour.areas_to_next
            && costs[index] <= max_cost
            && let Some((_, next)) = rest.next()
        {
            if let Some(previous) = joined.last_mut() {
                previous.areas_to_next = None;
            }
            joined.push(Neighbour::new(neighbour.piece.join(next.piece, areas)));
            joins += 1;
        } else {
            joined.push(neighbour);
        }
    }
    joined
}

/// Splits the pieces beside the cuts of the partition into `ranges` ranges, and says whether there
/// were any to split. To keep the pieces few, it joins the others, but not across a cut of a
/// partition into fewer ranges: those are answers too.
fn refine<'a, F: Front>(
    pieces: &mut Vec<Piece<'a, F>>,
    best: &BetweenPieces<F>,
    ranges: usize,
    sequence: &'a Sequence<F>,
    work: &mut Work,
) -> bool {
    let cuts = best.cuts(ranges);
    let is_cut = |position| cuts.binary_search(&position).is_ok();
    let is_beside_cut = |values: &Range<usize>| is_cut(values.start) || is_cut(values.end);
    let can_split = |values: Range<usize>| values.len() > 1 && is_beside_cut(&values);
    let sizes = pieces.iter().map(Piece::values).collect_vec();
    if !spans(&sizes).any(can_split) {
        return false;
    }

    let cuts_to_keep = best.cuts_of_fewer(ranges);
    let mut previous_was_split = false;
    for (piece, values) in std::mem::take(pieces).into_iter().zip(spans(&sizes)) {
        if is_beside_cut(&values) {
            pieces.extend(coarsen(sequence, values, PARTS_PER_SPLIT, work));
            previous_was_split = true;
            continue;
        }
        let may_join = !previous_was_split && cuts_to_keep.binary_search(&values.start).is_err();
        if may_join && let Some(previous) = pieces.pop() {
            let areas = previous.exclusive_areas(&piece, sequence.reference());
            pieces.push(previous.join(piece, areas));
            work.merges += 1;
        } else {
            pieces.push(piece);
        }
        previous_was_split = false;
    }
    true
}

/// The best partitions that cut only between pieces.
struct BetweenPieces<F: Front> {
    /// It sees each value as its piece's merged skyline.
    sweep: Sweep<F>,
    /// What the values lose by that, whatever the partition.
    loss_within_pieces: f64,
}

impl<F: Front> BetweenPieces<F> {
    fn new(pieces: &[Piece<F>], sequence: &Sequence<F>, request: Request, work: &mut Work) -> Self {
        let ranges = request.ranges_for(sequence);
        let mut sweep = Sweep::new(sequence.reference(), ranges, request.min_values);
        for piece in pieces {
            sweep.push(&*piece.front, piece.values(), work);
        }
        Self {
            sweep,
            loss_within_pieces: pieces.iter().map(|piece| piece.loss).sum(),
        }
    }

    /// Where each of `ranges` ranges but the first starts, ascending.
    fn cuts(&self, ranges: usize) -> Vec<usize> {
        let sizes = self.sizes(ranges);
        spans(&sizes).skip(1).map(|range| range.start).collect()
    }

    /// The cuts of all partitions into fewer than `ranges` ranges, ascending.
    fn cuts_of_fewer(&self, ranges: usize) -> Vec<usize> {
        let cuts = (2..ranges).flat_map(|fewer| self.cuts(fewer));
        cuts.sorted_unstable().dedup().collect()
    }
}

impl<F: Front> Partitions for BetweenPieces<F> {
    fn loss(&self, ranges: usize) -> f64 {
        self.sweep.loss(ranges) + self.loss_within_pieces
    }

    fn sizes(&self, ranges: usize) -> Vec<usize> {
        self.sweep.sizes(ranges)
    }
}
