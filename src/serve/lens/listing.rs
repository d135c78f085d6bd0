//! The rows that are left of every group, whole, as `skywander skyline --group-by` lists them.

use itertools::Itertools;

use super::context::Context;
use super::overview::NoDetails;
use super::points::Cells;
use crate::analysis::skyline::added;
use crate::serve::failure::Reply;

pub fn of_all_groups(context: &Context, _: NoDetails) -> Reply<Cells> {
    let decision = &context.answered.decision;
    let listing = decision.listing();
    let rows = listing.iter().map(|it| it.row).collect_vec();
    let mut all = Cells::of(context.content, &rows);
    for (name, value) in added::fields(decision) {
        all.columns.push(name.to_owned());
        for (cells, listed) in all.cells.iter_mut().zip(&listing) {
            cells.extend(listed.placing().map(|it| value(it).to_string()));
        }
    }
    Ok(all)
}
