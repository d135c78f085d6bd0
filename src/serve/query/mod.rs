//! The routes under `/api/query`.
//!
//! A run works only while its client asks for the next slice. So pausing is not asking, and a closed
//! tab costs nothing.

mod runs;
mod slice;
mod snapshot;

use std::sync::Arc;

use super::api::Api;
use runs::Runs;

pub fn add_routes(api: &mut Api) {
    let runs = Arc::new(Runs::default());
    api.post_with("query/runs", &runs, Runs::start);
    api.post_with("query/runs/{name}", &runs, Runs::advance);
    api.delete("query/runs/{name}", move |_, id| {
        runs.end(id);
        Ok(())
    });
}
