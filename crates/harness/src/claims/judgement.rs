//! A claim with its verdict.

use itertools::Itertools;
use serde::Serialize;

use super::missing::MissingCell;
use crate::definition::{Basis, Source, Verdict};

/// A claim of an experiment, and what its results say of it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The experiment's ID.
    pub experiment: String,
    /// The claim in words.
    pub claim: String,
    /// Whether a paper makes it.
    pub source: Source,
    /// What it was tested on.
    pub basis: Basis,
    /// The paper in whose scorecard it counts, or `None` if it is ours.
    pub paper_name: Option<String>,
    /// The paper's own words or figure, with their section.
    pub paper: String,
    /// The values in words, or `None` if the claim was not run.
    pub measured: Option<String>,
    /// Each value that the test was applied to.
    pub values: Vec<Measured>,
    /// The test in words, such as `at least 2`.
    pub test: String,
    /// Whether the results pass the test. That decides a claim of a paper only on [`Basis::Paper`].
    pub verdict: Verdict,
    /// What the report makes of that: `reproduced`, `differs`, `undecided`, `met`, `missed` or `not-run`.
    pub standing: &'static str,
    /// What the definition expects them to say.
    pub expected: Verdict,
    /// Why it differs, or was not run.
    pub explanation: Option<String>,
    /// Whether it is about times or memory, which vary between runs.
    pub timed: bool,
    /// Whether its verdict turns with the noise of those, and so decides nothing.
    #[serde(skip)]
    pub(crate) borderline: bool,
    /// The cells that it depends on, and that gave no value. With any, it is never `reproduced`.
    pub missing: Vec<MissingCell>,
    /// The groups of rows that it is not about, since one of its summaries selects no planned cell.
    pub unselected: Vec<String>,
}

/// A claim's measure on one group of rows.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Measured {
    /// Empty if the claim is about all rows together.
    pub group: String,
    /// In the claim's unit.
    pub value: f64,
    /// `Some` if a timeout leaves only a bound on the value.
    pub bound: Option<Bound>,
}

/// On which side of a measured value the true one lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Bound {
    /// It is that or more.
    AtLeast,
    /// It is that or less.
    AtMost,
}

impl Judgement {
    /// Says so if the verdict is not the expected one. A claim that could not be run is no surprise.
    pub fn surprise(&self) -> Option<String> {
        let measured = self.measured.as_ref()?;
        (self.verdict != self.expected).then(|| {
            format!(
                "{}: \"{}\" is `{}`, where `{}` is expected. Measured: {measured}. The test: {}",
                self.experiment,
                self.claim,
                self.verdict.name(),
                self.expected.name(),
                self.test
            )
        })
    }

    /// Its verdict beside that of an earlier run, such as `reproduced → differs: CLAIM`.
    pub(crate) fn since(&self, before: &Self) -> String {
        let verdicts = [before.verdict.name(), self.verdict.name()];
        let caution = if self.borderline { " (borderline)" } else { "" };
        format!(
            "{}{caution}: {}",
            verdicts.iter().dedup().join(" → "),
            self.claim
        )
    }

    /// Says so if cells that it depends on gave no value.
    pub fn omission(&self) -> Option<String> {
        let explanation = self.explanation.as_ref()?;
        (!self.missing.is_empty()).then(|| {
            format!(
                "{}: \"{}\" is `{}`. {explanation}",
                self.experiment,
                self.claim,
                self.verdict.name()
            )
        })
    }
}
