//! The point that closes every area.

use itertools::Itertools;

use crate::analysis::goals::Outcomes;
use skywander_query::error::{Result, fail};
use skywander_query::table::same_name;
use skywander_query::text::choices;

/// The worst value of each goal, unless the user has `chosen` another.
pub(super) fn reference(outcomes: &Outcomes, chosen: &[(String, f64)]) -> Result<Vec<f64>> {
    let goals = &outcomes.goals;
    let extreme = |pick: fn(f64, f64) -> f64| {
        let of_goal = |goal| {
            outcomes.values[goal..]
                .iter()
                .step_by(goals.len())
                .copied()
                .fold(f64::NAN, pick)
        };
        (0..goals.len()).map(of_goal).collect_vec()
    };
    let (best, mut reference) = (extreme(f64::min), extreme(f64::max));
    for (column, value) in chosen {
        let exact = goals.iter().position(|goal| goal.column == *column);
        let Some(goal) = exact.or_else(|| {
            goals
                .iter()
                .position(|goal| same_name(&goal.column, column))
        }) else {
            fail!(
                "--reference: `{column}` is not a goal. {}",
                choices(column, goals.iter().map(|goal| &goal.column))
            );
        };
        reference[goal] = goals[goal].turned(*value);
    }
    // Losses are areas times counts, and `hull` multiplies those by a count again.
    let sides = reference
        .iter()
        .zip(&best)
        .map(|(worst, best)| (worst - best).max(1.0));
    if !(sides.product::<f64>() * (outcomes.rows.len() as f64).powi(2)).is_finite() {
        fail!(
            "the goals span too much for their areas to be computed. Leave out extreme values with --where, or rescale the columns"
        );
    }
    Ok(reference)
}
