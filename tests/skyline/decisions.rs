//! From a front to a decision: groups, layers, shortlists, weights, tolerances and richer goals.

use std::process::Command;

use serde_json::{Value, json};

use super::common::{Folder, Outcome, PROGRAM, project_file};
use super::field;

/// On rent and area, the layers are a b c, then d e, then f. In Bonn alone they are b e, then f.
const FLATS: &str = "id,city,rent,area,balcony,free,warmth\n\
    a,Rome,500,30,no,2025-03-01,20.9\n\
    b,Bonn,600,50,yes,2025-03-04,21.1\n\
    c,Rome,900,90,Yes,2025-04-01,24\n\
    d,Rome,700,50,no,2025-03-02,18\n\
    e,Bonn,950,60,no,2025-05-01,22\n\
    f,Bonn,960,40,yes,2025-06-01,25\n\
    g,,,70,no,2025-03-01,21\n";

fn flats() -> Folder {
    let folder = Folder::new();
    folder.write("flats.csv", FLATS);
    folder
}

fn run(flags: &str) -> Outcome {
    flats().run_line(&format!("skyline flats.csv --id id {flags}"))
}

fn by_rent_and_area(flags: &str) -> Value {
    run(&format!("--min rent --max area --json {flags}")).json()
}

fn ids(document: &Value) -> String {
    let ids = field(document, "id");
    ids.as_array()
        .unwrap()
        .iter()
        .map(|it| it.as_str().unwrap())
        .collect()
}

#[test]
fn every_entry_has_its_layer_and_group_and_the_front_its_hypervolume() {
    let document = by_rent_and_area("");
    assert_eq!(field(&document, "layer"), json!([1, 1, 1]));
    assert_eq!(field(&document, "group"), json!([[], [], []]));
    assert_eq!(document["reference"], json!({"rent": 960, "area": 30}));
    assert_eq!(document["hypervolume"], json!(300.0 * 20.0 + 60.0 * 60.0));
    assert_eq!(
        by_rent_and_area("--min free --min warmth")["hypervolume"],
        Value::Null
    );
}

#[test]
fn layers_list_the_runners_up() {
    assert_eq!(ids(&by_rent_and_area("--layers 2")), "abcde");
    let all = by_rent_and_area("--layers all --explain");
    assert_eq!(field(&all, "layer"), json!([1, 1, 1, 2, 2, 3]));
    assert_eq!(field(&all, "dominates"), json!([0, 2, 2, 1, 1, 0]));
    assert_eq!(all["skyline"][3]["decisive"], json!([]));
    run("--min rent --layers 0").refuses("a whole number from 1, or all");
}

#[test]
fn each_group_has_the_answer_of_a_filter_on_it() {
    let steps = "--layers all --pick 2 --weight rent=3 --explain";
    let grouped = by_rent_and_area(&format!("--group-by city {steps}"));
    let mut expected = Vec::new();
    for (number, city) in ["Bonn", "Rome"].into_iter().enumerate() {
        let alone = by_rent_and_area(&format!("--where city='{city}' {steps}"));
        for name in ["rows", "skyline_rows", "pick", "winner", "weights"] {
            assert_eq!(grouped["groups"][number][name], alone[name], "{name}");
        }
        for mut entry in alone["skyline"].as_array().unwrap().clone() {
            entry["group"] = json!([city]);
            expected.push(entry);
        }
    }
    assert_eq!(grouped["skyline"], json!(expected));
    assert_eq!(
        grouped["groups"][0]["hypervolume"],
        json!(350.0 * 20.0 + 10.0 * 30.0)
    );
    run("--min rent --group-by town").refuses("--group-by: ");
}

#[test]
fn an_empty_key_is_a_group_and_rows_are_compared_only_within_one() {
    let document = run("--max area --group-by city --json").json();
    assert_eq!(
        field(&document, "group"),
        json!([["Bonn"], ["Rome"], [null]])
    );
    run("--max area --group-by city --compare a,c").exits(0);
    run("--max area --group-by city --compare a,b").refuses("b is in another group");
}

