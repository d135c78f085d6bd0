//! How a column's cells were understood, and how that is put to the user.

use serde::{Deserialize, Serialize};

use crate::display_plainly;
use crate::table::cell::{Amount, Calendar, Clock, DateOrder, Decimal, format_iso};
use crate::table::setting::ReadSetting;
use crate::text::{rounded, shortened};
use crate::wording::{Vocabulary, Worded};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Notes {
    /// Only a description of the table shows these.
    pub spelling: Vec<Spelling>,
    /// Whoever uses the column is warned of these.
    pub guesses: Vec<Guess>,
}

impl Notes {
    pub fn declared_order(&self) -> Option<&[String]> {
        self.spelling.iter().find_map(|spelling| match spelling {
            Spelling::Ordered(levels) => Some(&levels[..]),
            _ => None,
        })
    }
}

/// A convention that a column's cells follow.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Spelling {
    DecimalComma,
    /// With the mark that groups them.
    Thousands(Decimal),
    Percent,
    /// A currency, or another unit.
    Unit(String),
    Minutes,
    LeadingZeros,
    DateOrder(DateOrder),
    /// The user's pattern.
    DatePattern,
    /// The categories that the file declares, lowest first.
    Ordered(Vec<String>),
}

/// The cause of a warning about one column.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Guess {
    /// Several columns were written with this name, and the second is called `next`.
    FirstOfItsName {
        next: String,
    },
    /// `example` would also read with the other mark.
    DecimalMark {
        example: String,
        decimal: Decimal,
        /// A cell that reads with this mark only.
        evidence: Option<String>,
    },
    UnitIgnored {
        unit: String,
    },
    /// The cells are in several sizes of one unit. `unit` is empty for plain multiples.
    UnitsConverted {
        example: String,
        value: f64,
        unit: String,
    },
    /// Whoever wrote `30s` may not expect 0.5.
    DurationInMinutes {
        example: String,
        minutes: f64,
    },
    /// Excel would put the year in the other century.
    Century {
        example: String,
        micros: i64,
    },
    /// The column is named like a date, and its numbers would be likely dates in a spreadsheet.
    MayBeSerialDates,
    /// As that, for seconds or milliseconds since 1970.
    MayBeUnixTimes {
        in_millis: bool,
    },
    OrderedByCalendar(Calendar),
    /// Categories stand for their places in the order that the file declares.
    OrderedAsDeclared {
        lowest: String,
    },
    /// Words with digits, which may not be meant to sort letter by letter.
    OrderedAsText {
        example: String,
    },
}

/// A cell, as short as a message shows it.
pub fn example(cell: &str) -> String {
    shortened(cell, 40)
}

impl Worded<ReadSetting> for Spelling {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        match self {
            Self::DecimalComma => "decimal comma".to_owned(),
            Self::Thousands(mark) => format!("thousands {}s", mark.name()),
            Self::Percent => "in percent".to_owned(),
            Self::Unit(unit) => format!("in {unit}"),
            Self::Minutes => "durations or times of day, in minutes".to_owned(),
            Self::LeadingZeros => "leading zeros are kept".to_owned(),
            Self::DateOrder(DateOrder::Dmy) => "day first".to_owned(),
            Self::DateOrder(DateOrder::Mdy) => "month first".to_owned(),
            Self::DateOrder(DateOrder::Ymd) => "year first".to_owned(),
            Self::DatePattern => format!("by {}", front.name(ReadSetting::DateFormat)),
            Self::Ordered(levels) => format!("ordered {}", shortened(&levels.join(" < "), 80)),
        }
    }
}

impl Guess {
    pub(in crate::table) fn example(&self) -> Option<&str> {
        match self {
            Self::DecimalMark { example, .. }
            | Self::UnitsConverted { example, .. }
            | Self::DurationInMinutes { example, .. }
            | Self::Century { example, .. }
            | Self::OrderedAsText { example } => Some(example),
            Self::FirstOfItsName { .. }
            | Self::UnitIgnored { .. }
            | Self::MayBeSerialDates
            | Self::MayBeUnixTimes { .. }
            | Self::OrderedAsDeclared { .. }
            | Self::OrderedByCalendar(_) => None,
        }
    }
}

impl Worded<ReadSetting> for Guess {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        match self {
            Self::FirstOfItsName { next } => format!(
                "several columns have this name. The first is used, and the next is `{}`",
                shortened(next, 60)
            ),
            Self::DecimalMark {
                example,
                decimal,
                evidence,
            } => {
                let amount = Amount::parse(example, *decimal, Clock::Hours);
                let value = amount.map_or(f64::NAN, |amount| amount.value);
                let reason = match evidence {
                    Some(cell) => format!(", because of `{cell}`"),
                    None => String::new(),
                };
                let other = front.set_to(ReadSetting::Decimal, decimal.other().name());
                format!("`{example}` is read as {value}{reason}. If that is wrong, add {other}")
            }
            Self::UnitIgnored { unit } => {
                format!("its numbers are read without their unit `{unit}`")
            }
            Self::UnitsConverted {
                example,
                value,
                unit,
            } => {
                let amount = format!("{} {unit}", rounded(*value, 12));
                format!(
                    "its sizes are made alike, so `{example}` is {}",
                    amount.trim_end()
                )
            }
            Self::DurationInMinutes { example, minutes } => format!(
                "durations count in minutes, so `{example}` is {}",
                rounded(*minutes, 4)
            ),
            Self::Century { example, micros } => format!(
                "`{example}` is read as {}. \
                 If the century is wrong, save the years with four digits",
                format_iso(*micros)
            ),
            Self::MayBeSerialDates => format!(
                "its numbers may be a spreadsheet's dates. If so, add {}",
                front.set_to(ReadSetting::DateFormat, "excel")
            ),
            Self::MayBeUnixTimes { in_millis } => {
                let (unit, format) = if *in_millis {
                    ("milliseconds", "unix-ms")
                } else {
                    ("seconds", "unix")
                };
                format!(
                    "its numbers may be {unit} since 1970. If so, add {}",
                    front.set_to(ReadSetting::DateFormat, format)
                )
            }
            Self::OrderedByCalendar(Calendar::Months) => {
                "its names are ordered as months, with January as 1".to_owned()
            }
            Self::OrderedByCalendar(Calendar::Weekdays) => {
                "its names are ordered as weekdays, with Monday as 1".to_owned()
            }
            Self::OrderedAsDeclared { lowest } => {
                format!("its categories are ordered as the file says, with `{lowest}` as 1")
            }
            Self::OrderedAsText { example } => format!(
                "values such as `{example}` are ordered as text, letter by letter. \
                 If they are dates, add {} with a pattern",
                front.name(ReadSetting::DateFormat)
            ),
        }
    }
}

display_plainly!(Guess);
