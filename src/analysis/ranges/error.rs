//! Why a column cannot be cut into ranges.

use skywander_core::ranges::LossMatrix;
use skywander_query::table::Kind;
use skywander_query::text::{choices, counted, grouped, rounded};
use skywander_query::wording::{Vocabulary, Worded};

use super::Every;
use super::search::MAX_TABLE_ENTRIES;
use crate::analysis::QuestionSetting;

/// `values` counts the distinct values, or bins, of the column to cut.
#[derive(Debug, Clone, PartialEq)]
pub enum RangesError {
    WrongNumberOfGoals {
        goals: usize,
        max_goals: usize,
    },
    /// A setting that counts from 1 is 0.
    ZeroCount(QuestionSetting),
    /// The limit on the distortion is negative, or not finite.
    InvalidDistortion(f64),
    InvalidMargin(f64),
    /// The text is no width of a bin.
    InvalidBins {
        text: String,
        advice: &'static str,
    },
    /// Such bins are not for the `kind` of cells that the column holds.
    UnsuitableBins {
        every: Every,
        column: String,
        kind: Kind,
    },
    ReferenceIsNoGoal {
        column: String,
        goals: Vec<String>,
    },
    ReferenceNotFinite {
        column: String,
        value: f64,
    },
    AreasOverflow,
    /// The column to cut holds another kind of cells in rows that were added.
    MixedKinds {
        column: String,
        added: Kind,
        earlier: Kind,
    },
    /// Not even one range can have `min_values` values.
    TooFewValues {
        values: usize,
        min_values: usize,
    },
    MinValuesNotKept {
        algorithm: &'static str,
    },
    DistortionNotMet {
        limit: f64,
        /// Each number of ranges up to this was tried.
        tried_ranges: usize,
        /// Whether more ranges were allowed, but would take too much memory.
        stopped_for_memory: bool,
        least_distortion: f64,
        /// The number of ranges that distorts least.
        best_ranges: usize,
    },
    /// Only so many `ranges` fit in memory, and no partition into them distorts less than `floor`.
    DistortionOutOfReach {
        limit: f64,
        floor: f64,
        values: usize,
        ranges: usize,
    },
    MatrixTooLarge {
        algorithm: &'static str,
        values: usize,
    },
    TableTooLarge {
        values: usize,
        ranges: usize,
    },
    GroupedByColumnToCut {
        column: String,
    },
    /// Each of a group's `rows` lacks a value that is needed.
    NoUsableRow {
        rows: usize,
    },
    InGroup {
        group: String,
        cause: Box<RangesError>,
    },
}

impl RangesError {
    /// Whether it only says that one group's rows cannot give what is asked.
    pub(super) fn leaves_group_out(&self) -> bool {
        matches!(
            self,
            Self::NoUsableRow { .. }
                | Self::TooFewValues { .. }
                | Self::DistortionNotMet { .. }
                | Self::DistortionOutOfReach { .. }
        )
    }
}

