//! A user's ranges: a timeline, and each range's trade-offs on shared axes.

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::canvas::{self, Area, Drawn, GREY, LARGE, SMALL};
use super::chart::Frame;
use super::legend::Legend;
use super::style::Style;
use crate::analysis::ranges::{Cut, Domain};
use crate::error::Result;
use crate::harness::definition::Scale;
use crate::text::counted;

const WIDTH: u32 = 1600;
const TIMELINE: u32 = 180;
const CHART: u32 = 860;
/// More staircases than this cannot be told apart.
const MOST_DRAWN: usize = 20;

pub fn draw(domain: &Domain, cut: &Cut) -> Result<String> {
    let drawn = (0..cut.ranges.len()).sorted_by_key(|&at| cut.rank(&cut.ranges[at])).take(MOST_DRAWN).sorted();
    let styles = drawn.enumerate().map(|(order, at)| (at, Style::nth(order))).collect_vec();
    let entry = |&(at, style): &(usize, Style)| {
        (format!("{}: {} (rank {})", at + 1, domain.span(&cut.ranges[at]), cut.rank(&cut.ranges[at])), style)
    };
    let note = (cut.ranges.len() > MOST_DRAWN)
        .then(|| format!("Only the {MOST_DRAWN} ranges with the best trade-offs are drawn."));
    let legend = Legend::new(styles.iter().map(entry), note.as_slice(), WIDTH);
    let title = format!("{} in {}", domain.by, counted(cut.ranges.len(), "range"));

    canvas::svg(&title, (WIDTH, TIMELINE + CHART + legend.height()), |area| {
        let heading = canvas::fitted(&title, LARGE, WIDTH as i32 - 40);
        area.draw_text(&heading, &canvas::anchored(LARGE, HPos::Center), (WIDTH as i32 / 2, 32))?;
        draw_timeline(area, domain, cut, &styles)?;
        draw_staircases(area.clone().shrink((0, TIMELINE), (WIDTH, CHART)), domain, cut, &styles)?;
        legend.draw(&area.margin(TIMELINE + CHART, 0, 0, 0))
    })
}

fn draw_timeline(area: &Area, domain: &Domain, cut: &Cut, styles: &[(usize, Style)]) -> Drawn {
    let (left, right, values) = (40, WIDTH as i32 - 40, domain.skylines.len());
    let x = |position: usize| left + (position as f64 / values as f64 * f64::from(right - left)) as i32;
    area.draw(&Rectangle::new([(left, 76), (right, 124)], canvas::GRID.filled()))?;
    for (at, style) in styles {
        let (from, to) = (x(cut.ranges[*at].values.start), x(cut.ranges[*at].values.end));
        area.draw(&Rectangle::new([(from, 76), ((to - 2).max(from + 2), 124)], style.colour.mix(0.5).filled()))?;
        let number = (at + 1).to_string();
        if canvas::width(&number, SMALL) < to - from {
            area.draw_text(&number, &canvas::anchored(SMALL, HPos::Center), ((from + to) / 2, 100))?;
        }
    }
    for (position, anchor, x) in [(0, HPos::Left, left), (values - 1, HPos::Right, right)] {
        let label = canvas::fitted(&domain.value(position).to_string(), SMALL, WIDTH as i32 / 2 - 60);
        area.draw_text(&label, &canvas::anchored(SMALL, anchor).color(&GREY), (x, 146))?;
    }
    Ok(())
}

fn draw_staircases(area: Area, domain: &Domain, cut: &Cut, styles: &[(usize, Style)]) -> Drawn {
    let points = |at: usize| cut.ranges[at].skyline.points().iter().map(|point| domain.in_user_units(*point));
    let [x, y] = [0, 1].map(|goal| {
        Axis::covering(styles.iter().flat_map(|(at, _)| points(*at)).map(|point| point[goal]), Scale::Linear)
    });
    let [x_label, y_label] = [0, 1].map(|goal| {
        let goal = &domain.goals[goal];
        format!("{} ({} is better)", goal.column, if goal.maximise { "more" } else { "less" })
    });
    let frame = Frame::draw(area, (x, &x_label), (y, &y_label), &[])?;
    for (at, style) in styles {
        let places = points(*at).map(|[x, y]| frame.at(x, y)).collect_vec();
        let corners = places.iter().tuple_windows().map(|(from, to)| (to.0, from.1));
        style.draw_line(&frame.area, places.iter().copied().interleave(corners).collect())?;
        places
            .iter()
            .step_by(places.len().div_ceil(40).max(1))
            .try_for_each(|place| style.draw_marker(&frame.area, *place))?;
    }
    Ok(())
}
