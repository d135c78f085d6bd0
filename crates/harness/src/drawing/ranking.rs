//! Named bars, one under another.

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use skywander_query::text::rounded;

use super::canvas::{self, Area, Drawn, GREY, PANEL, SMALL, Size};
use super::chart::Chart;
use super::facet::Facet;
use crate::result_table::ResultTable;

const ORANGE: RGBColor = RGBColor(0xd9, 0x5f, 0x0e);
const MIN_LINE_HEIGHT: i32 = 28;
const MAX_LINE_HEIGHT: i32 = 48;

pub struct RankingChart;

impl Chart for RankingChart {
    fn size(&self, _: &Facet, width: u32) -> Size {
        Size {
            width,
            height: PANEL.height * 4 / 5,
        }
    }

    fn draw(&self, area: Area, facet: &Facet, _: &ResultTable) -> Drawn {
        let width = Size::of(&area).width as i32;
        let room = Size::of(&area).height as i32 - 70;
        let names = facet.category_names();
        let all_marks = facet.series.iter().flat_map(|series| &series.marks);
        let marks = all_marks
            .take((room / MIN_LINE_HEIGHT) as usize)
            .collect_vec();
        let line_height = (room / marks.len().max(1) as i32).min(MAX_LINE_HEIGHT);
        let left = canvas::widest(names, SMALL).min(width / 2) + 40;
        let greatest = marks
            .iter()
            .map(|mark| mark.y)
            .fold(f64::MIN_POSITIVE, f64::max);
        let longest_bar = f64::from(width - left - 110);

        for (mark, line) in marks.iter().zip(0..) {
            let top = 10 + line * line_height;
            let middle = top + line_height / 2;
            let right = left + (mark.y.max(0.0) / greatest * longest_bar) as i32;
            let name = canvas::fitted(&names[mark.x as usize], SMALL, left - 20);
            area.draw_text(
                &name,
                &canvas::anchored(SMALL, HPos::Right),
                (left - 12, middle),
            )?;
            let corners = [(left, top + 4), (right, top + line_height - 4)];
            area.draw(&Rectangle::new(corners, ORANGE.mix(0.75).filled()))?;
            area.draw_text(
                &rounded(mark.y, 3),
                &canvas::anchored(SMALL, HPos::Left),
                (right + 10, middle),
            )?;
        }

        let mut label = facet.y_label().to_owned();
        if marks.len() < names.len() {
            label += &format!(" (the first {} of {})", marks.len(), names.len());
        }
        area.draw_text(
            &canvas::fitted(&label, SMALL, width - left),
            &canvas::anchored(SMALL, HPos::Left).color(&GREY),
            (left, line_height * marks.len() as i32 + 32),
        )
    }
}
