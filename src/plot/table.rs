//! A panel of numbers, ruled like a table in a paper.

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{self, Area, Drawn, GREY, INK, NORMAL, SMALL};
use super::series::Facet;

const ROW: i32 = 42;
const PADDING: i32 = 36;

/// With room for a title.
pub fn size(facet: &Facet) -> (u32, u32) {
    let grid = facet.grid();
    (
        (widths(&grid).iter().sum::<i32>() + 2 * PADDING) as u32,
        (ROW * (grid.len() as i32 + 3)) as u32,
    )
}

fn widths(grid: &[Vec<String>]) -> Vec<i32> {
    let width = |column: usize| {
        grid.iter()
            .map(|row| canvas::width(&row[column], NORMAL))
            .max()
            .unwrap_or(0)
            .min(700)
            + PADDING
    };
    (0..grid[0].len()).map(width).collect()
}

pub fn draw(area: Area, facet: &Facet) -> Drawn {
    let (grid, room) = (facet.grid(), area.dim_in_pixel().0 as i32);
    let widths = widths(&grid);
    let left = (room - widths.iter().sum::<i32>()) / 2;
    let edges = widths
        .iter()
        .scan(left, |edge, width| {
            Some(std::mem::replace(edge, *edge + width))
        })
        .collect_vec();

    let unit = canvas::fitted(facet.y_label(), SMALL, room - 20);
    area.draw_text(
        &unit,
        &canvas::anchored(SMALL, HPos::Center).color(&GREY),
        (room / 2, ROW / 2),
    )?;
    for (row, line) in grid.iter().zip(1..) {
        for (column, cell) in row.iter().enumerate() {
            let (anchor, inset) = if column == 0 {
                (HPos::Left, PADDING / 2)
            } else {
                (HPos::Right, widths[column] - PADDING / 2)
            };
            let cell = canvas::fitted(cell, NORMAL, widths[column] - PADDING);
            area.draw_text(
                &cell,
                &canvas::anchored(NORMAL, anchor),
                (edges[column] + inset, ROW * line + ROW / 2),
            )?;
        }
    }
    for (line, thickness) in [(1, 3), (2, 1), (grid.len() as i32 + 1, 3)] {
        area.draw(&PathElement::new(
            [(left, ROW * line), (room - left, ROW * line)],
            INK.stroke_width(thickness),
        ))?;
    }
    Ok(())
}
