//! Why one row is in a skyline, or out of it.

use skywander_core::skyline::Subspace;
use skywander_io::polars::prelude::DataFrame;

use crate::analysis;
use crate::analysis::skyline::{self, Study};
use crate::api::{Error, Table};

/// Why one row is in a [`Skyline`](super::Skyline), or which rows beat it.
#[derive(Debug, Clone)]
pub struct Explanation {
    table: Table,
    facts: skyline::Explanation,
    decisive: Option<Vec<Vec<String>>>,
}

impl Explanation {
    pub(super) fn new(table: Table, study: &Study, row: usize) -> analysis::Result<Self> {
        let facts = study.explain(row)?;
        let membership = facts.membership.as_ref();
        let decisive = membership.and_then(|it| it.decisive.as_deref());
        Ok(Self {
            table,
            decisive: decisive.map(|subspaces| named(study, subspaces)),
            facts,
        })
    }

    /// The row that is explained.
    pub fn row(&self) -> usize {
        self.facts.row
    }

    /// Whether no row beats it.
    pub fn is_in_skyline(&self) -> bool {
        self.facts.membership.is_some()
    }

    /// For each of the [`goals`](super::Skyline::goals), its rank among all rows that take part.
    /// The best has 1, and equal values share a rank.
    pub fn ranks(&self) -> &[usize] {
        &self.facts.ranks
    }

    /// How many rows it beats.
    pub fn score(&self) -> usize {
        self.facts.score
    }

    /// The skyline's rows that beat it, hidden ones included. Those that beat the most rows come
    /// first.
    pub fn dominators(&self) -> &[usize] {
        &self.facts.dominators
    }

    /// Its [decisive subspaces](super::Skyline::decisive). `None` if it is not in the skyline, or
    /// if there are too many goals.
    pub fn decisive(&self) -> Option<&[Vec<String>]> {
        self.decisive.as_deref()
    }

    /// The table's columns, with the row and then its dominators. Types and errors are as for
    /// [`Table::to_frame`].
    pub fn to_frame(&self) -> Result<DataFrame, Error> {
        let rows = [&[self.row()], self.dominators()].concat();
        self.table.rows_to_frame(&rows)
    }
}

/// Each as the names of its goals.
pub(super) fn named(study: &Study, subspaces: &[Subspace]) -> Vec<Vec<String>> {
    let names = |&subspace| study.goal_names(subspace).map(str::to_owned).collect();
    subspaces.iter().map(names).collect()
}