impl Worded<QuestionSetting> for RangesError {
    fn worded(&self, front: &dyn Vocabulary<QuestionSetting>) -> String {
        let bins = front.name(QuestionSetting::Every);
        let with_algorithm = |name: &str| front.set_to(QuestionSetting::Algorithm, name);
        match self {
            Self::WrongNumberOfGoals { goals, max_goals } => format!(
                "ranges need from 1 to {max_goals} goals, not {goals}. Name each with {} or {}",
                front.set_to(QuestionSetting::Min, "COLUMN"),
                front.set_to(QuestionSetting::Max, "COLUMN")
            ),
            Self::ZeroCount(setting) => format!("{} must be at least 1", front.name(*setting)),
            Self::InvalidDistortion(limit) => format!(
                "{} must be a share from 0, such as 0.05, not {limit}",
                front.name(QuestionSetting::MaxDistortion)
            ),
            Self::InvalidMargin(share) => format!(
                "{} must be a share from 0, such as 0.1, not {share}",
                front.name(QuestionSetting::Margin)
            ),
            Self::InvalidBins { text, advice } => format!("`{text}` is no bin: {advice}"),
            Self::UnsuitableBins {
                every,
                column,
                kind,
            } => {
                let advice = match kind {
                    Kind::Time => "dates. Give a unit too, such as 6h or 10d".to_owned(),
                    Kind::Text => format!("text, which has no width. Leave {bins} out"),
                    Kind::Number => "numbers, not dates. Give a plain width, such as 10".to_owned(),
                };
                let given = front.set_to(QuestionSetting::Every, &every.to_string());
                format!("{given}: `{column}` holds {advice}")
            }
            Self::ReferenceIsNoGoal { column, goals } => format!(
                "{}: `{column}` is not a goal. {}",
                front.name(QuestionSetting::Reference),
                choices(column, goals)
            ),
            Self::ReferenceNotFinite { column, value } => format!(
                "{}: `{column}` needs a finite number, not {value}",
                front.name(QuestionSetting::Reference)
            ),
            Self::AreasOverflow => format!(
                "the goals span too much for their areas to be computed. \
                 Leave out extreme values with {}, or rescale the columns",
                front.name(QuestionSetting::Filter)
            ),
            Self::MixedKinds {
                column,
                added,
                earlier,
            } => format!("`{column}` holds {added} in the added rows, and {earlier} in the others"),
            Self::TooFewValues { values, min_values } => format!(
                "{} is {}, but the column to cut has only {}",
                front.name(QuestionSetting::MinValues),
                grouped(min_values),
                counted(*values, "value")
            ),
            Self::MinValuesNotKept { algorithm } => format!(
                "{} cannot keep to {} here. Leave one of them out",
                with_algorithm(algorithm),
                front.name(QuestionSetting::MinValues)
            ),
            Self::DistortionNotMet {
                limit,
                tried_ranges,
                stopped_for_memory,
                least_distortion,
                best_ranges,
            } => {
                let advice = if *stopped_for_memory {
                    format!("bin the values with {bins}")
                } else {
                    "allow more or smaller ranges".to_owned()
                };
                format!(
                    "{} {}% cannot be met with up to {}: the nearest is {}%, with {}. \
                     Raise it, or {advice}",
                    front.name(QuestionSetting::MaxDistortion),
                    rounded(100.0 * limit, 6),
                    counted(*tried_ranges, "range"),
                    rounded(100.0 * least_distortion, 3),
                    grouped(best_ranges)
                )
            }
            Self::DistortionOutOfReach {
                limit,
                floor,
                values,
                ranges,
            } => format!(
                "{} {}% cannot be met: {} pass the limit of {} for values times ranges with more \
                 than {}, and none of those distorts less than {}%. That is only a floor, so raise \
                 it well past that, or bin the values with {bins}",
                front.name(QuestionSetting::MaxDistortion),
                rounded(100.0 * limit, 6),
                counted(*values, "value"),
                grouped(MAX_TABLE_ENTRIES),
                counted(*ranges, "range"),
                rounded(100.0 * floor, 3)
            ),
            Self::MatrixTooLarge { algorithm, values } => format!(
                "{} stores the loss of every range, and its limit is {} values. There are {}. \
                 Leave {} out, or bin the values with {bins}",
                with_algorithm(algorithm),
                grouped(LossMatrix::MAX_VALUES),
                counted(*values, "value"),
                front.name(QuestionSetting::Algorithm)
            ),
            Self::TableTooLarge { values, ranges } => format!(
                "{} in {} pass the limit of {} for values times ranges. \
                 Ask for fewer ranges, bin the values with {bins}, or use {}",
                counted(*values, "value"),
                counted(*ranges, "range"),
                grouped(MAX_TABLE_ENTRIES),
                with_algorithm("greedy")
            ),
            Self::GroupedByColumnToCut { column } => format!(
                "{}: `{column}` is the column to cut, so each group would have one value. \
                 Group by another column",
                front.name(QuestionSetting::GroupBy)
            ),
            Self::NoUsableRow { rows } => format!(
                "it has no usable row among its {}: each lacks a goal, or a value to cut",
                counted(*rows, "row")
            ),
            Self::InGroup { group, cause } => format!("group `{group}`: {}", cause.worded(front)),
        }
    }
}
