//! One glyph: a sector for each attribute, round a centre that is coloured by dominating score.

use std::f64::consts::TAU;

use plotters::prelude::*;
use skywander_harness::drawing::canvas::{Area, Drawn, Pixel};
use skywander_harness::drawing::style::BLUE_CIRCLE;

/// The straight pieces that a whole rim is drawn in.
const RIM_STEPS: usize = 36;

/// `sectors` run from 0 to 100, and `score_share` from 0 to 1.
pub fn draw(
    area: &Area,
    centre: [f64; 2],
    radius: f64,
    sectors: &[f64],
    score_share: f64,
) -> Drawn {
    let core_radius = 0.3 * radius;
    for (index, percent) in sectors.iter().enumerate() {
        // Even the worst value shows a little, and a gap parts each sector from the next.
        let reach = core_radius + (radius - core_radius) * (0.08 + 0.92 * percent / 100.0);
        let steps = RIM_STEPS.div_ceil(sectors.len());
        let turn = |step: usize| {
            (index as f64 + 0.06 + 0.88 * step as f64 / steps as f64) / sectors.len() as f64
        };
        let rim = (0..=steps).map(|step| polar(centre, reach, turn(step)));
        let outline: Vec<Pixel> = rim.chain([pixel(centre)]).collect();
        area.draw(&Polygon::new(outline, BLUE_CIRCLE.colour.mix(0.7).filled()))?;
    }
    let fill = score_colour(score_share).filled();
    area.draw(&Circle::new(
        pixel(centre),
        core_radius.round() as i32,
        fill,
    ))
}

/// From pale to dark orange, which also reads in grey.
pub fn score_colour(share: f64) -> RGBColor {
    let between = |pale: f64, dark: f64| (pale + (dark - pale) * share) as u8;
    RGBColor(
        between(255.0, 190.0),
        between(240.0, 60.0),
        between(220.0, 0.0),
    )
}

/// `turn` is the share of a full turn, clockwise from the top.
pub fn polar([x, y]: [f64; 2], radius: f64, turn: f64) -> Pixel {
    let angle = TAU * turn;
    pixel([x + radius * angle.sin(), y - radius * angle.cos()])
}

pub fn pixel([x, y]: [f64; 2]) -> Pixel {
    (x.round() as i32, y.round() as i32)
}
