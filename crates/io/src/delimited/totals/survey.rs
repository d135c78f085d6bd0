//! A pass that adds up the rows of data, and holds each labelled row against the sums.

use skywander_query::table::cell::{Amount, Clock, Decimal};

use super::labels::{is_loose_label, is_total_label, is_unlabelled, label_of, names_a_mean};
use crate::delimited::file::Delimited;
use crate::delimited::rows::Rows;
use crate::delimited::scan::{Summary, scan};
use crate::error::Fault;

/// The sums of this many fields are followed.
const MAX_SUMMED_FIELDS: usize = 64;
/// How far a sum and a mean may be off through rounding, as a share of the true one.
const SUM_TOLERANCE: f64 = 1e-3;
const MEAN_TOLERANCE: f64 = 5e-3;

// A match counts only with so many numbers in the sum. The weaker the other signs, the more.
const MIN_TERMS_OF_SUBTOTAL: usize = 1;
const MIN_TERMS_OF_GRAND_TOTAL: usize = 2;
pub const MIN_TERMS_WITHOUT_LABEL: usize = 3;

pub struct Survey {
    /// In order.
    pub labelled: Vec<LabelledRow>,
    /// Whether the last row has no label, and most of its numbers are sums of the rows above.
    pub ends_in_unlabelled_total: bool,
    /// Of the rows of data so far.
    all: Sums,
    /// Of those since the last total.
    section: Sums,
}

/// A row that adds up under a loose label, or that has a plain one.
pub struct LabelledRow {
    pub row: usize,
    pub label: String,
    /// Whether it sums up the rows above it, or those since the last total.
    pub adds_up: bool,
    numbers: Vec<Option<f64>>,
}

impl Survey {
    /// `summary` is of an earlier pass.
    pub fn of(file: &Delimited, summary: &Summary) -> Result<Self, Fault> {
        let width = file.layout.width().min(MAX_SUMMED_FIELDS);
        let decimal = file.layout.decimal.expected().unwrap_or(Decimal::Comma);
        let mut survey = Self {
            labelled: Vec::new(),
            ends_in_unlabelled_total: false,
            all: Sums::new(width),
            section: Sums::new(width),
        };
        let parse = |rows: &Rows| -> Vec<Option<f64>> {
            let cells = (0..rows.count()).flat_map(|row| rows.row(row).take(width));
            cells.map(|cell| finite_number(&cell, decimal)).collect()
        };
        let mut row = 0;
        let gather = |rows: &Rows, numbers: Vec<Option<f64>>| {
            for (row_in_block, numbers) in numbers.chunks(width).enumerate() {
                if row + 1 == summary.rows && is_unlabelled(&summary.last_row) {
                    survey.ends_in_unlabelled_total = survey.are_mostly_sums(numbers);
                }
                let label = label_of(rows.row(row_in_block)).unwrap_or_default();
                survey.add(row, &label, numbers);
                row += 1;
            }
        };
        scan(file, &[], parse, gather)?;
        Ok(survey)
    }

    /// Whether the row sums up all the data, from above it or below it.
    pub fn is_grand_total(&self, labelled: &LabelledRow) -> bool {
        (labelled.adds_up || labelled.row == 0)
            && self
                .all
                .fit(&labelled.label, &labelled.numbers, MIN_TERMS_OF_GRAND_TOTAL)
    }

    fn add(&mut self, row: usize, label: &str, numbers: &[Option<f64>]) {
        if is_loose_label(label) {
            let adds_up = self.all.fit(label, numbers, MIN_TERMS_OF_GRAND_TOTAL)
                || self.section.fit(label, numbers, MIN_TERMS_OF_SUBTOTAL);
            if adds_up || is_total_label(label) {
                self.labelled.push(LabelledRow {
                    row,
                    label: label.to_owned(),
                    adds_up,
                    numbers: numbers.to_vec(),
                });
            }
            // A total on top can be checked only at the end, so it stays out of the sums.
            if adds_up || (row == 0 && is_total_label(label)) {
                self.section = Sums::new(numbers.len());
                return;
            }
        }
        self.all.add(numbers);
        self.section.add(numbers);
    }

    fn are_mostly_sums(&self, numbers: &[Option<f64>]) -> bool {
        let pairs = self.all.beside(numbers, MIN_TERMS_WITHOUT_LABEL);
        let sums = pairs.filter(|(sum, number)| sum.is(*number)).count();
        sums * 2 > numbers.iter().flatten().count()
    }
}

fn finite_number(cell: &str, decimal: Decimal) -> Option<f64> {
    let amount =
        Amount::parse(cell, decimal, Clock::Hours).or_else(|| Amount::in_any_convention(cell))?;
    amount.value.is_finite().then_some(amount.value)
}

/// One for each field.
struct Sums(Vec<Sum>);

#[derive(Clone, Copy, Default)]
struct Sum {
    total: f64,
    terms: usize,
}

impl Sums {
    fn new(width: usize) -> Self {
        Self(vec![Sum::default(); width])
    }

    #[inline]
    fn add(&mut self, numbers: &[Option<f64>]) {
        for (sum, number) in self.0.iter_mut().zip(numbers) {
            if let Some(number) = number {
                sum.total += number;
                sum.terms += 1;
            }
        }
    }

    /// Whether a row has the sum in some field, or the mean if its label says so.
    fn fit(&self, label: &str, numbers: &[Option<f64>], min_terms: usize) -> bool {
        let may_be_mean = names_a_mean(label);
        self.beside(numbers, min_terms)
            .any(|(sum, number)| sum.is(number) || (may_be_mean && sum.has_mean(number)))
    }

    /// Each number of a row with its field's sum, unless that is 0 or has too few terms.
    fn beside(
        &self,
        numbers: &[Option<f64>],
        min_terms: usize,
    ) -> impl Iterator<Item = (Sum, f64)> {
        (self.0.iter().zip(numbers))
            .filter(move |(sum, _)| sum.terms >= min_terms && sum.total != 0.0)
            .filter_map(|(sum, number)| Some((*sum, (*number)?)))
    }
}

impl Sum {
    fn is(self, number: f64) -> bool {
        is_near(number, self.total, SUM_TOLERANCE)
    }

    fn has_mean(self, number: f64) -> bool {
        is_near(number, self.total / self.terms as f64, MEAN_TOLERANCE)
    }
}

fn is_near(number: f64, exact: f64, tolerance: f64) -> bool {
    (number - exact).abs() <= exact.abs() * tolerance
}
