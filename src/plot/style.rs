//! One colour, marker and dash per variant, in every figure.
//!
//! The colours are Okabe and Ito's and Paul Tol's, which the colour-blind can tell apart. The markers
//! and dashes do that job in grey.

use std::f64::consts::TAU;

use plotters::prelude::*;

use super::canvas::{Area, Drawn};

const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
const SKY: RGBColor = RGBColor(0x56, 0xb4, 0xe9);
const GREEN: RGBColor = RGBColor(0x00, 0x9e, 0x73);
const ORANGE: RGBColor = RGBColor(0xe6, 0x9f, 0x00);
const VERMILION: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
const PINK: RGBColor = RGBColor(0xcc, 0x79, 0xa7);
const INDIGO: RGBColor = RGBColor(0x33, 0x22, 0x88);
const WINE: RGBColor = RGBColor(0x88, 0x22, 0x55);
const OLIVE: RGBColor = RGBColor(0x99, 0x99, 0x33);
const SLATE: RGBColor = RGBColor(0x77, 0x77, 0x77);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Style {
    pub colour: RGBColor,
    marker: Marker,
    hollow: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Marker {
    Circle,
    Square,
    Diamond,
    Up,
    Down,
    Left,
    Right,
    Star,
}

const fn solid(colour: RGBColor, marker: Marker) -> Style {
    Style {
        colour,
        marker,
        hollow: false,
    }
}

/// Hollow markers go with dashed lines.
const fn hollow(colour: RGBColor, marker: Marker) -> Style {
    Style {
        colour,
        marker,
        hollow: true,
    }
}

/// Each style, and the variants that have it. Those that share one never meet in a figure.
const STYLES: &[(Style, &[&str])] = &[
    (
        solid(BLUE, Marker::Circle),
        &["dp", "amortised", "fresh", "wj", "bnl", "all-normal"],
    ),
    (
        solid(ORANGE, Marker::Square),
        &["bootstrap", "incremental", "swj", "sfs", "watched-high"],
    ),
    (
        solid(GREEN, Marker::Up),
        &["bound", "preprune", "dc", "others-off"],
    ),
    (solid(PINK, Marker::Diamond), &["approx", "exact"]),
    (
        solid(INDIGO, Marker::Down),
        &["online", "bskytree", "no-order"],
    ),
    (
        hollow(SKY, Marker::Circle),
        &["dp-amortised", "wj-textbook", "no-worst-first"],
    ),
    (
        hollow(SLATE, Marker::Square),
        &[
            "dp-naive",
            "naive",
            "exact-variance",
            "formula",
            "no-counts",
        ],
    ),
    (
        hollow(WINE, Marker::Diamond),
        &["approx-matrix", "paretoset", "no-guard"],
    ),
    (
        solid(OLIVE, Marker::Left),
        &["uniform", "moocore", "duckdb", "no-sums"],
    ),
    (
        hollow(OLIVE, Marker::Right),
        &["uniform-paper", "no-batches"],
    ),
    (solid(VERMILION, Marker::Star), &["hull", "auto"]),
    (hollow(VERMILION, Marker::Up), &["greedy", "sampled"]),
];

/// For outside variants.
const GUESTS: &[Style] = &[
    solid(BLACK, Marker::Right),
    hollow(BLACK, Marker::Down),
    hollow(INDIGO, Marker::Star),
    solid(WINE, Marker::Square),
    hollow(GREEN, Marker::Left),
    solid(SKY, Marker::Diamond),
    solid(SLATE, Marker::Up),
    hollow(PINK, Marker::Circle),
];

/// Variants that come from no paper, and are marked so in legends.
const OURS: &[&str] = &["hull", "greedy", "auto", "sampled"];

pub fn legend_name(variant: &str) -> String {
    if OURS.contains(&variant) {
        format!("{variant} (ours)")
    } else {
        variant.to_owned()
    }
}

impl Style {
    /// For series that are not variants.
    pub fn nth(index: usize) -> Self {
        STYLES
            .iter()
            .map(|(style, _)| style)
            .chain(GUESTS)
            .cycle()
            .nth(index)
            .copied()
            .unwrap_or(GUESTS[0])
    }

    /// The styles of a figure's variants. An outside variant's follows from its name, unless it is taken.
    pub fn of_variants(names: &[&str]) -> Vec<Self> {
        let listed = |name: &&str| {
            STYLES
                .iter()
                .find(|(_, owners)| owners.contains(name))
                .map(|(style, _)| *style)
        };
        let mut taken: Vec<Self> = names.iter().filter_map(listed).collect();
        let mut guest = |name: &str| {
            let first = name.bytes().map(usize::from).sum::<usize>() % GUESTS.len();
            let spare = STYLES.iter().map(|(style, _)| style);
            let free = GUESTS[first..]
                .iter()
                .chain(&GUESTS[..first])
                .chain(spare)
                .find(|style| !taken.contains(style));
            let style = *free.unwrap_or(&GUESTS[first]);
            taken.push(style);
            style
        };
        names
            .iter()
            .map(|name| listed(name).unwrap_or_else(|| guest(name)))
            .collect()
    }

    pub fn draw_line(&self, area: &Area, points: Vec<(i32, i32)>) -> Drawn {
        let stroke = self.colour.stroke_width(3);
        if self.hollow {
            area.draw(&plotters::element::DashedPathElement::new(
                points, 14, 8, stroke,
            ))
        } else {
            area.draw(&PathElement::new(points, stroke))
        }
    }

    pub fn draw_marker(&self, area: &Area, (x, y): (i32, i32)) -> Drawn {
        let fill = if self.hollow { WHITE } else { self.colour }.filled();
        let (corners, turn, radius) = match self.marker {
            Marker::Circle => {
                area.draw(&Circle::new((x, y), 8, fill))?;
                return area.draw(&Circle::new((x, y), 8, self.colour.stroke_width(3)));
            }
            Marker::Square => (4, 0.125, 10.0),
            Marker::Diamond => (4, 0.0, 10.0),
            Marker::Up => (3, 0.0, 10.0),
            Marker::Down => (3, 0.5, 10.0),
            Marker::Left => (3, 0.75, 10.0),
            Marker::Right => (3, 0.25, 10.0),
            Marker::Star => (10, 0.0, 12.0),
        };
        let corner = |index: i32| {
            let reach = if self.marker == Marker::Star && index % 2 == 1 {
                0.4 * radius
            } else {
                radius
            };
            let (sine, cosine) = (TAU * (turn + f64::from(index) / f64::from(corners))).sin_cos();
            (
                x + (reach * sine).round() as i32,
                y - (reach * cosine).round() as i32,
            )
        };
        // Going once round and a step further closes the outline with a proper corner.
        area.draw(&Polygon::new(
            (0..corners).map(corner).collect::<Vec<_>>(),
            fill,
        ))?;
        area.draw(&PathElement::new(
            (0..corners + 2).map(corner).collect::<Vec<_>>(),
            self.colour.stroke_width(3),
        ))
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::harness::definition::Catalogue;

    #[test]
    fn no_two_variants_of_a_figure_look_alike() {
        for definition in Catalogue::load(None).unwrap().definitions {
            let names = definition
                .variant_names()
                .chain(["mine", "nime"])
                .collect_vec();
            assert!(
                Style::of_variants(&names)
                    .iter()
                    .tuple_combinations()
                    .all(|(a, b)| a != b),
                "{}",
                definition.id
            );
        }
    }
}
