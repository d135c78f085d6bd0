//! The least and the greatest value that an aggregate's argument can take.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use skywander_store::Recipe;

use crate::join::Function;
use crate::join::batch::{Packed, Paths, SCAN_BATCH, argument_values, pieces};
use crate::join::plan::{Plan, Step};
use crate::sql::{Aggregate, Application, Builtin, Operator, Scalar};
use crate::table::{Column, Value};

/// Every value is from `low` to `high`, or is NULL. The bounds need not be reached. If there are no
/// values, `low` may be above `high`.
#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
    /// Whether a value may be NULL.
    pub nullable: bool,
}

impl Bounds {
    const EMPTY: Self = Self {
        low: f64::INFINITY,
        high: f64::NEG_INFINITY,
        nullable: false,
    };
    const UNBOUNDED: Self = Self::nullable(f64::NEG_INFINITY, f64::INFINITY);

    /// Reads the columns that a store has no bounds for, and combines their bounds by interval arithmetic.
    /// The values of a COUNT are 1.
    pub fn of_argument(plan: &Plan, aggregate: &Aggregate) -> Self {
        let argument = &aggregate.argument;
        let is_count = aggregate.function == Function::Count;
        let of_part = |part: &Scalar| {
            let counts_part = is_count && !matches!(argument, Scalar::Arithmetic(..));
            let of_part = Aggregate {
                function: if counts_part {
                    Function::Count
                } else {
                    Function::Sum
                },
                argument: part.clone(),
            };
            Self::of_argument(plan, &of_part)
        };
        let from_parts = || match argument {
            Scalar::Column { column, .. } => Self::of_stored_column(column, plan),
            Scalar::Arithmetic(left, operator, right) => {
                of_part(left).apply(*operator, of_part(right))
            }
            Scalar::Case(choice) => choice.results().map(of_part).fold(Self::EMPTY, Self::union),
            Scalar::Call(call) => Self::of_call(call, of_part),
            Scalar::Truth(_) => Self::nullable(0.0, 1.0),
            _ => Self::UNBOUNDED,
        };
        let is_better_scanned = match argument {
            _ if argument.tables().len() > 1 => false,
            // Interval arithmetic is poor at division: it has no bound if the divisor may be near 0.
            Scalar::Arithmetic(_, operator, _) => divides(*operator),
            Scalar::Case(_) => false,
            _ => true,
        };
        // A stored plan makes a pass over a table only where it would have no bound without.
        let may_do_without = plan.is_stored && !argument.is_constant();
        let bounds = (!is_better_scanned || may_do_without).then(from_parts);
        let will_do =
            |it: &Self| !is_better_scanned || is_count || it.high - it.low < f64::INFINITY;
        let Some(bounds) = bounds.filter(will_do) else {
            return Self::by_scan(plan, aggregate);
        };
        if is_count {
            return Self {
                low: 1.0,
                high: 1.0,
                ..bounds
            };
        }
        bounds
    }

