//! The Rust API gives the commands' answers, in its own words, and keeps what was released.

mod common;

use std::fmt::Debug;
use std::time::Duration;

use common::{Folder, project_file};
use serde_json::{Value as Json, json};
use skywander::generators::{Distribution, Points};
use skywander::polars::df;
use skywander::polars::prelude::{DataFrame, DataType, NamedFrom, Series};
use skywander::query::{Query, Stop};
use skywander::{Error, ErrorKind, ReadOptions, Source, Table, Value, ranges, skyline};

/// Every item of the first release. Removing or moving one breaks this build.
#[expect(unused_imports)]
mod released {
    use skywander::generators::{
        Distribution, Error, Grids, Law, Points, Sequence as GridSequence, Shifts, tpch,
    };
    use skywander::join::{Estimate, Estimator, Function, Graph, Group, Interval, Target};
    use skywander::protocol::{answer_join, answer_ranges, answer_skyline};
    use skywander::ranges::{
        Distortion, Partitioner, RangeSummary, Request, Sequence, Session, Work as RangesWork,
        variant as ranges_variant,
    };
    use skywander::run_command_line;
    use skywander::skyline::{
        Algorithm, InvalidRows, Point, Rows, Staircase, Work, dominates, dominating_scores, variant,
    };
}

/// Threads may share the inputs and the results.
const _: () = {
    const fn is_shareable<T: Send + Sync + Debug>() {}
    is_shareable::<Table>();
    is_shareable::<Error>();
    is_shareable::<skyline::Skyline>();
    is_shareable::<ranges::Cut>();
    is_shareable::<skywander::query::Run>();
    is_shareable::<skywander::query::Estimates>();
};

const BY_ENGINE: &str = "SELECT engine, COUNT(*), AVG(distance) \
    FROM planes JOIN flights USING (tailnum) GROUP BY engine";

fn data_file(name: &str) -> String {
    project_file(&format!("data/{name}.csv.gz"))
}

fn shipped(name: &str) -> Table {
    Table::read(data_file(name)).unwrap()
}

fn csv(text: &str) -> Table {
    Table::from_bytes("t", text, &ReadOptions::new()).unwrap()
}

/// The JSON of a command, with `first` and then `flags`, none of which holds a space.
fn command(first: &[&str], flags: &str) -> Json {
    let mut arguments = first.to_vec();
    arguments.extend(flags.split_whitespace());
    arguments.push("--json");
    Folder::new().run(&arguments).json()
}

fn field_of_each(list: &Json, field: &str) -> Json {
    let items = list.as_array().unwrap().iter();
    items.map(|item| item[field].clone()).collect()
}

fn numbers_of(object: &Json) -> Vec<f64> {
    let values = object.as_object().unwrap().values();
    values.map(|value| value.as_f64().unwrap()).collect()
}

/// Rows as the commands count them.
fn from_one(rows: &[usize]) -> Json {
    rows.iter().map(|row| row + 1).collect()
}

fn names_of(frame: &DataFrame) -> Vec<&str> {
    let names = frame.get_column_names().into_iter();
    names.map(|name| name.as_str()).collect()
}

#[track_caller]
fn assert_refused(outcome: Result<impl Debug, Error>, kind: ErrorKind, words: &str) {
    let error = outcome.unwrap_err();
    let message = error.to_string();
    assert_eq!(error.kind(), kind, "{message}");
    assert!(message.contains(words), "`{words}` is not in: {message}");
    assert!(!message.contains("--"), "a flag is in: {message}");
}

#[test]
fn a_description_is_that_of_inspect() {
    let expected = command(&["inspect", &data_file("flights")], "");
    let table = shipped("flights");
    let about = table.describe();
    assert_eq!(json!(table.height()), expected["rows"]);
    assert_eq!(json!(about.format()), expected["format"]);
    assert_eq!(json!(about.encoding()), expected["encoding"]);
    assert_eq!(json!(about.separator()), expected["separator"]);
    assert_eq!(json!(about.header_row()), expected["header_row"]);
    let columns = &expected["columns"];
    assert_eq!(json!(table.columns()), field_of_each(columns, "name"));
    for (index, column) in about.columns().iter().enumerate() {
        assert_eq!(json!(column.type_name()), columns[index]["type"]);
        assert_eq!(json!(column.missing()), columns[index]["missing"]);
        assert_eq!(json!(column.distinct()), columns[index]["distinct"]);
    }
    assert_eq!(about.columns()[0].min(), Value::Time(1_356_998_400_000_000));
    assert_eq!(about.columns()[1].min(), Value::Text("EWR".to_owned()));
    assert_eq!(about.columns()[3].max(), Value::Integer(4983));
    assert_eq!(about.to_frame().unwrap().height(), 7);
}

