//! Data ranges by dynamic programming.

use itertools::Itertools;
use serde_json::{Value as Json, json};
use skywander_core::protocol::RangesRequest;
use skywander_core::skyline::Point;
use skywander_harness::task::Task;

use super::examine::{Exam, seeds};
use crate::problems::ranges::Partition;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Fault {
    None,
    DividesByTheLength,
    KeepsTheFirstOfEqualX,
    DoesNotClip,
    MultipliesOut,
    StoresLossesAs32Bits,
    HasATolerance,
    InfinityIsLarge,
    StopsWhenNothingIsLost,
    EmptySkylinesLoseNothing,
    TakesCutsToMoveRight,
    RangesHold32,
    MergesHold64,
    ReportsAreaAsLoss,
}

fn merged(first: &[Point], second: &[Point], fault: Fault) -> Vec<Point> {
    let mut points = [first, second].concat();
    match fault {
        Fault::KeepsTheFirstOfEqualX => points.sort_by(|a, b| a[0].total_cmp(&b[0])),
        _ => points.sort_by(|a, b| a.partial_cmp(b).unwrap()),
    }
    points.dedup_by(|later, kept| later[0] == kept[0] || later[1] >= kept[1]);
    if fault == Fault::MergesHold64 {
        points.truncate(64);
    }
    points
}

fn area(skyline: &[Point], [right, top]: Point, fault: Fault) -> f64 {
    let is_kept = |&[x, y]: &Point| fault == Fault::DoesNotClip || x < right && y < top;
    let corners = skyline
        .iter()
        .copied()
        .filter(is_kept)
        .chain([[right, top]]);
    let strip = |([x, y], [end, _]): (Point, Point)| match fault {
        Fault::MultipliesOut => end * top - end * y - x * top + x * y,
        _ => (end - x) * (top - y),
    };
    corners.tuple_windows().map(strip).sum()
}

/// `costs[start][length - 1]` is that range's length times its merged area, which differs from its
/// loss by what all partitions share.
fn costs(request: &RangesRequest, fault: Fault) -> Vec<Vec<f64>> {
    let from = |start: usize| {
        let (mut skyline, mut losers, mut own_areas) = (Vec::new(), 0.0, 0.0);
        let with = |next: &Vec<Point>| {
            skyline = merged(&skyline, next, fault);
            losers += f64::from(fault != Fault::EmptySkylinesLoseNothing || !next.is_empty());
            own_areas += area(next, request.reference, fault);
            let cost = losers * area(&skyline, request.reference, fault);
            match fault {
                Fault::DividesByTheLength => (cost - own_areas) / losers,
                Fault::StoresLossesAs32Bits => f64::from(cost as f32),
                Fault::RangesHold32 if losers > 32.0 => f64::MAX / 1e3,
                _ => cost,
            }
        };
        request.skylines[start..].iter().map(with).collect()
    };
    (0..request.skylines.len()).map(from).collect()
}

fn solve(request: RangesRequest, fault: Fault) -> Json {
    let costs = costs(&request, fault);
    let values = costs.len();
    // For each end, the least cost and the sizes that have it.
    let mut best = (0..=values)
        .map(|_| (f64::INFINITY, Vec::new()))
        .collect_vec();
    best[0].0 = 0.0;
    for ranges in 1..=request.b {
        let mut next = vec![(f64::INFINITY, Vec::new()); values + 1];
        let mut first_start = ranges - 1;
        for end in ranges..=values {
            for start in first_start..end {
                let cost = best[start].0 + costs[start][end - start - 1];
                let bar = match fault {
                    Fault::HasATolerance => next[end].0 - 1e-9,
                    Fault::InfinityIsLarge if !next[end].1.is_empty() => next[end].0.min(1e18),
                    _ => next[end].0,
                };
                if cost < bar {
                    next[end] = (cost, [&best[start].1[..], &[end - start]].concat());
                }
            }
            if fault == Fault::TakesCutsToMoveRight {
                first_start = end - next[end].1[ranges - 1];
            }
        }
        if fault == Fault::StopsWhenNothingIsLost && next[values].0 == best[values].0 {
            break;
        }
        best = next;
    }
    let (cost, sizes) = &best[values];
    let loss = (fault == Fault::ReportsAreaAsLoss).then_some(cost);
    json!({"sizes": sizes, "loss": loss})
}

#[test]
fn each_fault_is_caught_and_shrunk() {
    let most_values = [
        (Fault::DividesByTheLength, 5),
        (Fault::KeepsTheFirstOfEqualX, 4),
        (Fault::DoesNotClip, 4),
        (Fault::MultipliesOut, 4),
        (Fault::StoresLossesAs32Bits, 4),
        (Fault::HasATolerance, 4),
        (Fault::InfinityIsLarge, 4),
        (Fault::StopsWhenNothingIsLost, 2),
        (Fault::EmptySkylinesLoseNothing, 4),
        (Fault::TakesCutsToMoveRight, 8),
        (Fault::RangesHold32, 45),
        (Fault::MergesHold64, 4),
        (Fault::ReportsAreaAsLoss, 1),
    ];
    for (fault, values) in most_values {
        let caught = Exam::exact("ranges").run(|request| solve(request, fault));
        let caught = caught.unwrap_or_else(|| panic!("{fault:?} passes"));
        assert!(
            caught.lines_starting("value") <= values,
            "{fault:?}: {caught:?}"
        );
        assert_eq!(caught.is_excused, fault == Fault::DoesNotClip);
    }
}

#[test]
fn right_variants_raise_no_alarm() {
    let variants = Partition.variants();
    for (seed, variant) in seeds().zip(variants.iter().cycle()) {
        let exam = |exact| Exam {
            problem: "ranges",
            exact,
            seed,
        };
        exam(true).passes("the plain search", |request| solve(request, Fault::None));
        exam(variant.exact).passes(&variant.name, |request| {
            Partition.solve(&variant.name, request).unwrap()
        });
    }
}
