//! The routes under `/api/lens`. Each takes the `question`, and rows count from 1 as on the command
//! line.

mod comparison;
mod context;
mod listing;
mod overview;
mod points;
mod question;
mod row;
mod why;

use super::api::Api;
use context::LensRoutes;

pub fn add_routes(api: &mut Api) {
    let mut routes = LensRoutes::new(api);
    routes.add("skyline", overview::skyline);
    routes.add("projection", overview::projection);
    routes.add("subspace", points::subspace);
    routes.add("search", points::search);
    routes.add("dominators", points::dominators);
    routes.add("why", why::why);
    routes.add("decisive", points::decisive);
    routes.add("cells", points::cells);
    routes.add("groups", listing::of_all_groups);
    routes.add("compare", comparison::compare);
    routes.add("dominated", comparison::dominated);
}
