//! A user's ranges as a figure: a timeline, and each range's trade-offs on shared axes.

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use skywander_core::ranges::Front;
use skywander_core::skyline::{Point, Staircase};
use skywander_harness::drawing::axis::Axis;
use skywander_harness::drawing::canvas::{self, Area, Drawn, GREY, LARGE, SMALL, Size};
use skywander_harness::drawing::style::Style;
use skywander_harness::drawing::{DrawingError, Frame, Legend, Scale};
use skywander_query::text::counted;

use crate::analysis::goals::Goal;
use crate::analysis::ranges::{Cut, Domain};

const WIDTH: u32 = 1600;
const TIMELINE_HEIGHT: u32 = 180;
const CHART_HEIGHT: u32 = 860;
/// More staircases than this cannot be told apart.
const MAX_DRAWN: usize = 20;
const MAX_MARKERS_PER_STAIRCASE: usize = 40;

/// Returns an SVG.
pub fn draw<F: Front>(domain: &Domain<F>, cut: &Cut<F>) -> Result<String, DrawingError> {
    let figure = Figure::new(domain, cut);
    let legend = figure.legend();
    let title = format!("{} in {}", domain.by, counted(cut.ranges.len(), "range"));
    let size = Size {
        width: WIDTH,
        height: TIMELINE_HEIGHT + CHART_HEIGHT + legend.height(),
    };
    canvas::svg(&title, size, |area| {
        let heading = canvas::fitted(&title, LARGE, WIDTH as i32 - 40);
        area.draw_text(
            &heading,
            &canvas::anchored(LARGE, HPos::Center),
            (WIDTH as i32 / 2, 32),
        )?;
        figure.draw_timeline(area)?;
        figure.draw_chart(
            area.clone()
                .shrink((0, TIMELINE_HEIGHT), (WIDTH, CHART_HEIGHT)),
        )?;
        legend.draw(&area.margin(TIMELINE_HEIGHT + CHART_HEIGHT, 0, 0, 0))
    })
}

struct Figure<'a, F: Front> {
    domain: &'a Domain<F>,
    cut: &'a Cut<F>,
    /// The ranges with the best ranks, in the order of the cut.
    drawn: Vec<DrawnRange>,
}

struct DrawnRange {
    /// Into the cut's ranges.
    index: usize,
    style: Style,
}

impl<'a, F: Front> Figure<'a, F> {
    fn new(domain: &'a Domain<F>, cut: &'a Cut<F>) -> Self {
        let by_rank = (0..cut.ranges.len()).sorted_by_key(|&index| cut.rank(&cut.ranges[index]));
        let best = by_rank.take(MAX_DRAWN).sorted();
        let drawn = best.enumerate().map(|(order, index)| DrawnRange {
            index,
            style: Style::nth(order),
        });
        Self {
            domain,
            cut,
            drawn: drawn.collect(),
        }
    }

    fn legend(&self) -> Legend {
        let entry = |drawn: &DrawnRange| {
            let range = &self.cut.ranges[drawn.index];
            let name = format!(
                "{}: {} (rank {})",
                drawn.index + 1,
                self.domain.span(range),
                self.cut.rank(range)
            );
            (name, drawn.style)
        };
        let note = (self.cut.ranges.len() > MAX_DRAWN)
            .then(|| format!("Only the {MAX_DRAWN} ranges with the best trade-offs are drawn."));
        Legend::new(self.drawn.iter().map(entry), note.as_slice(), WIDTH)
    }

    fn draw_timeline(&self, area: &Area) -> Drawn {
        const LEFT: i32 = 40;
        const RIGHT: i32 = WIDTH as i32 - 40;
        const TOP: i32 = 76;
        const BOTTOM: i32 = 124;
        let values = self.domain.skylines.len();
        let x_of = |position: usize| {
            LEFT + (position as f64 / values as f64 * f64::from(RIGHT - LEFT)) as i32
        };
        area.draw(&Rectangle::new(
            [(LEFT, TOP), (RIGHT, BOTTOM)],
            canvas::GRID.filled(),
        ))?;
        for DrawnRange { index, style } in &self.drawn {
            let positions = &self.cut.ranges[*index].values;
            let from = x_of(positions.start);
            let to = x_of(positions.end);
            let corners = [(from, TOP), ((to - 2).max(from + 2), BOTTOM)];
            area.draw(&Rectangle::new(corners, style.colour.mix(0.5).filled()))?;
            let number = (index + 1).to_string();
            if canvas::width(&number, SMALL) < to - from {
                let centre = ((from + to) / 2, (TOP + BOTTOM) / 2);
                area.draw_text(&number, &canvas::anchored(SMALL, HPos::Center), centre)?;
            }
        }
        for (position, anchor, x) in [(0, HPos::Left, LEFT), (values - 1, HPos::Right, RIGHT)] {
            let value = self.domain.value(position).to_string();
            let label = canvas::fitted(&value, SMALL, WIDTH as i32 / 2 - 60);
            area.draw_text(
                &label,
                &canvas::anchored(SMALL, anchor).color(&GREY),
                (x, BOTTOM + 22),
            )?;
        }
        Ok(())
    }

