//! What is asked of a table.

use skywander_core::ranges::{Front, Request, Surface, VARIANTS};
use skywander_core::skyline::Staircase;

use super::{Cut, Cuts, Extract};
use crate::analysis::goals::Goal;
use crate::analysis::ranges::{self, Count, Every, GroupedDomains, Search, algorithm_named};
use crate::analysis::{self, QuestionSetting};
use crate::api::{Error, Source, Table};

/// The column to cut, from one to three goals, and how many ranges to cut.
///
/// With neither [`ranges`](Self::ranges) nor [`max_distortion`](Self::max_distortion), the number
/// of ranges is at the knee of the loss curve, where more stop paying. If the order of the values
/// shows no pattern, it is one, with a warning. A row whose goal or value is missing or not finite
/// is skipped, with a warning.
#[derive(Debug, Clone)]
#[must_use]
pub struct Question {
    /// Its bins are set from `every` when it is answered, since that can fail.
    question: ranges::Question,
    every: Option<String>,
    ranges: Option<usize>,
    max_distortion: Option<f64>,
    min_values: usize,
    algorithm: String,
    candidates: usize,
}

impl Question {
    /// Cuts the column `by`, which holds dates, numbers or text.
    pub fn new(by: impl Into<String>) -> Self {
        Self {
            question: ranges::Question {
                by: by.into(),
                ..ranges::Question::default()
            },
            every: None,
            ranges: None,
            max_distortion: None,
            min_values: 1,
            algorithm: VARIANTS[0].name.to_owned(),
            candidates: Request::new(1).candidates,
        }
    }

    /// Adds a goal where less is better.
    pub fn min(mut self, column: impl Into<String>) -> Self {
        self.question.goals.push(Goal::min(column));
        self
    }

    /// Adds a goal where more is better.
    pub fn max(mut self, column: impl Into<String>) -> Self {
        self.question.goals.push(Goal::max(column));
        self
    }

    /// Uses only the rows that meet this SQL condition. It replaces an earlier one.
    pub fn filter(mut self, condition: impl Into<String>) -> Self {
        self.question.condition = Some(condition.into());
        self
    }

    /// Bins the column to cut: `hour`, `day`, `week`, `month`, `15min`, `10d` and the like for
    /// dates, or a width such as `2.5` for numbers.
    pub fn every(mut self, width: impl Into<String>) -> Self {
        self.every = Some(width.into());
        self
    }

    /// How many ranges to cut (the paper's b). Too few values give fewer, with a warning.
    #[doc(alias = "b")]
    pub fn ranges(mut self, count: usize) -> Self {
        self.ranges = Some(count);
        self
    }

    /// Cuts the fewest ranges whose [distortion](Cut::distortion) is at most this share, such as
    /// 0.05. [`ranges`](Self::ranges) is then the most that are allowed.
    pub fn max_distortion(mut self, share: f64) -> Self {
        self.max_distortion = Some(share);
        self
    }

    /// The fewest values in a range. The default is 1.
    pub fn min_values(mut self, count: usize) -> Self {
        self.min_values = count;
        self
    }

    /// The worst value of a goal that still counts. The default is its worst among the rows.
    pub fn reference(mut self, column: impl Into<String>, value: f64) -> Self {
        self.question.reference.push((column.into(), value));
        self
    }

    /// Puts the reference this share of each goal's span beyond its worst value, such as 0.1, so
    /// that rows with that value count too. A goal's own [`reference`](Self::reference) stays.
    pub fn margin(mut self, share: f64) -> Self {
        self.question.margin = share;
        self
    }

    /// The built-in algorithm to use. The default is `hull`, which is exact. For millions of values
    /// there is `greedy`.
    pub fn algorithm(mut self, name: impl Into<String>) -> Self {
        self.algorithm = name.into();
        self
    }

    /// How many range ends `approx` may choose among (the paper's m). The default is 100.
    pub fn candidates(mut self, count: usize) -> Self {
        self.candidates = count;
        self
    }

    /// Reads the columns that it needs, and those to `group_by`, if any.
    pub fn load(&self, source: &Source, group_by: &[&str]) -> Result<Table, Error> {
        let columns = [self.question.columns(), owned(group_by)].concat();
        let table = source.0.read(&columns).map_err(Error::of)?;
        Ok(Table::of_source(&source.0, table))
    }

    /// Cuts the table's column.
    pub fn answer(&self, table: &Table) -> Result<Cut, Error> {
        self.answer_by(table, &[]).map(Cuts::into_first)
    }

    /// Cuts the rows of each value of the columns to `group_by` apart.
    ///
    /// ```
    /// use skywander::{ReadOptions, Table, ranges::Question};
    ///
    /// let csv = "route,day,price\nA,1,5\nA,2,5\nA,3,9\nB,1,2\nB,2,7\nB,3,7\n";
    /// let fares = Table::from_bytes("fares", csv, &ReadOptions::new())?;
    /// let cuts = Question::new("day").min("price").ranges(2).answer_by(&fares, &["route"])?;
    /// let first_sizes = cuts.groups().iter().map(|(_, cut)| cut.ranges()[0].values());
    /// assert!(first_sizes.eq([2, 1]));
    /// # Ok::<(), skywander::Error>(())
    /// ```
    pub fn answer_by(&self, table: &Table, group_by: &[&str]) -> Result<Cuts, Error> {
        let cuts = match self.question.has_staircases() {
            true => self.cut::<Staircase>(table, &owned(group_by)),
            false => self.cut::<Surface>(table, &owned(group_by)),
        };
        cuts.map_err(Error::of)
    }

    /// The rows that stand for the table, where it is one part of a larger one.
    pub fn extract(&self, table: &Table, group_by: &[&str]) -> Result<Extract, Error> {
        let extract = match self.question.has_staircases() {
            true => GroupedDomains::<Staircase>::extract,
            false => GroupedDomains::<Surface>::extract,
        };
        let (shared, question) = (table.share(), self.with_bins().map_err(Error::of)?);
        let extract = extract(&shared, &question, &owned(group_by)).map_err(Error::of)?;
        Ok(Extract::new(extract, table.warnings_with(&shared)))
    }

    fn with_bins(&self) -> analysis::Result<ranges::Question> {
        let every = self.every.as_deref().map(Every::parse).transpose();
        Ok(ranges::Question {
            every: every.map_err(|cause| QuestionSetting::Every.blame(cause))?,
            ..self.question.clone()
        })
    }

    fn cut<F: Front>(&self, table: &Table, group_by: &[String]) -> analysis::Result<Cuts> {
        let question = self.with_bins()?;
        let search = Search::<F> {
            variant: algorithm_named(&self.algorithm)?,
            count: Count::new(self.ranges, self.max_distortion),
            candidates: self.candidates,
            min_values: self.min_values,
            keeps_losses: true,
        };
        let shared = table.share();
        let all = GroupedDomains::read(&shared, &question, group_by)?.answer(&search)?;
        Ok(Cuts::new(all, &search, table.warnings_with(&shared)))
    }
}

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(ToString::to_string).collect()
}
