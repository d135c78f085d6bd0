//! Widens an interval by what the walks may not have met yet.
//!
//! # The idea
//!
//! Wander Join's interval comes from the spread of the walks so far. That says nothing of a heavy
//! key or a huge value which no walk has met, so on skewed data the interval is narrow and wrong.
//! But the indexes and the columns bound what one walk can yield, and so how much can be unseen.
//!
//! # Terms
//!
//! [`plan`](crate::join::plan) defines *stratum*, *bucket*, *residual*, *join count* and *folded*.
//!
//! | term | meaning |
//! | --- | --- |
//! | path | One row of each table. A walk follows several if it [sums](super::sum) a step. |
//! | weight | Of a path: 1 over its probability. Of a walk: the total over its paths. |
//! | yield | Of a walk: the total of weight × value over its paths. It is 0 if the walk fails. |
//! | hit | Here, a walk that reaches the group and finds a value that is not NULL. |
//! | m, s | The estimate, and the standard deviation of one walk. For SUM, m is the mean yield. |
//! | n | The number of walks, failed ones included. |
//! | low, high | The least and the greatest value of the argument ([`Bounds`]). Those of COUNT are 1. |
//! | W | The most that a walk can weigh ([`Guard::max_weight`]). |
//! | D | The deviation: the farthest from m that one walk's contribution can lie. |
//!
//! # The derivation
//!
//! The units that are drawn are walks. Those of one stratum are independent, and have one
//! distribution. The paths of one walk are not independent: they share a key, and are neighbours in
//! the file, so they may all be alike. They shrink s if the data lets them, and are never counted.
//!
//! 1. A yield lies within D of m. [`Case`] says which formula gives D.
//! 2. Yields that have the probability p, and lie D from m, move the mean by p D. All n walks miss
//!    them with the probability (1 − p)ⁿ < exp(−n p). To allow α/2 for that on each side, the
//!    interval must reach ln(2/α) D / n, even if s is 0.
//! 3. Such yields may also be met, but too seldom, and s is then too small as well. So s is taken as
//!    if z² more walks had ended at the far end, much as Agresti and Coull do for a proportion. The
//!    square of the half-width is then z² (s² + z² D² / n) / n = (z s / √n)² + (z² D / n)².
//! 4. The *unseen margin* is the greater of the two terms, max(ln(2/α), z²) D / n. The half-width is
//!    √((t s / √n)² + margin²), with Student's t for the number of hits.
//!
//! The margin falls as 1/n, and the standard error only as 1/√n. So on tame data it soon counts for
//! little, and on wild data it keeps the query from stopping early.
//!
//! Step 3 rests on the normal approximation, which is worst for yields of just two values. A test
//! below sums the binomial distribution for those. For AVG, D is right to first order.
//!
//! # An example
//!
//! `SELECT SUM(amount) FROM customers JOIN orders USING (id)`, on three customers and six orders:
//!
//! ```text
//! id              1         2         3
//! amounts      10, 20    20, 30    10, 210        true total: 300
//! yield          90       150       660
//! ```
//!
//! A walk draws a customer, with probability 1/3, and sums both orders. So each path weighs 3, and
//! every walk weighs W = 6, the size of the join.
//!
//! Say that n = 4 walks draw the customers 1, 2, 1, 2. Then m = 120, with a standard error of 17.3.
//! The usual 95% interval is 120 ± 34, which is far from the truth.
//!
//! The amounts lie from 10 to 210. No walk can fail, so a yield lies from 6 × 10 = 60 to
//! 6 × 210 = 1,260, and D = 1,260 − 120 = 1,140. With z² = 3.841, the margin is 1,095. Four hits give
//! t = 2.75, and √(47.6² + 1,094.8²) = 1,096. The interval 120 ± 1,096 holds the truth. (A real run
//! shows none before 50 hits.)
//!
//! The same four walks in each of the cases:
//!
//! | query | case | m | D | margin |
//! | --- | --- | --- | --- | --- |
//! | `SUM(amount)` | `FullWeight` | 120 | 1,140 | 1,095 |
//! | `COUNT(*)` | `Constant` | 6 | | 0 |
//! | `AVG(amount)` | `Ratio` | 20 | (210 − 20) × 6/6 | 182 |
//! | `SUM(amount)`, filtered | `PartialWeight` | 120 | 1,140 | 1,095 |
//!
//! The filter is `amount > customers.id`. Every row passes it, but it reads two tables, so the
//! indexes cannot know that. A yield may then be as low as 0, which leaves this D as it is. With
//! amounts from 19 to 21 it would raise D from 6 to 120.

