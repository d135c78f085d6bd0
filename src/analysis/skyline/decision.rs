//! The whole answer to a question: a narrowed front for each group.

use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;
use skywander_core::protocol::timed;
use skywander_core::skyline::{Builtin, MAX_HYPERVOLUME_DIMENSIONS, hypervolume};
use skywander_query::table::{Table, Value};

use super::{Entrants, Front, Narrowing, Placing, Question, Steps, Study};
use crate::analysis::groups::Groups;
use crate::analysis::{AnalysisWarning, Result};

pub struct Decision {
    pub entrants: Arc<Entrants>,
    pub steps: Steps,
    /// Of the entrants' rows. Without columns to group by, there is one.
    pub groups: Groups,
    /// By group.
    pub fronts: Vec<Front>,
    /// For the groups, their skylines and all steps.
    pub solve_seconds: f64,
}

/// A row of the listing.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    pub row: usize,
    /// `None` for a row that takes no part, or lies deeper than the layers that were asked for.
    pub placed: Option<(&'a Front, &'a Placing)>,
}

impl<'a> Listed<'a> {
    pub fn placing(self) -> Option<&'a Placing> {
        self.placed.map(|(_, placing)| placing)
    }
}

/// The point that closes every group's hypervolume, so that they can be compared: the worst value of
/// each goal.
pub struct Reference {
    /// By goal: a row that has that value.
    pub rows: Vec<usize>,
    point: Vec<f64>,
}

impl Decision {
    /// Warnings about the table's cells stay on the table, whether or not this fails.
    pub fn make(
        table: &Table,
        question: &Question,
        narrowing: &Narrowing,
        algorithm: &Builtin,
    ) -> Result<Self> {
        let entrants = Entrants::read(table, question)?;
        let steps = narrowing.steps(table, &entrants)?;
        let (solved, solve_seconds) = timed(|| -> Result<_> {
            let groups = Groups::of(table, &narrowing.group_by, &entrants.rows)?;
            let studies = Study::of_groups(&entrants, &groups, algorithm);
            let fronts = studies.into_par_iter().map(|it| Front::of(it, &steps));
            Ok((groups, fronts.collect()))
        });
        let (groups, fronts) = solved?;
        Ok(Self {
            entrants,
            steps,
            groups,
            fronts,
            solve_seconds,
        })
    }

    pub fn is_grouped(&self) -> bool {
        !self.groups.columns.is_empty()
    }

    /// The chosen rows group by group, or with `all_rows` the table's rows in their order.
    pub fn listing(&self) -> Vec<Listed<'_>> {
        if !self.steps.all_rows {
            let of_front = |front| Front::chosen(front).map(move |it| Self::listed(front, it));
            return self.fronts.iter().flat_map(of_front).collect();
        }
        let unplaced = |row| Listed { row, placed: None };
        let mut all = (0..self.entrants.table_rows).map(unplaced).collect_vec();
        for front in &self.fronts {
            for placing in &front.placings {
                all[placing.row] = Self::listed(front, placing);
            }
        }
        all.retain(|it| self.entrants.is_shown(it.row));
        all
    }

    fn listed<'a>(front: &'a Front, placing: &'a Placing) -> Listed<'a> {
        Listed {
            row: placing.row,
            placed: Some((front, placing)),
        }
    }

    /// The group of a row, or why it takes no part.
    pub fn group_of(&self, row: usize) -> Result<usize> {
        let index = self.entrants.index(row);
        let index = index.ok_or_else(|| self.entrants.refusal(row))?;
        Ok(self.groups.of_row[index] as usize)
    }

    /// Any row's values in the columns that make the groups.
    pub fn key_of(&self, row: usize) -> Vec<Value<'_>> {
        let columns = self.groups.columns.iter();
        columns.map(|(_, column)| column.value(row)).collect()
    }

    /// The rows of the layers that were asked for that `show` hides.
    pub fn hidden_rows(&self) -> usize {
        let placings = self.fronts.iter().flat_map(|front| &front.placings);
        placings.filter(|it| !it.is_shown).count()
    }

    pub fn warning(&self) -> Option<AnalysisWarning> {
        let skyline_rows = self.fronts.iter().map(|it| it.study.skyline.len()).sum();
        let is_all_hidden = self.fronts.iter().all(|front| front.chosen.is_empty());
        is_all_hidden.then_some(AnalysisWarning::AllHidden { skyline_rows })
    }

    /// `None` if there are too many goals for a hypervolume, or a value is infinite.
    pub fn reference(&self) -> Option<Reference> {
        let Entrants { columns, rows, .. } = &*self.entrants;
        let has_infinity = |row: &usize| columns.iter().any(|it| it.infinity(*row).is_some());
        if columns.len() > MAX_HYPERVOLUME_DIMENSIONS || rows.iter().any(has_infinity) {
            return None;
        }
        let worst = |goal: usize| {
            let all = rows.iter().zip(self.entrants.points().iter());
            let all = all.map(|(&row, point)| (row, point[goal]));
            all.max_by(|(_, a), (_, b)| a.total_cmp(b))
        };
        let (rows, point) = (0..columns.len()).filter_map(worst).unzip();
        Some(Reference { rows, point })
    }

    /// What a group's whole skyline dominates, in the product of the goals' units. `None` if no
    /// number is that large.
    pub fn hypervolume(&self, front: &Front, reference: &Reference) -> Option<f64> {
        let skyline = front.study.skyline_points();
        let units: f64 = self.entrants.columns.iter().map(|it| it.step()).product();
        Some(hypervolume(skyline, &reference.point)? / units).filter(|it| it.is_finite())
    }
}
