//! The harness's errors and notices in the words of the command line.

use skywander_harness::error::{Error, RunSetting};
use skywander_query::wording::{Setting, Vocabulary, Worded};

use super::flags::Flags;

impl Vocabulary<RunSetting> for Flags {
    fn name(&self, setting: RunSetting) -> String {
        format!("--{}", setting.key())
    }

    /// The value of `--sbatch` is an option itself, and so is joined on with `=`.
    fn set_to(&self, setting: RunSetting, value: &str) -> String {
        match setting {
            RunSetting::Sbatch => format!("--sbatch={value}"),
            _ => format!("`{} {value}`", self.name(setting)),
        }
    }
}

pub fn worded(error: &anyhow::Error) -> String {
    match error.downcast_ref::<Error>() {
        Some(Error::NoResults { folder, .. }) => format!(
            "there are no results in {}. Run `skywander figures --out {}` first",
            folder.join("results").display(),
            folder.display()
        ),
        Some(error) => error.worded(&Flags),
        None => format!("{error:#}"),
    }
}
