//! Everything that comes before the first walk.

use std::sync::{Arc, OnceLock};

use super::delta::{is_decidable, is_estimable};
use super::guard::Guard;
use super::opening::Opening;
use super::possible::PossibleGroups;
use super::succession::Fallback;
use crate::join::error::{JoinError, Result};
use crate::join::method::Scanning;
use crate::join::plan::{Plan, StoredJoin};
use crate::join::{Method, Target};
use crate::sql::Query;

/// A query with its indexes built. It does not depend on the seed, and is cheap to clone, so runs
/// can share it.
#[derive(Debug, Clone)]
pub struct Prepared {
    /// The one that was asked for, or `exact` if that one chose to scan at once.
    pub(super) method: Method,
    pub(super) plan: Arc<Plan>,
    /// The step whose matches a walk sums.
    pub(super) summed_step: Option<usize>,
    pub(super) guard: Option<Guard>,
    /// Why it scans, if the query left a sampler no choice.
    pub(super) exact_because: Option<String>,
    /// Only for `auto` on a stored plan.
    pub(super) fallback: Option<Fallback>,
    on_demand: Arc<OnDemand>,
}

/// What is worked out by the first run that needs it.
#[derive(Debug, Default)]
struct OnDemand {
    possible_groups: OnceLock<PossibleGroups>,
    /// Of each aggregate's argument, with the exact ones last.
    decimal_places: OnceLock<Vec<Option<u32>>>,
}

impl Prepared {
    /// Builds what `method` needs. The `target` only tells `auto` whether to walk at all.
    pub fn new(query: &Query, method: Method, target: Target) -> Result<Self> {
        Self::with(query, method, target, StoredJoin::for_walks(query, method))
    }

    /// Without a `stored` join, walks get indexes in memory.
    pub(super) fn with<'a>(
        query: &'a Query,
        method: Method,
        target: Target,
        mut stored: Option<StoredJoin<'a>>,
    ) -> Result<Self> {
        if method.is_exact() {
            return Ok(Self::for_scan(Plan::for_scan(query)?));
        }
        let scan_because = |reason| {
            Ok(Self {
                exact_because: Some(reason),
                ..Self::for_scan(Plan::for_scan(query)?)
            })
        };
        if let Some(reason) = reason_against_walks(query) {
            return scan_because(reason);
        }
        if method.scanning == Scanning::WhenCheaper {
            match Opening::choose(query, stored, target)? {
                Opening::Scan(plan) => return Ok(Self::for_scan(*plan)),
                Opening::Walks(chosen) => stored = chosen,
            }
        }
        match Self::for_walks(query, method, stored) {
            // Filters may leave far fewer groups than the first table has.
            Err(JoinError::TooManyGroups { .. }) if method.scanning != Scanning::Never => {
                scan_because("there are too many keys to walk from each".to_owned())
            }
            outcome => outcome,
        }
    }

    fn for_scan(plan: Plan) -> Self {
        Self {
            method: Method::EXACT,
            plan: Arc::new(plan),
            summed_step: None,
            guard: None,
            exact_because: None,
            fallback: None,
            on_demand: Arc::default(),
        }
    }

    fn for_walks(query: &Query, method: Method, stored: Option<StoredJoin>) -> Result<Self> {
        let mut plan = match &stored {
            Some(join) => join.plan()?,
            None => Plan::for_walks(query, method)?,
        };
        plan.groups.forget_stratum_codes();
        let mut summed_step = None;
        if method.sums_matches {
            if stored.is_none() {
                plan.pack_columns();
            }
            // The paths of a walk are added up, so they must all be in one group.
            summed_step =
                (plan.closing.or_else(|| last_fork(&plan))).filter(|_| plan.groups.are_strata());
        }
        let may_fall_back = plan.is_stored && method.scanning == Scanning::WhenCheaper;
        let fallback = may_fall_back.then(|| Fallback::of(query, &plan, method));
        Ok(Self {
            method,
            guard: method.guarded.then(|| Guard::new(&plan)),
            plan: Arc::new(plan),
            summed_step,
            exact_because: None,
            fallback,
            on_demand: Arc::default(),
        })
    }

    /// Only for a guarded variant.
    pub(super) fn possible_groups(&self) -> &PossibleGroups {
        (self.on_demand.possible_groups).get_or_init(|| PossibleGroups::of(&self.plan))
    }

    pub(super) fn decimal_places(&self, aggregate: usize) -> Option<u32> {
        let known = &self.on_demand.decimal_places;
        if let Some(places) = known.get() {
            return places[aggregate];
        }
        // Not under the lock: a thread that waits for rayon may take up another run, which asks too.
        let arguments = self.plan.aggregates.iter().map(|it| &it.argument);
        let exact = self.plan.exact_aggregates.iter().map(|it| &it.argument);
        let places = arguments
            .chain(exact)
            .map(|it| it.decimal_places(&self.plan.recipes))
            .collect();
        known.get_or_init(|| places)[aggregate]
    }
}

/// What no sample can give, if the query asks for such a thing.
fn reason_against_walks(query: &Query) -> Option<String> {
    let shape = &query.shape;
    if query.exact_aggregates.is_empty() && (query.aggregates.is_empty() || shape.is_distinct) {
        return Some("no sample can list all distinct rows".to_owned());
    }
    let exact = query.exact_aggregates.iter().map(|it| it.text.as_str());
    let outputs = shape.outputs.iter().filter(|it| !is_estimable(&it.value));
    let order = shape.order.iter().filter(|it| !is_estimable(&it.value));
    let mut unbounded = exact
        .chain(outputs.map(|it| it.name.as_str()))
        .chain(order.map(|it| it.text.as_str()));
    match (unbounded.next(), &shape.having) {
        (Some(text), _) => Some(format!("no sample can bound `{text}`")),
        (None, Some(having)) if !is_decidable(having) => {
            Some("no sample can decide this HAVING".to_owned())
        }
        _ => None,
    }
}

/// The last step at which a path may have several matches to visit.
fn last_fork(plan: &Plan) -> Option<usize> {
    plan.later_steps()
        .filter(|(_, step)| !step.folded && step.index.max_bucket_len > 1)
        .map(|(position, _)| position)
        .last()
}
