//! A user's ranges: a timeline, and each range's trade-offs on shared axes.

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::canvas::{self, Area, Drawn, GREY, LARGE, SMALL};
use super::chart::Frame;
use super::legend::Legend;
use super::style::Style;
use crate::analysis::goals::Goal;
use crate::analysis::ranges::{Cut, Domain};
use crate::harness::definition::Scale;
use skywander_core::ranges::Front;
use skywander_core::skyline::Staircase;
use skywander_query::error::Result;
use skywander_query::text::counted;

const WIDTH: u32 = 1600;
const TIMELINE: u32 = 180;
const CHART: u32 = 860;
/// More staircases than this cannot be told apart.
const MOST_DRAWN: usize = 20;

pub fn draw<F: Front>(domain: &Domain<F>, cut: &Cut<F>) -> Result<String> {
    let drawn = (0..cut.ranges.len())
        .sorted_by_key(|&at| cut.rank(&cut.ranges[at]))
        .take(MOST_DRAWN)
        .sorted();
    let styles = drawn
        .enumerate()
        .map(|(order, at)| (at, Style::nth(order)))
        .collect_vec();
    let entry = |&(at, style): &(usize, Style)| {
        (
            format!(
                "{}: {} (rank {})",
                at + 1,
                domain.span(&cut.ranges[at]),
                cut.rank(&cut.ranges[at])
            ),
            style,
        )
    };
    let note = (cut.ranges.len() > MOST_DRAWN)
        .then(|| format!("Only the {MOST_DRAWN} ranges with the best trade-offs are drawn."));
    let legend = Legend::new(styles.iter().map(entry), note.as_slice(), WIDTH);
    let title = format!("{} in {}", domain.by, counted(cut.ranges.len(), "range"));

    canvas::svg(
        &title,
        (WIDTH, TIMELINE + CHART + legend.height()),
        |area| {
            let heading = canvas::fitted(&title, LARGE, WIDTH as i32 - 40);
            area.draw_text(
                &heading,
                &canvas::anchored(LARGE, HPos::Center),
                (WIDTH as i32 / 2, 32),
            )?;
            draw_timeline(area, domain, cut, &styles)?;
            let chart = area.clone().shrink((0, TIMELINE), (WIDTH, CHART));
            let pairs = (0..domain.goals.len())
                .tuple_combinations()
                .map(|(x, y)| [x, y])
                .collect_vec();
            if pairs.is_empty() {
                draw_levels(chart, domain, cut, &styles)?;
            } else {
                for (panel, pair) in chart.split_evenly((1, pairs.len())).into_iter().zip(pairs) {
                    draw_staircases(panel, domain, cut, &styles, pair)?;
                }
            }
            legend.draw(&area.margin(TIMELINE + CHART, 0, 0, 0))
        },
    )
}

fn draw_timeline<F: Front>(
    area: &Area,
    domain: &Domain<F>,
    cut: &Cut<F>,
    styles: &[(usize, Style)],
) -> Drawn {
    let (left, right, values) = (40, WIDTH as i32 - 40, domain.skylines.len());
    let x =
        |position: usize| left + (position as f64 / values as f64 * f64::from(right - left)) as i32;
    area.draw(&Rectangle::new(
        [(left, 76), (right, 124)],
        canvas::GRID.filled(),
    ))?;
    for (at, style) in styles {
        let (from, to) = (
            x(cut.ranges[*at].values.start),
            x(cut.ranges[*at].values.end),
        );
        area.draw(&Rectangle::new(
            [(from, 76), ((to - 2).max(from + 2), 124)],
            style.colour.mix(0.5).filled(),
        ))?;
        let number = (at + 1).to_string();
        if canvas::width(&number, SMALL) < to - from {
            area.draw_text(
                &number,
                &canvas::anchored(SMALL, HPos::Center),
                ((from + to) / 2, 100),
            )?;
        }
    }
    for (position, anchor, x) in [(0, HPos::Left, left), (values - 1, HPos::Right, right)] {
        let label = canvas::fitted(
            &domain.value(position).to_string(),
            SMALL,
            WIDTH as i32 / 2 - 60,
        );
        area.draw_text(
            &label,
            &canvas::anchored(SMALL, anchor).color(&GREY),
            (x, 146),
        )?;
    }
    Ok(())
}

