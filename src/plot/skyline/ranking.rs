//! Named bars, one under another.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::ORANGE;
use crate::plot::canvas::{self, Area, Drawn, GREY, SMALL};
use crate::plot::series::Facet;
use skywander_query::text::rounded;

const LEAST_LINE: i32 = 28;

pub fn draw(area: Area, facet: &Facet) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    let (width, room) = (width as i32, height as i32 - 70);
    let names = facet.categories.as_deref().unwrap_or_default();
    let marks: Vec<_> = facet
        .series
        .iter()
        .flat_map(|series| &series.marks)
        .take((room / LEAST_LINE) as usize)
        .collect();
    let line = (room / marks.len().max(1) as i32).min(48);
    let left = names
        .iter()
        .map(|name| canvas::width(name, SMALL))
        .max()
        .unwrap_or(0)
        .min(width / 2)
        + 40;
    let longest = marks
        .iter()
        .map(|mark| mark.y)
        .fold(f64::MIN_POSITIVE, f64::max);
    for (mark, top) in marks.iter().zip((10..).step_by(line as usize)) {
        let (end, middle) = (
            left + (mark.y.max(0.0) / longest * f64::from(width - left - 110)) as i32,
            top + line / 2,
        );
        let name = canvas::fitted(&names[mark.x as usize], SMALL, left - 20);
        area.draw_text(
            &name,
            &canvas::anchored(SMALL, HPos::Right),
            (left - 12, middle),
        )?;
        area.draw(&Rectangle::new(
            [(left, top + 4), (end, top + line - 4)],
            ORANGE.mix(0.75).filled(),
        ))?;
        area.draw_text(
            &rounded(mark.y, 3),
            &canvas::anchored(SMALL, HPos::Left),
            (end + 10, middle),
        )?;
    }
    let cut = if marks.len() < names.len() {
        format!(" (the first {} of {})", marks.len(), names.len())
    } else {
        String::new()
    };
    let label = canvas::fitted(&format!("{}{cut}", facet.y_label()), SMALL, width - left);
    area.draw_text(
        &label,
        &canvas::anchored(SMALL, HPos::Left).color(&GREY),
        (left, line * marks.len() as i32 + 32),
    )
}
