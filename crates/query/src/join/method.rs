//! The built-in variants. They share one engine, and differ in these switches.

use super::error::{JoinError, Result};

/// A built-in variant: one setting of the engine's switches.
#[derive(Debug, Clone, Copy)]
pub struct Method {
    /// What users, definitions and legends call it.
    pub name: &'static str,
    /// A few words to follow the name in a menu.
    pub description: &'static str,
    /// Whether the command line and the page offer it. The others are for experiments.
    pub offered: bool,
    pub(super) starts: Starts,
    pub(super) pruning: Pruning,
    pub(super) scanning: Scanning,
    /// Chooses the order of the tables, where the paper follows FROM.
    pub(super) chooses_order: bool,
    /// Draws each row in proportion to the join rows that it leads to. Needs [`Pruning::Ahead`].
    pub(super) draws_by_join_counts: bool,
    /// Follows every match of the last step that has several. Not with [`Pruning::Online`].
    pub(super) sums_matches: bool,
    /// Closes a cycle by intersecting sorted neighbour lists. Needs [`Pruning::Ahead`].
    pub(super) intersects: bool,
    /// Moves many walks one step at a time.
    pub(super) batched: bool,
    /// Widens intervals by what the walks may not have met yet.
    pub(super) guarded: bool,
}

/// Where the next walk starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Starts {
    /// At any row, and counts as a trial for that row's group.
    AnyRow,
    /// At any row, and counts as a trial for every group: the *textbook form*.
    AnyRowForAll,
    /// In any group, whatever its size.
    AnyGroup,
    /// In the groups whose error is worst.
    WorstGroup,
}

/// When the rows that fail a filter, or have no match, leave the indexes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Pruning {
    Never,
    /// When a walk meets them.
    Online,
    /// Before the first walk.
    Ahead,
}

/// When all paths are followed instead of some.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Scanning {
    /// Only so that a query ends whose walks get nowhere.
    AsLastResort,
    WhenCheaper,
    /// For a caller that ends the run itself.
    Never,
    Always,
}

const WJ: Method = Method {
    name: "wj",
    description: "Wander Join",
    offered: true,
    starts: Starts::AnyRow,
    pruning: Pruning::Never,
    scanning: Scanning::AsLastResort,
    chooses_order: false,
    draws_by_join_counts: false,
    sums_matches: false,
    intersects: false,
    batched: true,
    guarded: false,
};

const AUTO: Method = Method {
    name: "auto",
    description: "the fewest walks",
    offered: true,
    starts: Starts::WorstGroup,
    pruning: Pruning::Ahead,
    scanning: Scanning::WhenCheaper,
    chooses_order: true,
    draws_by_join_counts: true,
    sums_matches: true,
    intersects: true,
    batched: true,
    guarded: true,
};

/// `auto` kept to sampling, so that the ablation does not hide an idea behind an exact answer.
const SAMPLED: Method = Method {
    name: "sampled",
    description: "auto, kept to sampling",
    offered: false,
    scanning: Scanning::AsLastResort,
    ..AUTO
};

/// Every built-in variant. The first is the default.
pub static VARIANTS: &[Method] = &[
    AUTO,
    Method {
        name: "swj",
        description: "Selective Wander Join",
        starts: Starts::AnyGroup,
        pruning: Pruning::Online,
        ..WJ
    },
    WJ,
    Method {
        name: "wj-textbook",
        description: "as first published",
        starts: Starts::AnyRowForAll,
        ..WJ
    },
    Method {
        name: "preprune",
        description: "filters first",
        starts: Starts::AnyGroup,
        pruning: Pruning::Ahead,
        ..WJ
    },
    Method::EXACT,
    SAMPLED,
    Method {
        name: "no-order",
        description: "sampled, with the tables in the order of FROM",
        chooses_order: false,
        ..SAMPLED
    },
    Method {
        name: "no-worst-first",
        description: "sampled, with walks that start in a random group",
        starts: Starts::AnyGroup,
        ..SAMPLED
    },
    Method {
        name: "no-counts",
        description: "sampled, with every match equally likely",
        draws_by_join_counts: false,
        ..SAMPLED
    },
    Method {
        name: "no-sums",
        description: "sampled, with one match at every step",
        sums_matches: false,
        ..SAMPLED
    },
    Method {
        name: "no-intersections",
        description: "sampled, with cycles closed by chance",
        intersects: false,
        ..SAMPLED
    },
    Method {
        name: "no-batches",
        description: "sampled, one walk at a time",
        batched: false,
        ..SAMPLED
    },
    Method {
        name: "no-guard",
        description: "sampled, with no margin for what is unseen",
        guarded: false,
        ..SAMPLED
    },
];

impl Method {
    /// A sampler that never changes to a scan, even if its walks get nowhere.
    #[doc(hidden)]
    pub fn kept_to_walks(self) -> Self {
        match self.scanning {
            Scanning::Always => self,
            _ => Self {
                scanning: Scanning::Never,
                ..self
            },
        }
    }

    pub(super) const WJ: Self = WJ;

    /// The variant that follows every path.
    pub const EXACT: Self = Self {
        name: "exact",
        description: "no sampling",
        scanning: Scanning::Always,
        ..AUTO
    };

    /// The variant of this name, whether it is offered or not.
    pub fn named(name: &str) -> Result<Self> {
        let found = VARIANTS.iter().find(|variant| variant.name == name);
        found
            .copied()
            .ok_or_else(|| JoinError::UnknownMethod { name: name.into() })
    }

    /// The variants that users choose from. The first is the default.
    pub fn offered() -> impl Iterator<Item = &'static Self> {
        VARIANTS.iter().filter(|variant| variant.offered)
    }

    /// Whether it makes no walks at all.
    pub fn is_exact(&self) -> bool {
        self.scanning == Scanning::Always
    }
}
