//! `skywander skyline`, as a user runs it.

#[path = "../common/mod.rs"]
mod common;
mod decisions;

use std::collections::HashMap;

use common::{Folder, project_file};
use serde_json::{Value, json};

const HOTELS: &str = "name,price,rating,class,note\n\
    Inn,50.00,3,basic,007\n\
    \"Lodge, The\",80,5,plush,=1+1\n\
    Motel,60,2,basic,\n\
    Ruin,,5,plush,closed\n\
    Villa,90,4,fair,\n\
    Twin,50,3,basic,\n";

fn hotels() -> Folder {
    let folder = Folder::new();
    folder.write("h.csv", HOTELS);
    folder
}

fn field(document: &Value, name: &str) -> Value {
    document["skyline"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row[name].clone())
        .collect()
}

#[test]
fn the_skyline_is_the_files_own_rows_in_order() {
    for algorithm in ["auto", "bskytree", "dc", "sfs", "bnl", "naive"] {
        let outcome = hotels().run_line(&format!(
            "skyline h.csv --min price --max rating --algorithm {algorithm}"
        ));
        assert_eq!(
            outcome.exits(0).warns("skipped 1 row").stdout,
            "name,price,rating,class,note\nInn,50.00,3,basic,007\n\"Lodge, The\",80,5,plush,'=1+1\nTwin,50,3,basic,\n"
        );
    }
}

#[test]
fn explain_adds_scores_and_decisive_subspaces() {
    let (folder, line) = (
        hotels(),
        "skyline h.csv --max rating --min price --id name --explain",
    );
    let document = folder.run_line(&format!("{line} --json")).json();
    assert_eq!(
        [
            &document["algorithm"],
            &document["rows"],
            &document["skipped_rows"]
        ],
        [&json!("auto"), &json!(5), &json!(1)]
    );
    assert_eq!(
        document["skyline"][1],
        json!({"row": 2, "id": "Lodge, The", "values": {"price": 80, "rating": 5}, "layer": 1, "group": [], "dominates": 1, "decisive": [["rating"]]})
    );
    let printed = folder.run_line(line).exits(0).stdout;
    assert!(
        printed.starts_with(
            "name,price,rating,class,note,dominates,decisive\nInn,50.00,3,basic,007,1,price\n"
        ),
        "{printed}"
    );
}

#[test]
fn where_removes_rows_and_show_only_hides_them() {
    let run = |flag, condition| {
        hotels().run(&[
            "skyline",
            "h.csv",
            "--min",
            "price",
            "--max",
            "rating",
            "--explain",
            "--json",
            flag,
            condition,
        ])
    };
    let (removed, hidden) = (
        run("--where", "price > 55").json(),
        run("--show", "price > 55").json(),
    );
    assert_eq!(
        [field(&removed, "row"), field(&removed, "dominates")],
        [json!([2, 3]), json!([1, 0])]
    );
    assert_eq!(
        [field(&hidden, "row"), hidden["hidden_rows"].clone()],
        [json!([2]), json!(2)]
    );
    assert_eq!(
        run("--show", "price > 99").warns("--show hides all").json()["skyline"],
        json!([])
    );
}

#[test]
fn categories_are_goals_in_either_direction() {
    let rows = |flags: &str| {
        field(
            &hotels()
                .run_line(&format!(
                    "skyline h.csv --order class=basic,fair,plush --json {flags}"
                ))
                .json(),
            "row",
        )
    };
    assert_eq!(
        [
            rows("--max price"),
            rows("--max price --max class"),
            rows("--max price --min class")
        ],
        [json!([2, 5]), json!([2, 5]), json!([3, 5])]
    );
}

