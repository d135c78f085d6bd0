//! What only the Tabular and the Comparison view need.

use itertools::Itertools;
use skywander_harness::task::TaskError;

use super::{ATTRIBUTE_VIEW, Finding, OVERLAP_VIEW, list, rounded};
use crate::analysis::skyline::Study;

const DENSITY_BINS: usize = 20;

/// How all rows are spread over each goal, and where the skyline lies among them.
pub fn of_attributes(study: &Study) -> Vec<Finding> {
    let finding = |index: usize| {
        let goal = &study.goals()[index];
        let mut distribution = study.distribution(index, DENSITY_BINS);
        let (mut worst, mut best) = (distribution.least, distribution.most);
        if !goal.maximise {
            (worst, best) = (best, worst);
            distribution.counts.reverse();
        }
        // A goal on which all rows are equal gives NaN, which `min` passes over.
        let share = |&row: &usize| (study.value(row, index) - worst) / (best - worst);
        let skyline_start = study.skyline.iter().map(share).fold(1.0, f64::min);
        Finding {
            view: ATTRIBUTE_VIEW,
            attribute: Some(goal.column.clone()),
            worst: Some(worst),
            best: Some(best),
            density: Some(list(distribution.counts)),
            skyline_start: Some(rounded(skyline_start)),
            ..Finding::default()
        }
    };
    (0..study.goals().len()).map(finding).collect()
}

/// One for each member of each set of two or more compared rows.
pub fn of_overlaps(study: &Study, compared: &[usize]) -> Result<Vec<Finding>, TaskError> {
    let id = |place: usize| study.entrants.id(study.skyline[place]).to_string();
    let mut findings = Vec::new();
    let sets = compared.iter().copied().powerset();
    for places in sets.filter(|places| places.len() > 1) {
        let rows = places.iter().map(|&place| study.skyline[place]);
        let domination = study.domination(&rows.collect_vec())?;
        let everyone = (1 << places.len()) - 1;
        let dominated = (0..places.len()).flat_map(|member| domination.shared(1 << member));
        let by_any = dominated.unique().count();
        findings.extend(places.iter().enumerate().map(|(member, &place)| Finding {
            view: OVERLAP_VIEW,
            members: Some(list(places.iter().copied().map(id))),
            id: Some(id(place)),
            dominates: Some(study.scores()[place]),
            alone: Some(domination.exclusive(member, everyone).len()),
            by_any: Some(by_any),
            ..Finding::default()
        }));
    }
    Ok(findings)
}
