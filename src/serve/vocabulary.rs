//! Errors and warnings in the words of the pages, which have controls in place of most flags.

use skywander_query::table::{ReadSetting, Table};
use skywander_query::wording::{Plain, Setting, Vocabulary};

use crate::analysis::goals::GoalError;
use crate::analysis::{AnalysisError, AnalysisWarning, QuestionSetting};

pub struct Page;

impl Page {
    pub fn error(cause: &AnalysisError) -> String {
        match cause {
            // A goal's direction is a switch beside its name, so it needs no advice.
            AnalysisError::Goal(GoalError::RepeatedGoal { column }) => {
                format!("`{column}` is a goal twice. Name each column once")
            }
            _ => cause.worded(&Self),
        }
    }

    /// Takes the table's warnings, and words them.
    pub fn warnings(table: &Table) -> Vec<String> {
        let warnings = AnalysisWarning::take_from(table);
        warnings.iter().map(|it| it.worded(&Self)).collect()
    }
}

/// The field for reading a file takes these as the command line spells them.
impl Vocabulary<ReadSetting> for Page {
    fn name(&self, setting: ReadSetting) -> String {
        format!("--{}", setting.key().replace('_', "-"))
    }

    fn set_to(&self, setting: ReadSetting, value: &str) -> String {
        format!("`{} {value}`", self.name(setting))
    }
}

impl Vocabulary<QuestionSetting> for Page {
    fn name(&self, setting: QuestionSetting) -> String {
        match setting {
            QuestionSetting::Filter | QuestionSetting::Show => "the filter".to_owned(),
            QuestionSetting::Every => "bins".to_owned(),
            QuestionSetting::Order => "the order".to_owned(),
            QuestionSetting::Tolerance => "the tolerance".to_owned(),
            QuestionSetting::GroupBy => "the grouping".to_owned(),
            QuestionSetting::Reference => "the reference".to_owned(),
            // Only a client that writes its own requests meets the others, as their fields.
            _ => Plain.name(setting),
        }
    }

    fn set_to(&self, setting: QuestionSetting, value: &str) -> String {
        match setting {
            QuestionSetting::Every => format!("bins of {value}"),
            // The value is only a stand-in for a column's name.
            QuestionSetting::Min | QuestionSetting::Max => self.name(setting),
            _ => format!("{} {value}", self.name(setting)),
        }
    }

    fn set_for_column(&self, setting: QuestionSetting, column: &str, _: &[&str]) -> String {
        format!("{} of `{column}`", self.name(setting))
    }
}
