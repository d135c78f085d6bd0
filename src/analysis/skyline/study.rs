//! The skyline that answers a question, with the rows that it was found among.

use std::sync::{Arc, OnceLock};

use skywander_core::lens::Standardised;
use skywander_core::skyline::{
    AUTO, Algorithm, Builtin, Group, RankedSkyline, Rows, VARIANTS, Work, group_skylines,
};
use skywander_query::table::Table;

use super::{Entrants, Question, SkylineError};
use crate::analysis::goals::Goal;
use crate::analysis::groups::Groups;
use crate::analysis::{AnalysisError, AnalysisWarning, Result};

/// The skyline of a table, or of one group of its rows. It has at least one goal, and at least one
/// row.
pub struct Study {
    pub entrants: Arc<Entrants>,
    /// The rows that are compared here, ascending.
    pub rows: Vec<usize>,
    /// The skyline's rows, ascending, with those that are not shown.
    pub skyline: Vec<usize>,
    /// By place: whether the row meets the question's `show`.
    pub shown: Vec<bool>,
    /// By place: the row's index in `rows`.
    pub(super) members: Vec<usize>,
    pub(super) cache: Cache,
    /// The indices of `rows` among those of the entrants, unless they are all of them.
    among_entrants: Option<Vec<u32>>,
}

/// What is costly, and is computed when it is first asked for.
#[derive(Default)]
pub(super) struct Cache {
    values: OnceLock<Vec<f64>>,
    skyline_values: OnceLock<Vec<f64>>,
    pub scores: OnceLock<Vec<usize>>,
    pub ranked_skyline: OnceLock<RankedSkyline>,
    pub standardised: OnceLock<Standardised>,
}

/// The built-in variant of that name.
pub fn algorithm_named(name: &str) -> Result<&'static Builtin> {
    let found = VARIANTS.iter().find(|variant| variant.name == name);
    found.ok_or_else(|| AnalysisError::UnknownAlgorithm {
        name: name.to_owned(),
        known: VARIANTS.iter().map(|it| it.name).collect(),
    })
}

impl Study {
    /// With the default algorithm.
    pub fn read(table: &Table, question: &Question) -> Result<Self> {
        Self::read_with(table, question, &AUTO)
    }

    /// Warnings about the table's cells stay on the table, whether or not this fails.
    pub fn read_with(table: &Table, question: &Question, algorithm: &Builtin) -> Result<Self> {
        Ok(Self::of_all(Entrants::read(table, question)?, algorithm))
    }

    /// By group.
    pub(super) fn of_groups(
        entrants: &Arc<Entrants>,
        groups: &Groups,
        algorithm: &Builtin,
    ) -> Vec<Self> {
        if groups.count() == 1 {
            return vec![Self::of_all(entrants.clone(), algorithm)];
        }
        let study = |group: Group| Self::new(entrants.clone(), Some(group.indices), group.members);
        let solved = group_skylines(entrants.points(), &groups.of_row, groups.count(), algorithm);
        solved.into_iter().map(study).collect()
    }

    fn of_all(entrants: Arc<Entrants>, algorithm: &Builtin) -> Self {
        let members = algorithm.skyline(entrants.points(), &mut Work::default());
        Self::new(entrants, None, members)
    }

    fn new(entrants: Arc<Entrants>, among_entrants: Option<Vec<u32>>, members: Vec<usize>) -> Self {
        debug_assert!(!members.is_empty() && members.is_sorted());
        let rows = match &among_entrants {
            Some(indices) => indices
                .iter()
                .map(|&it| entrants.rows[it as usize])
                .collect(),
            None => entrants.rows.clone(),
        };
        let skyline: Vec<usize> = members.iter().map(|&index| rows[index]).collect();
        Self {
            shown: skyline.iter().map(|&row| entrants.is_shown(row)).collect(),
            entrants,
            rows,
            skyline,
            members,
            cache: Cache::default(),
            among_entrants,
        }
    }

    /// With each column spelt as in the file.
    pub fn goals(&self) -> &[Goal] {
        &self.entrants.goals
    }

    /// What the user should know about the skyline itself.
    pub fn warning(&self) -> Option<AnalysisWarning> {
        let skyline_rows = self.skyline.len();
        (!self.shown.contains(&true)).then_some(AnalysisWarning::AllHidden { skyline_rows })
    }

    /// In the user's units and sign. A category is its level from 0, and a date is in microseconds.
    /// NaN if the row takes no part.
    pub fn value(&self, row: usize, goal: usize) -> f64 {
        match self.index(row) {
            Some(index) => self.goals()[goal].turned(self.points().row(index)[goal]),
            None => f64::NAN,
        }
    }

    /// `None` if the row is not in the skyline.
    pub fn place(&self, row: usize) -> Option<usize> {
        self.skyline.binary_search(&row).ok()
    }

    /// The places of the skyline's rows that are not hidden.
    pub fn shown_places(&self) -> Vec<usize> {
        (0..self.skyline.len())
            .filter(|&place| self.shown[place])
            .collect()
    }

    /// The skyline's rows that are not hidden.
    pub fn shown_rows(&self) -> Vec<usize> {
        let places = self.shown_places().into_iter();
        places.map(|place| self.skyline[place]).collect()
    }

    /// The goals of [`rows`](Self::rows), with smaller being better.
    pub fn points(&self) -> Rows<'_> {
        let all = self.entrants.points();
        let Some(indices) = &self.among_entrants else {
            return all;
        };
        let gather = || all.gather(indices.iter().map(|&index| index as usize));
        Rows::trusted(self.cache.values.get_or_init(gather), all.dimensions())
    }

    /// The same, by place.
    pub(super) fn skyline_points(&self) -> Rows<'_> {
        let gather = || self.points().gather(self.members.iter().copied());
        let values = self.cache.skyline_values.get_or_init(gather);
        Rows::trusted(values, self.goals().len())
    }

    /// The goals of the rows at `indices`, with the largest numbers in place of those that stand in
    /// for an infinity.
    pub(super) fn with_true_infinities(&self, indices: &[usize]) -> Vec<f64> {
        let mut values = self.points().gather(indices.iter().copied());
        for (point, &index) in values.chunks_mut(self.goals().len()).zip(indices) {
            for (goal, value) in point.iter_mut().enumerate() {
                if let Some(infinity) = self.entrants.columns[goal].infinity(self.rows[index]) {
                    *value = self.goals()[goal]
                        .turned(infinity)
                        .clamp(f64::MIN, f64::MAX);
                }
            }
        }
        values
    }

    /// Where the row is in [`rows`](Self::rows), if it is compared here.
    pub(super) fn index(&self, row: usize) -> Option<usize> {
        self.rows.binary_search(&row).ok()
    }

    /// The row's goals, with smaller being better, or why it takes no part.
    pub fn point(&self, row: usize) -> Result<&[f64], SkylineError> {
        let index = self.index(row).ok_or_else(|| self.entrants.refusal(row))?;
        Ok(self.points().row(index))
    }
}
