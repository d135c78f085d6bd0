//! How a repetition of a cell ended.

use serde::{Deserialize, Serialize};

/// How one repetition of a variant at one point ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The answer was verified. Only these rows have a time.
    Ok,
    /// The answer is false.
    Wrong,
    /// The variant crashed, or printed no answer.
    Failed,
    /// It passed the time limit.
    Timeout,
    /// It passed the memory limit.
    Memory,
    /// It declined the request, or is not installed.
    Skipped,
}

impl Status {
    /// In the order in which troubles are reported.
    pub(crate) const ALL: [Self; 6] = [
        Self::Ok,
        Self::Wrong,
        Self::Failed,
        Self::Timeout,
        Self::Memory,
        Self::Skipped,
    ];

    /// As in a result table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Wrong => "wrong",
            Self::Failed => "failed",
            Self::Timeout => "timeout",
            Self::Memory => "memory",
            Self::Skipped => "skipped",
        }
    }

    /// Running out of time or memory is an outcome. A crash or a false answer fails the run.
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Wrong | Self::Failed)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|status| status.name() == name)
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.name())
    }
}
