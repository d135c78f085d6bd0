//! `skywander ranges`, as an analyst runs it.

#[path = "../common/mod.rs"]
mod common;
mod groups;
mod offers;

use common::{Folder, project_file};
use itertools::Itertools;
use serde_json::{Value, json};

/// Table I of Hung et al.
const FLIGHTS: &str = "date,duration,price\n2016-12-01,480,485.65\n2016-12-03,540,534.87\n2016-12-04,620,1616.2\n\
                       2016-12-06,600,362.1\n2016-12-06,600,398.57\n";

fn folder_with(table: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("t.csv", table);
    folder
}

/// A column `t` that counts from 1, and a goal `x` with these values.
fn series(values: impl IntoIterator<Item = usize>) -> Folder {
    folder_with(format!(
        "t,x\n{}",
        values
            .into_iter()
            .zip(1..)
            .map(|(x, t)| format!("{t},{x}"))
            .join("\n")
    ))
}

fn hotels(options: &str) -> Value {
    let (file, question) = (
        project_file("data/hotels.csv.gz"),
        "--by arrival_date --min price --min lead_time --json",
    );
    let arguments = ["ranges", &file]
        .into_iter()
        .chain(question.split(' '))
        .chain(options.split(' '));
    Folder::new().run(&arguments.collect_vec()).json()
}

fn each(answer: &Value, field: &str) -> Value {
    answer["ranges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|range| range[field].clone())
        .collect()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() <= 1e-9 * expected,
        "{found} is not {expected}"
    );
}

#[test]
fn the_papers_example_gives_its_ranges_in_the_users_units() {
    let answer = folder_with(FLIGHTS)
        .run_line("ranges t.csv --by date --min duration --min price -b 3 --json")
        .json();
    assert_eq!(
        [&answer["algorithm"], &answer["exact"]],
        [&json!("hull"), &json!(true)]
    );
    assert_eq!(
        [&answer["rows"], &answer["skipped_rows"], &answer["values"]],
        [5, 0, 4]
    );
    assert_eq!(
        answer["reference"],
        json!({"duration": 620, "price": 1616.2})
    );
    assert_eq!(
        each(&answer, "first"),
        json!(["2016-12-01", "2016-12-03", "2016-12-04"])
    );
    assert_eq!(each(&answer, "rank"), json!([1, 2, 3]));
    assert_eq!(
        answer["ranges"][2]["skyline"],
        json!([{"duration": 600, "price": 362.1}])
    );
    assert_eq!(each(&answer, "skyline_rows"), json!([[1], [2], [4]]));
    assert_near(&answer["loss"], 20.0 * (1616.2 - 362.1));
    assert_near(&answer["losses"][2], 20.0 * (1616.2 - 362.1));
}

#[test]
fn every_algorithm_reports_its_curve_and_the_exact_ones_agree() {
    let best = hotels("-b 6");
    for algorithm in [
        "dp",
        "bootstrap",
        "bound",
        "online",
        "greedy",
        "approx",
        "uniform",
    ] {
        let answer = hotels(&format!("-b 6 --algorithm {algorithm}"));
        assert_near(&answer["losses"][5], answer["loss"].as_f64().unwrap());
        for ranges in 0..6 {
            let (loss, least) = (
                &answer["losses"][ranges],
                best["losses"][ranges].as_f64().unwrap(),
            );
            assert!(
                loss.as_f64().unwrap() >= least * (1.0 - 1e-9),
                "{algorithm}"
            );
            if answer["exact"] == true {
                assert_near(loss, least);
            }
        }
    }
    assert_eq!(hotels("-b 6 --threads 1")["ranges"], best["ranges"]);
}

#[test]
fn one_goal_is_a_histogram_of_the_best_values() {
    let folder = series([9, 8, 9, 2, 1, 2]);
    let answer = folder
        .run_line("ranges t.csv --by t --max x -b 2 --json")
        .json();
    assert_eq!(each(&answer, "skyline"), json!([[{"x": 9}], [{"x": 2}]]));
    assert_eq!(
        (&answer["reference"], &answer["loss"]),
        (&json!({"x": 1}), &json!(2.0))
    );
}

