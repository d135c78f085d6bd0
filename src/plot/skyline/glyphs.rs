//! The projection. A glyph has a sector for each attribute, and a centre coloured by dominating score.

use std::f64::consts::TAU;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{BLUE, attributes, list};
use crate::harness::results::Results;
use crate::plot::canvas::{self, Area, Drawn, GREY, INK, SMALL};
use crate::plot::series::Facet;
use skywander_query::sql::{self, Scope};
use skywander_query::text::{grouped, shortened};

/// The room for the key, on the right.
const KEY: i32 = 470;
const MARGIN: f64 = 70.0;
/// Past this many, glyphs are too small to be worth moving apart.
const MOST_SEPARATED: usize = 1000;

struct Glyph {
    place: [f64; 2],
    /// From 0 for the skyline's worst value to 100 for its best.
    sectors: Vec<f64>,
    score: f64,
    /// Only compared rows are named.
    name: Option<String>,
}

pub fn draw(area: Area, facet: &Facet, results: &Results) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    let room = [
        f64::from(width as i32 - KEY) - 2.0 * MARGIN,
        f64::from(height) - 2.0 * MARGIN,
    ];
    let mut glyphs = read(facet, results);
    let radius = (0.26 * (room[0] * room[1] / glyphs.len().max(1) as f64).sqrt()).clamp(6.0, 44.0);
    spread(&mut glyphs, room, radius);
    let top_score = glyphs.iter().map(|glyph| glyph.score).fold(1.0, f64::max);
    for glyph in &glyphs {
        draw_glyph(
            &area,
            glyph.place.map(|value| value + MARGIN),
            radius,
            &glyph.sectors,
            glyph.score / top_score,
        )?;
    }
    let corner = |glyph: &Glyph, offset: f64| {
        polar(glyph.place.map(|value| value + MARGIN + offset), 0.0, 0.0)
    };
    let mut taken: Vec<_> = glyphs
        .iter()
        .map(|glyph| [corner(glyph, -radius), corner(glyph, radius)])
        .collect();
    for (place, name) in glyphs
        .iter()
        .filter_map(|glyph| Some((glyph.place, glyph.name.as_ref()?)))
    {
        draw_name(
            &area,
            polar(place.map(|value| value + MARGIN), 0.0, 0.0),
            radius as i32 + 3,
            name,
            &mut taken,
        )?;
    }
    draw_key(
        &area.margin(0, 0, width as i32 - KEY, 0),
        &attributes(results, facet),
        top_score,
    )
}

fn read(facet: &Facet, results: &Results) -> Vec<Glyph> {
    let bind = |text: &str| Scope::of(&results.table).scalar(&sql::parse_expression(text)?);
    let (Ok(x), Ok(y)) = (bind(facet.panel.x.get_ref()), bind(facet.panel.y.get_ref())) else {
        return Vec::new();
    };
    let key = |row: usize| (results.text("data", row), results.text("id", row));
    let compared: Vec<_> = (0..results.table.rows)
        .filter(|&row| results.text("view", row) == "rank")
        .map(key)
        .collect();
    let glyph = |&row: &usize| Glyph {
        place: [&x, &y].map(|axis| axis.value(&[row as u32]).number()),
        sectors: list(results, "glyph", row),
        score: results.text("dominates", row).parse().unwrap_or(0.0),
        name: compared
            .contains(&key(row))
            .then(|| shortened(&results.text("id", row), 30)),
    };
    facet
        .rows
        .iter()
        .map(glyph)
        .filter(|glyph| glyph.place.iter().all(|value| value.is_finite()))
        .collect()
}

/// Stretches the places over the room, then nudges glyphs that overlap apart.
fn spread(glyphs: &mut [Glyph], room: [f64; 2], radius: f64) {
    for (axis, room) in room.into_iter().enumerate() {
        let (least, most) = glyphs
            .iter()
            .fold((f64::NAN, f64::NAN), |(least, most), glyph| {
                (glyph.place[axis].min(least), glyph.place[axis].max(most))
            });
        for glyph in &mut *glyphs {
            glyph.place[axis] = room
                * if least < most {
                    (glyph.place[axis] - least) / (most - least)
                } else {
                    0.5
                };
        }
    }
    let count = if glyphs.len() <= MOST_SEPARATED {
        glyphs.len()
    } else {
        0
    };
    for (_, a, b) in itertools::iproduct!(0..40, 0..count, 0..count).filter(|(_, a, b)| a < b) {
        // The small offset gives glyphs on one spot a direction to part in.
        let gap = [
            glyphs[b].place[0] - glyphs[a].place[0] + 1e-3,
            glyphs[b].place[1] - glyphs[a].place[1],
        ];
        let push = (radius / (gap[0] * gap[0] + gap[1] * gap[1]).sqrt().max(1e-6) - 0.5).max(0.0);
        for (axis, (glyph, sign)) in itertools::iproduct!(0..2, [(a, -1.0), (b, 1.0)]) {
            glyphs[glyph].place[axis] =
                (glyphs[glyph].place[axis] + sign * push * gap[axis]).clamp(0.0, room[axis]);
        }
    }
}

