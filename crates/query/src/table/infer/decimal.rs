//! Whether `1,234` is a thousand or a little over one.

use super::Notes;
use crate::error::{Result, fail};
use crate::table::cell::{Amount, Clock, Decimal, plain};
use crate::text::shortened;

/// What is known of a file's decimal mark, apart from the column at hand.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Habit {
    /// By the user.
    Stated(Decimal),
    /// By the file's columns.
    Shown(Decimal),
    /// Nothing speaks against the point.
    #[default]
    Assumed,
    Unknown,
}

/// The distinct cells of a column that read with one mark only, and those that read with both, but differently.
#[derive(Default)]
struct Evidence<'a> {
    points: Examples<'a>,
    commas: Examples<'a>,
    open: Examples<'a>,
}

#[derive(Default, Clone, Copy)]
struct Examples<'a> {
    count: usize,
    first: &'a str,
}

impl<'a> Evidence<'a> {
    fn of(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut evidence = Self::default();
        for cell in cells.filter(|cell| cell.contains(['.', ','])) {
            let read =
                |decimal| Amount::parse(cell, decimal, Clock::Hours).map(|amount| amount.value);
            // Most cells are plain, and have too many or too few digits after their mark for it to group thousands.
            let is_settled = |decimal: Decimal| {
                let (cell, mark) = (cell.as_bytes(), decimal.mark());
                let places = cell.iter().rev().position(|byte| !byte.is_ascii_digit());
                places.is_some_and(|places| places != 3 && cell[cell.len() - places - 1] == mark)
                    && plain::number(cell, mark).is_some()
            };
            let unless = |other: Decimal| {
                if is_settled(other) {
                    None
                } else {
                    read(other.other())
                }
            };
            let examples = match (unless(Decimal::Comma), unless(Decimal::Point)) {
                (Some(_), None) => &mut evidence.points,
                (None, Some(_)) => &mut evidence.commas,
                (one, other) if one != other => &mut evidence.open,
                _ => continue,
            };
            examples.count += 1;
            if examples.first.is_empty() {
                examples.first = cell;
            }
        }
        evidence
    }

    fn favoured(&self) -> Option<(Decimal, Examples<'a>)> {
        match self.points.count.cmp(&self.commas.count) {
            std::cmp::Ordering::Greater => Some((Decimal::Point, self.points)),
            std::cmp::Ordering::Less => Some((Decimal::Comma, self.commas)),
            std::cmp::Ordering::Equal => None,
        }
    }

    /// One slip of the finger, `5,95`, must not turn a thousand cells such as `5,953` into fractions.
    fn is_thin(&self) -> bool {
        self.points.count.max(self.commas.count) * 25 < self.open.count
    }
}

impl Habit {
    /// From the first cells of each column.
    pub fn of_file<'a>(separator: u8, columns: impl Iterator<Item = Vec<&'a str>>) -> Self {
        let mut shown = Vec::new();
        for cells in columns {
            let evidence = Evidence::of(cells.iter().copied());
            let numbers = cells
                .iter()
                .filter(|cell| Amount::in_any_convention(cell).is_some())
                .count();
            if numbers * 2 > cells.len() && !evidence.is_thin() {
                shown.extend(evidence.favoured().map(|(decimal, _)| decimal));
            }
        }
        match (
            separator,
            shown.contains(&Decimal::Point),
            shown.contains(&Decimal::Comma),
        ) {
            // Between commas, `"1,5"` may as well be a list.
            (b',', false, true) => Self::Unknown,
            (_, true, false) => Self::Shown(Decimal::Point),
            (_, false, true) => Self::Shown(Decimal::Comma),
            (b',', ..) => Self::Assumed,
            (b';', ..) | (_, true, true) => Self::Unknown,
            _ => Self::Assumed,
        }
    }

    /// The mark of a column that does not speak against it.
    pub fn expected(self) -> Option<Decimal> {
        match self {
            Self::Stated(decimal) | Self::Shown(decimal) => Some(decimal),
            Self::Assumed => Some(Decimal::Point),
            Self::Unknown => None,
        }
    }

    pub fn settle(self, words: &[String], notes: &mut Notes) -> Result<Decimal> {
        const FLAGS: &str = "Add `--decimal point` or `--decimal comma`";
        let evidence = Evidence::of(words.iter().map(String::as_str));
        let open = shortened(evidence.open.first, 40);
        let (points, commas) = (evidence.points, evidence.commas);
        let (fewer, more) = (
            points.count.min(commas.count),
            points.count.max(commas.count),
        );
        let decimal = match (self, evidence.favoured()) {
            (Self::Stated(decimal), _) => decimal,
            _ if fewer > 0 && !super::are_few(fewer, more) => {
                let (point, comma) = (shortened(points.first, 40), shortened(commas.first, 40));
                fail!(
                    "it has both decimal points (`{point}`) and decimal commas (`{comma}`). {FLAGS}"
                )
            }
            (_, Some((decimal, _)))
                if evidence.open.count == 0 || self.expected() == Some(decimal) =>
            {
                decimal
            }
            (_, Some((decimal, examples))) => {
                let example = shortened(examples.first, 40);
                if evidence.is_thin() {
                    fail!(
                        "cannot tell decimals from thousands in `{open}`: few cells are like `{example}`. {FLAGS}"
                    );
                }
                if self != Self::Unknown || examples.count < evidence.open.count {
                    notes.doubts.push(reading(
                        &open,
                        decimal,
                        &format!(", because of `{example}`"),
                    ));
                }
                decimal
            }
            // Those who put the euro sign last mostly write decimal commas.
            (_, None)
                if evidence.open.count > 0
                    && (self == Self::Unknown
                        || (self == Self::Assumed && open.ends_with('€'))) =>
            {
                fail!("cannot tell decimals from thousands in `{open}`. {FLAGS}")
            }
            // Beside 950, `1,234` is hardly a little over one.
            (Self::Assumed, None)
                if open.contains(',') && !words.iter().any(|word| is_in_hundreds(word)) =>
            {
                notes.doubts.push(reading(&open, Decimal::Point, ""));
                Decimal::Point
            }
            (_, None) => self.expected().unwrap_or(Decimal::Point),
        };
        let has = |decimal: Decimal| {
            words
                .iter()
                .any(|word| word.as_bytes().contains(&decimal.mark()))
        };
        if decimal == Decimal::Comma && has(decimal) {
            notes.spelling.push("decimal comma".to_owned());
        }
        if (evidence.open.count > 0 || more > 0) && has(decimal.other()) {
            notes
                .spelling
                .push(format!("thousands {}s", decimal.other().name()));
        }
        Ok(decimal)
    }
}

fn is_in_hundreds(cell: &str) -> bool {
    cell.trim_matches(|c: char| !c.is_ascii_digit())
        .parse()
        .is_ok_and(|number: u16| (100..1000).contains(&number))
}

fn reading(cell: &str, decimal: Decimal, reason: &str) -> String {
    let value = Amount::parse(cell, decimal, Clock::Hours).map_or(f64::NAN, |amount| amount.value);
    format!(
        "`{cell}` is read as {value}{reason}. If that is wrong, add `--decimal {}`",
        decimal.other().name()
    )
}
