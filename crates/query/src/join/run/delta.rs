//! The interval of an expression on estimated aggregates, by the delta method.
//!
//! To first order, the expression's error is Σ slope × error over its aggregates. They come from
//! the same walks, so their covariances count: `SUM(a) / SUM(b)` is often far surer than either sum.
//! The unseen margins are added by the sizes of the slopes, since they may all lean one way.
//!
//! What is not linear goes into a *slack*, which is added to the half-width: the product of two
//! errors, the curve of a quotient or a function, and the steps of `ROUND`.

use super::guard::{Widened, unseen_margin};
use super::reading::Reading;
use crate::sql::{Application, Builtin, Choice, Condition, NumberFunction, Operator, Scalar};
use crate::table::{Kind, Value};

/// How an expression's error follows from those of its aggregates.
#[derive(Clone, Default)]
pub struct Deviation {
    /// Each aggregate's position, and the derivative by it. A position is there at most once.
    slopes: Vec<(usize, f64)>,
    slack: f64,
}

pub struct Width {
    /// Infinite if there are no ends. Never NaN.
    pub half: f64,
    pub unseen_share: f64,
}

impl Deviation {
    const UNBOUNDED: Self = Self::of_slack(f64::INFINITY);

    const fn of_slack(slack: f64) -> Self {
        Self {
            slopes: Vec::new(),
            slack,
        }
    }

    fn times(mut self, factor: f64) -> Self {
        for (_, slope) in &mut self.slopes {
            *slope *= factor;
        }
        self.slack *= factor.abs();
        self
    }

    fn plus(mut self, other: Self) -> Self {
        for (position, slope) in other.slopes {
            match self.slopes.iter_mut().find(|(own, _)| *own == position) {
                Some((_, own)) => *own += slope,
                None => self.slopes.push((position, slope)),
            }
        }
        self.slack += other.slack;
        self
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.times(-1.0))
    }
}

/// Whether [`Reading::deviation`] can bound the expression, once its aggregates have intervals.
pub fn is_estimable(expression: &Scalar) -> bool {
    let is_fixed = |part: &Scalar| part.aggregates().is_empty();
    match expression {
        _ if is_fixed(expression) => true,
        Scalar::Aggregate { .. } => true,
        _ if expression.kind() != Some(Kind::Number) => false,
        Scalar::Arithmetic(left, operator, right) => {
            *operator != Operator::Remainder && is_estimable(left) && is_estimable(right)
        }
        Scalar::Call(call) => match (call.builtin, &call.arguments[..]) {
            (Builtin::Coalesce, all) => all.iter().all(is_estimable),
            (Builtin::Number(function), [first, rest @ ..]) => {
                function != NumberFunction::Sign
                    && function.is_monotone(rest.len())
                    && is_estimable(first)
                    && rest.iter().all(is_fixed)
            }
            _ => false,
        },
        // A choice among constants would look exact, and not be.
        Scalar::Case(choice) => {
            choice.branches.iter().all(|(it, _)| is_decidable(it))
                && choice.results().all(is_estimable)
                && !choice.results().all(is_fixed)
        }
        _ => false,
    }
}

/// The same, for a condition.
pub fn is_decidable(condition: &Condition) -> bool {
    match condition {
        Condition::Compare(left, _, right) => is_estimable(left) && is_estimable(right),
        Condition::IsNull(value) => is_estimable(value),
        Condition::Not(inner) => is_decidable(inner),
        Condition::All(parts) | Condition::Any(parts) => parts.iter().all(is_decidable),
        _ => condition.aggregates().is_empty(),
    }
}

impl<'a> Reading<'a> {
    pub fn deviation(&self, expression: &'a Scalar) -> Deviation {
        match expression {
            _ if self.knows(&expression.aggregates()) => Deviation::default(),
            &Scalar::Aggregate { position, .. } => Deviation {
                slopes: vec![(position, 1.0)],
                slack: 0.0,
            },
            Scalar::Arithmetic(left, operator, right) => self.of_arithmetic(left, *operator, right),
            Scalar::Case(choice) => self.of_choice(choice),
            Scalar::Call(call) => self.of_call(call),
            _ => Deviation::UNBOUNDED,
        }
    }

    fn number(&self, expression: &'a Scalar) -> f64 {
        expression.evaluate(&self.inputs()).number()
    }

    fn of_arithmetic(&self, left: &'a Scalar, operator: Operator, right: &'a Scalar) -> Deviation {
        let (a, b) = (self.number(left), self.number(right));
        let (of_a, of_b) = (self.deviation(left), self.deviation(right));
        match operator {
            Operator::Add => of_a.plus(of_b),
            Operator::Subtract => of_a.minus(of_b),
            Operator::Multiply => {
                let second_order = self.width(&of_a).half * self.width(&of_b).half;
                let first_order = of_a.times(b).plus(of_b.times(a));
                first_order.plus(Deviation::of_slack(second_order))
            }
            Operator::Divide => self.of_quotient(a, of_a, b, of_b),
            Operator::Remainder => Deviation::UNBOUNDED,
        }
    }

