//! Which groups are in the result, in what order, and how sure that is.
//!
//! HAVING and LIMIT make a claim about all groups at once. So here each interval gets an equal
//! share of the chance of error (Bonferroni), and all hold together at the confidence asked.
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

use std::cmp::Ordering;
use std::ops::Range;

use itertools::Itertools;

use super::Run;
use super::confidence::Confidence;
use super::reading::{Quantity, Reading};
use super::tally::GroupTally;
use super::verdict::{Doubt, Verdict};
use crate::sql::{Selected, Shape, SortKey};
use crate::table::{KeyNumbers, Value};

pub struct Listing {
    /// One for each group.
    pub places: Vec<Place>,
    /// The positions among those of the result's groups, in its order.
    pub listed: Vec<usize>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Place {
    pub is_listed: bool,
    /// Whether it may be on the wrong side of HAVING, or of a border.
    pub may_swap: bool,
    pub doubt: Doubt,
    /// The first and the last rank that it may have, from 1, if that hangs on estimates.
    pub ranks: Option<[usize; 2]>,
}

/// A group that passes HAVING.
struct Contender<'a> {
    /// Its position among all groups.
    group: usize,
    /// One for each key of ORDER BY, and then the parts of the group's key.
    sorted_by: Vec<Quantity<'a>>,
}

/// An estimate with the sign that makes its order ascend. NULL is infinite.
#[derive(Clone, Copy)]
struct Span {
    middle: f64,
    half_width: f64,
}

impl Run {
    pub(super) fn listing(&self, tallies: &[&GroupTally]) -> Listing {
        let shape = &*self.prepared.plan.shape;
        let confidence = self.joint_confidence(tallies.len());
        let mut places = vec![Place::default(); tallies.len()];
        let mut contenders = Vec::new();
        let mut rows = KeyNumbers::default();
        let mut distinct_rows = 0;
        for (group, tally) in tallies.iter().enumerate() {
            let reading = self.read(tally, confidence);
            let verdict = match &shape.having {
                Some(condition) => reading.verdict(condition, self.target.error),
                None => Verdict::known(Some(true)),
            };
            places[group].may_swap = !verdict.is_sure;
            places[group].doubt = verdict.doubt;
            if verdict.truth != Some(true) {
                continue;
            }
            let key = self.groups().key(tally.group);
            if shape.is_distinct {
                if rows.number(selected_values(shape, &reading, &key)) < distinct_rows {
                    continue;
                }
                distinct_rows += 1;
            }
            let ordered = shape.order.iter().map(|it| reading.quantity(&it.value));
            let sorted_by = ordered.chain(key.into_iter().map(Quantity::known));
            let sorted_by = sorted_by.collect();
            contenders.push(Contender { group, sorted_by });
        }
        contenders.sort_by(|a, b| a.order(b, &shape.order));

        let end = shape
            .offset
            .saturating_add(shape.limit.unwrap_or(usize::MAX));
        let window = shape.offset.min(contenders.len())..end.min(contenders.len());
        for (rank, contender) in contenders[..window.end].iter().enumerate() {
            let (place, tally) = (&mut places[contender.group], tallies[contender.group]);
            place.is_listed = window.contains(&rank);
            // It may turn out to have no rows, and all after it would move up.
            if tally.hits == 0 && !self.strata[tally.stratum].exact {
                place.doubt = Doubt::ENDLESS;
            }
        }
        let listed = contenders[window.clone()].iter().map(|it| it.group);
        let listed = listed.collect();
        let mut contest = Contest {
            order: &shape.order,
            window,
            error: self.target.error,
            places: &mut places,
        };
        contest.hold(&contenders, 0, 0);
        Listing { places, listed }
    }

    /// That at which the intervals behind the result must hold, so that all do at the target's.
    fn joint_confidence(&self, groups: usize) -> Confidence {
        let shape = &self.prepared.plan.shape;
        let in_order = shape
            .order
            .iter()
            .map(|key| key.value.aggregates().len().min(1));
        let in_having = shape.having.iter().map(|it| it.aggregates().len());
        let intervals = groups * in_order.chain(in_having).sum::<usize>();
        let chance_of_error = (1.0 - self.target.confidence) / intervals.max(1) as f64;
        Confidence::with_chance_of_error(chance_of_error)
    }
}

