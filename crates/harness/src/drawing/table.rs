//! A panel of numbers, ruled like a table in a paper.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{self, Area, Drawn, GREY, INK, NORMAL, SMALL, Size};
use super::chart::Chart;
use super::facet::Facet;
use crate::result_table::ResultTable;

const ROW_HEIGHT: i32 = 42;
const PADDING: i32 = 36;
const MAX_TEXT_WIDTH: i32 = 700;

pub struct TableChart;

impl Chart for TableChart {
    /// With room for the title and the unit.
    fn size(&self, facet: &Facet, width: u32) -> Size {
        let grid = facet.grid();
        let needed = column_widths(&grid).iter().sum::<i32>() + 2 * PADDING;
        Size {
            width: width.max(needed as u32),
            height: (ROW_HEIGHT * (grid.len() as i32 + 3)) as u32,
        }
    }

    fn draw(&self, area: Area, facet: &Facet, _: &ResultTable) -> Drawn {
        let grid = facet.grid();
        let widths = column_widths(&grid);
        let room = Size::of(&area).width as i32;
        let left = (room - widths.iter().sum::<i32>()) / 2;

        let unit = canvas::fitted(facet.y_label(), SMALL, room - 20);
        area.draw_text(
            &unit,
            &canvas::anchored(SMALL, HPos::Center).color(&GREY),
            (room / 2, ROW_HEIGHT / 2),
        )?;
        for (row, line) in grid.iter().zip(1..) {
            draw_row(
                &area,
                row,
                &widths,
                left,
                ROW_HEIGHT * line + ROW_HEIGHT / 2,
            )?;
        }
        let draw_rule = |line: i32, thickness: u32| {
            let y = ROW_HEIGHT * line;
            area.draw(&PathElement::new(
                [(left, y), (room - left, y)],
                INK.stroke_width(thickness),
            ))
        };
        draw_rule(1, 3)?;
        draw_rule(2, 1)?;
        draw_rule(grid.len() as i32 + 1, 3)
    }
}

fn column_widths(grid: &[Vec<String>]) -> Vec<i32> {
    let width = |column: usize| {
        canvas::widest(grid.iter().map(|row| &row[column]), NORMAL).min(MAX_TEXT_WIDTH) + PADDING
    };
    (0..grid[0].len()).map(width).collect()
}

/// The first column is aligned to the left, and the numbers to the right.
fn draw_row(area: &Area, row: &[String], widths: &[i32], mut left: i32, y: i32) -> Drawn {
    for (column, (text, width)) in row.iter().zip(widths).enumerate() {
        let (anchor, x) = match column {
            0 => (HPos::Left, left + PADDING / 2),
            _ => (HPos::Right, left + width - PADDING / 2),
        };
        let text = canvas::fitted(text, NORMAL, width - PADDING);
        area.draw_text(&text, &canvas::anchored(NORMAL, anchor), (x, y))?;
        left += width;
    }
    Ok(())
}
