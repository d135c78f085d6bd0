//! `--group-by`.

use crate::common::Folder;
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::{each, folder_with};

/// Rome is cheap at first, Bonn starts late and is cheap at the end, and Oslo has no prices.
const FARES: &str = "day,to,price\n1,Rome,10\n2,Rome,10\n3,Rome,50\n4,Rome,50\n\
                     3,Bonn,900\n4,Bonn,700\n1,Oslo,\n2,,5\n";

fn keys(groups: &Value) -> Value {
    let groups = groups.as_array().unwrap().iter();
    groups.map(|group| group["group"].clone()).collect()
}

/// Each group has its own scale, and some cells are empty.
fn untidy_table() -> String {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let row = |_| {
        let (name, scale) = [("a", 1), ("b", 40), ("", 3)][random.random_range(0..3)];
        let mut cell = |max: i32| match random.random_range(0..30) {
            0 => String::new(),
            _ => random.random_range(0..max).to_string(),
        };
        let cells = [cell(40), cell(9 * scale), cell(9), cell(5)];
        format!("{name},{}", cells.join(","))
    };
    format!("g,t,x,y,z\n{}", (0..400).map(row).join("\n"))
}

#[test]
fn a_groups_answer_is_that_of_a_filter_for_it() {
    let folder = folder_with(untidy_table());
    for options in [
        "--min x -b auto",
        "--min x --max y -b 3 --every 4 --margin 10% --id z",
        "--min x --max y --max-distortion 50% --reference y=-1",
        "--min x --min y --min z -b 4 --min-values 2 --algorithm greedy",
    ] {
        let run = |more: &[&str]| {
            let line = format!("ranges t.csv --by t --json {options}");
            let arguments = line.split(' ').chain(more.iter().copied());
            folder.run(&arguments.collect_vec()).json()
        };
        let grouped = run(&["--group-by", "g", "--where", "z <> 2"]);
        assert_eq!(keys(&grouped["groups"]), json!([["a"], ["b"], [null]]));
        for (index, condition) in ["g = 'a'", "g = 'b'", "g IS NULL"].iter().enumerate() {
            let group = &grouped["groups"][index];
            let mut alone = run(&["--where", &format!("z <> 2 AND {condition}")]);
            alone["group"] = group["group"].clone();
            alone["seconds"] = group["seconds"].clone();
            assert_eq!(*group, alone, "{options}");
        }
    }
}

#[test]
fn a_group_that_cannot_be_cut_is_left_out_by_name() {
    let folder = folder_with(FARES);
    let run = |more| folder.run_line(&format!("ranges t.csv --by day --min price {more}"));
    let answer = run("--group-by to -b 2 --min-values 2 --json")
        .warns("group `Oslo`: it is left out, as it has no usable row")
        .warns("group `(empty)`: it is left out, as --min-values is 2")
        .warns("group `Bonn`: -b is 2")
        .json();
    assert_eq!(keys(&answer["groups"]), json!([["Bonn"], ["Rome"]]));
    assert_eq!(keys(&answer["left_out"]), json!([["Oslo"], [null]]));
    assert_eq!(each(&answer["groups"][1], "first"), json!([1, 3]));

    run("--group-by to -b 2 --min-values 5").refuses("group `Bonn`: --min-values is 5");
    run("--group-by from -b 2").refuses("--group-by: t.csv has no column `from`");
    run("--group-by DAY -b 2").refuses("is the column to cut");
}

#[test]
fn lanes_share_one_axis_in_the_report_and_the_plot() {
    let folder = folder_with(FARES.replace("Rome", "<Rome>"));
    let line = "ranges t.csv --by day --min price --group-by to -b 2 --plot p.svg";
    let report = folder.run_line(line).exits(0).stdout;
    let lane = |name: &str| {
        let line = report.lines().find(|it| it.starts_with(name)).unwrap();
        let (_, marks, best) = line.split('|').collect_tuple().unwrap();
        let quarters = marks.chars().step_by(marks.len() / 4);
        format!("{} {}", quarters.collect::<String>(), best.trim())
    };
    assert_eq!(lane("<Rome>"), "1122 1 to 2");
    assert_eq!(lane("Bonn"), "..21 4");
    assert_eq!(lane("(empty)"), ".1.. 2");
    let plot = folder.read("p.svg");
    assert!(plot.contains("&lt;Rome&gt;") && plot.contains("1 to 2") && !plot.contains("<Rome>"));
}

#[test]
fn many_groups_make_one_warning_of_each_kind() {
    let row = |row: usize| format!("{},{},{},{row}", row / 20, row / 2 % 10, row % 2);
    let folder = folder_with(format!("a,b,t,x\n{}", (0..200).map(row).join("\n")));
    let line = "ranges t.csv --by t --min x --group-by a --group-by b -b 3 --plot p.svg --json";
    let outcome = folder
        .run_line(line)
        .warns("group `0, 0`: -b is 3")
        .warns("Likewise for 99 other groups: `0, 1`");
    assert_eq!(outcome.stderr.lines().count(), 1);
    assert_eq!(outcome.json()["groups"][99]["group"], json!([9, 9]));
    assert!(folder.read("p.svg").contains("first 60 of 100 groups"));
}

#[test]
fn keys_that_hold_commas_stay_apart_in_the_flat_table() {
    let folder = Folder::new();
    folder.write("t.csv", "g,h,d,p\n\"a, b\",c,1,1\na,\"b, c\",1,1\n");
    let line = "ranges t.csv --by d --min p --group-by g --group-by h -b 1 --raw";
    let csv = folder.run_line(line).exits(0).stdout;
    assert!(
        csv.contains(r#""a, ""b, c""",1,"#) && csv.contains(r#""""a, b"", c",1,"#),
        "{csv}"
    );
}
