//! Cells without a verified answer.

use serde::Serialize;
use skywander_query::text::{counted, shortened};

use crate::status::Status;

/// The cells of one variant, in one experiment, that share a status other than `ok`.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Trouble {
    /// The experiment's ID.
    pub experiment: String,
    /// The variant's name.
    pub variant: String,
    /// How they ended.
    pub status: Status,
    /// How many they are.
    pub cells: usize,
    /// Why the first of them ended so.
    pub note: String,
}

impl std::fmt::Display for Trouble {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            out,
            "`{}` has status {} in {} of {}. The first: {}",
            self.variant,
            self.status,
            counted(self.cells, "cell"),
            self.experiment,
            shortened(&self.note, 300)
        )
    }
}