#[test]
fn some_columns_can_be_read_alone() {
    let read =
        |names: &[&str]| Table::read_columns(data_file("planes"), names, &ReadOptions::new());
    let table = read(&["SEATS", "year"]).unwrap();
    assert_eq!(table.columns(), ["year", "seats"]);
    assert_eq!(table.to_frame().unwrap().shape(), (3322, 2));
    let by_engine = skyline::Question::new().min("engine").answer(&table);
    assert_refused(by_engine, ErrorKind::NoSuchColumn, "was not loaded");
    assert_refused(read(&["seat"]), ErrorKind::NoSuchColumn, "mean `seats`");
}

#[test]
fn a_table_comes_back_from_its_frame() {
    let frame = shipped("hotels").to_frame().unwrap();
    let types = [DataType::Date, DataType::Float64, DataType::Int64];
    assert_eq!(frame.dtypes(), types);
    assert_eq!(
        Table::from_frame(&frame).unwrap().to_frame().unwrap(),
        frame
    );
}

#[test]
fn a_frame_prints_its_cells() {
    let frame = csv("day,shop\n2024-05-01,Inn\n").to_frame().unwrap();
    let printed = frame.to_string();
    assert!(
        printed.contains("2024-05-01") && printed.contains("Inn"),
        "{printed}"
    );
}

#[test]
fn a_column_of_lists_fails_only_where_it_is_used() {
    let lists = [Series::new("".into(), [1]), Series::new("".into(), [2])];
    let frame = df!("price" => [2, 1], "tags" => lists).unwrap();
    let table = Table::from_frame(&frame).unwrap();
    let found = skyline::Question::new()
        .min("price")
        .answer(&table)
        .unwrap();
    assert_eq!(found.rows(), [1]);
    assert_refused(found.to_frame(), ErrorKind::BadColumn, "`tags`");
}

#[test]
fn a_skyline_and_its_explanations_are_the_commands() {
    let expected = command(
        &["skyline", &data_file("players"), "--why", "Jose Abreu"],
        "--id Player --max SB --max HR --max BB --where AB>200 --show League='NL' --explain",
    );
    let found = skyline::Question::new()
        .id("Player")
        .max("SB")
        .max("HR")
        .max("BB")
        .filter("AB > 200")
        .show("League = 'NL'")
        .algorithm("sfs")
        .answer(&shipped("players"))
        .unwrap();
    let listed = &expected["skyline"];
    assert_eq!(found.goals(), ["HR", "SB", "BB"]);
    assert_eq!(from_one(found.rows()), field_of_each(listed, "row"));
    assert_eq!(json!(found.scores()), field_of_each(listed, "dominates"));
    assert_eq!(json!(found.used_rows()), expected["rows"]);
    assert_eq!(json!(found.hidden_rows()), expected["hidden_rows"]);
    for (index, &row) in found.rows().iter().enumerate() {
        assert_eq!(json!(found.id(row)), listed[index]["id"]);
        let decisive = found.decisive(row).unwrap();
        assert_eq!(json!(decisive), listed[index]["decisive"]);
        assert_eq!(found.explain(row).unwrap().decisive().unwrap(), decisive);
    }
    let frame = found.to_frame().unwrap();
    let players = frame.column("Player").unwrap().str().unwrap();
    let players: Vec<_> = players.iter().collect();
    assert_eq!(json!(players), field_of_each(listed, "id"));

    let why = found.explain(found.find("Jose Abreu").unwrap()).unwrap();
    let dominators = field_of_each(&expected["why"]["dominated_by"], "row");
    assert!(!why.is_in_skyline());
    assert_eq!(from_one(why.dominators()), dominators);
    assert_eq!(json!(why.score()), expected["why"]["dominates"]);
    assert_eq!(json!(why.ranks()[1]), expected["why"]["ranks"]["SB"]);
    assert_eq!(why.to_frame().unwrap().height(), why.dominators().len() + 1);
    assert!(found.decisive(why.row()).unwrap().is_empty());
}

