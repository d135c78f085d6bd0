//! Skylines: the rows that no other row beats. Smaller is better in every dimension.
//!
//! With n rows in d dimensions, and s of them in the skyline:
//!
//! | variant | idea | dominance tests at worst |
//! | --- | --- | --- |
//! | `auto` | filters, then a sweep or bitmaps, on all threads | n log n up to d = 3, else n² |
//! | `bskytree` | regions round balanced pivots | n² |
//! | `dc` | divide and conquer | n logᵈ n |
//! | `sfs` | sort, then filter | n s |
//! | `bnl` | block nested loops | n² |
//! | `naive` | the definition | n² |
//!
//! All are exact. Pick `auto`: the others are there to compare with.
//!
//! ```
//! use skywander_core::skyline::{Rows, Work, dominating_scores, variant};
//!
//! // Price and distance of four hotels.
//! let rows = Rows::new(&[80.0, 2.0, 60.0, 5.0, 90.0, 3.0, 85.0, 2.5], 2)?;
//! let skyline = variant("auto").unwrap().skyline(rows, &mut Work::default());
//! assert_eq!(skyline, [0, 1]);
//! assert_eq!(dominating_scores(rows, &skyline), [2, 0]);
//! # Ok::<(), skywander_core::skyline::InvalidRows>(())
//! ```

mod areas;
mod auto;
mod bnl;
mod bskytree;
mod candidates;
mod decisive;
mod divide;
mod dominance;
mod domination;
mod groups;
mod hypervolume;
mod index;
mod layers;
mod merge;
mod naive;
mod pass;
mod rivals;
mod rows;
mod scores;
mod section;
mod sfs;
mod shortlist;
mod small;
mod staircase;
#[cfg(test)]
mod tests;
mod tolerance;
mod variant;
mod vector;
mod weighting;

pub(crate) use areas::ExclusiveAreas;
pub use dominance::dominates;
pub(crate) use rows::Bounds;
pub use rows::{InvalidRows, Rows};
pub use scores::dominating_scores;
pub(crate) use section::CrossSection;
pub use staircase::{Point, Staircase};
pub use variant::{Algorithm, Work};
#[doc(hidden)]
pub use {
    decisive::{MAX_DECISIVE_ATTRIBUTES, RankedSkyline, Subspace},
    domination::Domination,
    groups::{Group, group_skylines},
    hypervolume::{MAX_HYPERVOLUME_DIMENSIONS, hypervolume},
    layers::{first_layers, layers, peeled_layers},
    pass::plain_pass,
    rivals::rivals,
    scores::plain_scores,
    shortlist::{Pick, shortlist},
    tolerance::representatives,
    variant::Builtin,
    weighting::{Leeway, Takeover, Weighting},
};

/// The default variant.
#[doc(hidden)]
pub const AUTO: Builtin = Builtin::new("auto", auto::skyline);

/// Every built-in variant. Being listed here gets it tested, and usable in definitions and
/// commands.
#[doc(hidden)]
pub const VARIANTS: &[Builtin] = &[
    AUTO,
    Builtin::new("bskytree", bskytree::skyline),
    Builtin::new("dc", divide::skyline),
    Builtin::new("sfs", sfs::skyline),
    Builtin::new("bnl", bnl::skyline),
    Builtin::new("naive", naive::skyline),
];

/// The built-in variant of that name.
pub fn variant(name: &str) -> Option<&'static dyn Algorithm> {
    let variant = VARIANTS.iter().find(|variant| variant.name == name)?;
    Some(variant)
}
