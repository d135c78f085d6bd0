//! The parts of a question that advice can name.

use skywander_query::table::ReadSetting;
use skywander_query::wording::{Setting, Vocabulary};

/// Something that a user chooses when asking for a skyline, ranges or a query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum QuestionSetting {
    /// A goal where less is better.
    Min,
    /// A goal where more is better.
    Max,
    /// The order of a goal's categories.
    Order,
    /// The column that names the rows.
    Id,
    /// The condition that rows must meet to take part.
    Filter,
    /// The condition that skyline rows must meet to be listed.
    Show,
    /// A column whose values split the rows into groups.
    GroupBy,
    /// A goal where nearer to a value is better.
    Near,
    /// A difference in a goal that does not matter.
    Tolerance,
    Algorithm,
    /// The width of the bins of the column to cut.
    Every,
    /// How many ranges to cut (b).
    Ranges,
    MaxDistortion,
    /// The fewest values in a range.
    MinValues,
    /// How many range ends a heuristic may choose among (m).
    Candidates,
    /// A coordinate of the point that closes every area.
    Reference,
    /// How far that point lies beyond the worst values.
    Margin,
    /// A group's share of the walks, or a goal's share of a score.
    Weight,
}

impl Setting for QuestionSetting {
    fn key(self) -> &'static str {
        match self {
            Self::Min => "min",
            Self::Max => "max",
            Self::Order => "order",
            Self::Id => "id",
            Self::Filter => "filter",
            Self::Show => "show",
            Self::GroupBy => "group_by",
            Self::Near => "near",
            Self::Tolerance => "tolerance",
            Self::Algorithm => "algorithm",
            Self::Every => "every",
            Self::Ranges => "ranges",
            Self::MaxDistortion => "max_distortion",
            Self::MinValues => "min_values",
            Self::Candidates => "candidates",
            Self::Reference => "reference",
            Self::Margin => "margin",
            Self::Weight => "weight",
        }
    }
}

/// What one front calls every setting that an error or a warning of the analysis may name.
pub trait Glossary: Vocabulary<ReadSetting> + Vocabulary<QuestionSetting> {}

impl<T: Vocabulary<ReadSetting> + Vocabulary<QuestionSetting>> Glossary for T {}