#[test]
fn a_comparison_is_the_commands() {
    let names = ["Christian Yelich", "Ronald Acuña"];
    let flag = format!("--compare={}", names.join(","));
    let expected = command(
        &["skyline", &data_file("players"), &flag],
        "--id Player --max HR --max SB",
    );
    let expected = &expected["compare"];
    let question = skyline::Question::new().id("Player").max("HR").max("SB");
    let found = question.answer(&shipped("players")).unwrap();
    let [first, second] = names.map(|name| found.find(name).unwrap());
    let comparison = found.compare(&[first, second]).unwrap();
    assert_eq!(json!(comparison.shared()), expected["groups"][0]["shared"]);
    assert_eq!(
        from_one(comparison.exclusive_rows(second).unwrap()),
        expected["points"][1]["exclusive_rows"]
    );
    let difference = &expected["differences"][0];
    assert_eq!(json!(comparison.lead(second, first)), difference["overall"]);
    assert_eq!(
        comparison.lead_by_goal(second, first).unwrap(),
        numbers_of(&difference["by_goal"])
    );
    // Yelich has more home runs, and fewer steals.
    let leads = comparison.lead_by_goal(first, second).unwrap();
    assert!(leads[0] > 0.0 && leads[1] < 0.0);
    assert_eq!(comparison.lead(first, first), None);
    assert_eq!(comparison.to_frame().unwrap().shape(), (2, 3));
}

#[test]
fn a_cut_is_the_commands_for_any_number_of_goals() {
    let by_date = ranges::Question::new("arrival_date").min("price");
    let by_games = ranges::Question::new("G").max("HR").max("SB").max("BB");
    let cases = [
        (
            "hotels",
            "--by arrival_date --min price -b auto",
            by_date.clone(),
        ),
        (
            "hotels",
            "--by arrival_date --min price --max lead_time --every week --reference price=150 \
             --max-distortion 20% --min-values 2",
            by_date
                .max("lead_time")
                .every("week")
                .reference("price", 150.0)
                .max_distortion(0.2)
                .min_values(2),
        ),
        (
            "players",
            "--by G --max HR --max SB --max BB -b 4 --algorithm approx --candidates 9",
            by_games.ranges(4).algorithm("approx").candidates(9),
        ),
    ];
    for (file, flags, question) in cases {
        let expected = command(&["ranges", &data_file(file)], flags);
        let cut = question.answer(&shipped(file)).unwrap();
        assert_eq!(json!(cut.loss()), expected["loss"]);
        assert_eq!(json!(cut.losses()), expected["losses"]);
        assert_eq!(json!(cut.distortion()), expected["distortion"]);
        assert_eq!(json!(cut.is_exact()), expected["exact"]);
        assert_eq!(cut.reference(), numbers_of(&expected["reference"]));
        let expected_ranges = expected["ranges"].as_array().unwrap();
        assert_eq!(cut.ranges().len(), expected_ranges.len());
        for (range, expected) in cut.ranges().iter().zip(expected_ranges) {
            let first = expected["first"].to_string();
            assert_eq!(range.first().to_string(), first.trim_matches('"'));
            assert_eq!(
                json!(range.until().map(Value::to_string)),
                expected["until"]
            );
            assert_eq!(json!(range.values()), expected["values"]);
            assert_eq!(json!(range.rank()), expected["rank"]);
            assert_eq!(from_one(range.skyline_rows()), expected["skyline_rows"]);
            assert_eq!(range.skyline()[0], numbers_of(&expected["skyline"][0]));
        }
        assert!(cut.to_svg().unwrap().contains("</svg>"));
    }
}

#[test]
fn a_cuts_frame_has_a_row_for_each_point_and_no_name_twice() {
    let table = csv("day,loss,gain\n2024-05-01,1,5\n2024-05-01,2,7\n2024-05-09,8,1\n");
    let question = ranges::Question::new("day").min("loss").max("gain");
    let cut = question.every("week").ranges(5).answer(&table).unwrap();
    let frame = cut.to_frame().unwrap();
    assert_eq!(frame.column("until").unwrap().dtype(), &DataType::Date);
    let expected = df!(
        "range" => [0_i64, 0, 1],
        "row" => [0_i64, 1, 2],
        "loss_2" => [1.0, 2.0, 8.0],
        "gain" => [5.0, 7.0, 1.0],
    )
    .unwrap();
    assert_eq!(frame.select(names_of(&expected)).unwrap(), expected);
    assert_eq!(
        cut.warnings()[0].to_string(),
        "`ranges` is 5, but `day` has only 2 values, so each gets its own range"
    );
}