    /// A panel for each pair of goals.
    fn draw_chart(&self, area: Area) -> Drawn {
        let goals = 0..self.domain.goals.len();
        let pairs = goals
            .tuple_combinations()
            .map(|(x, y)| [x, y])
            .collect_vec();
        if pairs.is_empty() {
            return self.draw_levels(area);
        }
        for (panel, pair) in area.split_evenly((1, pairs.len())).into_iter().zip(pairs) {
            self.draw_staircases(panel, pair)?;
        }
        Ok(())
    }

    /// One goal has no trade-offs: this shows each value's best, and its range's.
    fn draw_levels(&self, area: Area) -> Drawn {
        let domain = self.domain;
        let best = |skyline: &F| domain.in_user_units(skyline.points()[0])[0];
        let x = Axis::covering([1.0, domain.skylines.len() as f64], Scale::Linear);
        let y = Axis::covering(domain.skylines.iter().map(best), Scale::Linear);
        let x_label = format!("values of {}, in order", domain.by);
        let frame = Frame::draw(area, x, &x_label, y, &goal_label(&domain.goals[0]), &[])?;

        let dots = domain
            .skylines
            .iter()
            .zip(1..)
            .map(|(skyline, position)| frame.at(f64::from(position), best(skyline)));
        // Dots that would cover each other only make the file larger.
        for dot in dots.unique_by(|(x, y)| (x / 6, y / 6)) {
            frame
                .area
                .draw(&Circle::new(dot, 4, GREY.mix(0.5).filled()))?;
        }
        for DrawnRange { index, style } in &self.drawn {
            let range = &self.cut.ranges[*index];
            let ends = [range.values.start + 1, range.values.end]
                .map(|position| frame.at(position as f64, best(&range.skyline)));
            style.draw_line(&frame.area, ends.to_vec())?;
            for end in ends {
                style.draw_marker(&frame.area, end)?;
            }
        }
        Ok(())
    }

    /// The trade-offs between two of the goals, whatever a third may be.
    fn draw_staircases(&self, area: Area, pair: [usize; 2]) -> Drawn {
        let staircases = self
            .drawn
            .iter()
            .map(|drawn| self.steps(drawn.index, pair))
            .collect_vec();
        let [x, y] = [0, 1].map(|axis| {
            Axis::covering(
                staircases.iter().flatten().map(|step| step[axis]),
                Scale::Linear,
            )
        });
        let [x_label, y_label] = pair.map(|goal| goal_label(&self.domain.goals[goal]));
        let frame = Frame::draw(area, x, &x_label, y, &y_label, &[])?;
        for (steps, DrawnRange { style, .. }) in staircases.iter().zip(&self.drawn) {
            let pixels = steps
                .iter()
                .map(|[x, y]| frame.at(*x, *y))
                .dedup()
                .collect_vec();
            let corners = pixels
                .iter()
                .tuple_windows()
                .map(|(from, to)| (to.0, from.1));
            style.draw_line(
                &frame.area,
                pixels.iter().copied().interleave(corners).collect(),
            )?;
            let stride = pixels.len().div_ceil(MAX_MARKERS_PER_STAIRCASE).max(1);
            for pixel in pixels.iter().step_by(stride) {
                style.draw_marker(&frame.area, *pixel)?;
            }
        }
        Ok(())
    }

    /// The skyline of a range on two of the goals, in the user's units.
    fn steps(&self, range: usize, pair: [usize; 2]) -> Vec<Point> {
        let [x_goal, y_goal] = pair.map(|goal| &self.domain.goals[goal]);
        let points = self.cut.ranges[range].skyline.points().iter();
        let staircase: Staircase = points
            .map(|point| pair.map(|goal| point.as_ref()[goal]))
            .collect();
        staircase
            .points()
            .iter()
            .map(|[x, y]| [x_goal.turned(*x), y_goal.turned(*y)])
            .collect()
    }
}

fn goal_label(goal: &Goal) -> String {
    let better = if goal.maximise { "more" } else { "less" };
    format!("{} ({better} is better)", goal.column)
}
