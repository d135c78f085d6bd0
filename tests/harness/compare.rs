use crate::common::Folder;
use crate::support::{Row, TINY, bench, rows};

/// `old` and `new` hold one run, with made-up times in place of the clock's. `edit` changes the rows of `dp` in `new`.
fn pair(edit: impl Fn(&mut Row)) -> Folder {
    pair_with_claim("", edit)
}

fn pair_with_claim(claim: &str, edit: impl Fn(&mut Row)) -> Folder {
    let folder = bench();
    folder.write("own/tiny.toml", folder.read("own/tiny.toml") + claim);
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
fn a_turned_verdict_says_whether_its_claim_is_borderline() {
    let quick = "[[claim]]\nclaim = 'Quick'\nmeasure = 'max(seconds)'\nat_most = 1.5\n";
    for (mark, line) in [
        ("", "reproduced → differs: Quick"),
        (
            "borderline = true",
            "reproduced → differs (borderline): Quick",
        ),
    ] {
        let folder = pair_with_claim(&format!("{quick}{mark}"), scaled("seconds", 2.0));
        let report = folder.run_line("compare old new").exits(1).stdout;
        assert!(report.contains(line), "{report}");
    }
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

fn set(column: &'static str, value: &'static str) -> impl Fn(&mut Row) {
    move |row| *row.get_mut(column).unwrap() = value.into()
}

#[test]
fn a_time_of_zero_is_compared() {
    let folder = pair(set("seconds", "0"));
    let report = folder.run_line("compare new old --json").exits(1).stdout;
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let timing = &report["times"][0];
    assert!(
        timing["variant"] == "dp" && timing["ratio"].is_null() && timing["regression"] == true,
        "{timing}"
    );
    let same = folder.run_line("compare new new --json").json();
    assert_eq!(same["times"][0]["ratio"], 1.0);
}

#[test]
fn what_could_not_be_compared_is_listed() {
    let cases = [
        ("seconds", "", "one run has no times for 6 cells", 12),
        (
            "status",
            "skipped",
            "6 of 6 cells with the status skipped",
            6,
        ),
        ("variant", "mine", "6 of 6 cells only in OLD", 6),
    ];
    for (column, value, reason, cells) in cases {
        let folder = pair(set(column, value));
        let report = folder.run_line("compare old new --json").json();
        let first = &report["not_compared"][0];
        assert!(
            first["variant"] == "dp" && first["reason"] == reason,
            "{first}"
        );
        assert_eq!(report["compared_cells"], cells);
        assert!(folder.run_line("compare old new").stdout.contains(reason));
    }
}

#[test]
fn it_never_says_that_nothing_changed_when_it_compared_nothing() {
    let folder = bench();
    for flags in [
        "--out dp --variant dp",
        "--out approx --variant approx",
        "--out other --variant dp --seed 2",
    ] {
        folder
            .run_line(&format!("figures --definitions own {flags}"))
            .exits(0);
    }
    let report = |sides: &str| {
        let line = format!("compare {sides} --threshold 1000");
        folder.run_line(&line).exits(0).stdout
    };
    assert!(report("dp dp").contains("6 cells. No answer, count or verdict changed"));
    for sides in ["dp other", "dp approx"] {
        let report = report(sides);
        assert!(
            report.contains("No answers were compared") && !report.contains("verdict changed"),
            "{report}"
        );
    }
    assert!(!report("dp approx").contains("No regression"));
    let gate = folder.run_line("compare --gate dp dp").exits(0).stdout;
    assert!(gate.contains("it ran in neither"), "{gate}");
}

#[test]
fn a_new_cell_that_is_wrong_is_a_regression() {
    let folder = pair(|row| {
        set("variant", "mine")(row);
        set("status", "wrong")(row);
    });
    let report = folder.run_line("compare old new").exits(1).stdout;
    assert!(
        report.contains("only in NEW, with the status wrong"),
        "{report}"
    );
}

#[test]
fn fewer_repetitions_and_a_dropped_claim_fail_the_gate() {
    let folder = bench();
    folder
        .run_line("figures --definitions own --out old")
        .exits(0);
    let lesser =
        TINY[..TINY.find("[[claim]]").unwrap()].replace("repetitions = 2", "repetitions = 1");
    folder.write("own/tiny.toml", lesser);
    folder
        .run_line("figures --definitions own --out new")
        .exits(0);
    let report = folder.run_line("compare --gate old new").exits(1).stdout;
    assert!(
        report.contains("such as 2 → 1") && report.contains("only in OLD: The heuristic"),
        "{report}"
    );
}

#[test]
fn the_gate_fails_if_a_variant_never_ran() {
    for status in ["skipped", "timeout", "failed"] {
        let folder = pair(set("status", status));
        let report = folder.run_line("compare --gate new new").exits(1).stdout;
        let detail = format!("it never ran to a verified answer in NEW: {status}");
        assert!(report.contains(&detail), "{report}");
    }
    let folder = bench();
    folder.write("own/tiny.toml", format!("{TINY}[only]\ndp = 'n > 60'\n"));
    folder.run_line("figures --definitions own").exits(0);
    let report = folder.run_line("compare --gate . .").exits(1).stdout;
    assert!(report.contains("NEW has no point for it"), "{report}");
}

#[test]
fn a_peer_that_is_not_installed_passes_the_gate_unless_nothing_else_ran() {
    let folder = Folder::new();
    let run = "figures lens-peers --profile smoke";
    folder.run_line(run).exits(0);
    let report = folder.run_line("compare --gate . .").exits(0).stdout;
    assert!(report.contains("with the status skipped"), "{report}");
    folder
        .run_line(&format!("{run} --variant moocore --replace"))
        .exits(0);
    let report = folder.run_line("compare --gate . .").exits(1).stdout;
    assert!(
        report.contains("no cell is verified in both runs"),
        "{report}"
    );
}
