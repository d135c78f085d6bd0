//! Whose claim a verdict is about, and whether it decides anything.

use serde_json::json;

use crate::common::{Folder, project_file};
use crate::support::{TINY, bench};

const PASSES: &str = "measure = 'max(n)'\nat_least = 60";
const FAILS: &str = "measure = 'max(n)'\nat_least = 61\nexpect = 'differs'";
const NOT_RUN: &str = "measure = \"max(n, variant = 'absent')\"\nat_least = 1";

/// The tiny experiment with these claims in place of its own, after a run.
fn judged(claims: &[(&str, &str)]) -> Folder {
    let mut definition = TINY[..TINY.find("[[claim]]").unwrap()].to_owned();
    for (keys, test) in claims {
        definition += &format!("[[claim]]\nclaim = 'c'\n{keys}\n{test}\n");
    }
    let folder = bench();
    folder.write("own/tiny.toml", definition);
    folder.run_line("figures --definitions own").exits(0);
    folder
}

#[test]
fn only_a_test_on_the_papers_set_up_decides_its_claim() {
    let on = |basis| format!("source = 'paper'\nbasis = '{basis}'");
    let ours = "source = 'ours'\nbasis = 'paper'\npaper = 'cited all the same'";
    let folder = judged(&[
        (&on("paper"), PASSES),
        (&on("paper"), FAILS),
        (&on("paper"), FAILS),
        (&on("stand-in"), PASSES),
        (&on("stand-in"), FAILS),
        (&on("unstated"), PASSES),
        (&on("unstated"), FAILS),
        (&on("paper"), NOT_RUN),
        (&on("stand-in"), NOT_RUN),
        (&on("unstated"), NOT_RUN),
        (ours, PASSES),
        (ours, FAILS),
        (ours, FAILS),
    ]);
    let report = folder.run_line("check --json").json();
    assert_eq!(
        report["papers"],
        json!([{"paper": "Data ranges", "reproduced": 1, "differs": 2, "undecided": 4, "not_run": 3}])
    );
    assert_eq!(
        report["targets"],
        json!({"met": 1, "missed": 2, "undecided": 0, "not_run": 0})
    );
    let undecided = &report["claims"][6];
    assert_eq!(
        [
            &undecided["source"],
            &undecided["basis"],
            &undecided["verdict"]
        ],
        ["paper", "unstated", "differs"]
    );

    let markdown = folder.read("figures/README.md");
    assert_eq!(
        markdown.lines().nth(4),
        Some("| Data ranges | 1 | 2 | 4 | 3 |")
    );
    assert_eq!(markdown.matches("**reproduced**").count(), 1);
    assert!(markdown.contains("**undecided**. It passes on other data"));
    let page = folder.read("figures/index.html");
    assert!(page.contains("<td>Data ranges</td><td>1</td><td>2</td><td>4</td><td>3</td>"));
    assert_eq!(page.matches("class=\"undecided\"").count(), 4);
    for text in [markdown, page, folder.run_line("check").stdout] {
        assert!(text.contains("3 targets of our own: 1 met, 2 missed."));
    }
}

#[test]
fn a_verdict_within_timing_noise_decides_nothing() {
    let in_time = "measure = 'min(seconds)'\nat_least = 0";
    let too_slow = "measure = 'min(seconds)'\nat_most = -1";
    let folder = judged(&[
        ("paper = 'p'\nbasis = 'paper'\nborderline = true", in_time),
        ("paper = 'p'\nbasis = 'paper'", in_time),
        ("borderline = true", in_time),
        ("borderline = true", too_slow),
        (
            "borderline = true",
            "measure = \"min(seconds, n < 0)\"\nat_least = 0",
        ),
        ("", in_time),
    ]);
    let report = folder.run_line("check --json").json();
    assert_eq!(
        report["papers"],
        json!([{"paper": "Data ranges", "reproduced": 1, "differs": 0, "undecided": 1, "not_run": 0}])
    );
    assert_eq!(
        report["targets"],
        json!({"met": 1, "missed": 0, "undecided": 2, "not_run": 1})
    );
    assert_eq!(
        json!([0, 1, 2, 3, 4, 5].map(|claim| &report["claims"][claim]["standing"])),
        json!([
            "undecided",
            "reproduced",
            "undecided",
            "undecided",
            "not-run",
            "met"
        ])
    );
    let markdown = folder.read("figures/README.md");
    let said =
        |outcome| format!("**undecided**. It {outcome} in this run, but is marked as borderline");
    assert_eq!(markdown.matches(&said("passes")).count(), 2);
    assert_eq!(markdown.matches(&said("fails")).count(), 1);
    assert!(markdown.contains("4 targets of our own: 1 met, 2 undecided, 1 not run."));
}

