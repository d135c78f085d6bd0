//! A column, cut into ranges.

use std::fmt;
use std::sync::Arc;

use skywander_core::ranges::{Front, Partitioner};
use skywander_io::polars::prelude::DataFrame;

use super::Range;
use crate::analysis::AnalysisWarning;
use crate::analysis::ranges::{Answer, GroupedAnswers, Search};
use crate::api::frame::FrameBuilder;
use crate::api::{Error, ErrorKind, Warning};
use crate::problems::ranges::cut_figure;

/// A column, cut into ranges. There is at least one.
pub struct Cut {
    goals: Vec<String>,
    reference: Vec<f64>,
    ranges: Vec<Range>,
    loss: f64,
    distortion: Option<f64>,
    losses: Option<Vec<f64>>,
    has_no_pattern: bool,
    is_exact: bool,
    used_rows: usize,
    skipped_rows: usize,
    warnings: Vec<Warning>,
    /// It holds every value's skyline, whose type depends on the number of goals.
    draw: Box<dyn Fn() -> Result<String, Error> + Send + Sync>,
}

impl Cut {
    pub(super) fn new<F: Front>(
        all: Arc<GroupedAnswers<F>>,
        index: usize,
        search: &Search<F>,
        mut warnings: Vec<Warning>,
    ) -> Self {
        let answer = &all.answers[index].1;
        let Answer { domain, cut, .. } = answer;
        let ranges = cut.ranges.iter().map(|it| Range::new(domain, cut, it));
        let of_ranges = answer.warnings.iter().cloned().map(AnalysisWarning::Ranges);
        warnings.extend(of_ranges.map(Warning));
        Self {
            goals: domain.goals.iter().map(|it| it.column.clone()).collect(),
            reference: domain.in_user_units(domain.reference),
            ranges: ranges.collect(),
            loss: cut.loss,
            distortion: Some(cut.distortion.mean).filter(|mean| mean.is_finite()),
            losses: answer.losses.clone(),
            has_no_pattern: answer.is_noise,
            is_exact: search.variant.exact(),
            used_rows: domain.rows,
            skipped_rows: domain.skipped_rows,
            warnings,
            draw: Box::new(move || {
                let Answer { domain, cut, .. } = &all.answers[index].1;
                cut_figure::draw(domain, cut).map_err(|cause| Error::new(ErrorKind::Other, cause))
            }),
        }
    }

    /// The ranges, in the order of their values.
    pub fn ranges(&self) -> &[Range] {
        &self.ranges
    }

    /// The goals' columns as the table spells them, in the order in which they were added.
    pub fn goals(&self) -> Vec<&str> {
        self.goals.iter().map(String::as_str).collect()
    }

    /// The point that closes every area, with a number for each goal.
    pub fn reference(&self) -> &[f64] {
        &self.reference
    }

    /// The sum of the ranges' losses.
    pub fn loss(&self) -> f64 {
        self.loss
    }

    /// The mean over the values of what each loses, as a share of its own area. Values that cover
    /// no area are left out, so it is `None` if none does.
    pub fn distortion(&self) -> Option<f64> {
        self.distortion
    }

    /// The loss with 1 range, with 2, and so on, as far as the search went. `None` if thousands of
    /// values each got a range, which takes no search.
    pub fn losses(&self) -> Option<&[f64]> {
        self.losses.as_deref()
    }

    /// Whether the number of ranges was left open, and is one because shuffled values can be cut as
    /// well.
    pub fn has_no_pattern(&self) -> bool {
        self.has_no_pattern
    }

    /// Whether the algorithm promises the least loss.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// How many rows take part.
    pub fn used_rows(&self) -> usize {
        self.used_rows
    }

    /// How many rows meet the filter, but lack a finite value in a goal or in the column to cut.
    pub fn skipped_rows(&self) -> usize {
        self.skipped_rows
    }

    /// What was left out or guessed on the way.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A drawing of the ranges and their skylines, as an SVG document.
    pub fn to_svg(&self) -> Result<String, Error> {
        (self.draw)()
    }

    /// A row for each point of each range's skyline.
    ///
    /// The range is in `range` (its index), `first`, `last`, `until` (only with bins), `values`,
    /// `rank`, `loss` and `interestingness`. The point is in `row`, and in a column for each goal.
    /// A goal that has one of those names gets `_2` after it.
    pub fn to_frame(&self) -> Result<DataFrame, Error> {
        // For each point, the index of its range.
        let mut indices = Vec::new();
        for (index, range) in self.ranges.iter().enumerate() {
            indices.extend(range.skyline().iter().map(|_| index));
        }
        let ranges = || indices.iter().map(|&index| &self.ranges[index]);
        let mut frame = FrameBuilder::default();
        frame.add_counts("range", indices.iter().copied());
        frame.add_values("first", ranges().map(Range::first));
        frame.add_values("last", ranges().map(Range::last));
        if self.ranges[0].until().is_some() {
            frame.add_values("until", ranges().filter_map(Range::until));
        }
        frame.add_counts("values", ranges().map(Range::values));
        frame.add_counts("rank", ranges().map(Range::rank));
        frame.add_numbers("loss", ranges().map(Range::loss));
        frame.add_numbers("interestingness", ranges().map(Range::interestingness));
        let rows = self.ranges.iter().flat_map(Range::skyline_rows);
        frame.add_counts("row", rows.copied());
        for (goal, name) in self.goals.iter().enumerate() {
            let points = self.ranges.iter().flat_map(Range::skyline);
            frame.add_numbers(name, points.map(|point| point[goal]));
        }
        frame.finish()
    }
}

impl fmt::Debug for Cut {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Cut")
            .field("goals", &self.goals)
            .field("ranges", &self.ranges)
            .field("loss", &self.loss)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
