//! Lines and bars with their spread. A cell without a verified answer is a cross at the top.

use itertools::Itertools;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use skywander_query::text::printable;

use super::axis::Axis;
use super::canvas::{self, Area, Drawn, GREY, Pixel, SMALL};
use super::facet::{Facet, Gap, Mark, Series};
use super::frame::Frame;
use super::panel::{ChartKind, Rule, Scale};
use super::style::Style;
use crate::status::Status;

/// More markers than this on one line would hide it.
const MAX_MARKERS: usize = 14;
/// Each series with crosses has a row of its own for them, this far under the one before.
const CROSS_ROW_HEIGHT: i32 = 26;
/// The share of a category's width that its bars take together.
const BARS_WIDTH: f64 = 0.8;

/// `styles` has one style for each of the facet's series.
pub fn draw(area: Area, facet: &Facet, styles: &[Style]) -> Drawn {
    debug_assert_eq!(styles.len(), facet.series.len());
    let is_bars = *facet.panel.kind() == ChartKind::Bars;
    let with_crosses = facet
        .series
        .iter()
        .filter(|series| !crosses(series).is_empty())
        .count();
    // Bars stand side by side, so their crosses share a row.
    let cross_rows = if is_bars {
        with_crosses.min(1)
    } else {
        with_crosses
    };
    let frame = Frame::draw(
        area,
        x_axis(facet),
        facet.x_label(),
        y_axis(facet, cross_rows),
        facet.y_label(),
        facet.category_names(),
    )?;
    if let Some(rule) = &facet.panel.rule {
        draw_rule(&frame, rule)?;
    }

    let bar_width = BARS_WIDTH / facet.series.len() as f64;
    let mut cross_row = 0;
    for (index, (series, style)) in facet.series.iter().zip(styles).enumerate() {
        if is_bars {
            draw_bars(&frame, series, style, index, bar_width)?;
        } else {
            draw_line(&frame, series, style, cross_row)?;
            cross_row += i32::from(!crosses(series).is_empty());
        }
    }
    Ok(())
}

fn x_axis(facet: &Facet) -> Axis {
    if let Some(names) = &facet.categories {
        return Axis::categories(names.len());
    }
    let places = facet.places();
    Axis::covering(places.iter().copied(), facet.panel.x_scale).ticked_at(&places)
}

/// With room above the data for the crosses, and for a rule's label.
fn y_axis(facet: &Facet, cross_rows: usize) -> Axis {
    let panel = facet.panel;
    let marks = facet.series.iter().flat_map(|series| &series.marks);
    let heights = marks
        .flat_map(|mark| [mark.low, mark.y, mark.high])
        .chain(panel.rule.iter().map(|rule| rule.y));
    let mut axis = Axis::covering(heights, panel.y_scale);
    let is_near_zero = panel.y_scale == Scale::Linear && axis.low < 0.3 * axis.high;
    if *panel.kind() == ChartKind::Bars || is_near_zero {
        axis = axis.with_base();
    }
    let for_rule = if panel.rule.is_some() { 0.04 } else { 0.0 };
    axis.with_headroom(0.06 * cross_rows as f64 + for_rule)
}

/// The gaps that are drawn, in the order of x.
fn crosses(series: &Series) -> Vec<&Gap> {
    let gaps = series
        .gaps
        .iter()
        .filter(|gap| gap.status != Status::Skipped);
    gaps.sorted_by(|a, b| a.x.total_cmp(&b.x)).collect()
}

fn visible_marks<'a>(frame: &Frame, series: &'a Series) -> Vec<&'a Mark> {
    series
        .marks
        .iter()
        .filter(|mark| frame.x.shows(mark.x) && frame.y.shows(mark.y))
        .collect()
}

fn draw_line(frame: &Frame, series: &Series, style: &Style, cross_row: i32) -> Drawn {
    let marks = visible_marks(frame, series);
    style.draw_line(
        &frame.area,
        marks.iter().map(|mark| frame.at(mark.x, mark.y)).collect(),
    )?;
    for mark in marks
        .iter()
        .step_by(marks.len().div_ceil(MAX_MARKERS).max(1))
    {
        draw_mark(frame, mark.x, mark, style)?;
    }
    for (order, gap) in crosses(series).into_iter().enumerate() {
        let centre = draw_cross(frame, gap.x, cross_row, style.colour)?;
        if order == 0 {
            label_cross(frame, centre, gap.status, style.colour)?;
        }
    }
    Ok(())
}

/// The series' bars are the `index`th in each category.
fn draw_bars(frame: &Frame, series: &Series, style: &Style, index: usize, width: f64) -> Drawn {
    let middle = |place: f64| place - BARS_WIDTH / 2.0 + (index as f64 + 0.5) * width;
    let marks = visible_marks(frame, series);
    for mark in &marks {
        let top_left = frame.at(middle(mark.x) - 0.45 * width, mark.y);
        let bottom_right = frame.at(middle(mark.x) + 0.45 * width, 0.0);
        frame.area.draw(&Rectangle::new(
            [top_left, bottom_right],
            style.colour.mix(0.45).filled(),
        ))?;
    }
    for mark in marks {
        draw_mark(frame, middle(mark.x), mark, style)?;
    }
    for gap in crosses(series) {
        draw_cross(frame, middle(gap.x), 0, style.colour)?;
    }
    Ok(())
}

/// The marker, and the whiskers unless it would hide them.
fn draw_mark(frame: &Frame, x: f64, mark: &Mark, style: &Style) -> Drawn {
    let (middle, bottom) = frame.at(x, mark.low);
    let (_, top) = frame.at(x, mark.high);
    if bottom - top > 4 {
        let left = middle - 7;
        let right = middle + 7;
        let whiskers = [
            (left, bottom),
            (right, bottom),
            (middle, bottom),
            (middle, top),
            (left, top),
            (right, top),
        ];
        frame
            .area
            .draw(&PathElement::new(whiskers, style.colour.stroke_width(2)))?;
    }
    style.draw_marker(&frame.area, frame.at(x, mark.y))
}

/// Returns its centre.
fn draw_cross(frame: &Frame, x: f64, row: i32, colour: RGBColor) -> Drawn<Pixel> {
    let (x, top) = frame.at(x, frame.y.high);
    let y = top + 14 + CROSS_ROW_HEIGHT * row;
    for rise in [8, -8] {
        frame.area.draw(&PathElement::new(
            [(x - 8, y - rise), (x + 8, y + rise)],
            colour.stroke_width(4),
        ))?;
    }
    Ok((x, y))
}

fn label_cross(frame: &Frame, (x, y): Pixel, status: Status, colour: RGBColor) -> Drawn {
    let has_room_on_left = x - frame.left_edge() > 130;
    let (anchor, beside) = if has_room_on_left {
        (HPos::Right, x - 14)
    } else {
        (HPos::Left, x + 14)
    };
    frame.area.draw_text(
        status.name(),
        &canvas::anchored(SMALL, anchor).color(&colour),
        (beside, y),
    )
}

fn draw_rule(frame: &Frame, rule: &Rule) -> Drawn {
    let start = frame.at(frame.x.low, rule.y);
    let (right, y) = frame.at(frame.x.high, rule.y);
    frame.area.draw(&DashedPathElement::new(
        [start, (right, y)],
        5,
        7,
        GREY.stroke_width(2),
    ))?;
    let style = canvas::anchored(SMALL, HPos::Right).color(&GREY);
    frame
        .area
        .draw_text(&printable(&rule.label), &style, (right - 4, y - 18))
}