#[test]
fn a_shortlist_says_what_it_covers_and_is_filled_from_later_layers() {
    let one = by_rent_and_area("--pick 1");
    assert_eq!(ids(&one), "b");
    assert_eq!(
        one["pick"],
        json!({"covered_rows": 2, "dominated_rows": 3, "share": 2.0 / 3.0})
    );
    assert_eq!(ids(&by_rent_and_area("--pick 9")), "bca");
    let filled = by_rent_and_area("--pick 4 --layers 2");
    assert_eq!(ids(&filled), "bcad");
    assert_eq!(field(&filled, "adds"), json!([2, 1, 0, 0]));
    assert_eq!(ids(&by_rent_and_area("--pick 1 --show city='Rome'")), "c");

    let piped = run("--min rent --max area --pick 1").warns("beats 2 of the 3 rows");
    assert!(
        piped
            .stdout
            .ends_with(",pick,adds\nb,Bonn,600,50,yes,2025-03-04,21.1,1,2\n")
    );
}

#[test]
fn weights_order_the_rows_and_say_where_the_winner_changes() {
    let document = by_rent_and_area("--weight RENT=1.2");
    assert_eq!(ids(&document), "bac");
    // Merits: a (1, 0), b (3/4, 1/3), c (0, 1).
    let rent = &document["weights"]["rent"];
    assert!((rent["low"].as_f64().unwrap() - 8.0 / 9.0).abs() < 1e-12);
    assert!((rent["high"].as_f64().unwrap() - 4.0 / 3.0).abs() < 1e-12);
    assert_eq!(
        [&rent["winner_below"]["id"], &rent["winner_above"]["id"]],
        ["c", "a"]
    );

    run("--min rent --weight area=2").refuses("--weight: `area` is not a goal");
    run("--min rent --weight rent=0").refuses("not all may be 0");
    run("--min rent --weight rent=-1").refuses("a number from 0");
    run("--min rent --weight rent=1 --weight rent=2").refuses("named twice");
}

#[test]
fn a_tolerance_leaves_rows_that_stand_for_the_others() {
    assert_eq!(ids(&by_rent_and_area("--tolerance rent=99")), "abc");
    assert_eq!(ids(&by_rent_and_area("--tolerance rent=100")), "bc");
    let dates = |tolerance| {
        run(&format!(
            "--min free --max area --tolerance free={tolerance} --json"
        ))
    };
    assert_eq!(ids(&dates("31d").json()), "c");
    assert_eq!(ids(&dates("30d").json()), "cg");
    dates("3").refuses("a duration such as 3d");
    run("--min rent --tolerance rent=5%").refuses("--tolerance: `5%` is no difference in `rent`");
}

#[test]
fn amounts_are_read_as_the_cells_of_their_column_are() {
    let folder = Folder::new();
    folder.write(
        "t.csv",
        "id,memory,latency,size\na,2GB,5ms,7B\nb,1GB,20ms,350M\nc,900MB,1.5s,13B\n",
    );
    let run = |flags: &str| folder.run_line(&format!("skyline t.csv --id id --json {flags}"));
    let thinned = |tolerance: &str| {
        run(&format!(
            "--min memory --min latency --tolerance {tolerance}"
        ))
    };
    assert_eq!(ids(&thinned("memory=100MB").json()), "ab");
    assert_eq!(ids(&thinned("latency=16ms").json()), "bc");
    assert_eq!(ids(&run("--near size=8B").json()), "a");
    thinned("memory=1h").refuses("`1h` is no difference in `memory`");
    thinned("latency=1GB").refuses("`1GB` is no difference in `latency`");
}

#[test]
fn a_winner_that_is_only_level_says_so() {
    let outcome = run("--min rent --max area --where id<>'b' --weight rent=1");
    outcome
        .exits(0)
        .warns("a (level with 1 other row) scores highest");
}

