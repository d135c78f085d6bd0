//! A problem from outside the crate gets all that ours get.

use std::path::Path;
use std::process::Command;

use crate::common::{Folder, Outcome, PROGRAM};
use crate::support::rows;

const SMOKE: &str = "figures smallest --profile smoke";
const RESULTS: &str = "results/smallest-scale.csv";

/// Runs `examples/own_problem.rs`, which `cargo test` builds beside the program.
fn run(folder: &Folder, line: &str) -> Outcome {
    let example = Path::new(PROGRAM).with_file_name("examples/own_problem");
    assert!(
        example.exists(),
        "build the examples first, as make test does"
    );
    Outcome::of(
        Command::new(example)
            .args(line.split_whitespace())
            .current_dir(folder.path("")),
    )
}

fn outside_variant(folder: &Folder, name: &str, script: &str) {
    folder.write("variant.sh", script).write(
        "variants.toml",
        format!(
            "[[variant]]\nname = '{name}'\nproblem = 'smallest'\ncommand = ['sh', 'variant.sh']\n"
        ),
    );
}

#[test]
fn it_gets_cells_claims_a_figure_and_a_report() {
    let folder = Folder::new();
    let summary = run(&folder, &format!("{SMOKE} --json")).json();
    let verdicts: Vec<_> = summary["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| &claim["verdict"])
        .collect();
    assert_eq!(verdicts, ["reproduced", "not-run", "differs"]);

    let results = rows(&folder, RESULTS);
    assert_eq!(results.len(), 3 * 3 * 5);
    for row in &results {
        assert_eq!(row["status"], "ok");
        assert!(row["seconds"].parse::<f64>().unwrap() > 0.0);
        let recall: f64 = row["recall"].parse().unwrap();
        assert_eq!(recall == 1.0, row["variant"] != "first-half");
    }
    assert!(
        folder
            .read("figures/smallest-scale.svg")
            .contains("quickselect")
    );
    assert!(
        folder
            .read("figures/index.html")
            .contains("Quickselect compares")
    );
    run(&folder, "check").exits(0);
    assert!(
        run(&folder, "list")
            .exits(0)
            .stdout
            .contains("sort, quickselect")
    );
}

#[test]
fn its_outside_variants_are_verified_and_limited() {
    let cases = [
        ("wrong", "echo '{\"smallest\": [1, 1]}'"),
        ("failed", "echo '{}'"),
        ("timeout", "sleep 30"),
    ];
    for (status, script) in cases {
        let folder = Folder::new();
        outside_variant(&folder, "mine", &format!("cat > /dev/null; {script}"));
        let limit = if status == "timeout" { 0.2 } else { 20.0 };
        run(
            &folder,
            &format!("{SMOKE} --variants variants.toml --variant mine --timeout {limit}"),
        );
        assert_eq!(rows(&folder, RESULTS)[0]["status"], status);
    }
}

#[test]
fn compare_goes_by_the_roles_of_its_measures() {
    let folder = Folder::new();
    run(&folder, &format!("{SMOKE} --out old")).exits(0);
    let change = |column: &str, factor: f64| {
        let mut results = rows(&folder, &format!("old/{RESULTS}"));
        let mut out = csv::Writer::from_writer(Vec::new());
        out.write_record(results[0].keys()).unwrap();
        for row in &mut results {
            let value: f64 = row[column].parse().unwrap();
            row.insert(column.to_owned(), (value * factor).to_string());
            out.write_record(row.values()).unwrap();
        }
        let provenance = "results/smallest-scale.json";
        folder.write(&format!("new/{RESULTS}"), out.into_inner().unwrap());
        folder.write(
            &format!("new/{provenance}"),
            folder.read(&format!("old/{provenance}")),
        );
        run(&folder, "compare old new")
    };
    assert!(
        change("comparisons", 2.0)
            .exits(1)
            .stdout
            .contains("The total went from")
    );
    change("comparisons", 0.5).exits(0);
    assert!(
        change("recall", 0.5)
            .exits(0)
            .stdout
            .contains("The mean went from")
    );
}

#[test]
fn its_parameters_are_checked() {
    let folder = Folder::new();
    let definition = include_str!("../../examples/own_problem.toml");
    let mistakes = [
        ("k = 0", "a whole number from 1"),
        ("kk = 3", "Did you mean `k`"),
        ("k = 2000", "`k` must be at most `n`"),
    ];
    for (line, advice) in mistakes {
        folder.write("own/mine.toml", definition.replace("k = 100", line));
        run(&folder, "figures --definitions own --profile smoke").refuses(advice);
    }
}
