//! Ranges for each group of rows.

use std::fmt;
use std::sync::Arc;

use skywander_core::ranges::Front;
use skywander_query::wording::Worded;

use super::Cut;
use crate::analysis::AnalysisWarning;
use crate::analysis::ranges::{GroupedAnswers, Search, Timeline};
use crate::api::vocabulary::Words;
use crate::api::{Error, ErrorKind, Value, Warning};
use crate::problems::ranges::timeline_figure;

/// A [`Cut`] for each group of rows. At least one group has one.
pub struct Cuts {
    groups: Vec<(Vec<Value>, Cut)>,
    left_out: Vec<(Vec<Value>, String)>,
    warnings: Vec<Warning>,
    /// It holds every value's skyline, whose type depends on the number of goals.
    draw: Box<dyn Fn() -> Result<String, Error> + Send + Sync>,
}

impl Cuts {
    /// `of_table` are the warnings about its cells.
    pub(super) fn new<F: Front>(
        all: GroupedAnswers<F>,
        search: &Search<F>,
        of_table: Vec<Warning>,
    ) -> Self {
        let all = Arc::new(all);
        let key = |group: usize| all.groups.key(group).into_iter().map(Value::of).collect();
        let groups = all.answers.iter().enumerate().map(|(index, (group, _))| {
            let cut = Cut::new(all.clone(), index, search, of_table.clone());
            (key(*group), cut)
        });
        let left_out = all.left_out.iter();
        let left_out = left_out.map(|(group, cause)| (key(*group), cause.worded(&Words)));
        let of_ranges = all.warnings().into_iter().map(AnalysisWarning::Ranges);
        Self {
            groups: groups.collect(),
            left_out: left_out.collect(),
            warnings: of_table.into_iter().chain(of_ranges.map(Warning)).collect(),
            draw: Box::new(move || {
                let figure = timeline_figure::draw(&Timeline::of(&all));
                figure.map_err(|cause| Error::new(ErrorKind::Other, cause))
            }),
        }
    }

    pub(super) fn into_first(mut self) -> Cut {
        self.groups.swap_remove(0).1
    }

    /// Each group's key, in their order, with the cut that a filter for its rows would give.
    pub fn groups(&self) -> &[(Vec<Value>, Cut)] {
        &self.groups
    }

    /// The key of each group whose rows cannot give what was asked, with the reason for people.
    pub fn left_out(&self) -> &[(Vec<Value>, String)] {
        &self.left_out
    }

    /// What was left out or guessed on the way, in any group.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A drawing of all groups' ranges on one timeline, as an SVG document.
    pub fn to_svg(&self) -> Result<String, Error> {
        (self.draw)()
    }
}

impl fmt::Debug for Cuts {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Cuts")
            .field("groups", &self.groups)
            .field("left_out", &self.left_out)
            .finish_non_exhaustive()
    }
}
