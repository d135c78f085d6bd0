//! Errors and warnings in the words of the command line, where every setting is a flag.

use skywander_query::table::ReadSetting;
use skywander_query::wording::{Setting, Vocabulary};

use super::output;
use crate::analysis::{AnalysisError, AnalysisWarning, QuestionSetting};

/// The vocabulary of the command line: `--date-format dmy`.
pub struct Flags;

impl Vocabulary<ReadSetting> for Flags {
    fn name(&self, setting: ReadSetting) -> String {
        long_flag(setting)
    }

    /// The backticks show where a value such as `h:mm` or `%d/%m/%Y` ends.
    fn set_to(&self, setting: ReadSetting, value: &str) -> String {
        format!("`{} {value}`", self.name(setting))
    }
}

impl Vocabulary<QuestionSetting> for Flags {
    fn name(&self, setting: QuestionSetting) -> String {
        match setting {
            QuestionSetting::Filter => "--where".to_owned(),
            QuestionSetting::Ranges => "-b".to_owned(),
            _ => long_flag(setting),
        }
    }

    fn set_to(&self, setting: QuestionSetting, value: &str) -> String {
        format!("{} {value}", self.name(setting))
    }
}

fn long_flag(setting: impl Setting) -> String {
    format!("--{}", setting.key().replace('_', "-"))
}

/// For `map_err`. A bare `?` would leave the error in the words of definitions.
pub fn in_flags(cause: impl Into<AnalysisError>) -> anyhow::Error {
    anyhow::Error::msg(cause.into().worded(&Flags))
}

/// Prints them on standard error.
pub fn warn(warnings: impl IntoIterator<Item = AnalysisWarning>) {
    output::warnings(warnings.into_iter().map(|warning| warning.worded(&Flags)));
}