#[test]
fn three_goals_lose_volume() {
    let folder = folder_with("t,x,y,z\n1,0,0,5\n2,0,5,0\n3,9,9,9\n4,10,10,10\n");
    let answer = folder
        .run_line("ranges t.csv --by t --min x --min y --min z -b 2 --json")
        .json();
    assert_eq!(each(&answer, "interestingness"), json!([750.0, 1.0]));
    assert_eq!(answer["losses"], json!([1999.0, 501.0]));
    assert_eq!(answer["values_without_area"], 1);
}

#[test]
fn the_number_of_ranges_can_be_left_to_the_data() {
    let folder = series((0..60).map(|t| [10, 50, 20, 90][t / 15] + t % 2));
    let sizes = |options| {
        each(
            &folder
                .run_line(&format!("ranges t.csv --by t --min x --json {options}"))
                .json(),
            "values",
        )
    };
    assert_eq!(sizes("-b auto"), json!([15, 15, 15, 15]));
    assert_eq!(sizes("--max-distortion 2%"), json!([15, 15, 15, 15]));
    assert_eq!(sizes("--max-distortion 1000"), json!([60]));
    folder
        .run_line("ranges t.csv --by t --min x --max-distortion 0.02 -b 3")
        .refuses("with up to 3 ranges");
}

#[test]
fn max_distortion_gives_the_fewest_ranges_that_meet_it() {
    let answer = hotels("--max-distortion 0.03");
    let ranges = answer["ranges"].as_array().unwrap().len();
    assert!(
        ranges > 20 && answer["distortion"].as_f64().unwrap() <= 0.03,
        "{ranges}"
    );
    assert!(
        hotels(&format!("-b {}", ranges - 1))["distortion"]
            .as_f64()
            .unwrap()
            > 0.03
    );
}

#[test]
fn min_values_keeps_an_outlier_from_getting_its_own_range() {
    let folder = series([9, 9, 9, 9, 1, 9, 9, 9]);
    let run = |options| folder.run_line(&format!("ranges t.csv --by t --min x --json {options}"));
    assert_eq!(each(&run("-b 3").json(), "values"), json!([4, 1, 3]));
    assert_eq!(
        each(&run("-b 3 --min-values 2").json(), "values"),
        json!([4, 2, 2])
    );
    assert_eq!(
        each(
            &run("-b 3 --min-values 4")
                .warns("2 ranges of at least 4")
                .json(),
            "values"
        ),
        json!([4, 4])
    );
    run("-b 3 --min-values 9").refuses("only 8 values");
}

#[test]
fn every_bins_dates_and_numbers() {
    let folder = folder_with(FLIGHTS);
    let run = |options| folder.run_line(&format!("ranges t.csv --min price -b 2 --json {options}"));
    let weeks = run("--by date --every week").json();
    assert_eq!(each(&weeks, "first"), json!(["2016-11-28", "2016-12-05"]));
    assert_eq!(each(&weeks, "until"), json!(["2016-12-05", "2016-12-12"]));
    assert_eq!(
        each(&run("--by duration --every 120").json(), "first"),
        json!([480, 600])
    );
    run("--by date --every 7").refuses("Give a unit");
    run("--by duration --every day").refuses("holds numbers");
    run("--by date --every 0").refuses("above 0");
    let months = folder_with("t,x\n2024-01,1\n2024-03,2\n2024-04,3\n");
    let quarters = months
        .run_line("ranges t.csv --by t --min x -b 2 --every quarter --json")
        .json();
    assert_eq!(
        each(&quarters, "first"),
        json!(["2024-01-01", "2024-04-01"])
    );
}

#[test]
fn points_beyond_the_reference_are_shown_and_cover_nothing() {
    let line =
        "ranges t.csv --by date --min duration --min price -b 1 --reference duration=9h30m --json";
    let answer = folder_with(FLIGHTS).run_line(line).json();
    assert_eq!(
        [
            &answer["reference"]["duration"],
            &answer["values_without_area"]
        ],
        [570, 2]
    );
    assert_eq!(each(&answer, "skyline_rows"), json!([[1, 4]]));
    assert_near(
        &answer["ranges"][0]["interestingness"],
        90.0 * (1616.2 - 485.65),
    );
}

#[test]
fn more_ranges_than_values_gives_each_its_own() {
    for values in [3, 8000] {
        let outcome = series(0..values).run_line("ranges t.csv --by t --min x -b 9000 --json");
        let answer = outcome.warns("each gets its own range").json();
        assert_eq!(
            (each(&answer, "values"), &answer["loss"]),
            (json!(vec![1; values]), &json!(0.0))
        );
    }
}

