//! How sure it is which groups a list holds, and in what order.
//!
//! A LIMIT puts a *border* between two neighbours. A threshold c is laid between their estimates.
//! The border is *settled* when no group's interval reaches past c by more than half of `error` × c.
//! A group on the wrong side then differs by at most that share from the one that has its place.
//!
//! ```text
//! LIMIT 2, with an error of 10%      c = 100, so intervals may reach from 95 and up to 105
//!
//!   EWR   150 ± 30     from 120: sure
//!   JFK   102 ± 6      from 96: settled, but may swap
//!   LGA    98 ± 6      up to 104: settled, but may swap
//!   TEB    80 ± 35     up to 115: needs walks, until its half-width is 25
//! ```
//!
//! A group that may or may not pass HAVING also moves all those after it, by one rank or by none.

use std::cmp::Ordering;
use std::ops::Range;

use itertools::Itertools;

use super::reading::Quantity;
use super::verdict::{Doubt, Verdict};
use crate::sql::SortKey;
use crate::table::Value;

#[derive(Debug, Clone, Copy, Default)]
pub struct Place {
    pub is_listed: bool,
    /// Whether it may be on the wrong side of HAVING, or of a border.
    pub may_swap: bool,
    pub doubt: Doubt,
    /// The first and the last rank that it may have, from 1, if that hangs on estimates.
    pub ranks: Option<[usize; 2]>,
}

/// A group that passes HAVING, or may.
pub struct Contender<'a> {
    /// Its position among all groups.
    pub group: usize,
    /// Whether it has rows, and passes.
    pub verdict: Verdict,
    /// One for each key of ORDER BY, and then the parts of the group's key.
    pub sorted_by: Vec<Quantity<'a>>,
}

pub struct Contest<'a> {
    pub order: &'a [SortKey],
    /// The ranks that are listed, from 0.
    pub window: Range<usize>,
    pub error: f64,
    /// One for each group. Those of the contenders are filled in.
    pub places: &'a mut [Place],
}

/// How many of some contenders pass HAVING.
#[derive(Clone, Copy, Default)]
struct Count {
    surely: usize,
    /// By the estimates.
    probably: usize,
    possibly: usize,
}

/// An estimate with the sign that makes its order ascend. NULL is infinite.
#[derive(Clone, Copy)]
struct Span {
    middle: f64,
    half_width: f64,
}

impl Contender<'_> {
    pub fn passes(&self) -> bool {
        self.verdict.truth == Some(true)
    }

    pub fn order(&self, other: &Self, keys: &[SortKey]) -> Ordering {
        let pairs = self.sorted_by.iter().zip(&other.sorted_by).enumerate();
        let mut orders = pairs.map(|(at, (a, b))| compare(a, b, keys.get(at)));
        orders.find(|it| it.is_ne()).unwrap_or(Ordering::Equal)
    }
}

/// Without a key, in ascending order. What has no estimate comes last.
fn compare(a: &Quantity, b: &Quantity, key: Option<&SortKey>) -> Ordering {
    let (Some(a), Some(b)) = (a.value, b.value) else {
        return a.value.is_none().cmp(&b.value.is_none());
    };
    let has_null = a == Value::Null || b == Value::Null;
    let is_reversed = |key: &SortKey| {
        if has_null {
            key.has_nulls_first
        } else {
            key.is_descending
        }
    };
    if key.is_some_and(is_reversed) {
        b.order(a)
    } else {
        a.order(b)
    }
}

impl Count {
    fn add(&mut self, contender: &Contender) {
        self.surely += usize::from(contender.verdict.is_sure);
        self.probably += usize::from(contender.passes());
        self.possibly += 1;
    }
}

impl Contest<'_> {
    /// The contenders must be in order.
    pub fn hold(&mut self, contenders: &[Contender]) {
        self.hold_among_ties(contenders, 0, &mut Count::default());
    }

    /// `block` is tied on all keys before that at `key`. It is added to the count `before` it.
    fn hold_among_ties(&mut self, block: &[Contender], key: usize, before: &mut Count) {
        if key == self.order.len() || block.len() < 2 {
            for contender in block {
                self.place(
                    contender,
                    before.probably,
                    before.surely..before.possibly + 1,
                );
                before.add(contender);
            }
        } else if block.iter().any(|it| it.sorted_by[key].half_width > 0.0) {
            self.hold_on_estimates(block, key, before);
        } else {
            let is_tie = |a: &Contender, b: &Contender| {
                compare(&a.sorted_by[key], &b.sorted_by[key], None).is_eq()
            };
            for tied in block.chunk_by(is_tie) {
                self.hold_among_ties(tied, key + 1, before);
            }
        }
    }

    fn hold_on_estimates(&mut self, block: &[Contender], key: usize, before: &mut Count) {
        let (order, start) = (self.order, *before);
        let spans = |wanted: fn(&Contender) -> bool| {
            let chosen = block.iter().filter(move |it| wanted(it));
            chosen.map(|it| Span::of(&it.sorted_by[key], &order[key]))
        };
        let lows = spans(|_| true).map(Span::low).sorted_by(f64::total_cmp);
        let sure_highs = spans(|it| it.verdict.is_sure).map(Span::high);
        let (lows, sure_highs) = (
            lows.collect_vec(),
            sure_highs.sorted_by(f64::total_cmp).collect_vec(),
        );
        let thresholds = self.thresholds(&spans(|it| it.passes()).collect_vec(), start.probably);
        for (contender, span) in block.iter().zip(spans(|_| true)) {
            let first = start.surely + sure_highs.partition_point(|&high| high < span.low());
            let end = start.possibly + lows.partition_point(|&low| low <= span.high());
            self.place(contender, before.probably, first..end);
            before.add(contender);
            let place = &mut self.places[contender.group];
            place.ranks = Some([first + 1, end]);
            for &threshold in &thresholds {
                let room = span.room(threshold, self.error);
                let unseen_share = contender.sorted_by[key].unseen_share;
                place.doubt = place
                    .doubt
                    .max(Doubt::of(span.half_width, room, unseen_share));
            }
        }
    }

    /// That of each border that falls among `spans`, whose ranks start at `first`.
    fn thresholds(&self, spans: &[Span], first: usize) -> Vec<f64> {
        let at_border = |border: usize| {
            let after = border.checked_sub(first)?;
            Some(
                spans
                    .get(after.checked_sub(1)?)?
                    .threshold(*spans.get(after)?),
            )
        };
        let borders = [self.window.start, self.window.end].into_iter();
        let borders = borders.filter(|_| !self.window.is_empty());
        borders.filter_map(at_border).collect()
    }

    /// If it passes, it has the `rank` by the estimates, and in truth one of `possible`.
    fn place(&mut self, contender: &Contender, rank: usize, possible: Range<usize>) {
        let window = &self.window;
        let is_listed = contender.passes() && window.contains(&rank);
        let may_be_in = possible.start.max(window.start) < possible.end.min(window.end);
        let must_be_in = window.start <= possible.start && possible.end <= window.end;
        self.places[contender.group] = Place {
            is_listed,
            may_swap: may_be_in && !(must_be_in && contender.verdict.is_sure),
            // Past the list, it does not matter whether it passes.
            doubt: if rank < window.end {
                contender.verdict.doubt
            } else {
                Doubt::default()
            },
            ranks: None,
        };
    }
}

