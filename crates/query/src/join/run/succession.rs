//! Gives a stored plan up for one that is made for the query, once its walks would cost more.
//!
//! A stored plan knows nothing of filters, and scans of its strata read the tables out of order. The
//! run that follows it starts afresh, so its intervals owe nothing to the walks that chose it.

use std::sync::Arc;

use super::Run;
use super::prepare::Prepared;
use crate::join::Method;
use crate::join::error::Result;
use crate::join::plan::{Plan, fits_in_memory, passing_share};
use crate::sql::Query;

/// To filter, index and count a row, in rows of a scan.
const INDEXING_COST: f64 = 4.0;
/// Filters that more rows than this pass cannot save much.
const MAX_PRUNED_SHARE: f64 = 0.5;

/// What a run on a stored plan can turn to.
#[derive(Debug, Clone)]
pub struct Fallback {
    query: Arc<Query>,
    /// `exact`, or the run's own where the join is far larger than its tables and filters cut it down.
    method: Method,
    /// In rows of a scan.
    pub cost: f64,
}

impl Fallback {
    pub fn of(query: &Query, stored: &Plan, method: Method) -> Self {
        let scan_cost = stored.whole_scan_cost();
        let pruning_cost = INDEXING_COST * query.rows() as f64;
        let prunes = pruning_cost < scan_cost
            && fits_in_memory(query.rows())
            && passing_share(query) < MAX_PRUNED_SHARE;
        Self {
            query: Arc::new(query.clone()),
            method: if prunes { method } else { Method::EXACT },
            cost: if prunes { pruning_cost } else { scan_cost },
        }
    }

    /// Whether it takes no longer than a pass over the tables that looks at each row on its own.
    pub fn is_quick_scan(&self) -> bool {
        self.method.is_exact() && self.cost <= INDEXING_COST * self.query.rows() as f64
    }
}

impl Run {
    /// Does a step of the successor, if one is under way or due, and says whether it did.
    pub(super) fn advance_successor(&mut self) -> Result<bool> {
        if self.successor.is_none() {
            self.successor = self.new_successor()?.map(Box::new);
        }
        let Some(mut successor) = self.successor.take() else {
            return Ok(false);
        };
        // A scan has nothing to show until it ends, so the estimates stay until then.
        if successor.prepared.method.is_exact() && successor.stop().is_none() {
            successor.step(u64::MAX)?;
            self.rows_read += std::mem::take(&mut successor.rows_read);
            self.successor = Some(successor);
            return Ok(true);
        }
        *self = Self {
            walks: self.walks,
            rows_read: self.rows_read,
            streams: self.streams,
            ..*successor
        };
        Ok(true)
    }

    fn new_successor(&self) -> Result<Option<Self>> {
        // Its groups have other numbers, which weights could not follow.
        let mut weights = self.weights.values().chain([&self.usual_weight]);
        let may_start = self.scan.is_none() && weights.all(|&weight| weight == 1.0);
        let is_due = |it: &&Fallback| may_start && self.schedule().would_cost_more_than(it.cost);
        let start = |it: &Fallback| Prepared::with(&it.query, it.method, self.target, None);
        let prepared = self.prepared.fallback.as_ref().filter(is_due).map(start);
        Ok(prepared
            .transpose()?
            .map(|it| Self::new(it, self.target, self.seed)))
    }
}
