//! Tells a spreadsheet's totals from its data. A label is not enough, since Total is also a firm: the sums must fit.

use super::Delimited;
use super::rows::Rows;
use super::scan::{Summary, scan};
use crate::options::Totals;
use skywander_query::error::Result;
use skywander_query::table::cell::{Amount, Clock, Decimal, is_value};
use skywander_query::text::{counted, first_rows, shortened};

/// The sums of this many columns are followed.
const MOST_COLUMNS: usize = 64;

#[derive(Clone, Default)]
pub struct Verdict {
    /// In order.
    pub left_out: Vec<usize>,
    pub warning: Option<String>,
}

#[inline]
pub fn is_label(cell: &str) -> bool {
    const LABELS: &[&str] = &[
        "total",
        "totals",
        "grand total",
        "subtotal",
        "sub-total",
        "sub total",
        "sum",
        "average",
        "avg",
        "mean",
        "summe",
        "gesamt",
        "gesamtergebnis",
        "insgesamt",
        "totaal",
        "totale",
        "total general",
        "total général",
        "Итого",
        "合计",
        "总计",
        "合計",
    ];
    cell.len() <= 16
        && cell.bytes().next().is_some_and(|first| {
            matches!(
                first | 0x20,
                b't' | b'g' | b's' | b'a' | b'm' | b'i' | 0xc0..
            )
        })
        && LABELS
            .iter()
            .any(|label| label.eq_ignore_ascii_case(cell.strip_suffix(':').unwrap_or(cell)))
}

/// `East Total`, `Total (40 rows)` and `All`, which count only if their sums fit.
fn is_loose_label(cell: &str) -> bool {
    [cell.split(' ').next(), cell.rsplit(' ').next()]
        .into_iter()
        .flatten()
        .any(is_label)
        || ["all", "overall"]
            .iter()
            .any(|label| label.eq_ignore_ascii_case(cell))
}

/// A row's label is its first cell that has a letter.
fn may_be_label(cell: &str) -> bool {
    cell.contains(char::is_alphabetic)
}

/// As a spreadsheet's AutoSum leaves it: nothing but numbers, and none at the start.
fn is_bare(cells: &[String]) -> bool {
    cells.first().is_some_and(String::is_empty)
        && cells.iter().all(|cell| cell.is_empty() || is_value(cell))
}

pub fn are_suspected(summary: &Summary) -> bool {
    summary.has_total
        || summary
            .last_row
            .iter()
            .find(|cell| may_be_label(cell))
            .is_some_and(|label| is_loose_label(label))
        || (summary.rows > 3 && is_bare(&summary.last_row))
}

/// For each column, the sum of some rows and how many numbers went into it.
#[derive(Clone)]
struct Sums(Vec<(f64, usize)>);

impl Sums {
    fn add(&mut self, numbers: &[Option<f64>]) {
        for ((sum, count), number) in self.0.iter_mut().zip(numbers) {
            (*sum, *count) = number.map_or((*sum, *count), |number| (*sum + number, *count + 1));
        }
    }

    /// The columns in which a row has the sum of at least `fewest` numbers, or their mean, but for rounding.
    fn agreeing(&self, numbers: &[Option<f64>], fewest: usize, may_be_mean: bool) -> usize {
        let agrees = |&(&(sum, count), number): &(&(f64, usize), &Option<f64>)| {
            let near = |wanted: f64, share: f64| {
                number.is_some_and(|it| (it - wanted).abs() <= wanted.abs() * share)
            };
            count >= fewest
                && sum != 0.0
                && (near(sum, 1e-3) || (may_be_mean && near(sum / count as f64, 5e-3)))
        };
        self.0.iter().zip(numbers).filter(agrees).count()
    }
}

struct Candidate {
    row: usize,
    label: String,
    numbers: Vec<Option<f64>>,
    /// Whether it sums up the rows above it, or those since the last total.
    adds_up: bool,
}

impl Candidate {
    fn sums_up(&self, sums: &Sums, fewest: usize) -> bool {
        let label = self.label.to_lowercase();
        sums.agreeing(
            &self.numbers,
            fewest,
            ["average", "avg", "mean"]
                .iter()
                .any(|word| label.contains(word)),
        ) > 0
    }
}

