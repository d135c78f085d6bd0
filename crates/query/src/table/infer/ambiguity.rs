//! Why a column has no one reading as numbers or dates, and how that is put to the user.

use crate::display_plainly;
use crate::table::setting::ReadSetting;
use crate::wording::{Vocabulary, Worded};

/// The cause of an error about one column. Each field is a cell of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Ambiguity {
    /// Many cells have decimal points, and many have decimal commas.
    BothDecimalMarks {
        point: String,
        comma: String,
    },
    /// Nothing tells whether the mark in `1,234` groups thousands.
    DecimalMark {
        example: String,
    },
    /// Only cells such as `evidence` tell, and they are so few that they may be slips.
    DecimalMarkBySlip {
        example: String,
        evidence: String,
    },
    MixedUnits {
        usual: String,
        odd: String,
    },
    /// Beside `1:02:10`, `59:30` may be 59 minutes or 59 hours.
    Clock {
        example: String,
        beside: String,
    },
    DayOrMonth {
        example: String,
    },
    YearOrDay {
        example: String,
    },
    /// Many cells have the day first, and many have the month first.
    BothDateOrders {
        day_first: String,
        month_first: String,
    },
    /// More cells go against the order that the user stated than need it.
    AgainstStatedOrder {
        example: String,
    },
}

impl Ambiguity {
    /// The cell that shows it best.
    pub(in crate::table) fn example(&self) -> &str {
        match self {
            Self::BothDecimalMarks { comma: example, .. }
            | Self::DecimalMark { example }
            | Self::DecimalMarkBySlip { example, .. }
            | Self::MixedUnits { odd: example, .. }
            | Self::Clock { example, .. }
            | Self::DayOrMonth { example }
            | Self::YearOrDay { example }
            | Self::BothDateOrders {
                day_first: example, ..
            }
            | Self::AgainstStatedOrder { example } => example,
        }
    }
}

impl Worded<ReadSetting> for Ambiguity {
    fn worded(&self, front: &dyn Vocabulary<ReadSetting>) -> String {
        let either = |setting, one, other| {
            format!(
                "{} or {}",
                front.set_to(setting, one),
                front.set_to(setting, other)
            )
        };
        let a_mark = either(ReadSetting::Decimal, "point", "comma");
        let an_order = either(ReadSetting::DateFormat, "dmy", "mdy");
        match self {
            Self::BothDecimalMarks { point, comma } => format!(
                "it has both decimal points (`{point}`) and decimal commas (`{comma}`). \
                 Add {a_mark}"
            ),
            Self::DecimalMark { example } => {
                format!("cannot tell decimals from thousands in `{example}`. Add {a_mark}")
            }
            Self::DecimalMarkBySlip { example, evidence } => format!(
                "cannot tell decimals from thousands in `{example}`: \
                 few cells are like `{evidence}`. Add {a_mark}"
            ),
            Self::MixedUnits { usual, odd } => format!(
                "it mixes units, as in `{usual}` and `{odd}`. Write all its cells in one unit"
            ),
            Self::Clock { example, beside } => format!(
                "beside `{beside}`, cannot tell if `{example}` starts with hours or minutes. \
                 Add {}",
                either(ReadSetting::Clock, "h:mm", "m:ss")
            ),
            Self::DayOrMonth { example } => {
                format!("cannot tell day from month in `{example}`. Add {an_order}")
            }
            Self::YearOrDay { example } => format!(
                "cannot tell the year from the day in `{example}`. Add {}, `dmy` or `mdy`",
                front.set_to(ReadSetting::DateFormat, "ymd")
            ),
            Self::BothDateOrders {
                day_first,
                month_first,
            } => format!(
                "it has dates with the day first (`{day_first}`) and with the month first \
                 (`{month_first}`). Correct them, or add {an_order} to skip the others"
            ),
            Self::AgainstStatedOrder { example } => format!(
                "`{example}` does not fit {}. Swap `dmy` and `mdy`, or leave it out",
                front.name(ReadSetting::DateFormat)
            ),
        }
    }
}

display_plainly!(Ambiguity);