#[test]
fn a_query_gives_the_commands_estimates_for_one_seed() {
    let planes = format!("--table=planes={}", data_file("planes"));
    let flights = format!("--table=flights={}", data_file("flights"));
    let query = Query::new(BY_ENGINE)
        .table("planes", &shipped("planes"))
        .table("flights", &shipped("flights"));
    let steered = query.clone().algorithm("swj").weight("Turbo-jet", 10.0);
    let cases = [
        ("", query),
        (
            "--algorithm swj --weight Turbo-jet=high --max-walks 5000 --confidence 0.9 --seed 7",
            steered.max_walks(5000).confidence(0.9).seed(7),
        ),
    ];
    for (flags, query) in cases {
        let expected = command(&["query", BY_ENGINE, &planes, &flights], flags);
        let estimates = query.answer().unwrap();
        assert_eq!(json!(estimates.walks()), expected["walks"]);
        assert_eq!(estimates.groups().len(), 6);
        for (index, group) in estimates.groups().iter().enumerate() {
            let expected = &expected["groups"][index];
            assert_eq!(json!(group.key()[0].to_string()), expected["key"][0]);
            assert_eq!(json!(group.hits()), expected["hits"]);
            let average = group.aggregates()[1];
            assert_eq!(
                json!(average.estimate),
                expected["aggregates"][1]["estimate"]
            );
            assert_eq!(json!(average.low), expected["aggregates"][1]["low"]);
        }
    }
}

#[test]
fn keys_keep_their_types_and_their_groups() {
    let sales = csv("day,shop,n\n2024-05-02,10,1\n,9,2\n2024-05-02,9,3\n2024-05-01,10,4\n");
    let sql = "SELECT day, shop, SUM(n) AS total FROM sales GROUP BY day, shop";
    let query = Query::new(sql).table("sales", &sales).algorithm("exact");
    let estimates = query.answer().unwrap();
    assert_eq!(estimates.stopped(), Some(Stop::Exact));
    assert_eq!(
        estimates.groups()[3].key(),
        [Value::Null, Value::Integer(9)]
    );
    assert_eq!(estimates.groups()[1].label(), "2024-05-02,9");
    let frame = estimates.to_frame().unwrap();
    assert_eq!(
        names_of(&frame).join(" "),
        "day shop total total_low total_high walks hits"
    );
    assert_eq!(frame.column("day").unwrap().dtype(), &DataType::Date);
    let expected = df!("shop" => [10_i64, 9, 10, 9], "total" => [4.0, 3.0, 1.0, 2.0]).unwrap();
    assert_eq!(frame.select(["shop", "total"]).unwrap(), expected);
}

#[test]
fn every_group_can_be_weighted_by_its_own_label() {
    let table = csv("maker,size,seats\n\"Boeing, Inc\",1e-7,1\nAirbus,2.5,2\n,1e21,3\n");
    let query = Query::new("SELECT maker, size, SUM(seats) FROM t GROUP BY maker, size");
    let mut run = query.table("t", &table).algorithm("swj").start().unwrap();
    for (group, weight) in run.estimates().groups().iter().zip([2.0, 3.0, 4.0]) {
        run.set_weight(group.label(), weight).unwrap();
    }
    let estimates = run.estimates();
    let weights = estimates.groups().iter().map(|group| group.weight());
    assert_eq!(weights.collect::<Vec<_>>(), [2.0, 3.0, 4.0]);
}

#[test]
fn a_run_stops_at_its_limits_and_goes_on_to_a_smaller_error() {
    let query = Query::new("SELECT AVG(price) FROM hotels")
        .table("hotels", &shipped("hotels"))
        .algorithm("wj");
    let mut run = query.start().unwrap();
    assert_eq!(run.estimates().stopped(), None);
    let rough = run.finish().unwrap();
    assert_eq!(rough.stopped(), Some(Stop::Error));
    run.set_error(0.01).unwrap();
    assert_eq!(run.advance(1).unwrap(), None);
    let fine = run.finish().unwrap();
    assert!(fine.walks() > rough.walks());
    assert!(fine.groups()[0].aggregates()[0].relative_error() <= 0.01);

    let endless = query.error(0.0);
    let mut by_walks = endless.clone().max_walks(100).start().unwrap();
    assert_eq!(by_walks.advance(500).unwrap(), Some(Stop::Walks));
    assert_eq!(by_walks.estimates().walks(), 100);
    let mut by_time = endless.max_time(Duration::from_micros(1)).start().unwrap();
    assert_eq!(by_time.advance(u64::MAX).unwrap(), Some(Stop::Time));
}

