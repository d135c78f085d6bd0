//! A query in progress, with the clocks that the engine does without.

use std::mem;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use skywander_core::interrupt::checkpoint;
use skywander_query::join::{Group, Method, Prepared, Run};
use skywander_query::sql::Query;
use skywander_query::table::{Table, Value};

use super::{GroupRow, Seconds, Snapshot, Stop, Target};
use crate::analysis::Result;

/// How long [`Running::finish`] works before it reports. People do not notice such a delay.
const SLICE_SECONDS: f64 = 0.02;

pub struct Running {
    pub(super) query: Query,
    method: Method,
    /// The run whose estimates are given.
    pub(super) run: Run,
    /// The exact answer on its way. It takes the place of `run` when it is complete.
    exact_run: Option<Run>,
    /// The groups that weights have named before a walk met them. Finding one takes a search.
    pub(super) unmet_keys: FxHashMap<String, Option<Group>>,
    /// Whoever has loaded the tables sets `load`.
    pub seconds: Seconds,
}

impl Running {
    /// Binds the query and builds its indexes. Warnings about the cells stay on their tables.
    pub fn start(
        sql: &str,
        tables: &[(&str, &Table)],
        algorithm: &str,
        target: Target,
        seed: u64,
    ) -> Result<Self> {
        let method = Method::named(algorithm)?;
        let target = target.checked()?;
        let start = Instant::now();
        let query = Query::bind(sql, tables)?;
        let run = Run::new(Prepared::new(&query, method, target)?, target, seed);
        let seconds = Seconds {
            index: start.elapsed().as_secs_f64(),
            ..Seconds::default()
        };
        Ok(Self {
            query,
            method,
            run,
            exact_run: None,
            unmet_keys: FxHashMap::default(),
            seconds,
        })
    }

    /// Works until it has made `max_walks` more, has used `max_time`, or has a reason to stop,
    /// which it returns.
    pub fn advance(&mut self, max_walks: u64, max_time: Duration) -> Result<Option<Stop>> {
        let start = Instant::now();
        let run = self.exact_run.as_mut().unwrap_or(&mut self.run);
        let last_walk = run.walks.saturating_add(max_walks);
        while run.stop().is_none() && run.walks < last_walk {
            checkpoint();
            run.step(last_walk - run.walks)?;
            if start.elapsed() >= max_time {
                break;
            }
        }
        self.seconds.sample += start.elapsed().as_secs_f64();
        if let Some(exact) = self.exact_run.take_if(|exact| exact.stop().is_some()) {
            let sampled = mem::replace(&mut self.run, exact);
            self.run.walks += sampled.walks;
            self.run.rows_read += sampled.rows_read;
        }
        Ok(self.stop())
    }

    /// Works until it has a reason to stop, or has worked for `max_seconds` in all. Between slices
    /// of work it calls `on_progress`, which may interrupt it.
    pub fn finish(
        &mut self,
        max_seconds: f64,
        mut on_progress: impl FnMut(&Self) -> ControlFlow<()>,
    ) -> Result<Snapshot> {
        debug_assert!(max_seconds >= 0.0);
        let stop = loop {
            // The first slices are short, so that the first estimate is shown at once.
            let slice = self.seconds.sample.min(SLICE_SECONDS);
            let seconds = (max_seconds - self.seconds.sample).clamp(0.0, slice);
            if let Some(stop) = self.advance(u64::MAX, Duration::from_secs_f64(seconds))? {
                break stop;
            }
            if self.seconds.sample >= max_seconds {
                break Stop::Seconds;
            }
            if on_progress(self).is_break() {
                break Stop::Interrupted;
            }
        };
        Ok(Snapshot {
            stopped: Some(stop),
            ..self.snapshot()
        })
    }

    pub fn set_target(&mut self, target: Target) -> Result<()> {
        self.run.set_target(target.checked()?);
        Ok(())
    }

    /// Makes [`advance`](Self::advance) compute the exact answer. The estimates stay as they are
    /// until that is complete.
    pub fn finish_exactly(&mut self) -> Result<()> {
        if self.exact_run.is_some() || self.stop() == Some(Stop::Exact) {
            return Ok(());
        }
        let start = Instant::now();
        // A scan has no use for a target or a seed.
        let target = Target::default();
        let prepared = Prepared::new(&self.query, Method::EXACT, target)?;
        self.exact_run = Some(Run::new(prepared, target, 0));
        self.seconds.index += start.elapsed().as_secs_f64();
        Ok(())
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            stopped: self.stop(),
            seconds: self.seconds,
            ..Snapshot::of(&self.query, self.method, &self.run)
        }
    }

    /// The key of a group of the latest snapshot. Its values keep their types, which JSON does not.
    pub fn key(&self, row: &GroupRow) -> Vec<Value<'_>> {
        self.run.groups().key(row.group)
    }

    /// Why there is nothing to do, if so. New weights or a new target can end that.
    pub fn stop(&self) -> Option<Stop> {
        self.run.stop().filter(|_| self.exact_run.is_none())
    }
}
