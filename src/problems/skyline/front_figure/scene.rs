//! What a figure of a front shows, whatever its form.

use itertools::Itertools;
use skywander_harness::drawing::style::Style;
use skywander_query::text::{counted, grouped};

use crate::analysis::skyline::{Decision, Front, Study};

/// More groups, or layers, than this cannot be told apart.
const MAX_GROUPS: usize = 12;
const MAX_LAYERS: u32 = 5;

pub struct Scene<'a> {
    pub decision: &'a Decision,
    /// Those of the groups that are drawn.
    pub fronts: &'a [Front],
    /// One for each group's skyline. Without groups, one for each layer.
    pub series: Vec<Series<'a>>,
}

pub struct Series<'a> {
    pub name: String,
    pub style: Style,
    pub rows: Vec<Mark<'a>>,
}

/// A row to draw.
#[derive(Clone, Copy)]
pub struct Mark<'a> {
    study: &'a Study,
    pub row: usize,
}

pub struct LegendParts {
    pub entries: Vec<(String, Style)>,
    pub notes: Vec<String>,
}

impl Mark<'_> {
    /// In the user's sign. With a target, it is the distance from that.
    pub fn value(self, goal: usize) -> f64 {
        self.study.value(self.row, goal)
    }
}

impl<'a> Scene<'a> {
    pub fn of(decision: &'a Decision) -> Self {
        let fronts = &decision.fronts[..decision.fronts.len().min(MAX_GROUPS)];
        let mut named = Vec::new();
        if decision.is_grouped() {
            for (group, front) in fronts.iter().enumerate() {
                named.push((decision.groups.label(group), layer(front, 1)));
            }
        } else {
            named.push(("skyline".to_owned(), layer(&fronts[0], 1)));
            let deeper = (2..=MAX_LAYERS).map(|it| (format!("layer {it}"), layer(&fronts[0], it)));
            named.extend(deeper.filter(|(_, rows)| !rows.is_empty()));
        }
        let series = |(order, (name, rows))| Series {
            name,
            style: Style::nth(order),
            rows,
        };
        Self {
            decision,
            fronts,
            series: named.into_iter().enumerate().map(series).collect(),
        }
    }

    pub fn title(&self) -> String {
        let fronts = &self.decision.fronts;
        let members: usize = fronts.iter().map(|it| it.study.skyline.len()).sum();
        let rows = counted(self.decision.entrants.rows.len(), "row");
        if !self.decision.is_grouped() {
            return format!("The skyline: {} of {rows}", grouped(members));
        }
        let columns = self.decision.groups.columns.iter().map(|(name, _)| name);
        let columns = columns.format(" and ");
        format!(
            "The skyline of each {columns}: {} of {rows}",
            grouped(members)
        )
    }

    /// Every row of the groups that are drawn, with its goals turned so that smaller is better.
    pub fn all_points(&self) -> impl Iterator<Item = &'a [f64]> + Clone + use<'a> {
        self.fronts.iter().flat_map(|it| it.study.points().iter())
    }

    /// The rows that are left after all steps: each group's first, then each one's second, and so on.
    pub fn chosen(&self) -> Vec<Mark<'a>> {
        let numbered = |front: &'a Front| {
            let study = &front.study;
            let in_skyline_or_narrowed = |layer| layer == 1 || self.decision.steps.pick.is_some();
            let placings = front
                .chosen()
                .filter(move |it| in_skyline_or_narrowed(it.layer));
            placings
                .map(move |it| Mark { study, row: it.row })
                .enumerate()
        };
        let all = self.fronts.iter().flat_map(numbered);
        let in_turns = all.sorted_by_key(|(number, _)| *number);
        in_turns.map(|(_, mark)| mark).collect()
    }

    /// What the chosen rows are, if they are fewer than the skyline's.
    pub fn choice(&self) -> Option<&'static str> {
        let steps = &self.decision.steps;
        let picked = steps.pick.map(|_| "on the shortlist");
        picked.or(steps
            .tolerances
            .as_ref()
            .map(|_| "kept within the tolerances"))
    }

    pub fn name(&self, mark: Mark) -> String {
        self.decision.entrants.described(mark.row)
    }

    /// The goal's name, or what is drawn in its place.
    pub fn quantity(&self, goal: usize) -> String {
        let entrants = &self.decision.entrants;
        let name = &entrants.goals[goal].column;
        match entrants.columns[goal].target {
            Some(target) => format!("{name} from {target}"),
            None => name.clone(),
        }
    }

    pub fn legend(&self) -> LegendParts {
        let entries = self.series.iter().map(|it| (it.name.clone(), it.style));
        let mut notes = Vec::new();
        if self.fronts.len() < self.decision.fronts.len() {
            let all = grouped(self.decision.fronts.len());
            notes.push(format!(
                "Only the first {MAX_GROUPS} of {all} groups are drawn."
            ));
        }
        LegendParts {
            entries: entries.collect(),
            notes,
        }
    }
}

fn layer(front: &Front, layer: u32) -> Vec<Mark<'_>> {
    let study = &front.study;
    let placings = front.placings.iter().filter(|it| it.layer == layer);
    placings.map(|it| Mark { study, row: it.row }).collect()
}
