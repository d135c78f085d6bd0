//! Parallel coordinates: an upright axis for each goal with the best at the top, and a line for each row.

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use skywander_harness::drawing::canvas::{self, Area, Drawn, GREY, INK, Pixel, SMALL, Size};
use skywander_harness::drawing::style::Style;
use skywander_query::text::rounded;

use super::scatter::spelt_time;
use super::scene::{LegendParts, Mark, Scene};
use crate::analysis::skyline::Scale;

pub const HEIGHT: u32 = 900;
const MIN_AXIS_GAP: u32 = 150;
const TOP: i32 = 120;
const BOTTOM: i32 = HEIGHT as i32 - 60;
/// More lines than these would only make a solid band.
const MAX_GREY_LINES: usize = 300;
const MAX_FRONT_LINES: usize = 600;
const MAX_NAMED_LINES: usize = 6;

pub fn width(goals: usize) -> u32 {
    MIN_AXIS_GAP * goals as u32
}

pub fn legend(scene: &Scene) -> LegendParts {
    let mut legend = scene.legend();
    let named = named_lines(scene).into_iter();
    legend
        .entries
        .extend(named.map(|(mark, style)| (scene.name(mark), style)));
    let mut note =
        "Each line is a row, and the best is at the top. Grey lines are the other rows.".to_owned();
    if grey_stride(scene) > 1 || front_stride(scene) > 1 {
        note += " Only a sample of the lines is drawn.";
    }
    legend.notes.insert(0, note);
    legend
}

/// The first of the chosen rows, if their order says something or they are few.
fn named_lines<'a>(scene: &Scene<'a>) -> Vec<(Mark<'a>, Style)> {
    let chosen = scene.chosen();
    let steps = &scene.decision.steps;
    let is_ordered = steps.pick.is_some() || steps.weights.is_some();
    if !is_ordered && chosen.len() > MAX_NAMED_LINES {
        return Vec::new();
    }
    let styles = (scene.series.len()..).map(Style::nth);
    chosen
        .into_iter()
        .zip(styles)
        .take(MAX_NAMED_LINES)
        .collect()
}

fn grey_stride(scene: &Scene) -> usize {
    scene.all_points().count().div_ceil(MAX_GREY_LINES)
}

fn front_stride(scene: &Scene) -> usize {
    let rows: usize = scene.series.iter().map(|it| it.rows.len()).sum();
    rows.div_ceil(MAX_FRONT_LINES)
}

/// One goal's axis. Its values are turned so that smaller is better.
struct Upright {
    x: i32,
    best: f64,
    worst: f64,
}

impl Upright {
    fn at(&self, value: f64) -> Pixel {
        // Halves keep the widest span finite.
        let share = (value / 2.0 - self.best / 2.0) / (self.worst / 2.0 - self.best / 2.0);
        let share = if share.is_finite() { share } else { 0.0 };
        (self.x, TOP + (share * f64::from(BOTTOM - TOP)) as i32)
    }
}

pub fn draw(scene: &Scene, area: &Area) -> Drawn {
    let goals = &scene.decision.entrants.goals;
    let gap = Size::of(area).width as i32 / goals.len() as i32;
    let upright = |goal: usize| {
        let values = scene.all_points().map(|point| point[goal]);
        let (best, worst) = values.minmax().into_option().unwrap_or_default();
        let x = gap / 2 + gap * goal as i32;
        Upright { x, best, worst }
    };
    let axes = (0..goals.len()).map(upright).collect_vec();
    let line_through = |values: &mut dyn Iterator<Item = f64>| {
        let corners = axes.iter().zip(values).map(|(axis, it)| axis.at(it));
        match corners.collect_vec()[..] {
            // With one goal, a row is a stroke across its axis.
            [(x, y)] => vec![(x - 120, y), (x + 120, y)],
            ref corners => corners.to_vec(),
        }
    };
    let line_of = |mark: Mark| {
        line_through(&mut (0..goals.len()).map(|goal| goals[goal].turned(mark.value(goal))))
    };

    for point in scene.all_points().step_by(grey_stride(scene)) {
        let line = line_through(&mut point.iter().copied());
        area.draw(&PathElement::new(line, GREY.mix(0.12).stroke_width(2)))?;
    }
    let named = named_lines(scene);
    let opacity = if named.is_empty() { 0.5 } else { 0.25 };
    for series in scene.series.iter().rev() {
        let stroke = series.style.colour.mix(opacity).stroke_width(2);
        for &mark in series.rows.iter().step_by(front_stride(scene)) {
            area.draw(&PathElement::new(line_of(mark), stroke))?;
        }
    }
    for (goal, axis) in axes.iter().enumerate() {
        draw_axis(scene, area, goal, axis, gap - 10)?;
    }
    for (mark, style) in named.into_iter().rev() {
        let line = line_of(mark);
        area.draw(&PathElement::new(line.clone(), WHITE.stroke_width(9)))?;
        style.draw_line(area, line.clone())?;
        line.into_iter()
            .try_for_each(|it| style.draw_marker(area, it))?;
    }
    Ok(())
}

fn draw_axis(scene: &Scene, area: &Area, goal: usize, axis: &Upright, room: i32) -> Drawn {
    let x = axis.x;
    area.draw(&PathElement::new(
        [(x, TOP), (x, BOTTOM)],
        INK.stroke_width(2),
    ))?;
    let centred = canvas::anchored(SMALL, HPos::Center);
    let mut name = canvas::wrapped(&scene.quantity(goal), SMALL, room);
    name.truncate(3);
    let first_line = TOP - 34 - (SMALL as i32 + 2) * name.len() as i32;
    canvas::paragraph(area, &name, &centred, (x, first_line))?;
    for (value, y) in [(axis.best, TOP - 28), (axis.worst, BOTTOM + 28)] {
        let text = canvas::fitted(&spelt(scene, goal, value), SMALL, room);
        area.draw_text(&text, &centred.color(&GREY), (x, y))?;
    }
    Ok(())
}

/// A turned value as the user knows it.
fn spelt(scene: &Scene, goal: usize, value: f64) -> String {
    let entrants = &scene.decision.entrants;
    let value = entrants.goals[goal].turned(value);
    let column = &entrants.columns[goal];
    match &column.scale {
        Scale::Numbers => rounded(value, 4),
        Scale::Times => spelt_time(value, column.target.is_some()),
        Scale::Levels(levels) => levels[value as usize].clone(),
    }
}
