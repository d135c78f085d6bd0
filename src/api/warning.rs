//! The one warning of the API.

use std::fmt;

use skywander_query::table::Table;

use super::vocabulary::Words;
use crate::analysis::AnalysisWarning;

/// Something that was left out or guessed on the way to a table or an answer.
///
/// The library prints nothing. Each result holds its warnings, to be shown to whoever relies on it.
#[derive(Debug, Clone, PartialEq)]
pub struct Warning(pub(super) AnalysisWarning);

impl Warning {
    /// Takes the warnings that the table has gathered so far.
    pub(super) fn take_from(table: &Table) -> Vec<Self> {
        let warnings = AnalysisWarning::take_from(table);
        warnings.into_iter().map(Self).collect()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.worded(&Words))
    }
}