use super::bounds::Bounds;
use super::confidence::Confidence;
use super::moments::Moments;
use crate::join::Function;
use crate::join::plan::Plan;
use crate::sql::Aggregate;

/// What is known of a query's walks before any is made.
#[derive(Debug, Clone)]
pub struct Guard {
    /// One for each of the plan's aggregates.
    aggregates: Vec<AggregateGuard>,
    /// [`Plan::max_branches`], kept because every interval needs it.
    max_branches: f64,
}

#[derive(Debug, Clone)]
struct AggregateGuard {
    values: Bounds,
    case: Case,
}

/// Which formula bounds a walk's contribution to an aggregate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Case {
    /// AVG: [`ratio_deviation`].
    Ratio,
    /// SUM or COUNT, where the values that a walk finds may weigh anything from 0 to W:
    /// [`partial_weight_deviation`].
    PartialWeight,
    /// SUM or COUNT, where they always weigh exactly W: [`full_weight_deviation`].
    FullWeight,
    /// As `FullWeight`, and all values are the same: [`constant_total`].
    Constant,
}

/// What the walks have shown of one aggregate in one group.
pub struct Evidence<'a> {
    /// Where the group's walks start.
    pub stratum: usize,
    /// n. At least 1.
    pub walks: u64,
    /// m.
    pub estimate: f64,
    pub moments: &'a Moments,
}

/// An estimate, and how far the truth may be from it for reasons that no walk has shown.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Widened {
    /// m, or the exact answer in [`Case::Constant`].
    pub value: f64,
    /// 0 only if no walk can move the estimate from `value`.
    pub unseen_margin: f64,
}

impl Guard {
    /// Reads the columns of the aggregates' arguments.
    pub fn new(plan: &Plan) -> Self {
        let is_one_table = plan.steps.len() == 1;
        // Join counts give every walk the weight W. It then keeps all of that, unless a condition
        // that the counts leave out fails it, or it ends in another group of its stratum.
        let walks_have_full_weight = (plan.has_join_counts || is_one_table)
            && !plan.paths_may_fail()
            && plan.groups.are_strata();
        let guard = |aggregate: &Aggregate| {
            let values = Bounds::of_argument(plan, aggregate);
            let case = Case::of(aggregate.function, values, walks_have_full_weight);
            AggregateGuard { values, case }
        };
        Self {
            aggregates: plan.aggregates.iter().map(guard).collect(),
            max_branches: plan.max_branches(),
        }
    }

    /// The unseen margin of the aggregate at this position.
    pub fn widen(
        &self,
        plan: &Plan,
        aggregate: usize,
        seen: &Evidence,
        confidence: Confidence,
    ) -> Widened {
        debug_assert!(seen.walks >= 1);
        let AggregateGuard { values, case } = self.aggregates[aggregate];
        let max_weight = self.max_weight(plan, seen.stratum);
        let deviation = match case {
            Case::Ratio => ratio_deviation(values, max_weight, seen),
            Case::PartialWeight => partial_weight_deviation(values, max_weight, seen.estimate),
            Case::FullWeight => full_weight_deviation(values, max_weight, seen.estimate),
            Case::Constant => return constant_total(values, max_weight),
        };
        Widened {
            value: seen.estimate,
            unseen_margin: unseen_margin(deviation, seen.walks, confidence),
        }
    }

    /// W, for the walks that start in `stratum`.
    ///
    /// With join counts, a walk that does not fail weighs the stratum's number of join rows. If it
    /// closes a cycle, it weighs at most the bound that stands for those.
    /// Without, a path weighs the product of the numbers of rows that it chose from. So W is the
    /// number of start rows times the size of the largest bucket of each step that is visited.
    /// Folded steps add no factor: a guarded plan has join counts if one of them multiplies.
    fn max_weight(&self, plan: &Plan, stratum: usize) -> f64 {
        let starts = plan.start_span(stratum);
        if plan.has_join_counts {
            plan.steps[0].index.join_rows(starts)
        } else {
            f64::from(starts.len) * self.max_branches
        }
    }
}

