//! Errors and warnings in the words of Rust programs, where every setting is a method.

use itertools::Itertools;
use skywander_harness::error::RunSetting;
use skywander_query::table::ReadSetting;
use skywander_query::wording::{Plain, Setting, Vocabulary};

use crate::analysis::QuestionSetting;

/// The vocabulary of the API: `.date_format("dmy")`.
pub(super) struct Methods;

impl Vocabulary<ReadSetting> for Methods {
    fn name(&self, setting: ReadSetting) -> String {
        Plain.name(setting)
    }

    fn set_to(&self, setting: ReadSetting, value: &str) -> String {
        match setting {
            ReadSetting::HeaderRow => format!("`.header_row({value})`"),
            _ => call(setting, value),
        }
    }
}

impl Vocabulary<QuestionSetting> for Methods {
    fn name(&self, setting: QuestionSetting) -> String {
        Plain.name(setting)
    }

    fn set_to(&self, setting: QuestionSetting, value: &str) -> String {
        call(setting, value)
    }

    fn set_for_column(&self, setting: QuestionSetting, column: &str, values: &[&str]) -> String {
        let values = values.iter().map(|value| format!("{value:?}")).join(", ");
        format!("`.{}({column:?}, [{values}])`", setting.key())
    }
}

impl Vocabulary<RunSetting> for Methods {
    fn name(&self, setting: RunSetting) -> String {
        match setting {
            RunSetting::Out => "`RunOptions::new`".to_owned(),
            _ => Plain.name(setting),
        }
    }

    fn set_to(&self, setting: RunSetting, value: &str) -> String {
        match setting {
            RunSetting::Out => format!("`RunOptions::new({value:?})`"),
            _ => call(setting, value),
        }
    }
}

fn call(setting: impl Setting, text: &str) -> String {
    format!("`.{}({text:?})`", setting.key())
}
