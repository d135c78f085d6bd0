//! The built-in variants. They share one engine, and differ in these switches.

use crate::error::{Result, error};
use crate::text::choices;

#[derive(Debug, Clone, Copy)]
pub struct Method {
    pub name: &'static str,
    pub starts: Starts,
    pub pruning: Pruning,
    pub exactly: Exactly,
    /// Chooses the order of the tables, where the paper follows FROM.
    pub ordered: bool,
    /// Draws each row in proportion to the join rows that it leads to.
    pub counted: bool,
    /// Follows every match of the last step that has several.
    pub summed: bool,
    pub batched: bool,
    /// Widens intervals by what the walks may not have met yet.
    pub guarded: bool,
}

/// Where the next walk starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Starts {
    /// At any row, and counts as a try for that row's group.
    AnyRow,
    /// At any row, and counts as a try for every group.
    AnyRowForAll,
    AnyGroup,
    WorstGroup,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pruning {
    Never,
    Online,
    Ahead,
}

/// When all paths are followed instead of some.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exactly {
    /// Only so that a query ends whose walks get nowhere.
    AsLastResort,
    WhenCheaper,
    Always,
}

const WJ: Method = Method {
    name: "wj",
    starts: Starts::AnyRow,
    pruning: Pruning::Never,
    exactly: Exactly::AsLastResort,
    ordered: false,
    counted: false,
    summed: false,
    batched: true,
    guarded: false,
};

const AUTO: Method = Method {
    name: "auto",
    starts: Starts::WorstGroup,
    pruning: Pruning::Ahead,
    exactly: Exactly::WhenCheaper,
    ordered: true,
    counted: true,
    summed: true,
    batched: true,
    guarded: true,
};

/// `auto` kept to sampling, so that the ablation does not hide an idea behind an exact answer.
const SAMPLED: Method = Method {
    name: "sampled",
    exactly: Exactly::AsLastResort,
    ..AUTO
};

pub static VARIANTS: &[Method] = &[
    AUTO,
    Method {
        name: "swj",
        starts: Starts::AnyGroup,
        pruning: Pruning::Online,
        ..WJ
    },
    WJ,
    Method {
        name: "wj-textbook",
        starts: Starts::AnyRowForAll,
        ..WJ
    },
    Method {
        name: "preprune",
        starts: Starts::AnyGroup,
        pruning: Pruning::Ahead,
        ..WJ
    },
    Method::EXACT,
    SAMPLED,
    Method {
        name: "no-order",
        ordered: false,
        ..SAMPLED
    },
    Method {
        name: "no-worst-first",
        starts: Starts::AnyGroup,
        ..SAMPLED
    },
    Method {
        name: "no-counts",
        counted: false,
        ..SAMPLED
    },
    Method {
        name: "no-sums",
        summed: false,
        ..SAMPLED
    },
    Method {
        name: "no-batches",
        batched: false,
        ..SAMPLED
    },
    Method {
        name: "no-guard",
        guarded: false,
        ..SAMPLED
    },
];

impl Method {
    pub const PLAIN: Self = WJ;
    pub const EXACT: Self = Self {
        name: "exact",
        exactly: Exactly::Always,
        ..AUTO
    };

    pub fn named(name: &str) -> Result<Self> {
        let names = VARIANTS.iter().map(|variant| variant.name);
        let found = VARIANTS.iter().find(|variant| variant.name == name);
        found
            .copied()
            .ok_or_else(|| error!("there is no algorithm `{name}`. {}", choices(name, names)))
    }

    pub fn is_exact(&self) -> bool {
        self.exactly == Exactly::Always
    }
}
