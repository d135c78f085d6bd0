//! A query in progress.

use std::fmt;
use std::ops::ControlFlow;
use std::time::Duration;

use skywander_io::ExactColumn;
use skywander_query::table::Table;

use super::input::Input;
use super::{Estimates, Stop};
use crate::analysis;
use crate::analysis::query::{Running, Target};
use crate::api::{Error, Warning};

/// A query in progress. It works only inside a call, so to pause it, stop calling.
///
/// ```
/// use skywander::Table;
/// use skywander::query::Query;
///
/// let sql = "SELECT origin, AVG(air_time) FROM flights GROUP BY origin";
/// let mut run = Query::new(sql)
///     .table("flights", &Table::read("data/flights.csv.gz")?)
///     .algorithm("swj")
///     .error(0.0)
///     .start()?;
///
/// assert_eq!(run.advance(3000)?, None);
/// let before = run.estimates();
/// assert_eq!(before.walks(), 3000);
///
/// // Only JFK is still of interest.
/// run.set_weight("EWR", 0.0)?;
/// run.set_weight("LGA", 0.0)?;
/// run.advance(5000)?;
/// let after = run.estimates();
/// assert_eq!(after.groups()[1].label(), "JFK");
/// assert_eq!(after.groups()[1].walks(), before.groups()[1].walks() + 5000);
/// # Ok::<(), skywander::Error>(())
/// ```
pub struct Run {
    running: Running,
    target: Target,
    max_time: Duration,
    inputs: Vec<Input>,
    /// What was read of each input, under its name.
    tables: Vec<(String, Table)>,
    /// Those of its tables.
    warnings: Vec<Warning>,
}

impl Run {
    pub(super) fn new(
        running: Running,
        target: Target,
        max_time: Duration,
        inputs: Vec<Input>,
        tables: Vec<(String, Table)>,
    ) -> Self {
        let each = inputs.iter().zip(&tables);
        Self {
            warnings: each
                .flat_map(|(input, (_, read))| input.warnings(read))
                .collect(),
            running,
            target,
            max_time,
            inputs,
            tables,
        }
    }

    /// `estimates` must be its own.
    pub(in crate::api) fn exact_table(
        &self,
        estimates: &Estimates,
    ) -> analysis::Result<Vec<ExactColumn>> {
        let source = |index: usize| self.inputs[index].source();
        self.running
            .exact_table(&estimates.snapshot, &self.tables, source)
    }

    /// Makes up to this many more walks. It returns the reason to stop, once there is one.
    ///
    /// An exact answer takes no walks, so this does not limit the work on one. For a step of
    /// bounded length, use [`advance_for`](Self::advance_for).
    pub fn advance(&mut self, walks: u64) -> Result<Option<Stop>, Error> {
        self.work(walks, Duration::MAX)
    }

    /// Works for about this long. It returns the reason to stop, once there is one.
    pub fn advance_for(&mut self, time: Duration) -> Result<Option<Stop>, Error> {
        self.work(u64::MAX, time)
    }

    /// Works until there is a reason to stop. New weights or a smaller error can end that reason.
    pub fn finish(&mut self) -> Result<Estimates, Error> {
        if self.stop().is_none() {
            let max_seconds = self.max_time.as_secs_f64();
            let finished = self
                .running
                .finish(max_seconds, |_| ControlFlow::Continue(()));
            finished.map_err(Error::of)?;
        }
        Ok(self.estimates())
    }

    /// Sets a group's share of the walks. Each starts with 1, and 0 turns it off, so that its error
    /// does not keep the run going. Any other weight is from 0.000001 to 1,000,000.
    ///
    /// `group` is its [`label`](super::GroupEstimates::label).
    pub fn set_weight(&mut self, group: &str, weight: f64) -> Result<(), Error> {
        let outcome = self.running.set_weight_by_label(group, weight);
        outcome.map_err(Error::of)
    }

    /// Changes the [`error`](super::Query::error) at which it stops. The walks so far still count.
    pub fn set_error(&mut self, share: f64) -> Result<(), Error> {
        let target = self.target.with_error(share);
        self.running.set_target(target).map_err(Error::of)?;
        self.target = target;
        Ok(())
    }

    /// What was left out or guessed while its tables were read. All its estimates repeat these.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What is known so far.
    pub fn estimates(&self) -> Estimates {
        Estimates::new(&self.running, self.stop(), self.warnings.clone())
    }

    fn work(&mut self, max_walks: u64, max_time: Duration) -> Result<Option<Stop>, Error> {
        if self.stop().is_none() {
            let time_used = Duration::from_secs_f64(self.running.seconds.sample);
            let time = max_time.min(self.max_time.saturating_sub(time_used));
            self.running.advance(max_walks, time).map_err(Error::of)?;
        }
        Ok(self.stop())
    }

    fn stop(&self) -> Option<Stop> {
        match self.running.stop() {
            Some(stop) => Stop::of(stop),
            None if self.running.seconds.sample >= self.max_time.as_secs_f64() => Some(Stop::Time),
            None => None,
        }
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Run")
            .field("target", &self.target)
            .field("stopped", &self.stop())
            .finish_non_exhaustive()
    }
}
