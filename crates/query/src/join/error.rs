//! Why a bound query cannot be run.

use skywander_store::StoreError;

use super::method::VARIANTS;
use crate::text::{choices, grouped};

pub(super) type Result<T> = std::result::Result<T, JoinError>;

/// Why a bound query cannot be run as it was asked.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum JoinError {
    /// No built-in variant has this name.
    #[error("there is no algorithm `{name}`. {}", variant_choices(.name))]
    #[non_exhaustive]
    UnknownMethod {
        /// The name that was asked for.
        name: String,
    },
    /// The target's relative error is not from 0 to 1.
    #[error("the error must be from 0 to 1, not {error}. Write 5% as 0.05")]
    #[non_exhaustive]
    ErrorOutOfRange {
        /// The error that was asked for.
        error: f64,
    },
    /// The target's confidence is not strictly between 0 and 1.
    #[error("the confidence must be between 0 and 1, not {confidence}. Write 95% as 0.95")]
    #[non_exhaustive]
    ConfidenceOutOfRange {
        /// The confidence that was asked for.
        confidence: f64,
    },
    /// The result would have too many groups.
    #[error(
        "the query has more than the limit of {} groups. Group by fewer columns, or narrow WHERE",
        grouped(.limit)
    )]
    #[non_exhaustive]
    TooManyGroups {
        /// The most groups.
        limit: usize,
    },
    /// The groups that the keys could form cannot be numbered in 64 bits.
    #[error("GROUP BY has over 2^64 combinations of keys. Group by fewer columns")]
    TooManyKeyCombinations,
    /// Not a part of the public API, which has no store.
    #[doc(hidden)]
    #[error(transparent)]
    Store(#[from] StoreError),
}

fn variant_choices(unknown: &str) -> String {
    choices(unknown, VARIANTS.iter().map(|variant| variant.name))
}
