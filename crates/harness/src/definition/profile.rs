//! How large the experiments are.

use serde::{Deserialize, Serialize};

/// How large the experiments are, from the smallest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Profile {
    /// Every experiment, tiny, for tests. Claims about times are not judged.
    Smoke,
    /// The papers' axes, in minutes.
    Default,
    /// The papers' sizes and beyond, in hours.
    Full,
}

impl Profile {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Smoke => "smoke",
            Self::Default => "default",
            Self::Full => "full",
        }
    }

    /// For one repetition of one cell.
    pub(crate) fn usual_timeout_seconds(self) -> f64 {
        match self {
            Self::Smoke => 20.0,
            Self::Default => 120.0,
            Self::Full => 3600.0,
        }
    }

    pub(crate) fn usual_megabytes(self) -> f64 {
        match self {
            Self::Smoke | Self::Default => 4000.0,
            Self::Full => 16_000.0,
        }
    }
}

impl std::fmt::Display for Profile {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.name())
    }
}