impl Case {
    fn of(function: Function, values: Bounds, walks_have_full_weight: bool) -> Self {
        if function == Function::Avg {
            Self::Ratio
        } else if values.nullable || !walks_have_full_weight {
            Self::PartialWeight
        } else if values.low == values.high {
            Self::Constant
        } else {
            Self::FullWeight
        }
    }
}

/// D = max(high − m, m − low) × W / c, where c is the estimated number of values.
///
/// AVG is the mean yield over the mean weight, which is c. To first order, a walk of weight w whose
/// values average v contributes m + (v − m) × w / c. That is farthest from m if v is at one of its
/// bounds, and w is W.
fn ratio_deviation(values: Bounds, max_weight: f64, seen: &Evidence) -> f64 {
    let count = seen.moments.count(seen.walks);
    distance_to_farther_end(seen.estimate, values.low, values.high) * max_weight / count
}

/// D = max(W × max(high, 0) − m, m − W × min(low, 0)).
///
/// A walk may weigh less than W, fail, end in another group, or find NULL. So the range of its
/// yield is stretched to take in 0.
fn partial_weight_deviation(values: Bounds, max_weight: f64, estimate: f64) -> f64 {
    let least_yield = max_weight * values.low.min(0.0);
    let greatest_yield = max_weight * values.high.max(0.0);
    distance_to_farther_end(estimate, least_yield, greatest_yield)
}

/// D = max(W × high − m, m − W × low).
///
/// Every walk yields W times an average of values.
fn full_weight_deviation(values: Bounds, weight: f64, estimate: f64) -> f64 {
    distance_to_farther_end(estimate, weight * values.low, weight * values.high)
}

/// The answer is W × low, with no margin.
///
/// Every walk yields just that. The product replaces m, which differs from it by rounding.
fn constant_total(values: Bounds, weight: f64) -> Widened {
    debug_assert_eq!(values.low, values.high);
    Widened {
        value: weight * values.low,
        unseen_margin: 0.0,
    }
}

fn distance_to_farther_end(estimate: f64, low: f64, high: f64) -> f64 {
    (high - estimate).max(estimate - low)
}

/// max(ln(2/α), z²) × D / n.
pub fn unseen_margin(deviation: f64, walks: u64, confidence: Confidence) -> f64 {
    confidence.unseen_walks * deviation / walks as f64
}

