//! Decisive subspaces as in the paper's table: a line for each attribute, and a column for each subspace.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{BLUE, attributes};
use crate::harness::results::Results;
use crate::plot::canvas::{self, Area, Drawn, GREY, GRID, SMALL};
use crate::plot::series::Facet;
use skywander_query::text::counted;

const NARROWEST: i32 = 6;

pub fn draw(area: Area, facet: &Facet, results: &Results) -> Drawn {
    let (names, subspaces) = (
        attributes(results, facet),
        facet.categories.as_deref().unwrap_or_default(),
    );
    let (width, height) = area.dim_in_pixel();
    let left = names
        .iter()
        .map(|name| canvas::width(name, SMALL))
        .max()
        .unwrap_or(0)
        .min(width as i32 / 3)
        + 40;
    let room = width as i32 - left - 30;
    let line = ((height as i32 - 70) / names.len().max(1) as i32).clamp(1, 48);
    let shown = &subspaces[..subspaces.len().min((room / NARROWEST) as usize)];
    let column = (room / shown.len().max(1) as i32).min(40);
    let middle = |attribute: usize| 10 + line * attribute as i32 + line / 2;
    for (at, name) in names.iter().enumerate() {
        area.draw_text(
            &canvas::fitted(name, SMALL, left - 20),
            &canvas::anchored(SMALL, HPos::Right),
            (left - 12, middle(at)),
        )?;
        area.draw(&PathElement::new(
            [(left, middle(at)), (left + room, middle(at))],
            GRID.stroke_width(2),
        ))?;
    }
    for (subspace, x) in shown
        .iter()
        .zip((left + column / 2..).step_by(column as usize))
    {
        let members: Vec<String> = serde_json::from_str(subspace).unwrap_or_default();
        let dots: Vec<_> = (0..names.len())
            .filter(|&at| members.contains(&names[at]))
            .map(|at| (x, middle(at)))
            .collect();
        area.draw(&PathElement::new(dots.clone(), BLUE.stroke_width(2)))?;
        dots.into_iter().try_for_each(|dot| {
            area.draw(&Circle::new(dot, (column / 2 - 1).min(10), BLUE.filled()))
        })?;
    }
    let cut = if shown.len() < subspaces.len() {
        format!(", the first {} shown", shown.len())
    } else {
        String::new()
    };
    let label = canvas::fitted(
        &format!(
            "{}{cut}",
            counted(subspaces.len(), "minimal decisive subspace")
        ),
        SMALL,
        room,
    );
    area.draw_text(
        &label,
        &canvas::anchored(SMALL, HPos::Left).color(&GREY),
        (left, line * names.len() as i32 + 32),
    )
}