#[test]
fn each_answer_has_the_files_warnings_and_only_its_own() {
    let text = "a,b\n1,2\n3\n4,5\n6,\n";
    let table = Table::from_bytes("t", text, &ReadOptions::new().ragged("skip")).unwrap();
    let warnings = |goal: &str| {
        let found = skyline::Question::new().min(goal).answer(&table).unwrap();
        found.warnings().to_vec()
    };
    assert_eq!(table.warnings().len(), 1);
    assert_eq!(warnings("b").len(), 2);
    assert_eq!(warnings("a"), table.warnings());
}

#[test]
fn errors_in_reading_name_no_flag() {
    let read = |text: &str, options| Table::from_bytes("t", text, &options);
    assert_refused(Table::read("absent.csv"), ErrorKind::Io, "absent.csv");
    let ragged = read("a,b\n1,2\n3\n4,5\n", ReadOptions::new());
    assert_refused(ragged, ErrorKind::BadFile, r#"`.ragged("skip")`"#);
    let bad_option = read("a\n1\n", ReadOptions::new().decimal("dot"));
    assert_refused(bad_option, ErrorKind::BadSetting, "`decimal` cannot be");
}

#[test]
fn errors_of_skylines_name_no_flag() {
    use ErrorKind::*;
    let table = csv("name,price,day\nInn,50,01/02/2024\nLodge,80,02/03/2024\n");
    let blank = skyline::Question::new;
    let cheap = || blank().min("price");
    let cases = [
        (blank(), BadSetting, r#"`.min("COLUMN")`"#),
        (cheap().max("price"), BadSetting, "with `min` or with `max`"),
        (blank().min("name"), BadColumn, r#"`.order("name", ["LOW"#),
        (blank().min("day"), BadColumn, r#"`.date_format("dmy")`"#),
        (blank().order("name", ["Inn"]), BadSetting, "`filter`"),
        (cheap().id("nom"), NoSuchColumn, "`id`: "),
        (cheap().filter("price >"), BadSql, "`filter`: "),
        (cheap().show("cost > 1"), BadSql, "`show`: "),
        (cheap().filter("price > 99"), NoRows, "meets `filter`"),
        (cheap().algorithm("sfz"), BadSetting, "mean `sfs`"),
    ];
    for (question, kind, words) in cases {
        assert_refused(question.answer(&table), kind, words);
    }
    let found = cheap().filter("price < 60").answer(&table).unwrap();
    assert_refused(found.find("Inn"), BadRow, "column with `id`");
    assert_refused(found.explain(1), BadRow, "Loosen `filter`");
    assert_refused(found.decisive(usize::MAX), BadRow, "there is no row");
    assert_refused(found.compare(&[]), BadSetting, "not 0");
    assert_eq!(found.id(2), None);
}

#[test]
fn errors_of_ranges_name_no_flag() {
    let table = csv("t,x\n1,5\n2,4\n3,9\n");
    let cheap = || ranges::Question::new("t").min("x");
    let cases = [
        (ranges::Question::new("t"), "from 1 to 3 goals"),
        (cheap().ranges(0), "`ranges` must be at least 1"),
        (cheap().min_values(0), "`min_values` must be at least 1"),
        (cheap().candidates(0), "`candidates` must be at least 1"),
        (cheap().min_values(4), "`min_values` is 4"),
        (cheap().max_distortion(f64::NAN), "`max_distortion` must"),
        (cheap().max_distortion(0.0).ranges(1), "cannot be met"),
        (cheap().every("fortnight"), "is no bin"),
        (cheap().every("week"), "holds numbers, not dates"),
        (cheap().reference("y", 1.0), "`reference`: `y` is not"),
        (cheap().reference("x", f64::NAN), "needs a finite number"),
        (cheap().algorithm("hul"), "mean `hull`"),
    ];
    for (question, words) in cases {
        assert_refused(question.answer(&table), ErrorKind::BadSetting, words);
    }
}

#[test]
fn a_query_keeps_its_order_and_the_types_of_exact_values() {
    let table = csv("shop,day,n\na,2024-01-31,1\na,2024-02-01,2\nb,2024-03-01,9\nc,2024-01-01,1\n");
    let sql = "SELECT shop, MAX(day) AS last FROM t GROUP BY shop ORDER BY SUM(n) DESC LIMIT 2";
    let estimates = Query::new(sql).table("t", &table).answer().unwrap();
    let rows = estimates.groups().iter();
    let rows = rows.map(|it| format!("{} {} {}", it.label(), it.values()[0], it.may_leave()));
    assert_eq!(
        Vec::from_iter(rows),
        ["b 2024-03-01 false", "a 2024-02-01 false"]
    );
    assert!(estimates.is_settled() && estimates.may_enter().is_empty());
    let frame = estimates.to_frame().unwrap();
    assert!(frame.column("last").unwrap().dtype().is_temporal());
}

#[test]
fn errors_of_queries_name_no_flag() {
    let table = csv("shop,n\na,1\na,2\n");
    let sums = || Query::new("SELECT shop, SUM(n) FROM t GROUP BY shop").table("t", &table);
    let cases = [
        (sums().table("T", &table), "two tables are called `t`"),
        (sums().error(5.0), "from 0 to 1"),
        (sums().algorithm("swk"), "mean `swj`"),
        (sums().weight("b", 2.0), "`weight`: there is no group `b`"),
        (sums().weight("a", -1.0), "from 0.000001 to 1000000"),
        (
            sums().algorithm("swj").weight("a", 0.0),
            "every group is off",
        ),
    ];
    for (query, words) in cases {
        assert_refused(query.answer(), ErrorKind::BadSetting, words);
    }
    let misspelt = Query::new("SELECT SUM(m) FROM t").table("t", &table);
    assert_refused(misspelt.answer(), ErrorKind::BadSql, "line 1, column 12");
    let without_tables = Query::new("SELECT SUM(m) FROM t");
    assert_refused(without_tables.answer(), ErrorKind::BadSetting, "`table`");
}

#[test]
fn narrowed_fronts_are_the_commands() {
    let players = data_file("players");
    let flags =
        "--max HR --max SB --near BB=50 --group-by League --layers 2 --pick 4 --weight HR=2";
    let expected = command(&["skyline", &players], flags);
    let question = skyline::Question::new().max("HR").max("SB").near("BB", 50);
    let steps = skyline::Narrowing::new()
        .group_by("League")
        .layers(2)
        .pick(4)
        .weight("HR", 2.0);
    let source = Source::open(&players, &ReadOptions::new()).unwrap();
    let table = question.load_for(&source, &steps).unwrap();
    let fronts = question.narrow(&table, &steps).unwrap();
    assert_eq!(
        from_one(fronts.rows()),
        field_of_each(&expected["skyline"], "row")
    );
    let volumes = fronts.groups().into_iter().map(|it| it.hypervolume());
    assert_eq!(
        json!(Vec::from_iter(volumes)),
        field_of_each(&expected["groups"], "hypervolume")
    );
    assert_eq!(
        names_of(&fronts.to_frame().unwrap()),
        ["League", "HR", "SB", "BB", "layer", "pick", "adds", "score"]
    );
    assert_refused(
        question.narrow(&table, &steps.pick(0)),
        ErrorKind::BadSetting,
        "`pick`",
    );
    assert_refused(fronts.why(table.height()), ErrorKind::BadRow, "row");
    assert_refused(fronts.compare(&[]), ErrorKind::BadSetting, "compared");
}

#[test]
fn the_extracts_of_a_tables_parts_give_its_ranges() {
    let values = Points::new(Distribution::AntiCorrelated, 3000, 4, 1)
        .unwrap()
        .generate();
    let line = |row: &[f64; 4]| row.map(|it| (it * 20.0).round().to_string()).join(",") + "\n";
    let lines = Vec::from_iter(values.as_chunks().0.iter().map(line));
    let table = |lines: &[String]| csv(&("day,x,y,z\n".to_owned() + &lines.concat()));
    let two_goals = ranges::Question::new("day")
        .every("2")
        .min("x")
        .max("y")
        .ranges(3);
    for question in [two_goals.clone(), two_goals.min("z").margin(0.1)] {
        let extract = |part: &[String]| {
            let extract = question.extract(&table(part), &[]).unwrap();
            assert_eq!(extract.counts(), [(Vec::new(), part.len(), 0)]);
            Vec::from_iter(extract.rows().iter().map(|&row| part[row].clone()))
        };
        let gathered = Vec::from_iter(lines.chunks(700).flat_map(extract));
        assert!(gathered.len() < lines.len() / 2);
        let [found, expected] = [&gathered, &lines].map(|it| question.answer(&table(it)).unwrap());
        assert_eq!(found.reference(), expected.reference());
        assert_eq!(found.losses(), expected.losses());
        for (found, expected) in found.ranges().iter().zip(expected.ranges()) {
            assert_eq!(found.skyline(), expected.skyline());
            assert_eq!(found.available(), expected.available());
        }
    }
}
