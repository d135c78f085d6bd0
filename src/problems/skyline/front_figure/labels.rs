//! Names beside markers, each where it covers nothing and cannot be taken for another's.

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use skywander_harness::drawing::Frame;
use skywander_harness::drawing::canvas::{self, Area, Drawn, GREY, Pixel, SMALL};

/// More would be clutter, even where they fit.
const MAX_LABELS: usize = 40;
const MAX_TRIED_LABELS: usize = 400;
const MAX_WIDTH: i32 = 380;
const HALF_HEIGHT: i32 = 13;
const MARKER_RADIUS: i32 = 10;
/// How far a label may stand from its marker. At all but the first, a line leads to it.
const DISTANCES: [i32; 3] = [22, 52, 90];
/// Across and down, the best first.
const DIRECTIONS: [Pixel; 8] = [
    (1, 0),
    (-1, 0),
    (1, -1),
    (-1, -1),
    (1, 1),
    (-1, 1),
    (0, -1),
    (0, 1),
];

/// Its top left corner, and its bottom right one.
type Rect = [Pixel; 2];

pub struct Labels {
    room: Rect,
    markers: Vec<Pixel>,
    lines: Vec<Rect>,
    /// The labels so far, and the lines that lead to them.
    drawn: Vec<Rect>,
}

struct Place {
    rect: Rect,
    lead: Option<[Pixel; 2]>,
}

impl Labels {
    pub fn within(frame: &Frame) -> Self {
        let (left, top) = frame.at(frame.x.low, frame.y.high);
        let (right, bottom) = frame.at(frame.x.high, frame.y.low);
        Self {
            // The frame has margins above and on the right.
            room: [(left, top - 10), (right + 36, bottom)],
            markers: Vec::new(),
            lines: Vec::new(),
            drawn: Vec::new(),
        }
    }

    pub fn avoid_marker(&mut self, centre: Pixel) {
        self.markers.push(centre);
    }

    /// Its pieces must be level or upright.
    pub fn avoid_line(&mut self, corners: &[Pixel]) {
        let pieces = corners.iter().tuple_windows();
        self.lines
            .extend(pieces.map(|(&from, &to)| spanned_by([from, to])));
    }

    /// Draws the labels in turn, and leaves out those that find no room. Those of one spot become
    /// one, which counts the others.
    pub fn draw(mut self, area: &Area, labels: Vec<(String, Pixel)>) -> Drawn {
        let rows_at = labels.iter().map(|(_, marker)| *marker).counts();
        let mut count = 0;
        for (name, marker) in labels
            .into_iter()
            .unique_by(|it| it.1)
            .take(MAX_TRIED_LABELS)
        {
            let mut text = canvas::fitted(&name, SMALL, MAX_WIDTH);
            if rows_at[&marker] > 1 {
                text += &format!(" +{}", rows_at[&marker] - 1);
            }
            let mut places = places(marker, canvas::width(&text, SMALL));
            if let Some(place) = places.find(|place| self.is_free(place, marker)) {
                self.draw_one(area, &text, place)?;
                count += 1;
            }
            if count == MAX_LABELS {
                break;
            }
        }
        Ok(())
    }

    fn draw_one(&mut self, area: &Area, text: &str, Place { rect, lead }: Place) -> Drawn {
        if let Some(lead) = lead {
            area.draw(&PathElement::new(lead, GREY.stroke_width(2)))?;
            self.drawn.push(spanned_by(lead));
        }
        self.drawn.push(rect);
        area.draw(&Rectangle::new(rect, WHITE.mix(0.7).filled()))?;
        let [(left, top), _] = rect;
        let style = canvas::anchored(SMALL, HPos::Left);
        area.draw_text(text, &style, (left, top + HALF_HEIGHT))
    }

    fn is_free(&self, place: &Place, own_marker: Pixel) -> bool {
        let [(left, top), (right, bottom)] = place.rect;
        let [(min_x, min_y), (max_x, max_y)] = self.room;
        let is_inside = min_x < left && right < max_x && min_y < top && bottom < max_y;
        // Without a lead, it must be plainly nearer to its own marker than to any other.
        let clearance = place.lead.map_or(DISTANCES[0] + 6, |_| MARKER_RADIUS + 2);
        let is_other =
            |marker: &&Pixel| !are_within([own_marker; 2], [**marker; 2], MARKER_RADIUS / 2);
        let mut others = self.markers.iter().filter(is_other);
        let is_crossed = |lead| {
            self.drawn
                .iter()
                .any(|&it| are_within(spanned_by(lead), it, 0))
        };
        is_inside
            && !others.any(|&it| are_within(place.rect, [it; 2], clearance))
            && !(self.lines.iter().chain(&self.drawn)).any(|&it| are_within(place.rect, it, 3))
            && !place.lead.is_some_and(is_crossed)
    }
}

fn spanned_by([(x0, y0), (x1, y1)]: [Pixel; 2]) -> Rect {
    [(x0.min(x1), y0.min(y1)), (x0.max(x1), y0.max(y1))]
}

fn are_within([(left, top), (right, bottom)]: Rect, [(x0, y0), (x1, y1)]: Rect, gap: i32) -> bool {
    left - gap <= x1 && x0 <= right + gap && top - gap <= y1 && y0 <= bottom + gap
}

/// Round the marker, the nearest first.
fn places((x, y): Pixel, width: i32) -> impl Iterator<Item = Place> {
    itertools::iproduct!(DISTANCES, DIRECTIONS).map(move |(distance, (across, down))| {
        // A diagonal step is longer.
        let along = |length: i32| {
            if across * down == 0 {
                length
            } else {
                length * 7 / 10
            }
        };
        let at = |length: i32| (x + across * along(length), y + down * along(length));
        let (near_x, near_y) = at(distance);
        let left = near_x + (across - 1) * width / 2;
        let top = near_y + (down - 1) * HALF_HEIGHT;
        Place {
            rect: [(left, top), (left + width, top + 2 * HALF_HEIGHT)],
            lead: (distance > DISTANCES[0]).then(|| [at(MARKER_RADIUS + 2), at(distance - 2)]),
        }
    })
}
