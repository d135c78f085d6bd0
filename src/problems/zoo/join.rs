//! Exact joins by the built-in variant, on tables that it has misread, or with an answer that it
//! has then spoilt.

use std::fs;

use itertools::Itertools;
use serde_json::{Value as Json, json};
use skywander_harness::task::Task;

use super::examine::{Exam, seeds};
use crate::problems::join::{Estimation, JoinRequest};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Fault {
    None,
    NullKeysMatch,
    NullValuesAreZero,
    KeysAreUnique,
    DropsSigns,
    CutsOffFractions,
    RowsDoNotJoinThemselves,
    DropsTheNullGroup,
    SumOfNothingIsZero,
    NoRowsHaveNoResult,
    ListsEmptyGroups,
    SumsIn32Bits,
    IgnoresLetterCase,
    JoinsOnOneColumn,
}

fn solve(mut request: JoinRequest, fault: Fault) -> Json {
    let folder = tempfile::tempdir().unwrap();
    for (name, file) in &mut request.tables {
        let text = misread(&fs::read_to_string(&file).unwrap(), fault);
        *file = folder.path().join(format!("{name}.csv"));
        fs::write(file, text).unwrap();
    }
    if fault == Fault::RowsDoNotJoinThemselves {
        let join = "a.seller = b.seller";
        let of_other_rows = format!("{join} AND a.sale_id <> b.sale_id");
        request.sql = request.sql.replace(join, &of_other_rows);
    }
    if fault == Fault::JoinsOnOneColumn {
        request.sql = request.sql.replace(" AND rent = till", "");
    }
    let has_empty_town = request.query.group_by == ["town"] && request.sql.contains("seller <> 2");
    let blank = vec![json!({}); request.query.aggregates.len()];
    let mut answer = json!(Estimation.solve("exact", request).unwrap());
    let groups = answer["runs"][0]["groups"].as_array_mut().unwrap();
    match fault {
        Fault::DropsTheNullGroup => groups.retain(|group| group["key"] != json!([null])),
        Fault::NoRowsHaveNoResult => {
            groups.retain(|it| it["aggregates"][0]["estimate"].is_number())
        }
        Fault::ListsEmptyGroups if has_empty_town => {
            groups.push(json!({"key": ["Doha"], "aggregates": blank}));
        }
        Fault::SumsIn32Bits => {
            for first in groups.iter_mut().map(|group| &mut group["aggregates"][0]) {
                *first = json!({"estimate": first["estimate"].as_f64().map(|sum| sum as f32)});
            }
        }
        Fault::SumOfNothingIsZero => {
            let firsts = groups.iter_mut().map(|group| &mut group["aggregates"][0]);
            for first in firsts.filter(|first| first["estimate"].is_null()) {
                *first = json!({"estimate": 0});
            }
        }
        _ => {}
    }
    answer
}

/// Every table's second column is its key, and its fourth an amount.
fn misread(csv: &str, fault: Fault) -> String {
    let mut rows = csv
        .lines()
        .map(|line| line.split(',').collect_vec())
        .collect_vec();
    for row in &mut rows[1..] {
        match fault {
            Fault::NullKeysMatch if row[1].is_empty() => row[1] = "-1",
            Fault::NullValuesAreZero if row[3].is_empty() => row[3] = "0",
            Fault::IgnoresLetterCase if row[1] == "Old Mill" => row[1] = "old mill",
            Fault::DropsSigns => row[3] = row[3].trim_start_matches('-'),
            Fault::CutsOffFractions => row[3] = row[3].split('.').next().unwrap(),
            _ => {}
        }
    }
    if fault == Fault::KeysAreUnique && rows[0][1] == "shop" {
        rows = rows.into_iter().unique_by(|row| row[1]).collect();
    }
    rows.iter().map(|row| row.join(",") + "\n").collect()
}

#[test]
fn each_fault_is_caught_and_shrunk() {
    let most_rows = [
        (Fault::NullKeysMatch, 2),
        (Fault::NullValuesAreZero, 2),
        (Fault::KeysAreUnique, 3),
        (Fault::DropsSigns, 2),
        (Fault::CutsOffFractions, 2),
        (Fault::RowsDoNotJoinThemselves, 1),
        (Fault::DropsTheNullGroup, 2),
        (Fault::SumOfNothingIsZero, 2),
        (Fault::NoRowsHaveNoResult, 2),
        (Fault::ListsEmptyGroups, 2),
        (Fault::SumsIn32Bits, 2),
        (Fault::IgnoresLetterCase, 2),
        (Fault::JoinsOnOneColumn, 2),
    ];
    for (fault, rows) in most_rows {
        let caught = Exam::exact("join").run(|request| solve(request, fault));
        let caught = caught.unwrap_or_else(|| panic!("{fault:?} passes"));
        assert!(caught.lines_starting("  ") <= rows, "{fault:?}: {caught:?}");
    }
}

#[test]
fn a_right_variant_raises_no_alarm() {
    for seed in seeds() {
        let exam = Exam {
            seed,
            ..Exam::exact("join")
        };
        exam.passes("exact", |request| solve(request, Fault::None));
    }
}
