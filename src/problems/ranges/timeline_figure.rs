//! The ranges of a user's groups as a figure: one axis, and a lane for each group.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use skywander_harness::drawing::DrawingError;
use skywander_harness::drawing::canvas::{self, Area, Drawn, GREY, LARGE, SMALL, Size};
use skywander_harness::drawing::style::Style;
use skywander_query::text::counted;

use crate::analysis::ranges::{Lane, Timeline};

const WIDTH: i32 = 1900;
const MARGIN: i32 = 30;
const TOP: i32 = 80;
const LANE_HEIGHT: i32 = 50;
const BAR_HEIGHT: i32 = 38;
/// Under the lanes, for the ticks and the notes.
const FOOT_HEIGHT: i32 = 140;
const MAX_NAME_WIDTH: i32 = 380;
const MAX_BEST_WIDTH: i32 = 540;
/// More do not fit a page.
const MAX_LANES: usize = 60;
const MAX_TICKS: usize = 8;

/// Returns an SVG.
pub fn draw(timeline: &Timeline) -> Result<String, DrawingError> {
    let figure = Figure::new(timeline);
    let title = format!("Ranges of {} for each {}", timeline.by, timeline.group_by);
    let size = Size {
        width: WIDTH as u32,
        height: (figure.bottom() + FOOT_HEIGHT) as u32,
    };
    canvas::svg(&title, size, |area| {
        let heading = canvas::fitted(&title, LARGE, WIDTH - 2 * MARGIN);
        let centred = canvas::anchored(LARGE, HPos::Center);
        area.draw_text(&heading, &centred, (WIDTH / 2, 36))?;
        figure.draw_axis(area)?;
        for (lane, index) in figure.lanes.iter().zip(0..) {
            figure.draw_lane(area, lane, TOP + index * LANE_HEIGHT + LANE_HEIGHT / 2)?;
        }
        figure.draw_notes(area)
    })
}

struct Figure<'a> {
    timeline: &'a Timeline<'a>,
    /// Those that are drawn.
    lanes: &'a [Lane],
    /// The ends of the axis.
    left: i32,
    right: i32,
}

impl<'a> Figure<'a> {
    fn new(timeline: &'a Timeline<'a>) -> Self {
        let lanes = &timeline.lanes[..timeline.lanes.len().min(MAX_LANES)];
        let names = canvas::widest(lanes.iter().map(|lane| &lane.label), SMALL);
        let best = canvas::widest(lanes.iter().map(|lane| &lane.best), SMALL);
        Self {
            timeline,
            lanes,
            left: 2 * MARGIN + names.min(MAX_NAME_WIDTH),
            right: WIDTH - 2 * MARGIN - best.min(MAX_BEST_WIDTH),
        }
    }

    fn bottom(&self) -> i32 {
        TOP + self.lanes.len() as i32 * LANE_HEIGHT
    }

    /// Where the value at that place begins.
    fn x_of(&self, place: usize) -> i32 {
        let share = place as f64 / self.timeline.values.len() as f64;
        self.left + (share * f64::from(self.right - self.left)) as i32
    }

    /// Each tick is at the start of a value, with its label to the right.
    fn draw_axis(&self, area: &Area) -> Drawn {
        let values = &self.timeline.values;
        let samples = values.iter().step_by(values.len().div_ceil(MAX_TICKS));
        let label_width = canvas::widest(samples.map(ToString::to_string), SMALL);
        let ticks = ((self.right - self.left) / (label_width + MARGIN)).max(2) as usize;
        let stride = values.len().div_ceil(ticks.min(MAX_TICKS));
        let room = self.x_of(stride) - self.left - 14;
        let style = canvas::anchored(SMALL, HPos::Left).color(&GREY);
        for place in (0..values.len()).step_by(stride) {
            let x = self.x_of(place);
            let line = [(x, TOP), (x, self.bottom() + 36)];
            area.draw(&PathElement::new(line, canvas::GRID.stroke_width(2)))?;
            let label = canvas::fitted(&values[place].to_string(), SMALL, room.min(WIDTH - x - 14));
            area.draw_text(&label, &style, (x + 7, self.bottom() + 22))?;
        }
        Ok(())
    }

    /// `y` is the lane's middle.
    fn draw_lane(&self, area: &Area, lane: &Lane, y: i32) -> Drawn {
        let name = canvas::fitted(&lane.label, SMALL, MAX_NAME_WIDTH);
        let before = canvas::anchored(SMALL, HPos::Right);
        area.draw_text(&name, &before, (self.left - MARGIN / 2, y))?;
        let best = canvas::fitted(&lane.best, SMALL, MAX_BEST_WIDTH);
        let after = canvas::anchored(SMALL, HPos::Left);
        area.draw_text(&best, &after, (self.right + MARGIN / 2, y))?;

        // The best come last, so that no narrow neighbour covers them.
        let mut ranges: Vec<_> = lane.ranges.iter().collect();
        ranges.sort_by_key(|range| std::cmp::Reverse(range.rank));
        for range in ranges {
            let from = self.x_of(range.places.start);
            let to = (self.x_of(range.places.end) - 2).max(from + 3);
            let corners = [(from, y - BAR_HEIGHT / 2), (to, y + BAR_HEIGHT / 2)];
            let fill = shade(range.rank, lane.ranges.len());
            area.draw(&Rectangle::new(corners, fill.filled()))?;
            let rank = range.rank.to_string();
            if canvas::width(&rank, SMALL) < to - from {
                let ink = if range.rank == 1 { WHITE } else { canvas::INK };
                let style = canvas::anchored(SMALL, HPos::Center).color(&ink);
                area.draw_text(&rank, &style, ((from + to) / 2, y))?;
            }
        }
        Ok(())
    }

    fn draw_notes(&self, area: &Area) -> Drawn {
        let mut notes = vec![
            "A number is a range's rank in its group. The best range is darkest, and is named at the right."
                .to_owned(),
        ];
        if self.lanes.len() < self.timeline.lanes.len() {
            let all = counted(self.timeline.lanes.len(), "group");
            notes.push(format!("Only the first {MAX_LANES} of {all} are drawn."));
        }
        let style = canvas::anchored(SMALL, HPos::Center).color(&GREY);
        canvas::paragraph(area, &notes, &style, (WIDTH / 2, self.bottom() + 80))
    }
}

/// The full colour for rank 1, and ever paler tints for the others of so many `ranges`.
fn shade(rank: usize, ranges: usize) -> RGBColor {
    let strength = match rank {
        1 => 1.0,
        _ => 0.5 - 0.38 * (rank - 2) as f64 / (ranges - 2).max(1) as f64,
    };
    let RGBColor(red, green, blue) = Style::nth(0).colour;
    let tint = |channel: u8| (255.0 - strength * f64::from(255 - channel)) as u8;
    RGBColor(tint(red), tint(green), tint(blue))
}
