//! Our heuristic: join the most alike neighbours into pieces, cut exactly between the pieces, and
//! then move the cuts by splitting the pieces beside them and cutting again.
//!
//! It costs O(n) merges on any sequence, and runs of `hull` on a few hundred pieces. Unlike the
//! paper's candidates, pieces weigh a difference by the number of values that would suffer from it.

use std::ops::Range;

use itertools::Itertools;

use super::hull::{self, Hull};
use super::piece::Piece;
use super::{Front, Partitions, Request, Sequence, Solved, Work, spans, uniform};

const PIECES_PER_RANGE: usize = 8;
const FEWEST_PIECES: usize = 160;
/// The parts into which a piece beside a cut is split.
const PARTS: usize = 8;
/// Cuts can creep for long, and gain little by it.
const MOST_ROUNDS: usize = 8;

pub(super) fn solve<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    let ranges = request.ranges_for(sequence);
    let count = FEWEST_PIECES.max(PIECES_PER_RANGE * ranges);
    if sequence.len() <= 2 * count {
        // Pieces this small would cost more than they save.
        return hull::solve(sequence, request, work);
    }
    let mut pieces = Vec::new();
    for (start, end) in [0]
        .into_iter()
        .chain(uniform::fallback_ends(sequence, request))
        .tuple_windows()
    {
        pieces.extend(coarsened(
            sequence,
            start..end,
            (count * (end - start)).div_ceil(sequence.len()),
            work,
        ));
    }
    let mut best = Between::new(&pieces, sequence, request, work);
    for _ in 0..MOST_ROUNDS {
        if !refine(&mut pieces, &best, ranges, sequence, work) {
            break;
        }
        best = Between::new(&pieces, sequence, request, work);
    }
    Box::new(best)
}

/// At most `count` pieces. Each round joins the cheaper half of the pairs, as far as they do not overlap.
fn coarsened<'a, F: Front>(
    sequence: &'a Sequence<F>,
    values: Range<usize>,
    count: usize,
    work: &mut Work,
) -> Vec<Piece<'a, F>> {
    // Each piece comes with the areas by which it differs from the next, while those are known.
    let mut pieces = sequence.skylines[values]
        .iter()
        .map(|front| (Piece::single(front, 1.0), None))
        .collect_vec();
    while pieces.len() > count {
        let mut costs = Vec::with_capacity(pieces.len());
        for at in 1..pieces.len() {
            let [(piece, known), (next, _)] = &mut pieces[at - 1..=at] else {
                unreachable!("they are two")
            };
            work.merges += u64::from(known.is_none());
            let areas = *known.get_or_insert_with(|| {
                piece
                    .front
                    .exclusive_areas(&next.front, sequence.reference())
            });
            costs.push(piece.cost(next, areas));
        }
        let mut spare = pieces.len() - count;
        let limit = *costs
            .clone()
            .select_nth_unstable_by((costs.len() / 2).min(spare - 1), f64::total_cmp)
            .1;
        let mut rest = std::mem::take(&mut pieces).into_iter().enumerate();
        while let Some((at, (piece, known))) = rest.next() {
            if spare > 0
                && let Some(areas) = known.filter(|_| costs[at] <= limit)
                && let Some((_, (next, _))) = rest.next()
            {
                pieces
                    .last_mut()
                    .into_iter()
                    .for_each(|previous| previous.1 = None);
                pieces.push((piece.join(next, areas), None));
                spare -= 1;
            } else {
                pieces.push((piece, known));
            }
        }
    }
    pieces.into_iter().map(|(piece, _)| piece).collect()
}

/// Splits the pieces beside the cuts, and says whether there were any to split. Far from the cuts,
/// it joins the pieces that no smaller number of ranges separates.
fn refine<'a, F: Front>(
    pieces: &mut Vec<Piece<'a, F>>,
    best: &Between<F>,
    ranges: usize,
    sequence: &'a Sequence<F>,
    work: &mut Work,
) -> bool {
    let cuts = |ranges| {
        spans(&best.sizes(ranges))
            .skip(1)
            .map(|range| range.start)
            .collect_vec()
    };
    let (moving, places) = (
        cuts(ranges),
        spans(
            &pieces
                .iter()
                .map(|piece| piece.weight as usize)
                .collect_vec(),
        )
        .collect_vec(),
    );
    let is_beside_cut = |place: &Range<usize>| {
        [place.start, place.end]
            .iter()
            .any(|at| moving.binary_search(at).is_ok())
    };
    if !places
        .iter()
        .any(|place| place.len() > 1 && is_beside_cut(place))
    {
        return false;
    }
    let kept = (2..ranges)
        .flat_map(cuts)
        .sorted_unstable()
        .dedup()
        .collect_vec();
    let mut previous_is_far = false;
    for (piece, place) in std::mem::take(pieces).into_iter().zip(places) {
        let is_far = !is_beside_cut(&place);
        let joins = is_far && previous_is_far && kept.binary_search(&place.start).is_err();
        if let Some(previous) = pieces.pop_if(|_| joins) {
            let areas = previous
                .front
                .exclusive_areas(&piece.front, sequence.reference());
            pieces.push(previous.join(piece, areas));
            work.merges += 1;
        } else if is_far {
            pieces.push(piece);
        } else {
            pieces.extend(coarsened(sequence, place, PARTS, work));
        }
        previous_is_far = is_far;
    }
    true
}

/// The best partitions that cut only between pieces.
struct Between<F: Front> {
    hull: Hull<F>,
    loss_within: f64,
}

impl<F: Front> Between<F> {
    fn new(pieces: &[Piece<F>], sequence: &Sequence<F>, request: Request, work: &mut Work) -> Self {
        let mut hull = Hull::new(
            sequence.reference(),
            request.ranges_for(sequence),
            request.min_values,
        );
        pieces
            .iter()
            .for_each(|piece| hull.push(&*piece.front, piece.weight as usize, work));
        Self {
            hull,
            loss_within: pieces.iter().map(|piece| piece.loss).sum(),
        }
    }
}

impl<F: Front> Partitions for Between<F> {
    fn loss(&self, ranges: usize) -> f64 {
        self.hull.loss(ranges) + self.loss_within
    }

    fn sizes(&self, ranges: usize) -> Vec<usize> {
        self.hull.sizes(ranges)
    }
}
