//! The least and the greatest value that an aggregate's argument can take.

use rayon::prelude::*;

use crate::join::Function;
use crate::join::batch::{Packed, Paths, SCAN_BATCH, argument_values, pieces};
use crate::join::plan::Plan;
use crate::sql::{Aggregate, Operator, Scalar};
use crate::table::Column;

#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
    pub nullable: bool,
}

/// Reads the columns, and combines their bounds by interval arithmetic.
pub fn bounds(plan: &Plan, aggregate: &Aggregate) -> Bounds {
    let Scalar::Arithmetic(left, operator, right) = &aggregate.argument else {
        return scanned(plan, aggregate);
    };
    let divides = matches!(operator, Operator::Divide | Operator::Remainder);
    if divides && aggregate.argument.tables().len() <= 1 {
        return scanned(plan, aggregate);
    }
    let of = |part: &Scalar| Aggregate {
        name: String::new(),
        function: Function::Sum,
        argument: part.clone(),
    };
    let (a, b) = (bounds(plan, &of(left)), bounds(plan, &of(right)));
    let by_zero = divides && b.low <= 0.0 && b.high >= 0.0;
    let corners = |apply: fn(f64, f64) -> f64| {
        let corners = [
            apply(a.low, b.low),
            apply(a.low, b.high),
            apply(a.high, b.low),
            apply(a.high, b.high),
        ];
        (
            corners.into_iter().fold(f64::INFINITY, f64::min),
            corners.into_iter().fold(f64::NEG_INFINITY, f64::max),
        )
    };
    let (low, high) = match operator {
        _ if aggregate.function == Function::Count => (1.0, 1.0),
        Operator::Add => corners(|a, b| a + b),
        Operator::Subtract => corners(|a, b| a - b),
        Operator::Multiply => corners(|a, b| a * b),
        Operator::Divide if by_zero => (f64::NEG_INFINITY, f64::INFINITY),
        Operator::Divide => corners(|a, b| a / b),
        Operator::Remainder => (a.low.min(0.0), a.high.max(0.0)),
    };
    Bounds {
        low,
        high,
        nullable: a.nullable || b.nullable || by_zero,
    }
}

/// Of an argument that reads at most one table. Rows that were filtered out do not count.
fn scanned(plan: &Plan, aggregate: &Aggregate) -> Bounds {
    let tables = aggregate.argument.tables();
    let step = plan.steps.iter().find(|step| tables.contains(&step.table));
    if let Scalar::Column { column, .. } = &aggregate.argument
        && aggregate.function != Function::Count
        && step.is_some_and(|step| !step.index.is_partial)
    {
        if let Some(bytes) = Packed::find(&plan.packed, column) {
            let (low, high) = bytes.iter().fold((u8::MAX, 0), |(low, high), &byte| {
                (byte.min(low), byte.max(high))
            });
            return Bounds {
                low: low.into(),
                high: high.into(),
                nullable: false,
            };
        }
        if let Column::Number(values) = &**column {
            return values
                .par_chunks(1 << 16)
                .map(Bounds::of)
                .reduce(|| Bounds::NONE, Bounds::with);
        }
    }
    let batch = |slots: std::ops::Range<u32>| {
        let rows = match step {
            Some(step) if step.index.is_partial => step.index.rows_in(slots.collect()),
            _ => slots.collect(),
        };
        let paths = Paths::of_rows(plan.steps.len(), step.map_or(0, |step| step.table), rows);
        Bounds::of(&argument_values(aggregate, &paths, &plan.packed))
    };
    let batches = pieces(step.map_or(1, |step| step.index.slots), SCAN_BATCH);
    batches
        .into_par_iter()
        .with_min_len(32)
        .map(batch)
        .reduce(|| Bounds::NONE, Bounds::with)
}

impl Bounds {
    const NONE: Self = Self {
        low: f64::INFINITY,
        high: f64::NEG_INFINITY,
        nullable: false,
    };

    /// Eight running bounds, so that no comparison waits for the one before.
    fn of(values: &[f64]) -> Self {
        let (mut low, mut high, mut sum) = ([f64::INFINITY; 8], [f64::NEG_INFINITY; 8], [0.0; 8]);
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
        let (whole, rest) = values.as_chunks::<8>();
        whole.iter().for_each(|values| widen(values));
        widen(rest);
        let lanes = (0..8).map(|lane| Self {
            low: low[lane],
            high: high[lane],
            nullable: f64::is_nan(sum[lane]),
        });
        lanes.fold(Self::NONE, Self::with)
    }

    fn with(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            nullable: self.nullable || other.nullable,
        }
    }
}