#[test]
fn the_largest_values_are_drawn_and_have_no_hypervolume() {
    let folder = Folder::new();
    folder.write(
        "t.csv",
        "a,b\n1e308,-1e308\n-1e308,1e308\n1.5e308,1.7e308\n",
    );
    let line = "skyline t.csv --min a --min b --weight a=2 --plot t.svg";
    assert!(
        !folder
            .run_line(line)
            .exits(0)
            .stderr
            .contains("hypervolume")
    );
}

#[test]
fn no_tolerance_reaches_an_infinity() {
    let folder = Folder::new();
    folder.write("t.csv", "psnr,size\ninf,9\n40,3\n41,4\n");
    let line = "skyline t.csv --max psnr --min size --keep-infinite --tolerance psnr=1000 --json";
    let document = folder.run_line(line).json();
    assert_eq!(field(&document, "row"), json!([1, 2]));
    assert_eq!(document["hypervolume"], Value::Null);
}

#[test]
fn a_goal_may_be_an_expression_unless_a_column_has_its_name() {
    let csv = run("--min rent/area").exits(0).stdout;
    assert!(
        csv.ends_with("warmth,rent/area\nc,Rome,900,90,Yes,2025-04-01,24,10\n"),
        "{csv}"
    );
    assert_eq!(ids(&run("--max area>55 --min rent --json").json()), "ac");
    run("--min rent/size").refuses("--min: ");
    run("--min rnet").refuses("Did you mean `rent`");
    run("--min 3").refuses("no column");

    let folder = Folder::new();
    folder.write("t.csv", "a,b,a-b\n1,9,5\n9,1,4\n");
    let document = folder.run_line("skyline t.csv --min a-b --json").json();
    assert_eq!(field(&document, "row"), json!([2]));
}

#[test]
fn equally_near_decimals_tie() {
    assert_eq!(
        ids(&run("--near warmth=21 --where rent>0 --json").json()),
        "ab"
    );
    assert_eq!(ids(&run("--near free=2025-03-03 --json").json()), "bd");
    run("--near warmth=warm").refuses("--near: `warmth` cannot be near `warm`");
    run("--near warmth=21 --min warmth").refuses("a goal twice");
}

#[test]
fn true_is_more_than_false_however_it_is_spelt() {
    assert_eq!(ids(&run("--max balcony --min rent --json").json()), "ab");
    assert_eq!(ids(&run("--min balcony --max area --json").json()), "cg");
}

#[test]
fn why_says_what_it_would_take() {
    let beaten = &by_rent_and_area("--why f --layers all")["why"];
    assert_eq!(beaten["to_enter"], json!({"rent": 600, "area": 90}));
    assert_eq!(
        [&beaten["layer"], &beaten["margin"]],
        [&json!(3), &Value::Null]
    );
    assert_eq!(
        by_rent_and_area("--why f --group-by city")["why"]["to_enter"]["area"],
        60
    );

    // It is d, from the second layer, that would beat a dearer b.
    let unbeaten = &by_rent_and_area("--why b")["why"];
    assert_eq!(unbeaten["to_enter"], Value::Null);
    assert_eq!(unbeaten["to_leave"], json!({"rent": 700, "area": 30}));
    assert_eq!(unbeaten["margin"], json!({"rent": 100.0, "area": 20.0}));

    let too_cold = run("--near warmth=21 --min rent --why d --json").json();
    assert_eq!(
        too_cold["why"]["to_enter"],
        json!({"rent": 500, "warmth": 20.9})
    );
    let too_warm = run("--near warmth=21 --min free --where rent>0 --why c --json").json();
    assert_eq!(
        too_warm["why"]["to_enter"],
        json!({"free": "2025-03-01", "warmth": 21.1})
    );

    let words = run("--max balcony --min rent --why f").exits(0).stdout;
    assert!(
        words.contains("must pass") && words.contains("nothing passes yes"),
        "{words}"
    );
}

