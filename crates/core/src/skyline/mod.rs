//! Skylines: the rows that no other row beats. Smaller is better in every dimension.
//!
//! With n rows, and s of them in the skyline:
//!
//! | variant | idea | dominance tests at worst |
//! | --- | --- | --- |
//! | `auto` | filters, then a sweep or bitmaps, on all threads | n log n up to 3 dimensions, else n² |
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

mod auto;
mod bnl;
mod bskytree;
mod candidates;
mod decisive;
mod divide;
mod dominance;
mod domination;
mod index;
mod merge;
mod naive;
mod rows;
mod scores;
mod sfs;
mod staircase;
#[cfg(test)]
mod tests;
mod variant;
mod vector;

#[doc(hidden)]
pub use decisive::{MOST_DECISIVE_ATTRIBUTES, Rivals, Subspace};
pub use dominance::dominates;
#[doc(hidden)]
pub use domination::Domination;
pub use rows::{InvalidRows, Rows};
pub use scores::dominating_scores;
#[doc(hidden)]
pub use scores::plain_scores;
pub use staircase::{Point, Staircase};
#[doc(hidden)]
pub use variant::Builtin;
pub use variant::{Algorithm, Work};

#[doc(hidden)]
pub const AUTO: Builtin = Builtin {
    name: "auto",
    find: auto::skyline,
};
#[doc(hidden)]
pub const NAIVE: Builtin = Builtin {
    name: "naive",
    find: naive::skyline,
};

/// Every built-in variant. Being listed here gets it tested, and usable in definitions and commands.
#[doc(hidden)]
pub const VARIANTS: &[Builtin] = &[
    AUTO,
    Builtin {
        name: "bskytree",
        find: bskytree::skyline,
    },
    Builtin {
        name: "dc",
        find: divide::skyline,
    },
    Builtin {
        name: "sfs",
        find: sfs::skyline,
    },
    Builtin {
        name: "bnl",
        find: bnl::skyline,
    },
    NAIVE,
];

/// The built-in variant of that name.
pub fn variant(name: &str) -> Option<&'static dyn Algorithm> {
    VARIANTS
        .iter()
        .find(|variant| variant.name == name)
        .map(|variant| variant as &dyn Algorithm)
}
