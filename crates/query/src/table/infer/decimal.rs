//! Whether `1,234` is a thousand or a little over one.
//!
//! Such a cell is *open*: it reads with either decimal mark, but differently. Cells such as `0.5`,
//! `1,25` and `1,234,567` read with one mark only, and are the evidence. The user's word counts
//! first, then the evidence in the column, and then that in the rest of the file.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::ambiguity::Ambiguity;
use super::converted::are_few;
use super::notes::{Guess, Notes, Spelling, example};
use crate::table::cell::{Amount, Clock, Decimal, plain};

/// What is known of a file's decimal mark, apart from the column at hand.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum FileDecimal {
    /// By the user.
    Stated(Decimal),
    /// By the file's columns.
    Shown(Decimal),
    /// Nothing speaks against the point.
    #[default]
    Assumed,
    /// As `Assumed`, in a workbook. Its numbers were stored, so their points are in no doubt.
    Stored,
    /// The point is in doubt, and the comma is not shown.
    Unknown,
}

impl FileDecimal {
    /// From the first cells of each column of a file with that separator.
    pub fn infer<'a>(separator: u8, columns: impl Iterator<Item = Vec<&'a str>>) -> Self {
        let shown: Vec<Decimal> = columns.filter_map(|cells| mark_shown_by(&cells)).collect();
        let has_points = shown.contains(&Decimal::Point);
        let has_commas = shown.contains(&Decimal::Comma);
        match (has_points, has_commas) {
            (true, false) => Self::Shown(Decimal::Point),
            // Between commas, `"1,5"` may as well be a list.
            (false, true) if separator == b',' => Self::Unknown,
            (false, true) => Self::Shown(Decimal::Comma),
            (true, true) if separator == b',' => Self::Assumed,
            (true, true) => Self::Unknown,
            (false, false) if separator == b';' => Self::Unknown,
            (false, false) => Self::Assumed,
        }
    }

    /// The mark of a column that does not speak against it.
    pub fn expected(self) -> Option<Decimal> {
        match self {
            Self::Stated(decimal) | Self::Shown(decimal) => Some(decimal),
            Self::Assumed | Self::Stored => Some(Decimal::Point),
            Self::Unknown => None,
        }
    }

    /// The mark of the column that has these words.
    pub(super) fn settle(self, words: &[String], notes: &mut Notes) -> Result<Decimal, Ambiguity> {
        let evidence = Evidence::of(words.iter().map(String::as_str));
        let decimal = if let Self::Stated(decimal) = self {
            decimal
        } else {
            evidence.require_agreement()?;
            match evidence.favoured() {
                Some(decimal) => self.follow_column(decimal, &evidence, notes)?,
                None => self.follow_file(words, &evidence, notes)?,
            }
        };
        let has_mark = |of: Decimal| words.iter().any(|it| it.as_bytes().contains(&of.mark()));
        if decimal == Decimal::Comma && has_mark(decimal) {
            notes.spelling.push(Spelling::DecimalComma);
        }
        if !evidence.is_empty() && has_mark(decimal.other()) {
            notes.spelling.push(Spelling::Thousands(decimal.other()));
        }
        Ok(decimal)
    }

    /// For a column whose own evidence favours `decimal`.
    fn follow_column(
        self,
        decimal: Decimal,
        evidence: &Evidence,
        notes: &mut Notes,
    ) -> Result<Decimal, Ambiguity> {
        if evidence.open.count == 0 || self.expected() == Some(decimal) {
            return Ok(decimal);
        }
        let in_favour = evidence.in_favour_of(decimal);
        if evidence.is_thin() {
            return Err(Ambiguity::DecimalMarkBySlip {
                example: example(evidence.open.first),
                evidence: example(in_favour.first),
            });
        }
        let goes_against_file = self != Self::Unknown;
        if goes_against_file || in_favour.count < evidence.open.count {
            notes.guesses.push(Guess::DecimalMark {
                example: example(evidence.open.first),
                decimal,
                evidence: Some(example(in_favour.first)),
            });
        }
        Ok(decimal)
    }

    /// For a column whose own evidence favours neither mark.
    fn follow_file(
        self,
        words: &[String],
        evidence: &Evidence,
        notes: &mut Notes,
    ) -> Result<Decimal, Ambiguity> {
        let decimal = self.expected().unwrap_or(Decimal::Point);
        if evidence.open.count == 0 {
            return Ok(decimal);
        }
        let example = example(evidence.open.first);
        let is_fraction = digits_of(&example).as_bytes().contains(&decimal.mark());
        if self == Self::Stored && is_fraction {
            return Ok(decimal);
        }
        let is_assumed = matches!(self, Self::Assumed | Self::Stored);
        // Those who put the euro sign last mostly write decimal commas.
        if self == Self::Unknown || (is_assumed && example.ends_with('€')) {
            return Err(Ambiguity::DecimalMark { example });
        }
        // Beside 950, `1.200` and `1,200` are hardly a little over one.
        let hundreds = words.iter().filter(|word| is_in_hundreds(word)).count();
        // One such value may be a limit, as 300 is among times. But who writes it so pads no zeros.
        let is_padded =
            |word: &String| digits_of(word).contains('.') && digits_of(word).ends_with('0');
        let are_likely_thousands = hundreds > 1 || (hundreds == 1 && words.iter().any(is_padded));
        if self == Self::Assumed && is_fraction && are_likely_thousands {
            return Err(Ambiguity::DecimalMark { example });
        }
        let is_in_doubt = if is_fraction {
            hundreds > 0
        } else {
            is_assumed && hundreds == 0
        };
        if is_in_doubt {
            notes.guesses.push(Guess::DecimalMark {
                example,
                decimal,
                evidence: None,
            });
        }
        Ok(decimal)
    }
}