#[test]
fn why_names_the_strengths_or_the_winners() {
    let why = |id, more: &[&str]| {
        hotels().run(
            &[
                &[
                    "skyline", "h.csv", "--min", "price", "--max", "rating", "--id", "name",
                    "--why", id,
                ],
                more,
            ]
            .concat(),
        )
    };
    let unbeaten = why("inn", &[]).exits(0).stdout;
    for words in [
        "Nothing beats Inn",
        "leaving aside 1 row with exactly its values",
        "No other row is as good on price.",
    ] {
        assert!(unbeaten.contains(words), "{unbeaten}");
    }
    assert!(
        why("Villa", &[])
            .exits(0)
            .stdout
            .contains("beaten by Lodge, The")
    );
    let beaten = &why("Motel", &["--json"]).json()["why"];
    assert_eq!(
        [
            &beaten["in_skyline"],
            &beaten["dominated_by"][0]["id"],
            &beaten["dominated_by"][1]["id"]
        ],
        [&json!(false), &json!("Inn"), &json!("Twin")]
    );
    assert!(
        why("Ruin", &[])
            .exits(0)
            .stdout
            .contains("price is missing")
    );
    why("Vila", &[]).refuses("Did you mean `Villa`?");
}

#[test]
fn compare_counts_shared_and_exclusive_rows() {
    let compare = |ids, more: &[&str]| {
        hotels().run(
            &[
                &[
                    "skyline",
                    "h.csv",
                    "--min",
                    "price",
                    "--max",
                    "rating",
                    "--id",
                    "name",
                    "--compare",
                    ids,
                ],
                more,
            ]
            .concat(),
        )
    };
    let comparison = &compare("Inn,\"Lodge, The\",Twin", &["--json"]).json()["compare"];
    assert_eq!(
        comparison["groups"][0],
        json!({"rows": [1, 2], "shared": 0, "exclusive": [1, 1]})
    );
    assert_eq!(
        comparison["groups"][1],
        json!({"rows": [1, 6], "shared": 1, "exclusive": [0, 0]})
    );
    assert_eq!(comparison["points"][1]["exclusive_rows"], json!([5]));
    // Over the skyline, the ratings 3, 5 and 3 have a population deviation of √8 / 3.
    let lead = comparison["differences"][0]["by_goal"]["rating"]
        .as_f64()
        .unwrap();
    assert!((lead - 6.0 / 8_f64.sqrt()).abs() < 1e-12, "{lead}");
    assert!(
        compare("Inn,Motel", &[])
            .exits(0)
            .stdout
            .contains("Inn and Motel")
    );
    compare(",", &[]).refuses("name 1 to 4 rows");
    compare("Inn,Motel,Villa,Twin,#2", &[]).refuses("not 5");
    compare("Inn,#1", &[]).refuses("named twice");
}

#[test]
fn too_many_goals_still_give_the_skyline_and_scores() {
    let (folder, names) = (
        Folder::new(),
        (0..21).map(|at| format!("c{at}")).collect::<Vec<_>>(),
    );
    folder.write(
        "wide.csv",
        format!(
            "{}\n{}\n{}\n",
            names.join(","),
            ["1"; 21].join(","),
            ["2"; 21].join(",")
        ),
    );
    let document = folder
        .run_line(&format!(
            "skyline wide.csv --explain --json --min {}",
            names.join(" --min ")
        ))
        .warns("at most 20 goals")
        .json();
    assert_eq!(
        [field(&document, "dominates"), field(&document, "decisive")],
        [json!([1]), json!([null])]
    );
}

#[test]
fn mistakes_say_what_to_do() {
    let folder = hotels();
    folder
        .run_line("skyline h.csv")
        .refuses("--min COLUMN or --max COLUMN");
    folder
        .run_line("skyline h.csv --min prize")
        .refuses("Did you mean `price`?");
    folder
        .run_line("skyline h.csv --min price --max PRICE")
        .refuses("a goal twice");
    folder
        .run_line("skyline h.csv --max class")
        .refuses("--order class=");
    folder
        .run_line("skyline h.csv --order class=basic,plush")
        .refuses("row 5 holds `fair`");
    folder
        .run_line("skyline h.csv --min price --why Inn")
        .refuses("--id");
    folder
        .run_line("skyline h.csv --min price --where price<0")
        .refuses("meets --where");
}

