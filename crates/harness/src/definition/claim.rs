//! What a paper says, as a test on a result table.

use serde::{Deserialize, Serialize};
use toml::Spanned;

use crate::task::{ColumnKind, Columns};

/// What became of a claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The results pass its test.
    #[default]
    Reproduced,
    /// They do not.
    Differs,
    /// The data or the cells that it needs are missing.
    NotRun,
}

impl Verdict {
    /// As in the report, and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reproduced => "reproduced",
            Self::Differs => "differs",
            Self::NotRun => "not-run",
        }
    }
}

/// Who makes a claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Source {
    /// The paper of the experiment's problem.
    Paper,
    /// The definition's author, as a target or an expectation.
    Ours,
}

/// What a claim is tested on. Only a test on the paper's set-up decides a claim of the paper.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Basis {
    /// The paper's set-up.
    Paper,
    /// Other data. A definition that does not say has this basis, which claims the least.
    #[default]
    StandIn,
    /// The paper leaves out a parameter that decides the verdict.
    Unstated,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub claim: String,
    source: Option<Source>,
    #[serde(default)]
    pub basis: Basis,
    /// The paper's own words.
    #[serde(default)]
    pub quote: String,
    /// The paper's own figure.
    #[serde(default)]
    pub paper: String,
    /// Where the paper has them.
    #[serde(default)]
    pub section: String,
    /// In the language of `summaries`.
    pub measure: Spanned<String>,
    /// The claim must hold for each combination of these columns' values.
    #[serde(default)]
    pub each: Vec<String>,
    /// Tests one summary of those combinations instead.
    pub across: Option<Across>,
    #[serde(default)]
    pub unit: String,
    pub at_least: Option<f64>,
    pub at_most: Option<f64>,
    #[serde(default)]
    pub expect: Verdict,
    pub expect_smoke: Option<Verdict>,
    /// The measure lies within timing noise of its bound, so it is reported as undecided.
    #[serde(default)]
    pub borderline: bool,
    pub explanation: Option<String>,
    /// A data set without which the claim is not run.
    pub needs: Option<String>,
    /// A cell that timed out counts with `seconds` of at least this share of the time limit. The
    /// limit is on the whole process, so the rest is for starting and for reading the input.
    pub timeout_share: Option<f64>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Across {
    GeometricMean,
    Median,
}

impl Claim {
    /// Unless the definition says, a claim is the paper's if it cites the paper.
    pub fn source(&self) -> Source {
        let cites_paper = !self.quote.is_empty() || !self.paper.is_empty();
        match self.source {
            Some(source) => source,
            None if cites_paper => Source::Paper,
            None => Source::Ours,
        }
    }

    /// Whether it is about times or memory, which vary between runs.
    pub fn is_timed(&self, columns: &Columns) -> bool {
        columns
            .kinds_in(self.measure.get_ref())
            .any(ColumnKind::varies_between_runs)
    }

    pub fn holds_for(&self, value: f64) -> bool {
        self.at_least.is_none_or(|least| value >= least)
            && self.at_most.is_none_or(|most| value <= most)
    }
}