/// The mark that the cells favour, if most are numbers and the evidence is not thin.
fn mark_shown_by(cells: &[&str]) -> Option<Decimal> {
    let evidence = Evidence::of(cells.iter().copied());
    let numbers = cells
        .iter()
        .filter_map(|cell| Amount::in_any_convention(cell));
    if numbers.count() * 2 <= cells.len() || evidence.is_thin() {
        return None;
    }
    evidence.favoured()
}

fn is_in_hundreds(cell: &str) -> bool {
    (digits_of(cell).parse()).is_ok_and(|number: u16| (100..1000).contains(&number))
}

/// Without a sign or a unit.
fn digits_of(cell: &str) -> &str {
    cell.trim_matches(|c: char| !c.is_ascii_digit())
}

/// The cells of a column whose value depends on the decimal mark.
#[derive(Default)]
struct Evidence<'a> {
    /// They read with a decimal point only.
    points: Cells<'a>,
    /// They read with a decimal comma only.
    commas: Cells<'a>,
    open: Cells<'a>,
}

#[derive(Default, Clone, Copy)]
struct Cells<'a> {
    count: usize,
    first: &'a str,
}

impl<'a> Evidence<'a> {
    fn of(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut evidence = Self::default();
        for cell in cells.filter(|cell| cell.contains(['.', ','])) {
            let with_point = value_with(Decimal::Point, cell);
            let with_comma = value_with(Decimal::Comma, cell);
            let alike = match (with_point, with_comma) {
                (Some(_), None) => &mut evidence.points,
                (None, Some(_)) => &mut evidence.commas,
                _ if with_point != with_comma => &mut evidence.open,
                _ => continue,
            };
            if alike.count == 0 {
                alike.first = cell;
            }
            alike.count += 1;
        }
        evidence
    }

    fn is_empty(&self) -> bool {
        self.points.count + self.commas.count + self.open.count == 0
    }

    fn favoured(&self) -> Option<Decimal> {
        match self.points.count.cmp(&self.commas.count) {
            Ordering::Greater => Some(Decimal::Point),
            Ordering::Less => Some(Decimal::Comma),
            Ordering::Equal => None,
        }
    }

    fn in_favour_of(&self, decimal: Decimal) -> Cells<'a> {
        match decimal {
            Decimal::Point => self.points,
            Decimal::Comma => self.commas,
        }
    }

    /// A few cells may have the other mark. They become bad cells.
    fn require_agreement(&self) -> Result<(), Ambiguity> {
        let fewer = self.points.count.min(self.commas.count);
        let more = self.points.count.max(self.commas.count);
        if are_few(fewer, more) {
            return Ok(());
        }
        Err(Ambiguity::BothDecimalMarks {
            point: example(self.points.first),
            comma: example(self.commas.first),
        })
    }

    /// One slip of the finger, `5,95`, must not make fractions of a thousand cells like `5,953`.
    fn is_thin(&self) -> bool {
        const MAX_OPEN_PER_CLEAR_CELL: usize = 25;
        self.points.count.max(self.commas.count) * MAX_OPEN_PER_CLEAR_CELL < self.open.count
    }
}

#[inline]
fn value_with(decimal: Decimal, cell: &str) -> Option<f64> {
    // Most cells are settled here, which saves parsing them in full a second time.
    if is_plain_fraction(cell.as_bytes(), decimal.other().mark()) {
        return None;
    }
    Amount::parse(cell, decimal, Clock::Hours).map(|amount| amount.value)
}

/// Whether it is a plain number with too many or too few digits after `mark` to group thousands.
#[inline]
fn is_plain_fraction(cell: &[u8], mark: u8) -> bool {
    let Some(last_mark) = cell.iter().rposition(|byte| !byte.is_ascii_digit()) else {
        return false;
    };
    let places = cell.len() - last_mark - 1;
    places != 3 && cell[last_mark] == mark && plain::number(cell, mark).is_some()
}
