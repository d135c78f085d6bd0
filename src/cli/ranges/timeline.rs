//! The groups' ranges on one axis, in text.

use skywander_query::text::{printable, shortened};

use crate::analysis::ranges::{Lane, Timeline};
use crate::cli::output;

/// With a group's name and its best range, this fits a line of about 100.
const WIDTH: usize = 52;
/// So that the two ends' labels always fit above a lane.
const MAX_LABEL_CHARS: usize = WIDTH / 2 - 1;

pub const NOTE: &str = "In the timeline, a digit is the best rank at that place, + is a rank above 9, \
                        and . is outside the group's ranges.";

pub fn in_text(timeline: &Timeline) -> String {
    let best = format!("best {}", timeline.by);
    let header = [&timeline.group_by, &axis(timeline), &best];
    let row = |lane: &Lane| {
        // The bars keep a lane of digits from being taken for a number.
        let marks = format!("|{}|", marks(lane, timeline.values.len()));
        vec![lane.label.clone(), marks, lane.best.clone()]
    };
    output::table(&header, timeline.lanes.iter().map(row))
}

/// The first value at the left, and the last at the right.
fn axis(timeline: &Timeline) -> String {
    let label = |place: usize| shortened(&timeline.values[place].to_string(), MAX_LABEL_CHARS);
    let first = label(0);
    let last = label(timeline.values.len() - 1);
    let gap = (WIDTH + 2).saturating_sub(console::measure_text_width(&format!("{first}{last}")));
    printable(&format!("{first}{}{last}", " ".repeat(gap.max(1))))
}

/// Where ranges share a character, the best one gets it, so that a short one is never hidden.
fn marks(lane: &Lane, values: usize) -> String {
    let mut ranks = [None; WIDTH];
    for range in &lane.ranges {
        let start = range.places.start * WIDTH / values;
        let end = (range.places.end * WIDTH / values).max(start + 1);
        for rank in &mut ranks[start..end] {
            *rank = Some(range.rank.min(rank.unwrap_or(usize::MAX)));
        }
    }
    let mark = |rank: Option<usize>| match rank {
        Some(rank @ ..10) => char::from(b'0' + rank as u8),
        Some(_) => '+',
        None => '.',
    };
    ranks.into_iter().map(mark).collect()
}