#[test]
fn a_claim_that_does_not_say_is_the_papers_if_it_cites_it_and_decides_nothing() {
    let folder = judged(&[
        ("paper = '60'", PASSES),
        ("quote = 'as many as sixty'\nsection = 'VII-B'", PASSES),
        ("", PASSES),
    ]);
    let report = folder.run_line("check --json").json();
    let field = |name: &str| json!([0, 1, 2].map(|claim| &report["claims"][claim][name]));
    assert_eq!(field("source"), json!(["paper", "paper", "ours"]));
    assert_eq!(
        field("paper"),
        json!(["60", "“as many as sixty” (§VII-B)", ""])
    );
    assert_eq!(report["papers"][0]["undecided"], 2);
}

#[test]
fn the_report_says_when_it_counts_a_smoke_run() {
    let folder = bench();
    for (profile, warns) in [("smoke", true), ("default", false)] {
        let line = format!("figures --definitions own --profile {profile}");
        folder.run_line(&line).exits(0);
        assert_eq!(
            folder
                .read("figures/README.md")
                .contains("too small to say"),
            warns
        );
    }
}

#[test]
fn the_report_of_a_full_run_names_the_verdicts_that_the_size_changed() {
    let folder = judged(&[("", PASSES), ("", "measure = 'max(n)'\nat_most = 60")]);
    let mut definition = folder.read("own/tiny.toml");
    assert!(!folder.read("figures/README.md").contains("full profile"));
    let in_full = || {
        folder
            .run_line("figures --definitions own --profile full")
            .exits(0);
        folder.read("figures/README.md")
    };
    let said = "The full profile judged 2 claims. Verdicts other than those recorded for the default profile:";
    assert!(in_full().contains(&format!("{said} none.")));
    definition += "[profile.full]\nset = { n = 70 }\n";
    folder.write("own/tiny.toml", definition);
    assert!(in_full().contains(&format!("{said} \"c\" (tiny).")));
}

#[test]
fn a_caption_gains_the_settings_of_a_full_run() {
    let folder = judged(&[("", PASSES)]);
    let full = "[profile.full]\nrepetitions = 2\nset = { n = [30, 70] }\n";
    folder.write("own/tiny.toml", folder.read("own/tiny.toml") + full);
    let addition = "In the full profile, which is shown here: n = 30, 70; repetitions = 2.";
    for (profile, is_added) in [("default", false), ("full", true)] {
        folder
            .run_line(&format!("figures --definitions own --profile {profile}"))
            .exits(0);
        assert_eq!(
            folder.read("figures/README.md").contains(addition),
            is_added
        );
    }
}

/// With each one's file name.
fn built_in_definitions() -> Vec<(String, toml::Table)> {
    let files = std::fs::read_dir(project_file("experiments")).unwrap();
    let paths = files.map(|file| file.unwrap().path());
    let read = |path: std::path::PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        (path.display().to_string(), text.parse().unwrap())
    };
    let definitions: Vec<_> = paths.filter(|path| path.is_file()).map(read).collect();
    assert!(definitions.len() > 20);
    definitions
}

fn entries<'a>(definition: &'a toml::Table, key: &str) -> &'a [toml::Value] {
    definition
        .get(key)
        .map_or(&[], |list| list.as_array().unwrap())
}

#[test]
fn every_built_in_claim_says_whose_it_is_and_a_papers_says_where() {
    for (file, definition) in built_in_definitions() {
        for claim in entries(&definition, "claim") {
            let has = |key| claim.get(key).is_some();
            assert!(has("source") && has("basis"), "{file}: {claim}");
            let is_cited = has("section") && (has("quote") || has("paper"));
            assert!(
                claim["source"].as_str() == Some("ours") || is_cited,
                "{file}: {claim}"
            );
        }
    }
}

#[test]
fn every_built_in_figure_has_its_own_title_and_three_repetitions_of_each_time() {
    let mut numbers = Vec::new();
    for (file, definition) in built_in_definitions() {
        let title = definition["title"].as_str().unwrap();
        let number = title.split(": ").next().unwrap().to_owned();
        let is_numbered = number.contains("Fig.") || number.contains("Table");
        assert!(
            !is_numbered || number.contains(", "),
            "{file} names no paper"
        );
        assert!(!is_numbered || !numbers.contains(&number), "{file}");
        numbers.push(number);

        let is_time = |panel: &toml::Value| panel["y"].as_str().unwrap().contains("seconds");
        if entries(&definition, "panel").iter().any(is_time) {
            assert_ne!(definition.get("timed"), Some(&false.into()), "{file}");
            for profile in ["default", "full"] {
                let of_profile = || definition.get("profile")?.get(profile)?.get("repetitions");
                let written = of_profile().or(definition.get("repetitions"));
                assert!(
                    written.is_none_or(|it| it.as_integer() >= Some(3)),
                    "{file}"
                );
            }
        }
    }
}
