//! The rows behind a range's skyline, and those that cover nothing.

use itertools::Itertools;
use serde_json::json;

use crate::{each, folder_with};

/// The bargain is there on one day, and the usual fare on all three.
const FARES: &str = "day,flight,price,hours\n1,010,300,2\n2,020,300,2\n2,007,90.25,9\n\
                     2,021,300,2\n3,030,300,2\n3,031,500,12\n";

#[test]
fn each_point_has_its_row_its_id_and_its_days() {
    let folder = folder_with(FARES);
    let line = "ranges t.csv --by day --min price --min hours -b 1 --id flight";
    let answer = folder.run_line(&format!("{line} --json")).json();
    assert_eq!(each(&answer, "available"), json!([[1, 3]]));
    assert_eq!(each(&answer, "skyline_ids"), json!([["007", "010"]]));

    let lines = |more: &str| {
        let report = folder.run_line(&format!("{line} {more}")).exits(0).stdout;
        let table = report.lines().take_while(|line| !line.is_empty());
        let lines = table.map(|line| line.split_whitespace().join(" "));
        lines.collect_vec()
    };
    let expected = [
        "day values rank skyline loss price hours available first at row flight",
        "1 to 3 3 1 2 1,258 90.25 9 1 2 3 007",
        "300 2 3 1 1 010",
    ];
    assert_eq!(lines("--points all"), expected);
    assert_eq!(lines("--points 1"), expected[..2]);
    folder
        .run_line(&line.replace("flight", "plane"))
        .refuses("--id: t.csv has no column `plane`");
}

#[test]
fn a_front_on_the_edge_is_warned_of_until_the_reference_is_moved() {
    // The worst price is on no skyline, so the fares without a stop do cover something.
    let day = |day| format!("{day},300,0\n{day},{},1\n{day},900,1", 100 + day);
    let folder = folder_with(format!("day,price,stops\n{}", (1..=6).map(day).join("\n")));
    let run = |more| folder.run_line(&format!("ranges t.csv --by day -b 2 --min stops {more}"));
    run("--min price")
        .warns("6 of the 12 points")
        .warns("`stops` = 1")
        .warns("--margin");
    for quiet in [
        "--min price --margin 10%",
        "--min price --reference stops=1",
    ] {
        assert_eq!(run(quiet).exits(0).stderr, "", "{quiet}");
    }
}

#[test]
fn the_flat_table_has_each_points_range_and_the_inputs_own_row() {
    let folder = folder_with(
        "day,to,rank,price\n2024-05-01,Rome,-O3,10\n2024-05-02,Rome,b,10\n\
         2024-05-09,Rome,c,50\n2024-05-09,Bonn,d,7\n",
    );
    let line = "ranges t.csv --by day --every day --min price --group-by to -b 2";
    let expected = "group,range,first,last,until,values,rank_2,available,row,day,to,rank,price\n\
                    Bonn,1,2024-05-09,2024-05-09,2024-05-10,1,1,1,4,2024-05-09,Bonn,d,7\n\
                    Rome,1,2024-05-01,2024-05-02,2024-05-03,2,1,2,1,2024-05-01,Rome,-O3,10\n\
                    Rome,2,2024-05-09,2024-05-09,2024-05-10,1,2,1,3,2024-05-09,Rome,c,50\n";
    let run = |more: &str| folder.run_line(&format!("{line} {more}"));
    assert_eq!(run("--raw").exits(0).stdout, expected);
    run("--output out.csv --json").json();
    assert_eq!(folder.read("out.csv"), expected.replace("-O3", "'-O3"));
    for file in ["out.parquet", "out.xlsx"] {
        run(&format!("--output {file}")).exits(0);
        let again = format!("ranges {file} --by first --max available -b 1 --id rank --json");
        let answer = folder.run_line(&again).json();
        assert_eq!(each(&answer, "skyline_ids"), json!([["-O3"]]));
        assert_eq!(each(&answer, "last"), json!(["2024-05-09"]));
    }
    run("--raw --json").refuses("both print the result");
    run("--output t.csv").refuses("which is the input");
}
