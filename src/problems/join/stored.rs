//! Variants that read their tables by way of a store, whose plans apply filters as they walk.

use skywander_harness::task::TaskError;
use skywander_query::join::Method;
use skywander_store::{Silent, Store};

use super::protocol::{JoinAnswer, JoinRequest};

pub const NAMES: [&str; 2] = ["auto-stored", "sampled-stored"];

/// `None` for any other variant. The store starts empty, so building it is on the clock.
pub fn solve(variant: &str, request: &JoinRequest) -> Option<Result<JoinAnswer, TaskError>> {
    let method = variant.strip_suffix("-stored")?;
    let solve = || {
        let folder = request.scratch_folder()?;
        let with_store = JoinRequest {
            store: Some(Store::open(folder.path(), "", Silent)?),
            ..request.clone()
        };
        with_store.solve_within_budget(Method::named(method)?)
    };
    Some(solve())
}
