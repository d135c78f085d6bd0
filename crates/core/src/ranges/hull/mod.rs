//! `hull`, our exact algorithm. It fills the table of Algorithm 2 of Hung et al., but computes no
//! loss matrix, and tries only a few starts for each entry.
//!
//! # The idea
//!
//! Write Q(i, k) for the least loss of the first i values in k ranges, and H(j, i) for the area of
//! the merged skyline of the values `j..i`. A merged skyline covers each of its members, so the
//! paper's recurrence (Eq. 7) reads
//!
//! ```text
//! Q(i, k + 1) = the least, over j < i, of  Q(j, k) + (i − j) H(j, i) − the own areas of j..i
//! ```
//!
//! Long runs of j have the same H, and few of those runs change when i moves on. Within a run, only
//! the j on a convex hull can ever be best. So we take the values one at a time, and keep a hull
//! for each run and each k. One pass answers every number of ranges up to b.
//!
//! # Terms
//!
//! [`ranges`](super) defines *value* and *loss*. b is the number of ranges.
//!
//! | term | meaning |
//! | --- | --- |
//! | step | Taking in one more skyline. It is one value, unless `greedy` joined several. |
//! | start | The j above: a place where the last range may begin. Start j follows j steps. |
//! | end | The i above: the place after the newest value. |
//! | position | Of a start or the end: the number of values before it. |
//! | level | The k above: the number of ranges before the last one. |
//! | live point | A point that no later value covers. The newest value's points are all live. |
//! | block | A longest run of starts with no live point between them. Its *area* is their H. |
//! | gain | What a step adds to a block's area. |
//! | anchor | A block's latest start. |
//! | cost | Of a start j: Q(j, k), plus the loss from j to the anchor, at the block's area. |
//! | total | A start's cost, plus the loss from the anchor to the end: the sum in the recurrence. |
//! | leader | The start of a block with the least cost, and so the least total, at one level. |
//! | slack | The gain at which a later start of the block would take the lead. |
//! | idle | Of a block: it and all older ones are unchanged for 64 steps. The rest are *active*. |
//!
//! # One step, and why it is exact
//!
//! [`Sweep::push`] does the following. Nothing is dropped unless something that is kept will
//! always be at least as good.
//!
//! 1. **Add gains.** The merged skyline from a start is that of the live points from there on. So
//!    an older block covers all that a newer one does. Take the region that the new value covers,
//!    and go from the newest block back, subtracting each block's live points from it. What is
//!    left is that block's gain, and points that lay in the region die. Once nothing is left, no
//!    older block can change.
//!
//!    A gain g raises a start's cost by g for each value between it and the anchor, so it hurts
//!    earlier starts more. Areas never shrink. Hence a start that costs no less than a later one of
//!    its block is beaten for good, and so is one above the line between two others, when cost is
//!    drawn against position. What remains is a lower convex hull that rises from the leader. A
//!    gain of the slack or more moves the leader along it ([`convex`]).
//! 2. **Open a block** for the newest start. If a range needs several values (`min_values`), a
//!    start waits until it is that far from the end. Meanwhile it takes gains and loses points as
//!    the newest blocks would, but cannot be chosen.
//! 3. **Join blocks.** A block whose points have all died has the same merged skyline as the next.
//!    Points never come back to life, so the two join for good, and so do their hulls.
//! 4. **Put idle blocks in the envelopes.** While two blocks do not change, the difference of their
//!    totals is linear in the end. So the best idle block lies on a lower envelope of lines, and
//!    is found without looking at the others ([`envelope`]). This only saves time.
//! 5. **Choose.** At each level, Q is the least total of the best idle block and of each active one
//!    ([`kernels`]). It is noted with that block's leader ([`prefixes`]).
//!
//! # An example
//!
//! Six values of one point each are to be cut in two ranges. The reference point is (6, 6).
//!
//! ```text
//! value        0       1       2       3       4       5
//! point      (2, 5)  (2, 4)  (5, 3)  (5, 5)  (5, 0)  (1, 4)
//! own area     4       8       3       1       6      10
//! ```
//!
//! Below, `{2 3 4} H6 [2:12 4:20]` is a block of three starts with area 6. Its hull at level 1
//! holds start 2, the leader, at a cost of 12, and start 4 at 20. Start 0 has no values for a range
//! before it, so at that level it costs ∞. Gains are listed from the newest block back.
//!
//! ```text
//! end  gains  dying   blocks afterwards                              Q(end, 1)  totals   Q(end, 2)
//!  1                  {0} H4 [0:∞]                                       0      ∞            ∞
//!  2   4      (2, 5)  {0 1} H8 [1:0]                                     4      0            0
//!  3   1              {0 1} H9 [1:0]   {2} H3 [2:4]                     12      7 4          4
//!  4   0              {0 1} H9 [1:0]   {2} H3 [2:4]   {3} H1 [3:12]     20      15 6 12      6
//!  5   5 3 3  (5, 5)
//!             (5, 3)  {0 1} H12 [1:0]  {2 3 4} H6 [2:12 4:20]           38      30 12       12
//!  6   8 2    (2, 4)  {0 1 2 3 4} H14 [4:20]   {5} H10 [5:38]           52      32 38       32
//! ```
//!
//! - **End 3.** A new block's start is its own anchor, so it costs just Q: here Q(2, 1) = 4.
//! - **End 4.** Block {2} covers all of (5, 5). Nothing is left, so {0 1} is not looked at.
//! - **End 5.** (5, 0) covers the points of {2} and {3}, which therefore join {4}. Up to that
//!   anchor, start 2 costs 4 + (6 − 3) + (6 − 1) = 12, start 3 costs 12 + (6 − 1) = 17, and start 4
//!   costs 20. Start 3 lies above the line between the other two, and is dropped. The slack is
//!   (20 − 12) / (4 − 2) = 4.
//! - **End 6.** {2 3 4} gains 8, which is more than its slack. Start 2 would cost 12 + 2 × 8 = 28,
//!   so start 4 takes the lead. Then {0 1}, whose point has died, joins it. Start 1 would cost 30
//!   up to the anchor, which is no less than the later start's 20, so it is dropped.
//!
//! The least total is 20 + (14 − 6) + (14 − 10) = 32, with the last range from start 4. So the
//! ranges have 4 and 2 values. `sweep/example.rs` asserts all these numbers.
//!
//! # Cost
//!
//! Say that blocks change c times in all. A change to one block is a change to all newer ones, so
//! each active block has changed within 64 steps, and part 5 looks at 64 (n + c) blocks at most.
//! That gives O((n + c) b log n) operations, in O(n b) memory beside the points. On the noisy
//! sequences that we measured, c is a small multiple of n. It reaches n²/2 if every value beats all
//! earlier ones somewhere and none is ever covered.
//!
//! There are also about n + c subtractions. Each takes time for the block's live points, and for
//! the pieces that the region has been cut into so far. Those are few as a rule. But one value that
//! covers m blocks at once may be cut into m pieces, and then costs m²/2.
//!
//! # Rounding
//!
//! With a far reference point, a loss is a small difference of large sums of areas. So areas are
//! held in [`double_double`]s, and are built up from the direct distances between neighbours. All
//! are stored less the first value's own area, which changes no loss.

mod block;
mod convex;
mod double_double;
mod envelope;
mod kernels;
mod prefixes;
mod sweep;

pub(super) use self::sweep::Sweep;
use super::{Front, Request, Sequence, Solved, Work};

pub(super) fn solve<'a, F: Front>(
    sequence: &'a Sequence<F>,
    request: Request,
    work: &mut Work,
) -> Solved<'a> {
    let ranges = request.ranges_for(sequence);
    let mut sweep = Sweep::new(sequence.reference(), ranges, request.min_values);
    for front in sequence.skylines() {
        sweep.push(front, 1, work);
    }
    Box::new(sweep)
}
