//! A scatter for each pair of goals.

use itertools::Itertools;
use plotters::prelude::*;
use skywander_harness::drawing::axis::Axis;
use skywander_harness::drawing::canvas::{Area, Drawn, GREY, INK, Pixel};
use skywander_harness::drawing::{Frame, Scale as AxisScale};
use skywander_query::table::Value;
use skywander_query::text::{rounded, shortened};

use super::labels::Labels;
use super::scene::{LegendParts, Mark, Scene, Series};
use crate::analysis::skyline::Scale;

pub const MAX_GOALS: usize = 4;
const PANEL_HEIGHT: u32 = 640;
const RING_RADIUS: i32 = 16;
const MICROS_PER_DAY: f64 = 864e8;

pub fn height(goals: usize) -> u32 {
    match goals {
        2 => 1000,
        _ => PANEL_HEIGHT * pairs(goals).len().div_ceil(2) as u32,
    }
}

pub fn legend(scene: &Scene) -> LegendParts {
    let mut legend = scene.legend();
    let rings = scene
        .choice()
        .map(|it| format!(" Rows in a ring are {it}."));
    let note = format!("Grey dots are the other rows.{}", rings.unwrap_or_default());
    legend.notes.insert(0, note);
    legend
}

pub fn draw(scene: &Scene, area: &Area) -> Drawn {
    let pairs = pairs(scene.decision.entrants.goals.len());
    let grid = (pairs.len().div_ceil(2), pairs.len().min(2));
    for (panel, &pair) in area.split_evenly(grid).into_iter().zip(&pairs) {
        draw_panel(scene, panel, pair, pairs.len() == 1)?;
    }
    Ok(())
}

fn pairs(goals: usize) -> Vec<[usize; 2]> {
    (0..goals)
        .tuple_combinations()
        .map(|(x, y)| [x, y])
        .collect()
}

/// Only where the two goals are all (`is_whole`) does the front make a staircase.
fn draw_panel(scene: &Scene, area: Area, pair: [usize; 2], is_whole: bool) -> Drawn {
    let [x_label, y_label] = pair.map(|goal| axis_label(scene, goal));
    let [x, y] = pair.map(|goal| axis(scene, goal));
    let frame = Frame::draw(area, x, &x_label, y, &y_label, &[])?;
    let goals = &scene.decision.entrants.goals;
    let at = |mark: Mark| frame.at(mark.value(pair[0]), mark.value(pair[1]));

    let dots = scene.all_points().map(|point| {
        let [x, y] = pair.map(|goal| goals[goal].turned(point[goal]));
        frame.at(x, y)
    });
    // Dots that would cover each other only make the file larger.
    for dot in dots.unique_by(|(x, y)| (x / 8, y / 8)) {
        frame
            .area
            .draw(&Circle::new(dot, 4, GREY.mix(0.3).filled()))?;
    }

    let mut labels = Labels::within(&frame);
    for series in scene.series.iter().rev() {
        if is_whole {
            let corners = staircase(scene, series, at);
            labels.avoid_line(&corners);
            series.style.draw_line(&frame.area, corners)?;
        }
        let markers = series.rows.iter().map(|&mark| at(mark));
        for marker in markers.unique_by(|(x, y)| (x / 8, y / 8)) {
            series.style.draw_marker(&frame.area, marker)?;
            labels.avoid_marker(marker);
        }
    }
    let chosen = scene.chosen();
    if scene.choice().is_some() {
        for centre in chosen
            .iter()
            .map(|&mark| at(mark))
            .unique_by(|(x, y)| (x / 8, y / 8))
        {
            frame
                .area
                .draw(&Circle::new(centre, RING_RADIUS, INK.stroke_width(3)))?;
        }
    }
    let named = chosen.into_iter().map(|it| (scene.name(it), at(it)));
    labels.draw(&frame.area, named.collect())
}

/// The edge of what a series dominates, from the best in the first goal to the best in the second.
fn staircase(scene: &Scene, series: &Series, at: impl Fn(Mark) -> Pixel) -> Vec<Pixel> {
    let first_goal = &scene.decision.entrants.goals[0];
    let badness = |mark: &Mark| first_goal.turned(mark.value(0));
    let best_first = series
        .rows
        .iter()
        .sorted_by(|a, b| badness(a).total_cmp(&badness(b)));
    let steps = best_first.map(|&mark| at(mark)).dedup().collect_vec();
    let corners = steps
        .iter()
        .tuple_windows()
        .map(|(from, to)| (to.0, from.1));
    steps.iter().copied().interleave(corners).collect()
}

fn axis_label(scene: &Scene, goal: usize) -> String {
    let entrants = &scene.decision.entrants;
    let better = match entrants.columns[goal].target {
        Some(_) => "nearer".to_owned(),
        None => entrants.better(goal),
    };
    format!("{} ({better} is better)", scene.quantity(goal))
}

fn axis(scene: &Scene, goal: usize) -> Axis {
    let entrants = &scene.decision.entrants;
    let values = scene
        .all_points()
        .map(|it| entrants.goals[goal].turned(it[goal]));
    let (low, high) = values.minmax().into_option().unwrap_or_default();
    let axis = Axis::covering([low, high], AxisScale::Linear);
    let column = &entrants.columns[goal];
    match &column.scale {
        Scale::Numbers => axis,
        Scale::Levels(levels) => {
            const MAX_TICKS: usize = 6;
            let ticks = levels
                .iter()
                .zip(0..)
                .map(|(name, it)| (f64::from(it), shortened(name, 12)));
            let axis = Axis::categories(levels.len());
            axis.with_named_ticks(ticks.step_by(levels.len().div_ceil(MAX_TICKS)))
        }
        Scale::Times => {
            let ticks =
                time_ticks(low, high).map(|it| (it, spelt_time(it, column.target.is_some())));
            axis.with_named_ticks(ticks)
        }
    }
}

/// Three, at whole days, minutes or seconds.
fn time_ticks(low: f64, high: f64) -> impl Iterator<Item = f64> {
    let units = [MICROS_PER_DAY, 6e7, 1e6];
    let unit = units
        .into_iter()
        .find(|it| high - low >= 4.0 * it)
        .unwrap_or(1.0);
    let ticks = [0.15, 0.5, 0.85].map(|share| ((low + share * (high - low)) / unit).round() * unit);
    ticks.into_iter().dedup()
}

/// A date, or a distance between two.
pub fn spelt_time(micros: f64, is_distance: bool) -> String {
    match is_distance {
        false => Value::Time(micros as i64).to_string(),
        true if micros >= MICROS_PER_DAY => format!("{} d", rounded(micros / MICROS_PER_DAY, 3)),
        true => format!("{} min", rounded(micros / 6e7, 3)),
    }
}
