//! Where glyphs and their names go.

use itertools::Itertools;
use skywander_harness::drawing::canvas::Pixel;

/// Past this many, glyphs are too small to be worth moving apart.
const MAX_SEPARATED: usize = 1000;
const SEPARATION_ROUNDS: usize = 40;
pub const HALF_LABEL_HEIGHT: i32 = 14;

/// Stretches the centres over the `room`, then nudges circles of that `radius` apart.
pub fn spread(centres: &mut [[f64; 2]], room: [f64; 2], radius: f64) {
    for (axis, room) in room.into_iter().enumerate() {
        stretch(centres, axis, room);
    }
    if centres.len() > MAX_SEPARATED {
        return;
    }
    for _ in 0..SEPARATION_ROUNDS {
        for (first, second) in (0..centres.len()).tuple_combinations() {
            let [dx, dy] = [0, 1].map(|axis| centres[second][axis] - centres[first][axis]);
            // The small offset gives glyphs on one spot a direction to part in.
            let gap = [dx + 1e-3, dy];
            let distance = (gap[0] * gap[0] + gap[1] * gap[1]).sqrt().max(1e-6);
            // Each moves by half of the overlap, which is this share of the gap.
            let push = (radius / distance - 0.5).max(0.0);
            for axis in 0..2 {
                let step = push * gap[axis];
                centres[first][axis] = (centres[first][axis] - step).clamp(0.0, room[axis]);
                centres[second][axis] = (centres[second][axis] + step).clamp(0.0, room[axis]);
            }
        }
    }
}

fn stretch(centres: &mut [[f64; 2]], axis: usize, room: f64) {
    let values = || centres.iter().map(|centre| centre[axis]);
    let least = values().fold(f64::INFINITY, f64::min);
    let greatest = values().fold(f64::NEG_INFINITY, f64::max);
    for centre in centres {
        let share = if least < greatest {
            (centre[axis] - least) / (greatest - least)
        } else {
            0.5
        };
        centre[axis] = room * share;
    }
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub top_left: Pixel,
    pub bottom_right: Pixel,
}

impl Bounds {
    fn overlap(self, other: Self) -> i32 {
        let width =
            self.bottom_right.0.min(other.bottom_right.0) - self.top_left.0.max(other.top_left.0);
        let height =
            self.bottom_right.1.min(other.bottom_right.1) - self.top_left.1.max(other.top_left.1);
        width.max(0) * height.max(0)
    }
}

/// A label beside a circle, on the side where it covers least of what is `taken`.
pub fn label_beside((x, y): Pixel, radius: i32, half_width: i32, taken: &[Bounds]) -> Bounds {
    let above = (x, y - radius - 18);
    let below = (x, y + radius + 18);
    let right = (x + radius + half_width + 2, y);
    let left = (x - radius - half_width - 2, y);
    let round = |(x, y): Pixel| {
        let x = x.max(half_width);
        Bounds {
            top_left: (x - half_width, y - HALF_LABEL_HEIGHT),
            bottom_right: (x + half_width, y + HALF_LABEL_HEIGHT),
        }
    };
    let covered = |label: &Bounds| taken.iter().map(|other| label.overlap(*other)).sum::<i32>();
    [above, below, right, left]
        .map(round)
        .into_iter()
        .min_by_key(covered)
        .unwrap_or(round(above))
}
