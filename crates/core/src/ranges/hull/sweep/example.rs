//! The worked example on the page of [`hull`](crate::ranges::hull), number by number.

use itertools::Itertools;

use super::*;
use crate::skyline::{Point, Staircase};

const REFERENCE: Point = [6.0, 6.0];
const POINTS: [Point; 6] = [
    [2.0, 5.0],
    [2.0, 4.0],
    [5.0, 3.0],
    [5.0, 5.0],
    [5.0, 0.0],
    [1.0, 4.0],
];
/// One range comes before the last.
const LEVEL: usize = 1;

fn skyline(value: usize) -> Staircase {
    Staircase::from_iter([POINTS[value]])
}

fn sweep_to(end: usize, min_idle_steps: usize) -> Sweep<Staircase> {
    let mut sweep = Sweep::new(REFERENCE, 2, 1).with_min_idle_steps(min_idle_steps);
    for value in 0..end {
        sweep.push(&skyline(value), 1, &mut Work::default());
    }
    sweep
}

/// The gains and the dying points of the step to `end`, from the newest block back.
fn gains_and_dying(end: usize, min_idle_steps: usize) -> [String; 2] {
    let before = sweep_to(end - 1, min_idle_steps);
    let mut after = before.clone();
    after.move_end(&skyline(end - 1), 1);
    let first_reached = after.add_gains(&skyline(end - 1), &mut Work::default());

    let mut gains = Vec::new();
    let mut dying = Vec::new();
    for (old, new) in before
        .blocks
        .iter()
        .zip(&after.blocks)
        .skip(first_reached)
        .rev()
    {
        gains.push(new.area.minus(old.area));
        for point @ [x, y] in &old.live_points {
            if !new.live_points.contains(point) {
                dying.push(format!("({x}, {y})"));
            }
        }
    }
    [gains.iter().join(" "), dying.join(" ")]
}

/// The blocks, as the example writes them.
fn blocks(sweep: &Sweep<Staircase>) -> String {
    let mut written = Vec::new();
    let mut first_start = 0;
    for block in &sweep.blocks {
        let anchor = block.anchor.position as usize;
        let starts = (first_start..=anchor).join(" ");
        // Areas are stored less the first value's.
        let area = block.area.minus(DoubleDouble::default()) + skyline(0).area(REFERENCE);
        let vertex = |start| format!("{start}:{}", block.cost(start, LEVEL, &sweep.prefixes));
        let hull = sweep.hulls.starts(block, LEVEL);
        let hull = hull.into_iter().map(vertex).join(" ");
        written.push(format!("{{{starts}}} H{area} [{hull}]"));
        first_start = anchor + 1;
    }
    written.join(" ")
}

/// The cells of the table's row for `end`, with bars between them.
fn row(end: usize, min_idle_steps: usize) -> String {
    let [gains, dying] = gains_and_dying(end, min_idle_steps);
    let sweep = sweep_to(end, min_idle_steps);
    let boundary = sweep.prefixes.boundary(end);
    let total = |block| sweep.hulls.leader_total(block, LEVEL, boundary);
    let cells = [
        gains,
        dying,
        blocks(&sweep),
        sweep.loss(1).to_string(),
        sweep.blocks.iter().map(total).join(" "),
        sweep.loss(2).to_string(),
    ];
    cells.join(" | ").replace("inf", "∞")
}

#[test]
fn the_table_holds_with_and_without_envelopes() {
    let own_areas = [0, 1, 2, 3, 4, 5].map(|value| skyline(value).area(REFERENCE));
    assert_eq!(own_areas, [4.0, 8.0, 3.0, 1.0, 6.0, 10.0]);
    let table = [
        " |  | {0} H4 [0:∞] | 0 | ∞ | ∞",
        "4 | (2, 5) | {0 1} H8 [1:0] | 4 | 0 | 0",
        "1 |  | {0 1} H9 [1:0] {2} H3 [2:4] | 12 | 7 4 | 4",
        "0 |  | {0 1} H9 [1:0] {2} H3 [2:4] {3} H1 [3:12] | 20 | 15 6 12 | 6",
        "5 3 3 | (5, 5) (5, 3) | {0 1} H12 [1:0] {2 3 4} H6 [2:12 4:20] | 38 | 30 12 | 12",
        "8 2 | (2, 4) | {0 1 2 3 4} H14 [4:20] {5} H10 [5:38] | 52 | 32 38 | 32",
    ];
    for min_idle_steps in [MIN_IDLE_STEPS, 1, 0] {
        for (end, expected) in (1..).zip(table) {
            assert_eq!(row(end, min_idle_steps), expected, "end {end}");
        }
        assert_eq!(sweep_to(6, min_idle_steps).sizes(2), [4, 2]);
    }
}

#[test]
fn the_dropped_starts_cost_what_the_notes_say() {
    let at_five = sweep_to(5, MIN_IDLE_STEPS);
    let block = &at_five.blocks[1];
    let costs = [2, 3, 4].map(|start| block.cost(start, LEVEL, &at_five.prefixes));
    assert_eq!(costs, [12.0, 17.0, 20.0]);
    assert_eq!(at_five.hulls.slack(block, LEVEL), 4.0);

    let at_six = sweep_to(6, MIN_IDLE_STEPS);
    let block = &at_six.blocks[0];
    let costs = [1, 2, 4].map(|start| block.cost(start, LEVEL, &at_six.prefixes));
    assert_eq!(costs, [30.0, 28.0, 20.0]);
}
