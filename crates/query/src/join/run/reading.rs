//! What is known of any expression on one group, from what is known of its aggregates.

use super::Run;
use super::confidence::Confidence;
use super::prepare::Prepared;
use super::stratum::Stratum;
use super::tally::{Assessment, GroupTally};
use crate::join::Interval;
use crate::sql::{Function, Inputs, Query, Scalar};
use crate::table::Value;

/// One group at one moment, and at one confidence.
pub struct Reading<'a> {
    pub prepared: &'a Prepared,
    pub tally: &'a GroupTally,
    pub stratum: &'a Stratum,
    pub confidence: Confidence,
    /// One for each aggregate that can be estimated.
    pub assessments: Vec<Assessment>,
    /// Rows that have the group's key.
    rows: [u32; Query::MAX_TABLES],
    /// Of every aggregate: its estimate, or NULL while it has none.
    values: Vec<Value<'a>>,
}

/// The value of an expression on a group, as far as it is known.
#[derive(Debug, Clone, Copy)]
pub struct Quantity<'a> {
    /// `None` while there is no estimate.
    pub value: Option<Value<'a>>,
    /// Infinite while its interval has no ends.
    pub half_width: f64,
    /// Whether the value is the true one. An estimate may have no width too, if it is rounded to 0.
    pub is_known: bool,
    /// As in an [`Assessment`].
    pub unseen_share: f64,
}

impl<'a> Quantity<'a> {
    const UNKNOWN: Self = Self {
        value: None,
        half_width: f64::INFINITY,
        is_known: false,
        unseen_share: 0.0,
    };

    pub fn known(value: Value<'a>) -> Self {
        Self {
            value: Some(value),
            half_width: 0.0,
            is_known: true,
            unseen_share: 0.0,
        }
    }

    /// That of what is no number is empty.
    pub fn interval(&self) -> Interval {
        match self.value.map(Value::number) {
            Some(number) if !number.is_nan() => Interval::new(number, Some(self.half_width)),
            _ => Interval::default(),
        }
    }

    /// Never NaN.
    pub fn relative_error(&self) -> f64 {
        match self.interval().relative_error() {
            _ if self.is_known => 0.0,
            error if error.is_nan() => f64::INFINITY,
            error => error,
        }
    }
}

impl Run {
    pub(super) fn read<'a>(&'a self, tally: &'a GroupTally, confidence: Confidence) -> Reading<'a> {
        let prepared = &self.prepared;
        let plan = &prepared.plan;
        let stratum = &self.strata[tally.stratum];
        let assess = |aggregate| tally.assess(prepared, aggregate, stratum, confidence);
        let assessments: Vec<Assessment> = (0..plan.aggregates.len()).map(assess).collect();
        let estimates = assessments.iter().zip(&plan.aggregates);
        let estimates = estimates.map(|(it, of)| match it.interval.estimate {
            // A count that is too large for that would not be exact as a float either.
            Some(count) if stratum.exact && of.function == Function::Count && count < 9e15 => {
                Value::Integer(count as i64)
            }
            estimate => estimate.map_or(Value::Null, Value::from_number),
        });
        let exact = (0..plan.exact_aggregates.len()).map(|it| tally.exact_value(prepared, it));
        Reading {
            values: estimates.chain(exact).collect(),
            rows: plan.groups.rows_of(tally.group),
            assessments,
            prepared,
            tally,
            stratum,
            confidence,
        }
    }
}

impl<'a> Reading<'a> {
    pub fn inputs(&self) -> Inputs<'_, 'a> {
        Inputs {
            rows: &self.rows,
            aggregates: &self.values,
        }
    }

    /// Whether the aggregates at these positions all have their true values.
    pub fn knows(&self, aggregates: &[usize]) -> bool {
        let is_known = |&position: &usize| {
            let assessment = self.assessments.get(position);
            assessment.is_some_and(|it| it.half_width == Some(0.0))
        };
        self.stratum.exact || aggregates.iter().all(is_known)
    }

    pub fn quantity(&self, expression: &'a Scalar) -> Quantity<'a> {
        let value = expression.evaluate(&self.inputs());
        if self.stratum.exact {
            return Quantity::known(value);
        }
        if let &Scalar::Aggregate { position, .. } = expression {
            return match self.assessments.get(position) {
                Some(assessment) if value != Value::Null => Quantity {
                    value: Some(value),
                    half_width: assessment.half_width.unwrap_or(f64::INFINITY),
                    is_known: assessment.half_width == Some(0.0),
                    unseen_share: assessment.unseen_share,
                },
                _ => Quantity::UNKNOWN,
            };
        }
        let aggregates = expression.aggregates();
        if self.knows(&aggregates) {
            return Quantity::known(value);
        }
        if value == Value::Null || aggregates.iter().any(|&it| self.values[it] == Value::Null) {
            return Quantity::UNKNOWN;
        }
        let width = self.width(&self.deviation(expression));
        Quantity {
            value: Some(value),
            half_width: width.half,
            is_known: false,
            unseen_share: width.unseen_share,
        }
    }

    /// Those of the SELECT list.
    pub fn outputs(&self) -> impl Iterator<Item = Quantity<'a>> {
        let outputs = self.prepared.plan.shape.outputs.iter();
        outputs.map(|output| self.quantity(&output.value))
    }
}