fn selected_values<'a>(
    shape: &'a Shape,
    reading: &Reading<'a>,
    key: &[Value<'a>],
) -> Vec<Value<'a>> {
    let value = |column: &Selected| match *column {
        Selected::Key(part) => key[part],
        Selected::Output(output) => shape.outputs[output].value.evaluate(&reading.inputs()),
    };
    shape.columns.iter().map(value).collect()
}

impl Contender<'_> {
    fn order(&self, other: &Self, keys: &[SortKey]) -> Ordering {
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

/// Finds how sure an order is.
struct Contest<'a> {
    order: &'a [SortKey],
    /// The ranks that are listed, from 0.
    window: Range<usize>,
    error: f64,
    places: &'a mut [Place],
}

impl Contest<'_> {
    /// `block` is sorted, starts at the rank `first`, and is tied on all keys before that at `key`.
    fn hold(&mut self, block: &[Contender], first: usize, key: usize) {
        if key == self.order.len() || block.len() < 2 {
            return;
        }
        if block.iter().any(|it| !it.sorted_by[key].is_known()) {
            return self.hold_on_estimates(block, first, key);
        }
        let is_tie = |a: &Contender, b: &Contender| {
            compare(&a.sorted_by[key], &b.sorted_by[key], None).is_eq()
        };
        let mut next = first;
        for tied in block.chunk_by(is_tie) {
            self.hold(tied, next, key + 1);
            next += tied.len();
        }
    }

    fn hold_on_estimates(&mut self, block: &[Contender], first: usize, key: usize) {
        let span = |it: &Contender| Span::of(&it.sorted_by[key], &self.order[key]);
        let spans = block.iter().map(span).collect_vec();
        let sorted = |end: fn(&Span) -> f64| spans.iter().map(end).sorted_by(f64::total_cmp);
        let (lows, highs) = (
            sorted(Span::low).collect_vec(),
            sorted(Span::high).collect_vec(),
        );
        let borders = [self.window.start, self.window.end].into_iter();
        let borders = borders.filter(|&it| first < it && it < first + block.len());
        let borders = borders.filter(|_| !self.window.is_empty()).collect_vec();
        for (contender, span) in block.iter().zip(&spans) {
            let place = &mut self.places[contender.group];
            let surely_before = first + highs.partition_point(|&high| high < span.low());
            let maybe_not_after = first + lows.partition_point(|&low| low <= span.high());
            place.ranks = Some([surely_before + 1, maybe_not_after]);
            for &border in &borders {
                place.may_swap |= surely_before < border && border < maybe_not_after;
                let threshold = spans[border - first - 1].threshold(spans[border - first]);
                let room = (span.middle - threshold).abs() + self.error * threshold.abs() / 2.0;
                let room = if threshold.is_finite() {
                    room
                } else {
                    f64::INFINITY
                };
                let unseen_share = contender.sorted_by[key].unseen_share;
                place.doubt = place
                    .doubt
                    .max(Doubt::of(span.half_width, room, unseen_share));
            }
        }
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

    fn low(&self) -> f64 {
        // `max` passes over NaN, which infinity less infinity is.
        (self.middle - self.half_width).max(f64::NEG_INFINITY)
    }

    fn high(&self) -> f64 {
        (self.middle + self.half_width).min(f64::INFINITY)
    }

    /// Between two neighbours, and nearer to the surer one, which then needs no more walks than
    /// the other. It is not finite if one has no number.
    fn threshold(self, next: Self) -> f64 {
        let share = self.half_width / (self.half_width + next.half_width);
        let share = if share.is_nan() { 0.5 } else { share };
        self.middle + share * (next.middle - self.middle)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sql::Scalar;

    #[test]
    fn the_example_is_settled_but_for_its_last_group() {
        let estimates = [(150.0, 30.0), (102.0, 6.0), (98.0, 6.0), (80.0, 35.0)];
        let contender = |(group, (value, half_width))| Contender {
            group,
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
        let mut places = [Place::default(); 4];
        let mut contest = Contest {
            order: &order,
            window: 0..2,
            error: 0.1,
            places: &mut places,
        };
        let contenders = estimates.into_iter().enumerate().map(contender);
        contest.hold(&contenders.collect_vec(), 0, 0);
        let excesses = [30.0 / 55.0, 6.0 / 7.0, 6.0 / 7.0, 35.0 / 25.0];
        assert_eq!(places.map(|it| it.doubt.excess), excesses);
        assert_eq!(places.map(|it| it.may_swap), [false, true, true, true]);
        assert_eq!(
            places.map(|it| it.ranks),
            [[1, 1], [2, 4], [2, 4], [2, 4]].map(Some)
        );
    }
}