impl Widened {
    /// Step 4: √((t × standard error)² + margin²).
    ///
    /// t is Student's quantile for the number of `hits`, to first order in 1/hits, from the normal
    /// quantile `z`.
    pub fn half_width(&self, standard_error: f64, z: f64, hits: u64) -> f64 {
        debug_assert!(hits >= 2);
        if self.unseen_margin == 0.0 {
            // No walk can move the estimate, so any spread among them is rounding.
            return 0.0;
        }
        let t = z * (1.0 + (z * z + 1.0) / (4.0 * (hits - 1) as f64));
        (t * standard_error).hypot(self.unseen_margin)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use statrs::distribution::{Binomial, Discrete};

    use super::*;
    use crate::join::run::total::Total;
    use crate::join::run::walk::walk;
    use crate::join::{Method, Prepared, Target};
    use crate::sql::Query;
    use crate::table::{Column, Table};
    use crate::testing::rng;

    /// The tables of the module's example. Walks follow FROM, and so start at a customer.
    fn example(filter: &str) -> Prepared {
        let column =
            |name: &str, values: &[i64]| (name.to_owned(), Column::Integer(values.to_vec().into()));
        let customers = Table::new("customers", vec![column("id", &[1, 2, 3])]);
        let ids = column("id", &[1, 1, 2, 2, 3, 3]);
        let amounts = column("amount", &[10, 20, 20, 30, 10, 210]);
        let orders = Table::new("orders", vec![ids, amounts]);
        let sql = format!(
            "SELECT SUM(amount), COUNT(*), AVG(amount) \
             FROM customers JOIN orders USING (id) {filter}"
        );
        let query = Query::bind(&sql, &[("customers", &customers), ("orders", &orders)]).unwrap();
        let method = Method::named("no-order").unwrap();
        Prepared::new(&query, method, Target::default()).unwrap()
    }

    /// The walks to the customers 1, 2, 1, 2.
    fn four_walks() -> Moments {
        let mut moments = Moments::default();
        for sum in [90.0, 150.0, 90.0, 150.0] {
            moments.add(Total { sum, count: 6.0 });
        }
        moments
    }

    fn widen(prepared: &Prepared, aggregate: usize) -> Widened {
        let moments = four_walks();
        let function = prepared.plan.aggregates[aggregate].function;
        let seen = Evidence {
            stratum: 0,
            walks: 4,
            estimate: moments.mean(function, 4).value,
            moments: &moments,
        };
        let guard = prepared.guard.as_ref().unwrap();
        guard.widen(
            &prepared.plan,
            aggregate,
            &seen,
            Confidence::of(Target::default()),
        )
    }

    #[test]
    fn the_examples_walks_weigh_six_and_sum_two_paths() {
        let prepared = example("");
        let hits = walk(
            &prepared.plan,
            &[0; 100],
            prepared.summed_step,
            &mut rng(1),
            None,
        );
        assert_eq!(hits.rows_read, 300);
        assert!(hits.totals[0].iter().all(|total| total.count == 6.0));
        let yields = hits.totals[0].iter().map(|total| total.sum);
        let yields = yields.sorted_by(f64::total_cmp).dedup().collect_vec();
        assert_eq!(yields, [90.0, 150.0, 660.0]);
    }

    #[test]
    fn the_examples_interval_holds_the_truth_only_with_the_margin() {
        let z = Target::default().z();
        let standard_error = four_walks().mean(Function::Sum, 4).standard_error;
        assert_eq!((z * standard_error).round(), 34.0);
        let widened = widen(&example(""), 0);
        assert_eq!(widened.half_width(standard_error, z, 4).round(), 1096.0);
    }

    #[test]
    fn each_case_gives_the_examples_margin() {
        let filter = "WHERE amount > customers.id";
        for (filter, aggregate, case, value, margin) in [
            ("", 0, Case::FullWeight, 120.0, 1095.0),
            ("", 1, Case::Constant, 6.0, 0.0),
            ("", 2, Case::Ratio, 20.0, 182.0),
            (filter, 0, Case::PartialWeight, 120.0, 1095.0),
        ] {
            let prepared = example(filter);
            let guard = prepared.guard.as_ref().unwrap();
            assert_eq!(guard.aggregates[aggregate].case, case);
            let widened = widen(&prepared, aggregate);
            assert_eq!(widened.value, value, "{case:?}");
            assert_eq!(widened.unseen_margin.round(), margin, "{case:?}");
        }
    }

    /// Of n walks that each yield 1 with the probability p, and else 0.
    fn exact_coverage(walks: u64, p: f64, confidence: Confidence) -> f64 {
        let n = walks as f64;
        let holds = |&ones: &u64| {
            let value = ones as f64 / n;
            let deviation = distance_to_farther_end(value, 0.0, 1.0);
            let widened = Widened {
                value,
                unseen_margin: unseen_margin(deviation, walks, confidence),
            };
            let standard_error = (value * (1.0 - value) / (n - 1.0)).sqrt();
            (value - p).abs() <= widened.half_width(standard_error, confidence.z, walks)
        };
        let law = Binomial::new(p, walks).unwrap();
        (0..=walks).filter(holds).map(|ones| law.pmf(ones)).sum()
    }

    #[test]
    fn yields_of_two_values_are_covered_however_rare_one_is() {
        // The counts are whole, so coverage zigzags with p, and may dip a little below the level.
        for (level, least) in [(0.8, 0.77), (0.9, 0.885), (0.95, 0.945), (0.99, 0.988)] {
            let confidence = Confidence::of(Target::default().with_confidence(level));
            for walks in [50, 77, 200, 1000] {
                for step in 0..600 {
                    let p = 0.5 * 0.985f64.powi(step);
                    let coverage = exact_coverage(walks, p, confidence);
                    assert!(coverage >= least, "{level}, {walks}, {p}: {coverage}");
                }
            }
        }
    }

    #[test]
    fn a_walk_that_may_fail_may_yield_zero() {
        let values = Bounds {
            low: 19.0,
            high: 21.0,
            nullable: false,
        };
        assert_eq!(full_weight_deviation(values, 6.0, 120.0), 6.0);
        assert_eq!(partial_weight_deviation(values, 6.0, 120.0), 120.0);
    }
}
