//! Lines and bars with their spread. A cell without a verified answer is a cross at the top.

use itertools::Itertools;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::canvas::{self, Area, Drawn, GREY, GRID, INK, NORMAL, SMALL};
use super::series::{Facet, Mark};
use super::style::Style;
use crate::harness::definition::{ChartKind, Rule, Scale};

/// More markers than this on one line would hide it.
const MOST_MARKERS: usize = 14;
const GAP_LINE: i32 = 26;

/// Drawn axes, which turn values into places on their area.
pub struct Frame<'a> {
    pub area: Area<'a>,
    pub x: Axis,
    pub y: Axis,
    pixels: (std::ops::Range<i32>, std::ops::Range<i32>),
}

impl<'a> Frame<'a> {
    /// `categories` label the places 0, 1, 2 and so on of the x axis.
    pub fn draw(
        area: Area<'a>,
        (x, x_label): (Axis, &str),
        (y, y_label): (Axis, &str),
        categories: &[String],
    ) -> Drawn<Self> {
        let (width, height) = area.dim_in_pixel();
        let left = y
            .labels()
            .map(|label| canvas::width(&label, SMALL))
            .max()
            .unwrap_or(0)
            + 66;
        let slot = (width as i32 - left - 50) / categories.len().max(1) as i32;
        let labels = categories
            .iter()
            .map(|name| canvas::wrapped(name, SMALL, slot - 6))
            .collect_vec();
        let label_lines = labels.iter().map(Vec::len).max().unwrap_or(1).clamp(1, 4);

        let mut chart = ChartBuilder::on(&area)
            .margin(10)
            .margin_right(40)
            .x_label_area_size(56 + (SMALL + 2) * label_lines as u32)
            .y_label_area_size(left)
            .build_cartesian_2d(x.clone(), y.clone())?;
        chart
            .configure_mesh()
            .x_desc(canvas::fitted(x_label, NORMAL, width as i32 - left - 20))
            .y_desc(canvas::fitted(y_label, NORMAL, height as i32 - 60))
            .label_style(canvas::font(SMALL))
            .axis_desc_style(canvas::font(NORMAL))
            .axis_style(INK.stroke_width(2))
            .bold_line_style(GRID.stroke_width(2))
            .draw()?;
        let ((across, down), (left, top)) = (
            chart.plotting_area().get_pixel_range(),
            area.get_base_pixel(),
        );
        let pixels = (
            across.start - left..across.end - 1 - left,
            down.start - top..down.end - 1 - top,
        );
        drop(chart);

        let frame = Self { area, x, y, pixels };
        for (place, lines) in labels.iter().enumerate() {
            let (x, y) = frame.at(place as f64, frame.y.low);
            canvas::paragraph(
                &frame.area,
                &lines[..lines.len().min(label_lines)],
                &canvas::anchored(SMALL, HPos::Center),
                (x, y + 24),
            )?;
        }
        Ok(frame)
    }

    pub fn at(&self, x: f64, y: f64) -> (i32, i32) {
        let (across, down) = &self.pixels;
        (
            self.x.map(&x, (across.start, across.end)),
            self.y.map(&y, (down.end, down.start)),
        )
    }

    fn draw_spread(&self, x: f64, mark: &Mark, colour: RGBColor) -> Drawn {
        let ((x, low), (_, high)) = (self.at(x, mark.low), self.at(x, mark.high));
        let whisker = vec![
            (x - 7, low),
            (x + 7, low),
            (x, low),
            (x, high),
            (x - 7, high),
            (x + 7, high),
        ];
        if low - high > 4 {
            self.area
                .draw(&PathElement::new(whisker, colour.stroke_width(2)))
        } else {
            Ok(())
        }
    }

    fn draw_rule(&self, rule: &Rule) -> Drawn {
        let (start, end) = (self.at(self.x.low, rule.y), self.at(self.x.high, rule.y));
        self.area.draw(&DashedPathElement::new(
            [start, end],
            5,
            7,
            GREY.stroke_width(2),
        ))?;
        self.area.draw_text(
            &skywander_query::text::printable(&rule.label),
            &canvas::anchored(SMALL, HPos::Right).color(&GREY),
            (end.0 - 4, end.1 - 18),
        )
    }