impl Span {
    fn of(quantity: &Quantity, key: &SortKey) -> Self {
        let middle = match quantity.value {
            Some(Value::Null) if key.has_nulls_first => f64::NEG_INFINITY,
            Some(Value::Null) | None => f64::INFINITY,
            Some(value) if key.is_descending => -value.number(),
            Some(value) => value.number(),
        };
        Self {
            middle,
            half_width: quantity.half_width,
        }
    }

    fn low(self) -> f64 {
        // `max` passes over NaN, which infinity less infinity is.
        (self.middle - self.half_width).max(f64::NEG_INFINITY)
    }

    fn high(self) -> f64 {
        (self.middle + self.half_width).min(f64::INFINITY)
    }

    /// Between two neighbours, and nearer to the surer one, which then needs no more walks than
    /// the other. It is not finite if one has no number.
    fn threshold(self, next: Self) -> f64 {
        let share = self.half_width / (self.half_width + next.half_width);
        let share = if share.is_nan() { 0.5 } else { share };
        self.middle + share * (next.middle - self.middle)
    }

    /// The half-width that is enough for it.
    fn room(self, threshold: f64, error: f64) -> f64 {
        if threshold.is_finite() {
            (self.middle - threshold).abs() + error * threshold.abs() / 2.0
        } else {
            f64::INFINITY
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sql::Scalar;

    const PASSES: Verdict = Verdict::known(Some(true));

    /// Of groups with these estimates and half-widths, under `ORDER BY … DESC LIMIT 2`.
    fn places<const N: usize>(groups: [(f64, f64, Verdict); N]) -> [Place; N] {
        let contender = |(group, (value, half_width, verdict))| Contender {
            group,
            verdict,
            sorted_by: vec![Quantity {
                half_width,
                ..Quantity::known(Value::Number(value))
            }],
        };
        let order = [SortKey {
            value: Scalar::Constant(Value::Null),
            is_descending: true,
            has_nulls_first: false,
            text: String::new(),
        }];
        let mut places = [Place::default(); N];
        let mut contest = Contest {
            order: &order,
            window: 0..2,
            error: 0.1,
            places: &mut places,
        };
        contest.hold(&groups.into_iter().enumerate().map(contender).collect_vec());
        places
    }

    #[test]
    fn the_example_is_settled_but_for_its_last_group() {
        let estimates = [(150.0, 30.0), (102.0, 6.0), (98.0, 6.0), (80.0, 35.0)];
        let places = places(estimates.map(|(value, half)| (value, half, PASSES)));
        let excesses = [30.0 / 55.0, 6.0 / 7.0, 6.0 / 7.0, 35.0 / 25.0];
        assert_eq!(places.map(|it| it.doubt.excess), excesses);
        assert_eq!(places.map(|it| it.may_swap), [false, true, true, true]);
        assert_eq!(
            places.map(|it| it.ranks.unwrap()),
            [[1, 1], [2, 4], [2, 4], [2, 4]]
        );
    }

    #[test]
    fn a_doubt_of_having_moves_the_groups_after_it_but_only_in_reach_of_the_list() {
        for half in [0.0, 1.0] {
            let with_first = |passes| {
                let unsure = Verdict::open(Some(passes));
                let verdicts = [unsure, PASSES, PASSES, PASSES, unsure];
                places::<5>(std::array::from_fn(|at| {
                    (90.0 - 10.0 * at as f64, half, verdicts[at])
                }))
            };
            let [passing, failing] = [true, false].map(with_first);
            assert_eq!(
                passing.map(|it| it.is_listed),
                [true, true, false, false, false]
            );
            assert_eq!(
                failing.map(|it| it.is_listed),
                [false, true, true, false, false]
            );
            for places in [passing, failing] {
                assert_eq!(
                    places.map(|it| it.may_swap),
                    [true, false, true, false, false]
                );
                assert_eq!(
                    places.map(|it| it.doubt.excess > 1.0),
                    [true, false, false, false, false]
                );
            }
        }
    }
}
