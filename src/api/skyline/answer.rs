//! A table's skyline.

use std::fmt;

use skywander_io::polars::prelude::DataFrame;

use super::explanation::named;
use super::{Comparison, Explanation};
use crate::analysis::skyline::Study;
use crate::api::{Error, Table, Warning};

/// The rows of a table that no other row beats. Equal rows all stay.
pub struct Skyline {
    table: Table,
    study: Study,
    shown_rows: Vec<usize>,
    warnings: Vec<Warning>,
}

impl Skyline {
    pub(super) fn new(table: Table, study: Study, mut warnings: Vec<Warning>) -> Self {
        warnings.extend(study.warning().map(Warning));
        Self {
            table,
            shown_rows: study.shown_rows(),
            study,
            warnings,
        }
    }

    /// The skyline's rows, ascending, without those that [`show`](super::Question::show) hides.
    pub fn rows(&self) -> &[usize] {
        &self.shown_rows
    }

    /// The goals' columns, in the table's order and spelling. Whatever has an entry for each goal
    /// follows this order.
    pub fn goals(&self) -> Vec<&str> {
        let goals = self.study.goals().iter();
        goals.map(|goal| goal.column.as_str()).collect()
    }

    /// How many rows take part.
    pub fn used_rows(&self) -> usize {
        self.study.rows.len()
    }

    /// How many rows meet the filter, but lack a finite value in a goal.
    pub fn skipped_rows(&self) -> usize {
        self.study.entrants.skipped.len()
    }

    /// How many of the skyline's rows [`show`](super::Question::show) hides.
    pub fn hidden_rows(&self) -> usize {
        self.study.skyline.len() - self.shown_rows.len()
    }

    /// What was left out or guessed on the way.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The dominating scores: for each of [`rows`](Self::rows), how many rows it beats. The first
    /// call computes them.
    pub fn scores(&self) -> Vec<usize> {
        let scores = self.study.scores();
        let places = self.study.shown_places().into_iter();
        places.map(|place| scores[place]).collect()
    }

    /// The row's decisive subspaces, smallest first: the minimal sets of goals on which no row with
    /// other values is as good. A row outside the skyline has none.
    ///
    /// It fails if the row takes no part, or if there are too many goals to search their subsets.
    pub fn decisive(&self, row: usize) -> Result<Vec<Vec<String>>, Error> {
        self.study.point(row).map_err(Error::of)?;
        let Some(place) = self.study.place(row) else {
            return Ok(Vec::new());
        };
        Ok(named(
            &self.study,
            &self.study.decisive(place).map_err(Error::of)?,
        ))
    }

    /// The one row that has this [`id`](Self::id), in another letter case if need be.
    pub fn find(&self, id: &str) -> Result<usize, Error> {
        self.study.entrants.find(id).map_err(Error::of)
    }

    /// The row's cell in the question's id column, or its number from 1 if there is no such column.
    /// `None` if the table has no such row.
    pub fn id(&self, row: usize) -> Option<String> {
        (row < self.table.height()).then(|| self.study.entrants.id(row))
    }

    /// Why a row is in the skyline, or which rows beat it. It fails if the row takes no part.
    pub fn explain(&self, row: usize) -> Result<Explanation, Error> {
        Explanation::new(self.table.clone(), &self.study, row).map_err(Error::of)
    }

    /// Compares up to four different rows that take part, in the skyline or not.
    ///
    /// ```
    /// # use skywander::{ReadOptions, Table, skyline::Question};
    /// let csv = "price,hours\n1,9\n5,5\n6,9\n6,6\n";
    /// let trips = Table::from_bytes("trips", csv, &ReadOptions::new())?;
    /// let both = Question::new().min("price").min("hours").answer(&trips)?.compare(&[0, 1])?;
    ///
    /// // Both beat row 2, and only row 1 beats row 3.
    /// assert_eq!(both.shared(), 1);
    /// assert_eq!(both.exclusive_rows(1), Some(&[3][..]));
    /// // Row 0 is cheaper, so it leads on price. It trails on hours.
    /// let lead = both.lead_by_goal(0, 1).unwrap();
    /// assert!(lead[0] > 0.0 && lead[1] < 0.0);
    /// # Ok::<(), skywander::Error>(())
    /// ```
    pub fn compare(&self, rows: &[usize]) -> Result<Comparison, Error> {
        self.study.compare(rows).map(Comparison).map_err(Error::of)
    }

    /// The table's columns, with the [`rows`](Self::rows) of the skyline. Types and errors are as
    /// for [`Table::to_frame`].
    pub fn to_frame(&self) -> Result<DataFrame, Error> {
        self.table.rows_to_frame(&self.shown_rows)
    }
}

impl fmt::Debug for Skyline {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Skyline")
            .field("goals", &self.goals())
            .field("rows", &self.shown_rows)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