    const fn nullable(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            nullable: true,
        }
    }

    fn of_call(call: &Application, of_part: impl Fn(&Scalar) -> Self) -> Self {
        let arguments = &call.arguments;
        let function = match call.builtin {
            Builtin::Coalesce | Builtin::Extreme(_) => {
                return arguments.iter().map(of_part).fold(Self::EMPTY, Self::union);
            }
            Builtin::Number(function)
                if function.is_monotone(arguments.len() - 1)
                    && arguments[1..].iter().all(Scalar::is_constant) =>
            {
                function
            }
            _ => return Self::UNBOUNDED,
        };
        // Where it has no value, it may have no bound.
        let Self { low, high, .. } = of_part(&arguments[0]);
        let at = |x: f64| {
            let rest = arguments[1..].iter().map(|it| it.value(&[]));
            let result = function.apply([Value::from_number(x)].into_iter().chain(rest));
            let finite = result.map(Value::number).filter(|y| y.is_finite());
            finite.map_or(Self::UNBOUNDED, |y| Self::nullable(y, y))
        };
        at(low).union(at(high)).union(at(low.max(0.0).min(high)))
    }

    /// Interval arithmetic. Division by 0 gives NULL.
    fn apply(self, operator: Operator, right: Self) -> Self {
        let may_divide_by_zero = divides(operator) && right.low <= 0.0 && right.high >= 0.0;
        let nullable = self.nullable || right.nullable || may_divide_by_zero;
        let between = |low, high| Self {
            low,
            high,
            nullable,
        };
        let by_corners = |apply: fn(f64, f64) -> f64| {
            let corners = [
                apply(self.low, right.low),
                apply(self.low, right.high),
                apply(self.high, right.low),
                apply(self.high, right.high),
            ];
            let low = corners.into_iter().fold(f64::INFINITY, f64::min);
            let high = corners.into_iter().fold(f64::NEG_INFINITY, f64::max);
            between(low, high)
        };
        match operator {
            Operator::Add => by_corners(|a, b| a + b),
            Operator::Subtract => by_corners(|a, b| a - b),
            Operator::Multiply => by_corners(|a, b| a * b),
            Operator::Divide if may_divide_by_zero => between(f64::NEG_INFINITY, f64::INFINITY),
            Operator::Divide => by_corners(|a, b| a / b),
            // A remainder lies between 0 and the dividend.
            Operator::Remainder => between(self.low.min(0.0), self.high.max(0.0)),
        }
    }

    /// Evaluates an argument that reads at most one table, on the rows in that table's index.
    fn by_scan(plan: &Plan, aggregate: &Aggregate) -> Self {
        let tables = aggregate.argument.tables();
        debug_assert!(tables.len() <= 1);
        let step = plan.steps.iter().find(|step| tables.contains(&step.table));
        if let Scalar::Column { column, .. } = &aggregate.argument
            && aggregate.function != Function::Count
            && step.is_some_and(|step| !step.index.is_partial)
        {
            // A whole column can be read where it lies.
            if let Some(bytes) = Packed::find(&plan.packed, column) {
                return Self::of_bytes(bytes);
            }
            if let Column::Number(values) = &**column {
                let parts = values.par_chunks(1 << 16).map(Self::of_values);
                return parts.reduce(|| Self::EMPTY, Self::union);
            }
        }
        // A constant is evaluated once.
        let slots = step.map_or(1, |step| step.index.slots);
        pieces(slots, SCAN_BATCH)
            .into_par_iter()
            .with_min_len(32)
            .map(|slots| Self::of_slots(plan, aggregate, step, slots))
            .reduce(|| Self::EMPTY, Self::union)
    }

    fn of_slots(
        plan: &Plan,
        aggregate: &Aggregate,
        step: Option<&Step>,
        slots: Range<u32>,
    ) -> Self {
        let rows = match step {
            Some(step) if step.index.is_partial => step.index.rows_in(slots.collect()),
            // The index has every row, and they are quicker to read in the table's order.
            _ => slots.collect(),
        };
        let table = step.map_or(0, |step| step.table);
        let paths = Paths::of_rows(plan.steps.len(), table, rows);
        Self::of_values(&argument_values(aggregate, &paths, &plan.packed))
    }

    fn of_stored_column(column: &Arc<Column>, plan: &Plan) -> Self {
        let recipe = plan.recipes.of(column).map(|it| it.then("bounds"));
        // JSON has no infinity, so the numbers are kept as their bits.
        let (ends, nullable) = Recipe::fact(recipe, || {
            let bounds = Self::of_whole_column(column);
            ([bounds.low, bounds.high].map(f64::to_bits), bounds.nullable)
        });
        let [low, high] = ends.map(f64::from_bits);
        Self {
            low,
            high,
            nullable,
        }
    }

    /// Text counts as 1.
    fn of_whole_column(column: &Arc<Column>) -> Self {
        let aggregate = Aggregate {
            function: match **column {
                Column::Text(_) => Function::Count,
                _ => Function::Sum,
            },
            argument: Scalar::Column {
                table: 0,
                column: column.clone(),
            },
        };
        let of_rows = |rows: Range<u32>| {
            let paths = Paths::of_rows(1, 0, rows.collect());
            Self::of_values(&argument_values(&aggregate, &paths, &[]))
        };
        let batches = pieces(column.len(), SCAN_BATCH).into_par_iter();
        batches.map(of_rows).reduce(|| Self::EMPTY, Self::union)
    }

    fn of_bytes(bytes: &[u8]) -> Self {
        let widen = |(low, high): (u8, u8), &byte: &u8| (byte.min(low), byte.max(high));
        let (low, high) = bytes.iter().fold((u8::MAX, 0), widen);
        Self {
            low: low.into(),
            high: high.into(),
            nullable: false,
        }
    }

    /// NULL is NaN, which loses every comparison but shows in a sum.
    fn of_values(values: &[f64]) -> Self {
        /// Several running bounds, so that no comparison waits for the one before.
        const LANES: usize = 8;
        let mut low = [f64::INFINITY; LANES];
        let mut high = [f64::NEG_INFINITY; LANES];
        let mut sum = [0.0; LANES];
        let mut widen = |values: &[f64]| {
            for (lane, &value) in values.iter().enumerate() {
                low[lane] = if value < low[lane] { value } else { low[lane] };
                high[lane] = if value > high[lane] {
                    value
                } else {
                    high[lane]
                };
                sum[lane] += value;
            }
        };
        let (whole, rest) = values.as_chunks::<LANES>();
        whole.iter().for_each(|values| widen(values));
        widen(rest);
        let lanes = (0..LANES).map(|lane| Self {
            low: low[lane],
            high: high[lane],
            nullable: f64::is_nan(sum[lane]),
        });
        lanes.fold(Self::EMPTY, Self::union)
    }

    fn union(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            nullable: self.nullable || other.nullable,
        }
    }
}

fn divides(operator: Operator) -> bool {
    matches!(operator, Operator::Divide | Operator::Remainder)
}
