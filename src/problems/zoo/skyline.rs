//! Skylines by the double loop.

use itertools::Itertools;
use serde_json::{Value as Json, json};
use skywander_core::protocol::SkylineRequest;
use skywander_core::skyline::VARIANTS;

use super::examine::{Exam, seeds};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Fault {
    None,
    DropsEqualRows,
    KeepsOneOfEqualRows,
    NeedsBetterOnEveryGoal,
    NegativeZeroIsBetter,
    ComparesAs32Bits,
    HasATolerance,
    TrustsTheOrderOfSums,
    DividesByTheRange,
    SkipsTheRestAfterBlocksOf64,
    WindowHolds256,
    NeedsTwoRows,
    DoesNotMergeThreads,
    MaskHas32Bits,
}

fn solve(request: SkylineRequest, fault: Fault) -> Json {
    let rows = request.with_rows(|rows| rows.iter().map(Vec::from).collect_vec());
    let rows = prepared(rows.unwrap(), fault);
    let count = rows.len();
    let sum = |row: usize| rows[row].iter().sum::<f64>();
    let is_tried = |other: usize, row: usize| match fault {
        Fault::TrustsTheOrderOfSums => (sum(other), other) < (sum(row), row),
        Fault::SkipsTheRestAfterBlocksOf64 => count < 64 || other < count / 64 * 64,
        Fault::DoesNotMergeThreads => other % request.threads == row % request.threads,
        _ => other != row,
    };
    let is_beaten_by = |other: usize, row: usize| {
        let is_repeat =
            fault == Fault::KeepsOneOfEqualRows && other < row && rows[other] == rows[row];
        is_repeat || dominates(&rows[other], &rows[row], fault) && is_tried(other, row)
    };
    let mut skyline = (0..count)
        .filter(|&row| !(0..count).any(|other| is_beaten_by(other, row)))
        .collect_vec();
    match fault {
        Fault::WindowHolds256 => skyline.truncate(256),
        Fault::NeedsTwoRows if count == 1 => skyline.clear(),
        _ => {}
    }
    json!({"skyline": skyline})
}

fn prepared(mut rows: Vec<Vec<f64>>, fault: Fault) -> Vec<Vec<f64>> {
    for goal in 0..rows[0].len() {
        let values = || rows.iter().map(|row| row[goal]);
        let least = values().fold(f64::MAX, f64::min);
        let range = values().fold(f64::MIN, f64::max) - least;
        for value in rows.iter_mut().map(|row| &mut row[goal]) {
            *value = match fault {
                Fault::ComparesAs32Bits => f64::from(*value as f32),
                Fault::DividesByTheRange => (*value - least) / range,
                Fault::MaskHas32Bits if goal >= 32 => 0.0,
                _ => *value,
            };
        }
    }
    rows
}

fn dominates(first: &[f64], second: &[f64], fault: Fault) -> bool {
    let is_better = |a: f64, b: f64| match fault {
        Fault::NegativeZeroIsBetter => a.total_cmp(&b).is_lt(),
        Fault::HasATolerance => a < b - 1e-12,
        _ => a < b,
    };
    let pairs = || first.iter().zip(second);
    let is_nowhere_worse = pairs().all(|(a, b)| a <= b || !is_better(*b, *a) && !a.is_nan());
    match fault {
        Fault::DropsEqualRows => is_nowhere_worse,
        Fault::NeedsBetterOnEveryGoal => pairs().all(|(a, b)| is_better(*a, *b)),
        _ => is_nowhere_worse && pairs().any(|(a, b)| is_better(*a, *b)),
    }
}

#[test]
fn each_fault_is_caught_and_shrunk_to_the_fewest_rows_that_show_it() {
    let fewest_rows = [
        (Fault::DropsEqualRows, 2),
        (Fault::KeepsOneOfEqualRows, 2),
        (Fault::NeedsBetterOnEveryGoal, 2),
        (Fault::NegativeZeroIsBetter, 2),
        (Fault::ComparesAs32Bits, 2),
        (Fault::HasATolerance, 2),
        (Fault::TrustsTheOrderOfSums, 2),
        (Fault::DividesByTheRange, 2),
        (Fault::SkipsTheRestAfterBlocksOf64, 65),
        (Fault::WindowHolds256, 257),
        (Fault::NeedsTwoRows, 1),
        (Fault::DoesNotMergeThreads, 2),
        (Fault::MaskHas32Bits, 2),
    ];
    for (fault, rows) in fewest_rows {
        let caught = Exam::exact("skyline").run(|request| solve(request, fault));
        let caught = caught.unwrap_or_else(|| panic!("{fault:?} passes"));
        assert_eq!(caught.lines_starting("row"), rows, "{fault:?}: {caught:?}");
        assert_eq!(caught.is_excused, fault == Fault::MaskHas32Bits);
    }
}

#[test]
fn a_case_is_shrunk_to_few_goals_and_plain_values() {
    let input = |fault| {
        let caught = Exam::exact("skyline").run(|request| solve(request, fault));
        caught.unwrap().input
    };
    assert_eq!(input(Fault::DropsEqualRows), "row 0: [0.0]\nrow 1: [0.0]\n");
    assert!(input(Fault::NegativeZeroIsBetter).contains("[-0.0]"));
    assert!(input(Fault::DoesNotMergeThreads).ends_with("threads: 2\n"));
}

#[test]
fn right_variants_raise_no_alarm() {
    for (seed, variant) in seeds().zip(VARIANTS.iter().cycle()) {
        let exam = Exam {
            seed,
            ..Exam::exact("skyline")
        };
        exam.passes("the double loop", |request| solve(request, Fault::None));
        exam.passes(variant.name, |request: SkylineRequest| {
            request.solve(variant).unwrap()
        });
    }
}