fn goal_label(goal: &Goal) -> String {
    format!(
        "{} ({} is better)",
        goal.column,
        if goal.maximise { "more" } else { "less" }
    )
}

/// One goal has no trade-offs: each value's best, and its range's.
fn draw_levels<F: Front>(
    area: Area,
    domain: &Domain<F>,
    cut: &Cut<F>,
    styles: &[(usize, Style)],
) -> Drawn {
    let best = |skyline: &F| domain.in_user_units(skyline.points()[0])[0];
    let x = Axis::covering([1.0, domain.skylines.len() as f64], Scale::Linear);
    let y = Axis::covering(domain.skylines.iter().map(best), Scale::Linear);
    let x_label = format!("values of {}, in order", domain.by);
    let frame = Frame::draw(area, (x, &x_label), (y, &goal_label(&domain.goals[0])), &[])?;
    let places = domain
        .skylines
        .iter()
        .zip(1..)
        .map(|(skyline, at)| frame.at(f64::from(at), best(skyline)));
    for place in places.unique_by(|(x, y)| (x / 6, y / 6)) {
        frame
            .area
            .draw(&Circle::new(place, 4, GREY.mix(0.5).filled()))?;
    }
    for (at, style) in styles {
        let (range, height) = (&cut.ranges[*at].values, best(&cut.ranges[*at].skyline));
        let ends = [range.start + 1, range.end].map(|at| frame.at(at as f64, height));
        style.draw_line(&frame.area, ends.to_vec())?;
        ends.iter()
            .try_for_each(|end| style.draw_marker(&frame.area, *end))?;
    }
    Ok(())
}

/// The trade-offs between two of the goals, whatever a third may be.
fn draw_staircases<F: Front>(
    area: Area,
    domain: &Domain<F>,
    cut: &Cut<F>,
    styles: &[(usize, Style)],
    pair: [usize; 2],
) -> Drawn {
    let goals = pair.map(|goal| &domain.goals[goal]);
    let steps = |at: usize| {
        let points = cut.ranges[at]
            .skyline
            .points()
            .iter()
            .map(|point| pair.map(|goal| point.as_ref()[goal]));
        let in_user_units = |[x, y]: &[f64; 2]| [goals[0].turned(*x), goals[1].turned(*y)];
        points
            .collect::<Staircase>()
            .points()
            .iter()
            .map(in_user_units)
            .collect_vec()
    };
    let lines = styles
        .iter()
        .map(|(at, style)| (steps(*at), style))
        .collect_vec();
    let [x, y] = [0, 1].map(|axis| {
        Axis::covering(
            lines
                .iter()
                .flat_map(|(steps, _)| steps)
                .map(|point| point[axis]),
            Scale::Linear,
        )
    });
    let frame = Frame::draw(
        area,
        (x, &goal_label(goals[0])),
        (y, &goal_label(goals[1])),
        &[],
    )?;
    for (steps, style) in lines {
        let places = steps
            .iter()
            .map(|[x, y]| frame.at(*x, *y))
            .dedup()
            .collect_vec();
        let corners = places
            .iter()
            .tuple_windows()
            .map(|(from, to)| (to.0, from.1));
        style.draw_line(
            &frame.area,
            places.iter().copied().interleave(corners).collect(),
        )?;
        places
            .iter()
            .step_by(places.len().div_ceil(40).max(1))
            .try_for_each(|place| style.draw_marker(&frame.area, *place))?;
    }
    Ok(())
}
