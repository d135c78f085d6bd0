//! What the user should know about an answer.

use skywander_query::table::{self, Table};
use skywander_query::text::counted;
use skywander_query::wording::Worded;

use super::query::Snapshot;
use super::ranges::RangesWarning;
use super::skyline::TooManyGoals;
use super::{Glossary, QuestionSetting};

#[derive(Debug, Clone, PartialEq)]
pub enum AnalysisWarning {
    /// Something was left out or guessed while the table was read or used.
    Table(table::Warning),
    NoDecisiveSubspaces(TooManyGoals),
    /// No row of the skyline meets the condition for being listed.
    AllHidden {
        skyline_rows: usize,
    },
    Ranges(RangesWarning),
    EmptyJoin,
    /// So many combinations of keys were not met, and could not be ruled out.
    UnmetGroups(u64),
}

impl AnalysisWarning {
    /// Takes the warnings that the table has gathered so far.
    pub fn take_from(table: &Table) -> Vec<Self> {
        table.take_warnings().into_iter().map(Self::Table).collect()
    }

    pub fn of_estimates(snapshot: &Snapshot) -> Option<Self> {
        match snapshot.unmet_groups {
            0 => snapshot.empty.then_some(Self::EmptyJoin),
            count => Some(Self::UnmetGroups(count)),
        }
    }

    pub fn worded(&self, front: &dyn Glossary) -> String {
        match self {
            Self::Table(warning) => warning.worded(front),
            Self::NoDecisiveSubspaces(cause) => cause.to_string(),
            Self::AllHidden { skyline_rows } => format!(
                "{} hides all of the skyline's {}",
                front.name(QuestionSetting::Show),
                counted(*skyline_rows, "row")
            ),
            Self::Ranges(warning) => warning.worded(front),
            Self::EmptyJoin => "the join matches no rows".to_owned(),
            Self::UnmetGroups(count) => format!(
                "no walk met {} of keys, so rare groups may be missing. \
                 Only the algorithm `exact` can rule them out",
                counted(*count as usize, "combination")
            ),
        }
    }
}
