//! What a walk and a scan cost, both in rows of a scan. No clock is read, so one seed gives one run.
//!
//! The plan gives a first guess. But its join counts know nothing of conditions that cut paths short,
//! and would make a scan seem far longer than it is. So the walks measure it: the weight of a walk
//! at a step estimates how many paths a scan has there.

use super::prepare::Prepared;
use super::sum::MAX_SUMMED_MATCHES;
use super::walk::Hits;

/// A walk's own cost: its reads are scattered.
pub const WALK_COST: f64 = 12.0;
/// A look-up in a neighbour list by a walk, where a scan finds the list in its cache.
const PROBE_COST: f64 = 2.0;
/// Fewer walks say too little.
const MIN_MEASURED_WALKS: u64 = 500;

/// Totals over a run's walks.
#[derive(Debug, Clone, Copy, Default)]
pub struct Costs {
    walks: u64,
    rows_read: u64,
    /// Of the scan of each walk's stratum, by the plan.
    planned_rows: f64,
    /// The same, by the walk.
    measured_rows: f64,
}

impl Costs {
    pub fn add_hits(&mut self, hits: &Hits) {
        self.rows_read += hits.rows_read;
        self.measured_rows += hits.scan_rows;
    }

    pub fn add_walks(&mut self, prepared: &Prepared, stratum: usize, walks: u64) {
        self.walks += walks;
        self.planned_rows += walks as f64 * prepared.plan.scan_cost(stratum);
    }

    pub fn of_walk(&self, prepared: &Prepared) -> f64 {
        let plan = &prepared.plan;
        if plan.closing.is_some() {
            return WALK_COST + PROBE_COST * self.rows_read as f64 / self.walks.max(1) as f64;
        }
        let matches =
            (prepared.summed_step).map_or(0.0, |it| plan.steps[it].index.mean_bucket_len());
        WALK_COST + matches.min(MAX_SUMMED_MATCHES.into())
    }

    pub fn of_scan(&self, prepared: &Prepared, stratum: usize) -> f64 {
        let planned = prepared.plan.scan_cost(stratum);
        if self.walks < MIN_MEASURED_WALKS {
            return planned;
        }
        planned * (self.measured_rows / self.planned_rows).min(1.0)
    }
}