#[test]
fn outside_variants_are_verified() {
    let folder = Folder::new();
    let example = project_file("examples/python/skyline.py");
    let variant = |name: &str, command: Value| {
        format!("[[variant]]\nname = \"{name}\"\nproblem = \"skyline\"\ncommand = {command}\n")
    };
    folder.write(
        "v.toml",
        variant("python", json!(["python3", example]))
            + &variant("liar", json!(["echo", "{\"skyline\": [0]}"])),
    );
    folder
        .run_line(
            "figures lens-peers --profile smoke --variants v.toml --variant python --variant liar",
        )
        .exits(1);
    let results = folder.read("results/lens-peers.csv");
    let statuses = |name: &str| {
        results
            .lines()
            .filter_map(|line| line.strip_prefix(name)?.split(',').nth(2))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [statuses("python"), statuses("liar")],
        // Two cells of three repetitions, of which the first wrong one ends its cell.
        [vec!["ok"; 6], vec!["wrong"; 2]]
    );
}

#[test]
fn case_studies_fall_back_on_the_shipped_tables() {
    let folder = Folder::new();
    folder
        .run_line("figures lens-nba lens-cities --profile smoke")
        .exits(0);
    let figure = folder.read("figures/lens-nba.svg");
    for words in [
        "Tabular View",
        "better by over",
        "Christian Yelich dominates",
    ] {
        assert!(figure.contains(words), "{words}");
    }
    let document = folder.run_line("check --json").json();
    let claims = document["claims"].as_array().unwrap();
    assert!(
        !claims.is_empty() && claims.iter().all(|claim| claim["verdict"] == "not-run"),
        "{claims:?}"
    );
}

/// A case study of six rows, by `a` and by what `derive` makes of `b`. The first three are its skyline.
fn case_study(derive: &str) -> Folder {
    let folder = Folder::new();
    let table = "name,a,b\n<A>,4,1\nB,1,4\nC,3,3\nD,1,1\nE,2,1\nF,1,2\n";
    let panel = |kind| {
        format!("[[panel]]\nkind = '{kind}'\nx = 'id'\ny = 'dominates'\nwhere = 'compared > 0'\n")
    };
    let definition = format!(
        "format = 1\ntitle = 'Case'\ntask = 'skyline/case'\nvariants = ['auto']\ntimed = false\n\
         [[points]]\ndata = 'six'\nderive = '{derive}'\nalso_max = 'c'\ncompare = '<A>, B, C'\n\
         [dataset.six]\nfile = 'six.csv'\nid = 'name'\nmax = ['a']\n{}{}",
        panel("tabular"),
        panel("comparison")
    );
    folder.write("mine/six.csv", table);
    folder.write("mine/case.toml", definition);
    folder
}

#[test]
fn a_case_study_takes_derived_goals_and_draws_the_two_views() {
    let folder = case_study("a = a / 2; c = 2 * b");
    folder.run_line("figures --definitions mine").exits(0);
    let results = folder.read("results/case.csv");
    let rows: Vec<HashMap<String, String>> = csv::Reader::from_reader(results.as_bytes())
        .deserialize()
        .map(Result::unwrap)
        .collect();
    let of_view = |view: &str, columns: &[&str]| -> Vec<String> {
        let values = |row: &HashMap<String, String>| {
            let cells: Vec<&str> = columns.iter().map(|&it| row[it].as_str()).collect();
            cells.join(" ")
        };
        let rows = rows.iter().filter(|row| row["view"] == view);
        rows.map(values).collect()
    };
    assert_eq!(
        of_view("attribute", &["attribute", "worst", "best"]),
        ["a 0.5 2", "c 2 8"]
    );
    assert_eq!(
        of_view("point", &["id", "dominates", "firsts", "above_baseline"]),
        ["C 3 0 2", "<A> 2 1 2", "B 2 1 2"]
    );
    // The three pairs, and then all three.
    assert_eq!(
        of_view("overlap", &["id", "alone", "by_any"]).join(", "),
        "<A> 1 3, B 1 3, <A> 0 3, C 1 3, B 0 3, C 1 3, <A> 0 3, B 0 3, C 0 3"
    );
    let figure = folder.read("figures/case.svg");
    assert!(figure.contains("&lt;A&gt; dominates 2") && !figure.contains("<A>"));
}

#[test]
fn a_derived_column_needs_a_name_and_a_number() {
    for (derive, words) in [
        ("2 * b", "NAME = EXPRESSION"),
        ("c = 2 * z", "derive: c:"),
        ("c = name", "derive: c:"),
    ] {
        case_study(derive)
            .run_line("figures --definitions mine")
            .refuses(words);
    }
}