#[test]
fn why_gives_the_reason_for_a_row_that_takes_no_part() {
    let skipped = &by_rent_and_area("--why g")["why"];
    assert_eq!(
        [&skipped["reason"], &skipped["missing"]],
        [&json!("skipped"), &json!(["rent"])]
    );
    assert_eq!(
        by_rent_and_area("--why g --where area<70")["why"]["reason"],
        "filtered"
    );
    let words = run("--min rent --why g").exits(0).stdout;
    assert!(
        words.starts_with("g is skipped, because rent is missing"),
        "{words}"
    );
}

#[test]
fn all_rows_line_up_with_the_file() {
    let added = |flags: &str| -> Vec<String> {
        let csv = run(&format!("--min rent --max area --all-rows {flags}"))
            .exits(0)
            .stdout;
        let lines = csv.lines().zip(FLATS.lines());
        lines
            .map(|(new, old)| new.strip_prefix(old).unwrap().to_owned())
            .collect()
    };
    assert_eq!(
        added(""),
        [",layer", ",1", ",1", ",1", ",2", ",2", ",3", ","]
    );
    assert_eq!(
        added("--layers 1 --where id<>'b'"),
        [",layer", ",1", ",", ",1", ",1", ",", ",", ","]
    );
    assert_eq!(
        added("--layers 1 --tolerance rent=100 --pick 1")[..4],
        [",layer,kept,pick,adds", ",1,0,,", ",1,1,1,2", ",1,1,,"]
    );
}

#[test]
fn a_column_of_ours_never_takes_the_name_of_one_of_the_files() {
    let folder = Folder::new();
    folder.write("t.csv", "layer,flag\n2,-O3\n3,-O2\n");
    let line = "skyline t.csv --min layer --layers all";
    let expected = "layer,flag,layer_2\n2,-O3,1\n3,-O2,2\n";
    assert_eq!(folder.run_line(&format!("{line} --raw")).stdout, expected);
    folder
        .run_line(&format!("{line} --output out.parquet"))
        .exits(0);
    assert_eq!(
        folder
            .run_line("skyline out.parquet --min layer --max layer_2 --raw")
            .stdout,
        expected
    );
    folder
        .run_line(&format!("{line} --output t.csv"))
        .refuses("would replace");
}

#[test]
fn a_terminal_gets_the_table_that_the_guide_shows() {
    const ON_A_TERMINAL: &str = "import pty, sys; pty.spawn(sys.argv[1:])";
    let guide = std::fs::read_to_string(project_file("docs/guide-flats.md")).unwrap();
    let block = |start: &str| {
        guide
            .split("```")
            .find_map(|it| it.strip_prefix(start))
            .unwrap()
    };
    let command = guide.lines().find(|line| line.contains("--plot")).unwrap();
    let folder = Folder::new();
    folder.write("flats.csv", block("csv\n"));
    let mut python = Command::new("python3");
    python
        .args(["-c", ON_A_TERMINAL, PROGRAM])
        .args(command.split(' ').skip(2));
    let screen = Outcome::of(python.current_dir(folder.path(""))).stdout;
    assert!(
        screen.replace('\r', "").ends_with(block("text\n")),
        "{screen}"
    );
}

#[test]
fn a_plot_names_its_rows_as_text_for_any_number_of_goals() {
    let folder = Folder::new();
    folder.write("flats.csv", FLATS.replace("\nb,", "\n<b>&,"));
    let goals = [
        "--min rent",
        "--max area",
        "--max balcony",
        "--min free",
        "--near warmth=21",
    ];
    for count in 1..=goals.len() {
        let flags = goals[..count].join(" ");
        let line = format!("skyline flats.csv --id id {flags} --group-by city --plot p.svg");
        folder.run_line(&line).exits(0);
        let svg = folder.read("p.svg");
        assert!(
            svg.contains("&lt;b&gt;&amp;") && !svg.contains("<b>"),
            "{flags}"
        );
    }
}
