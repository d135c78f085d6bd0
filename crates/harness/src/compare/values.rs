//! How one measure changed in a variant's verified cells.

use itertools::Itertools;
use skywander_query::text::{counted, rounded, shortened};

use super::cells::{CellPair, ValuePair};
use super::comparison::Finding;
use crate::task::Role;

/// The share by which the total of a cost may grow. Costs have no noise, so it is far below the
/// threshold for times.
const MAX_COST_GROWTH: f64 = 0.1;

/// `None` if no value changed.
pub fn compare_measure(column: &str, role: Role, cells: &[&CellPair]) -> Option<Finding> {
    let mut examples = Vec::new();
    let mut totals = Totals::default();
    for cell in cells {
        let values = cell.values(column);
        if let Some(ValuePair { old, new }) = values.iter().find(|pair| !is_unchanged(pair)) {
            examples.push(format!(
                "{} → {} at {}",
                shortened(old, 30),
                shortened(new, 30),
                cell.old.point
            ));
        }
        totals.add(&values);
    }
    let example = examples.first()?;
    let changed = format!(
        "changed in {} of {}, such as {example}",
        examples.len(),
        counted(cells.len(), "cell")
    );
    let moved = |what: &str, old: f64, new: f64| {
        format!(
            "{changed}. The {what} went from {} to {}",
            rounded(old, 4),
            rounded(new, 4)
        )
    };
    let Totals { old, new, count } = totals;
    Some(match role {
        Role::Cost => Finding::neutral(column, moved("total", old, new))
            .worse_if(new > old + MAX_COST_GROWTH * old.abs()),
        Role::Quality if count > 0.0 => {
            Finding::neutral(column, moved("mean", old / count, new / count))
        }
        _ => Finding::neutral(column, changed),
    })
}

/// Of the values that are numbers in both runs.
#[derive(Default)]
struct Totals {
    old: f64,
    new: f64,
    count: f64,
}

impl Totals {
    fn add(&mut self, values: &[ValuePair]) {
        for (old, new) in values.iter().filter_map(both_parsed::<f64>) {
            self.old += old;
            self.new += new;
            self.count += 1.0;
        }
    }
}

/// The last digits of a sum depend on the processor's vector width, but those of a count do not.
fn is_unchanged(pair: &ValuePair) -> bool {
    if pair.old == pair.new {
        return true;
    }
    let is_close = |(old, new): (f64, f64)| (old - new).abs() <= 1e-9 * old.abs().max(new.abs());
    both_parsed::<i64>(pair).is_none() && both_parsed(pair).is_some_and(is_close)
}

fn both_parsed<T: std::str::FromStr>(pair: &ValuePair) -> Option<(T, T)> {
    [&pair.old, &pair.new]
        .into_iter()
        .filter_map(|text| text.parse().ok())
        .collect_tuple()
}
