use crate::common::Folder;
use crate::support::{Row, bench, rows};

/// `old` and `new` hold one run, with made-up times in place of the clock's. `edit` changes the rows of `dp` in `new`.
fn pair(edit: impl Fn(&mut Row)) -> Folder {
    let folder = bench();
    folder.run_line("figures --definitions own").exits(0);
    for (side, wobble) in [("old", 3), ("new", 4)] {
        let (mut rows, mut table) = (
            rows(&folder, "results/tiny.csv"),
            csv::Writer::from_writer(Vec::new()),
        );
        table.write_record(rows[0].keys()).unwrap();
        for (at, row) in rows.iter_mut().enumerate() {
            row.insert(
                "seconds".into(),
                (1.0 + (at % wobble) as f64 / 20.0).to_string(),
            );
            if side == "new" && row["variant"] == "dp" {
                edit(row);
            }
            table.write_record(row.values()).unwrap();
        }
        folder.write(
            &format!("{side}/results/tiny.csv"),
            table.into_inner().unwrap(),
        );
        folder.write(
            &format!("{side}/results/tiny.json"),
            folder.read("results/tiny.json"),
        );
    }
    folder
}

fn scaled(column: &'static str, factor: f64) -> impl Fn(&mut Row) {
    move |row| {
        *row.get_mut(column).unwrap() = (row[column].parse::<f64>().unwrap() * factor).to_string()
    }
}

#[test]
fn a_doubled_time_is_a_regression_and_noise_is_not() {
    let same = pair(|_| {}).run_line("compare old new --json").json();
    assert_eq!(
        (&same["regression"], same["times"].as_array().unwrap().len()),
        (&false.into(), 2)
    );

    let folder = pair(scaled("seconds", 2.0));
    let table = folder
        .run_line("compare old new --markdown")
        .exits(1)
        .stdout;
    assert!(
        table
            .lines()
            .filter(|line| line.contains("REGRESSION"))
            .all(|line| line.starts_with("| tiny | dp |")),
        "{table}"
    );
    folder.run_line("compare old new --threshold 1.5").exits(0);
    folder.run_line("compare old new --gate").exits(0);
    assert!(
        folder
            .run_line("compare new old")
            .exits(0)
            .stdout
            .contains("faster")
    );
}

#[test]
fn changed_counts_answers_and_verdicts_are_listed() {
    let folder = pair(scaled("merges", 0.01));
    let report = folder.run_line("compare old new").exits(1).stdout;
    assert!(
        report.contains("changed in 6 of 6 cells") && report.contains("reproduced → differs"),
        "{report}"
    );
    pair(scaled("splits", 2.0))
        .run_line("compare old new")
        .exits(1);
    pair(|row| *row.get_mut("status").unwrap() = "wrong".into())
        .run_line("compare old new")
        .exits(1);
}

#[test]
fn the_gate_fails_on_any_change_until_the_baseline_is_renewed() {
    let folder = pair(scaled("loss", 1.0001));
    folder.run_line("compare old new").exits(0);
    folder
        .run_line("compare --gate --renew baseline old")
        .exits(0);
    assert!(!folder.read("baseline/results/tiny.csv").contains("seconds"));
    folder.run_line("compare --gate baseline old").exits(0);
    folder.run_line("compare --gate baseline new").exits(1);
    folder
        .run_line("compare --gate --renew baseline new")
        .exits(0);
    folder.run_line("compare --gate baseline new").exits(0);
    folder
        .run_line("compare --gate --renew old new")
        .refuses("holds measured times");
}

#[test]
fn other_machines_and_profiles_get_a_warning() {
    let folder = pair(|_| {});
    let mut provenance: serde_json::Value =
        serde_json::from_str(&folder.read("new/results/tiny.json")).unwrap();
    (provenance["cpu"], provenance["profile"]) = ("another".into(), "full".into());
    folder.write("new/results/tiny.json", provenance.to_string());
    folder
        .run_line("compare old new")
        .exits(0)
        .warns("the machines differ")
        .warns("the profiles differ");
}