#[test]
fn tables_past_a_limit_are_refused_before_any_search() {
    let folder = series(0..30_001);
    folder
        .run_line("ranges t.csv --by t --min x -b 2 --algorithm dp")
        .refuses("its limit is 30,000 values");
    folder
        .run_line("ranges t.csv --by t --min x -b 2000")
        .refuses("limit of 50,000,000");
    folder
        .run_line("ranges t.csv --by t --min x --max-distortion 0.01%")
        .refuses("with more than 1,666 ranges");
}

#[test]
fn rows_without_a_goal_are_skipped_and_counted() {
    let outcome =
        folder_with("t,x\n1,5\n2,\n,4\n3,1\n").run_line("ranges t.csv --by t --min x -b 2 --json");
    let answer = outcome.warns("skipped 1 row where `x`").json();
    assert_eq!([&answer["rows"], &answer["skipped_rows"]], [2, 2]);
    assert_eq!(each(&answer, "skyline_rows"), json!([[1], [4]]));
}

#[test]
fn bad_questions_are_refused_in_words() {
    let folder = folder_with("t,x,y,z,w,name\n1,1,2,3,4,ann\n2,2,1,3,1,bob\n");
    for (options, words) in [
        ("--min prize -b 1", "no column `prize`"),
        ("--min name -b 1", "does not hold numbers"),
        ("--min x -b 0", "from 1, or auto"),
        ("--min x", "--ranges"),
        ("-b 1", "from 1 to 3 goals, not 0"),
        ("--min x --min y --min z --min w -b 1", "not 4"),
        ("--min x -b 1 --where x>5", "no usable row"),
        ("--min x -b 1 --reference y=1", "is not a goal"),
        (
            "--min x --min y -b 1 --reference x=1e300 --reference y=1e300",
            "span too much",
        ),
        ("--min x --max-distortion -1", "a share from 0"),
    ] {
        folder
            .run_line(&format!("ranges t.csv --by t {options}"))
            .refuses(words);
    }
    folder
        .run_line("ranges t.csv --by t --min x --min z -b 1")
        .exits(0)
        .warns("never changes");
}

#[test]
fn the_table_and_the_plot_name_the_ranges_for_any_number_of_goals() {
    let folder = folder_with("<t>,x,y,z\na,1,2,3\nb,1,2,3\nc,9,1,9\nd,10,10,10\n");
    for goals in ["--min x", "--min x --max y", "--min x --min y --min z"] {
        let outcome = folder
            .run_line(&format!("ranges t.csv --by <t> {goals} -b 3 --plot p.svg"))
            .exits(0);
        assert!(
            outcome.stdout.contains("a to b")
                && outcome.stdout.contains("4 rows, 4 values, 3 ranges"),
            "{goals}"
        );
        let plot = folder.read("p.svg");
        assert!(
            plot.contains("1: a to b")
                && plot.contains("&lt;t&gt; in 3 ranges")
                && !plot.contains("<t>")
        );
    }
}

#[test]
fn drawn_skylines_of_a_million_points_lie_in_their_domain_and_can_be_cut() {
    let folder = Folder::new();
    let generate = "generate grids --grids 30 --draw-skylines --domain to-omega --skewness to-best";
    folder
        .run_line(&format!("{generate} --points 1000000 --out t.csv"))
        .exits(0);
    let answer = folder
        .run_line("ranges t.csv --by grid --min x --min y -b 3 --json")
        .exits(0)
        .json();
    assert_eq!(answer["values"], 30);
    assert!((600..6000).contains(&answer["rows"].as_u64().unwrap()));
    // In the default domain, the worst x would be near 100.
    assert!(answer["reference"]["x"].as_f64().unwrap() < 70.0);
    folder
        .run_line(&format!("{generate} --points 2000000000"))
        .refuses("Lower --points");
}

#[test]
fn a_limit_on_distortion_warns_of_the_values_that_it_ignores() {
    let folder = Folder::new();
    folder.write("t.csv", "d,p\n1,10\n2,10\n3,10\n4,50\n5,50\n6,50\n");
    let line = "ranges t.csv --by d --min p --max-distortion 0 --json";
    folder
        .run_line(line)
        .warns("3 of the 6 values cover nothing");
    let with_margin = folder.run_line(&format!("{line} --margin 10%")).json();
    assert_eq!(with_margin["ranges"].as_array().unwrap().len(), 2);
}