/// `turn` is the share of a full turn, clockwise from the top.
fn polar([x, y]: [f64; 2], radius: f64, turn: f64) -> (i32, i32) {
    (
        (x + radius * (TAU * turn).sin()).round() as i32,
        (y - radius * (TAU * turn).cos()).round() as i32,
    )
}

/// From pale to dark orange, which also reads in grey.
fn score_colour(share: f64) -> RGBColor {
    let between = |pale: f64, dark: f64| (pale + (dark - pale) * share) as u8;
    RGBColor(
        between(255.0, 190.0),
        between(240.0, 60.0),
        between(220.0, 0.0),
    )
}

fn draw_glyph(area: &Area, centre: [f64; 2], radius: f64, sectors: &[f64], score: f64) -> Drawn {
    let (core, middle) = (0.3 * radius, polar(centre, 0.0, 0.0));
    for (at, share) in sectors.iter().enumerate() {
        let (reach, steps) = (
            core + (radius - core) * (0.08 + 0.92 * share / 100.0),
            36_usize.div_ceil(sectors.len()),
        );
        let rim = (0..=steps).map(|step| {
            polar(
                centre,
                reach,
                (at as f64 + 0.06 + 0.88 * step as f64 / steps as f64) / sectors.len() as f64,
            )
        });
        area.draw(&Polygon::new(
            rim.chain([middle]).collect::<Vec<_>>(),
            BLUE.mix(0.7).filled(),
        ))?;
    }
    area.draw(&Circle::new(
        middle,
        core.round() as i32,
        score_colour(score).filled(),
    ))
}

/// Rings a glyph, and names it on the side where that covers least of the boxes in `taken`.
fn draw_name(
    area: &Area,
    (x, y): (i32, i32),
    radius: i32,
    name: &str,
    taken: &mut Vec<[(i32, i32); 2]>,
) -> Drawn {
    let half = canvas::width(name, SMALL) / 2 + 6;
    let sides = [
        (x, y - radius - 18),
        (x, y + radius + 18),
        (x + radius + half + 2, y),
        (x - radius - half - 2, y),
    ];
    let boxes = sides.map(|(x, y)| [(x.max(half) - half, y - 14), (x.max(half) + half, y + 14)]);
    let covered = |[a, b]: &[(i32, i32); 2]| {
        let overlap = |[c, d]: &[(i32, i32); 2]| {
            (b.0.min(d.0) - a.0.max(c.0)).max(0) * (b.1.min(d.1) - a.1.max(c.1)).max(0)
        };
        taken.iter().map(overlap).sum::<i32>()
    };
    let chosen = boxes.into_iter().min_by_key(covered).unwrap_or(boxes[0]);
    taken.push(chosen);
    area.draw(&Circle::new((x, y), radius, INK.stroke_width(2)))?;
    area.draw(&Rectangle::new(chosen, WHITE.mix(0.85).filled()))?;
    area.draw_text(
        name,
        &canvas::anchored(SMALL, HPos::Center),
        (chosen[0].0 + half, chosen[0].1 + 14),
    )
}

fn draw_key(area: &Area, names: &[String], top_score: f64) -> Drawn {
    const RADIUS: f64 = 90.0;
    let (centre, text) = (
        [f64::from(KEY) / 2.0, 170.0],
        canvas::anchored(SMALL, HPos::Left),
    );
    draw_glyph(area, centre, RADIUS, &vec![100.0; names.len()], 1.0)?;
    for (at, name) in names.iter().enumerate() {
        let beside = polar(
            centre,
            RADIUS + 24.0,
            (at as f64 + 0.5) / names.len() as f64,
        );
        area.draw_text(
            &(at + 1).to_string(),
            &canvas::anchored(SMALL, HPos::Center),
            beside,
        )?;
        area.draw_text(
            &canvas::fitted(&format!("{}  {name}", at + 1), SMALL, KEY - 100),
            &text,
            (80, 330 + 30 * at as i32),
        )?;
    }
    let top = 360 + 30 * names.len() as i32;
    area.draw_text("centre: rows dominated", &text, (80, top))?;
    for step in 0..20 {
        area.draw(&Rectangle::new(
            [(80 + 14 * step, top + 24), (95 + 14 * step, top + 48)],
            score_colour(f64::from(step) / 19.0).filled(),
        ))?;
    }
    area.draw_text("0", &text, (80, top + 68))?;
    area.draw_text(
        &grouped(top_score),
        &canvas::anchored(SMALL, HPos::Right),
        (361, top + 68),
    )?;
    let note = "A longer sector is a better value. Similar rows lie close, and are nudged apart where they would overlap.";
    canvas::paragraph(
        area,
        &canvas::wrapped(note, SMALL, KEY - 110),
        &text.color(&GREY),
        (80, top + 125),
    )
}