    /// The true error is that of the first order, times `b` over the true divisor. The slack is
    /// for the least divisor of its interval.
    fn of_quotient(&self, a: f64, of_a: Deviation, b: f64, of_b: Deviation) -> Deviation {
        let divisor_half = self.width(&of_b).half;
        let least_divisor = b.abs() - divisor_half;
        if least_divisor > 0.0 {
            let first_order = of_a.times(1.0 / b).minus(of_b.times(a / b / b));
            let curve = self.width(&first_order).half * divisor_half / least_divisor;
            first_order.plus(Deviation::of_slack(curve))
        } else {
            Deviation::UNBOUNDED
        }
    }

    fn of_choice(&self, choice: &'a Choice) -> Deviation {
        let tested = choice
            .branches
            .iter()
            .take(choice.taken(&self.inputs()) + 1);
        let mut conditions = tested.map(|(condition, _)| condition);
        let result = choice.result(&self.inputs());
        // A constant result is sure only if the way to it is.
        let is_sure = |condition: &'a Condition| {
            self.knows(&condition.aggregates())
                || !self.knows(&result.aggregates()) && self.verdict(condition, 0.0).is_sure
        };
        if conditions.all(is_sure) {
            self.deviation(result)
        } else {
            Deviation::UNBOUNDED
        }
    }

    fn of_call(&self, call: &'a Application) -> Deviation {
        match call.builtin {
            Builtin::Number(function) => self.of_function(function, &call.arguments),
            Builtin::Coalesce => {
                let is_null = |it: &'a Scalar| it.evaluate(&self.inputs()) == Value::Null;
                let is_surely_null = |it: &'a Scalar| is_null(it) && self.knows(&it.aggregates());
                match call.arguments.iter().find(|it| !is_surely_null(it)) {
                    Some(first) if !is_null(first) => self.deviation(first),
                    _ => Deviation::UNBOUNDED,
                }
            }
            _ => Deviation::UNBOUNDED,
        }
    }

    /// Each function is monotone in its first argument, on either side of 0. So it is enough to
    /// look at the ends of that argument's interval.
    fn of_function(&self, function: NumberFunction, arguments: &'a [Scalar]) -> Deviation {
        let (x, of_x) = (self.number(&arguments[0]), self.deviation(&arguments[0]));
        let half = self.width(&of_x).half;
        let turns_at_zero = matches!(function, NumberFunction::Abs | NumberFunction::Power);
        if !half.is_finite() || turns_at_zero && half >= x.abs() {
            return Deviation::UNBOUNDED;
        }
        let of = |x: f64| {
            let rest = arguments[1..].iter().map(|it| it.evaluate(&self.inputs()));
            let result = function.apply([Value::Number(x)].into_iter().chain(rest));
            result.map_or(f64::NAN, Value::number)
        };
        let [below, at, above] = [x - half, x, x + half].map(of);
        if (below + at + above).is_nan() {
            Deviation::UNBOUNDED
        } else if function.has_steps() && of(x - 2.0 * half) == 0.0 && of(x + 2.0 * half) == 0.0 {
            // No width is a small share of 0. Twice the interval allows for a run that stops as soon
            // as this holds.
            Deviation::default()
        } else if function.has_steps() {
            // Ends that round alike do not make the value exact, so it keeps the width that it had.
            Deviation::of_slack((above - at).max(at - below).max(half))
        } else if half == 0.0 {
            Deviation::default()
        } else {
            let curve = (above + below - 2.0 * at).abs() / 2.0;
            let slope = (above - below) / (2.0 * half);
            of_x.times(slope).plus(Deviation::of_slack(curve))
        }
    }

    pub fn width(&self, deviation: &Deviation) -> Width {
        let linear = match deviation.slopes[..] {
            [] => Some((0.0, 0.0)),
            [(position, slope)] => {
                let alone = &self.assessments[position];
                (alone.half_width).map(|half| (half * slope.abs(), alone.unseen_share))
            }
            _ => self.width_of_several(&deviation.slopes),
        };
        match linear.map(|(half, unseen_share)| (half + deviation.slack, unseen_share)) {
            Some((half, unseen_share)) if !half.is_nan() => Width { half, unseen_share },
            _ => Width {
                half: f64::INFINITY,
                unseen_share: 0.0,
            },
        }
    }

    /// The half-width and its unseen share, if each aggregate has an interval.
    fn width_of_several(&self, slopes: &[(usize, f64)]) -> Option<(f64, f64)> {
        let mut hits = u64::MAX;
        let mut margin = 0.0;
        let mut largest_term = 0.0f64;
        let mut variance = 0.0;
        for &(position, slope) in slopes {
            let own = &self.assessments[position];
            own.half_width?;
            hits = hits.min(self.tally.moments[position].hits);
            margin += slope.abs() * own.unseen_margin;
            largest_term = largest_term.max((slope * own.interval.estimate?).abs());
            for &(other, other_slope) in slopes {
                let pair = [position, other];
                let plan = &self.prepared.plan;
                variance += slope * other_slope * self.tally.covariance(plan, pair, self.stratum);
            }
        }
        if self.prepared.guard.is_none() {
            // Walks that agree so far, as those of a share near 1 do, may yet be followed by one
            // that yields nothing to an aggregate.
            margin = unseen_margin(largest_term, hits, self.confidence);
        }
        let widened = Widened {
            value: 0.0,
            unseen_margin: margin,
        };
        // Rounding can take the variance below 0.
        let half = widened.half_width(variance.max(0.0).sqrt(), self.confidence.z, hits);
        Some((half, (margin / half).powi(2).min(1.0)))
    }
}
