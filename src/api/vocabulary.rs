//! Errors and warnings in the words of programs. In Rust, every setting is a method.

use std::sync::OnceLock;

use itertools::Itertools;
use skywander_query::wording::{Setting, Vocabulary};

/// How one language writes a setting in a sentence. Each is known by its key, such as `date_format`.
pub trait Spelling: Sync {
    /// The setting alone.
    fn name(&self, key: &str) -> String;

    /// The setting with a value.
    fn set_to(&self, key: &str, value: &str) -> String;

    /// The same, for a setting that gives one column a list of values.
    fn set_for_column(&self, key: &str, column: &str, values: &[&str]) -> String;
}

static SPELLING: OnceLock<&dyn Spelling> = OnceLock::new();

/// Has every message of the API spell settings so from now on. Only the first call counts.
pub fn spell_settings(spelling: &'static dyn Spelling) {
    SPELLING.get_or_init(|| spelling);
}

/// The vocabulary of the API.
pub(super) struct Words;

impl<S: Setting> Vocabulary<S> for Words {
    fn name(&self, setting: S) -> String {
        spelling().name(setting.key())
    }

    fn set_to(&self, setting: S, value: &str) -> String {
        spelling().set_to(setting.key(), value)
    }

    fn set_for_column(&self, setting: S, column: &str, values: &[&str]) -> String {
        spelling().set_for_column(setting.key(), column, values)
    }
}

fn spelling() -> &'static dyn Spelling {
    SPELLING.get().copied().unwrap_or(&Methods)
}

/// `.date_format("dmy")`.
struct Methods;

impl Spelling for Methods {
    fn name(&self, key: &str) -> String {
        match key {
            "out" => "`RunOptions::new`".to_owned(),
            _ => format!("`{key}`"),
        }
    }

    fn set_to(&self, key: &str, value: &str) -> String {
        match key {
            "out" => format!("`RunOptions::new({value:?})`"),
            "header_row" => format!("`.header_row({value})`"),
            _ => format!("`.{key}({value:?})`"),
        }
    }

    fn set_for_column(&self, key: &str, column: &str, values: &[&str]) -> String {
        let values = values.iter().map(|value| format!("{value:?}")).join(", ");
        format!("`.{key}({column:?}, [{values}])`")
    }
}