pub fn judge(file: &Delimited, summary: &Summary) -> Result<Verdict> {
    let width = file.layout.header.len().min(MOST_COLUMNS);
    let decimal = file.layout.decimal.expected().unwrap_or(Decimal::Comma);
    let number = |cell: &str| {
        let amount =
            Amount::parse(cell, decimal, Clock::Hours).or_else(|| Amount::in_any_convention(cell));
        amount
            .map(|amount| amount.value)
            .filter(|value| value.is_finite())
    };
    let none = Sums(vec![(0.0, 0); width]);
    let (mut all, mut section, mut candidates) =
        (none.clone(), none.clone(), Vec::<Candidate>::new());
    let (mut row, mut bare_total) = (0, false);
    let parse = |rows: &Rows| -> Vec<Option<f64>> {
        (0..rows.count())
            .flat_map(|at| rows.row(at).take(width))
            .map(|cell| number(&cell))
            .collect()
    };
    scan(file, &[], parse, |rows, numbers| {
        for (at, numbers) in numbers.chunks(width).enumerate() {
            let label = rows
                .row(at)
                .find(|cell| may_be_label(cell))
                .unwrap_or_default();
            if row + 1 == summary.rows && is_bare(&summary.last_row) {
                bare_total = all.agreeing(numbers, 3, false) * 2 > numbers.iter().flatten().count();
            }
            let mut is_data = true;
            if is_loose_label(&label) {
                let mut candidate = Candidate {
                    row,
                    label: label.into(),
                    numbers: numbers.to_vec(),
                    adds_up: false,
                };
                candidate.adds_up = candidate.sums_up(&all, 2) || candidate.sums_up(&section, 1);
                // A total on top can be checked only at the end.
                is_data = !(candidate.adds_up || row == 0 && is_label(&candidate.label));
                if !is_data || is_label(&candidate.label) {
                    candidates.push(candidate);
                }
            }
            if is_data {
                all.add(numbers);
                section.add(numbers);
            } else {
                section = none.clone();
            }
            row += 1;
        }
    })?;
    Ok(decide(
        &candidates,
        &all,
        bare_total,
        summary.rows,
        file.totals,
    ))
}

/// Subtotals go only with a grand total, since a table of `Men`, `Women` and `Total` may want its totals.
fn decide(
    candidates: &[Candidate],
    all: &Sums,
    bare_total: bool,
    rows: usize,
    stated: Option<Totals>,
) -> Verdict {
    let is_grand = |it: &Candidate| it.sums_up(all, 2) && (it.adds_up || it.row == 0);
    let at_the_end = candidates
        .iter()
        .rev()
        .zip((0..rows).rev())
        .take_while(|(it, row)| it.row == *row)
        .count();
    let is_total = |&(at, it): &(usize, &Candidate)| {
        it.adds_up || is_grand(it) || at + at_the_end >= candidates.len()
    };
    let has_grand = candidates.iter().any(is_grand);
    let dropped = stated == Some(Totals::Drop);
    let named: Vec<&Candidate> = (candidates.iter().enumerate())
        .filter(|found| {
            if has_grand && !dropped {
                is_total(found)
            } else {
                dropped || is_label(&found.1.label)
            }
        })
        .map(|(_, it)| it)
        .collect();
    let numbers: Vec<usize> = named
        .iter()
        .map(|it| it.row)
        .chain((bare_total && (dropped || !has_grand)).then(|| rows - 1))
        .collect();
    if numbers.is_empty() {
        return Verdict::default();
    }
    let label = named.last().map_or("no label".to_owned(), |it| {
        format!("`{}`", shortened(&it.label, 40))
    });
    let (count, place) = (
        counted(numbers.len(), "row"),
        format!("({}: {label})", first_rows(&numbers)),
    );
    if dropped || has_grand {
        let advice = if dropped {
            ""
        } else {
            ". `--totals keep` reads them as data"
        };
        return Verdict {
            left_out: numbers,
            warning: Some(format!("left out {count} of totals {place}{advice}")),
        };
    }
    let warning =
        format!("kept {count} that may be totals {place}. Add `--totals drop` or `--totals keep`");
    Verdict {
        left_out: Vec::new(),
        warning: Some(warning),
    }
}
