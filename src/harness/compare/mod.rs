//! Two result folders side by side: times, answers, counts and verdicts.

mod cells;
mod pair;
mod times;

use std::path::Path;

use itertools::Itertools;
use serde::Serialize;

use self::pair::Pair;
use self::times::Ratio;
pub use self::times::USUAL_THRESHOLD;
use super::definition::Catalogue;
use super::results::Results;
use skywander_query::error::{Result, fail};

#[derive(Debug, Clone, Copy)]
pub enum Standard {
    /// A time regresses when it grows by more than this share.
    Threshold(f64),
    /// Times are ignored, and every other change is a regression.
    Gate,
}

#[derive(Debug, Default, Serialize)]
pub struct Comparison {
    pub regression: bool,
    pub times: Vec<Timing>,
    pub changes: Vec<Change>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct Timing {
    pub experiment: String,
    pub variant: String,
    #[serde(flatten)]
    pub ratio: Ratio,
    pub regression: bool,
    pub improvement: bool,
}

#[derive(Debug, Serialize)]
pub struct Change {
    pub experiment: String,
    /// Empty for a verdict, and for a whole experiment.
    pub variant: String,
    /// A column, `cells`, `verdict` or `experiment`.
    pub what: String,
    pub detail: String,
    pub regression: bool,
}

pub fn compare(old: &Path, new: &Path, standard: Standard) -> Result<Comparison> {
    let catalogue = Catalogue::load(None)?;
    let (before, after) = (
        Results::load_all(old, &[], &catalogue)?,
        Results::load_all(new, &[], &catalogue)?,
    );
    let find =
        |side: &'_ [Results], id: &str| side.iter().position(|results| results.definition.id == id);
    let ids = before
        .iter()
        .chain(&after)
        .map(|results| results.definition.id.as_str())
        .unique()
        .collect_vec();
    if ids.len() == before.len() + after.len() {
        fail!(
            "{} and {} have no experiment in common. Run the same ones in both",
            old.display(),
            new.display()
        );
    }
    let mut comparison = Comparison::default();
    for id in ids {
        let mut pair = Pair {
            id,
            standard,
            comparison: &mut comparison,
        };
        match (find(&before, id), find(&after, id)) {
            (Some(old), Some(new)) => pair.compare(&before[old], &after[new]),
            (found, _) => pair.note(
                "",
                "experiment",
                format!("only in {}", if found.is_some() { "OLD" } else { "NEW" }),
                false,
            ),
        }
    }
    comparison.warnings = comparison.warnings.into_iter().unique().collect();
    comparison.regression = comparison.times.iter().any(|timing| timing.regression)
        || comparison.changes.iter().any(|change| change.regression);
    Ok(comparison)
}