    fn draw_cross(&self, (x, y): (i32, i32), colour: RGBColor) -> Drawn {
        let stroke = |rise: i32| {
            PathElement::new(
                [(x - 8, y - rise), (x + 8, y + rise)],
                colour.stroke_width(4),
            )
        };
        self.area
            .draw(&stroke(8))
            .and_then(|()| self.area.draw(&stroke(-8)))
    }
}

/// `styles` has one style for each of the facet's series.
pub fn draw(area: Area, facet: &Facet, styles: &[Style]) -> Drawn {
    let bars = facet.panel.kind == ChartKind::Bars;
    let has_gaps = |index: &usize| {
        facet.series[*index]
            .gaps
            .iter()
            .any(|(_, status)| status != "skipped")
    };
    let with_gaps = (0..facet.series.len()).filter(has_gaps).collect_vec();
    let (x, y) = axes(
        facet,
        if bars {
            with_gaps.len().min(1)
        } else {
            with_gaps.len()
        },
    );
    let frame = Frame::draw(
        area,
        (x, facet.x_label()),
        (y, facet.y_label()),
        facet.categories.as_deref().unwrap_or_default(),
    )?;
    facet
        .panel
        .rule
        .iter()
        .try_for_each(|rule| frame.draw_rule(rule))?;

    let bar_width = 0.8 / facet.series.len() as f64;
    for (index, (series, style)) in facet.series.iter().zip(styles).enumerate() {
        let shifted = |x: f64| {
            if bars {
                x - 0.4 + (index as f64 + 0.5) * bar_width
            } else {
                x
            }
        };
        let marks = series
            .marks
            .iter()
            .filter(|mark| frame.x.shows(mark.x) && frame.y.shows(mark.y))
            .collect_vec();
        if bars {
            for mark in &marks {
                let corners = [
                    frame.at(shifted(mark.x) - 0.45 * bar_width, mark.y),
                    frame.at(shifted(mark.x) + 0.45 * bar_width, 0.0),
                ];
                frame
                    .area
                    .draw(&Rectangle::new(corners, style.colour.mix(0.45).filled()))?;
            }
        } else {
            style.draw_line(
                &frame.area,
                marks.iter().map(|mark| frame.at(mark.x, mark.y)).collect(),
            )?;
        }
        for mark in marks.iter().step_by(if bars {
            1
        } else {
            marks.len().div_ceil(MOST_MARKERS).max(1)
        }) {
            frame.draw_spread(shifted(mark.x), mark, style.colour)?;
            style.draw_marker(&frame.area, frame.at(shifted(mark.x), mark.y))?;
        }

        let line = if bars {
            0
        } else {
            with_gaps
                .iter()
                .position(|other| *other == index)
                .unwrap_or(0) as i32
        };
        let gaps = series
            .gaps
            .iter()
            .filter(|(_, status)| status != "skipped")
            .sorted_by(|a, b| a.0.total_cmp(&b.0));
        for (order, (x, status)) in gaps.enumerate() {
            let (x, top) = frame.at(shifted(*x), frame.y.high);
            let y = top + 14 + GAP_LINE * line;
            frame.draw_cross((x, y), style.colour)?;
            if order == 0 && !bars {
                let (anchor, beside) = if x - frame.pixels.0.start > 130 {
                    (HPos::Right, x - 14)
                } else {
                    (HPos::Left, x + 14)
                };
                frame.area.draw_text(
                    status,
                    &canvas::anchored(SMALL, anchor).color(&style.colour),
                    (beside, y),
                )?;
            }
        }
    }
    Ok(())
}

/// `gap_lines` lines of crosses get room above the data.
fn axes(facet: &Facet, gap_lines: usize) -> (Axis, Axis) {
    let (panel, places) = (facet.panel, facet.places());
    let x = match &facet.categories {
        Some(names) => Axis::categories(names.len()),
        None => Axis::covering(places.iter().copied(), panel.x_scale).ticked_at(&places),
    };
    let marks = facet.series.iter().flat_map(|series| &series.marks);
    let heights = marks
        .flat_map(|mark| [mark.low, mark.y, mark.high])
        .chain(panel.rule.iter().map(|rule| rule.y));
    let mut y = Axis::covering(heights, panel.y_scale);
    if panel.kind == ChartKind::Bars || (panel.y_scale == Scale::Linear && y.low < 0.3 * y.high) {
        y = y.grounded();
    }
    (
        x,
        y.with_headroom(0.06 * gap_lines as f64 + if panel.rule.is_some() { 0.04 } else { 0.0 }),
    )
}
