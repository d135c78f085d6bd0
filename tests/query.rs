//! `skywander query` and `skywander generate tpch`, as a user runs them.

mod common;

use std::process::Stdio;
use std::time::Duration;

use common::{Folder, Outcome, project_file};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

const ENGINES: &str =
    "SELECT engine, COUNT(*) FROM planes JOIN flights USING (tailnum) GROUP BY engine";

fn flights(sql: &str, flags: &str) -> Outcome {
    let tables = ["planes", "flights"].map(|name| {
        format!(
            "--table={name}={}",
            project_file(&format!("data/{name}.csv.gz"))
        )
    });
    Folder::new().run(
        &[
            &["query", sql, &tables[0], &tables[1]],
            &flags.split_whitespace().collect::<Vec<_>>()[..],
        ]
        .concat(),
    )
}

fn small(a: &str, b: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.csv", a).write("b.csv", b);
    folder
}

fn ask(folder: &Folder, sql: &str, flags: &str) -> Outcome {
    folder.run(
        &[
            &["query", sql, "-t", "a=a.csv", "-t", "b=b.csv"],
            &flags.split_whitespace().collect::<Vec<_>>()[..],
        ]
        .concat(),
    )
}

fn column(answer: &Value, pointer: &str) -> Vec<Value> {
    answer["groups"]
        .as_array()
        .unwrap()
        .iter()
        .map(|group| group.pointer(pointer).unwrap().clone())
        .collect()
}

#[test]
fn the_flights_converge_on_the_exact_counts() {
    let (exact, sampled) = (
        flights(ENGINES, "--json").json(),
        flights(ENGINES, "--algorithm swj --json").json(),
    );
    assert_eq!([&exact["stopped"], &sampled["stopped"]], ["exact", "error"]);
    assert_eq!(column(&exact, "/key"), column(&sampled, "/key"));
    let [truths, estimates] =
        [&exact, &sampled].map(|answer| column(answer, "/aggregates/0/estimate"));
    assert_eq!(
        truths.iter().filter_map(Value::as_f64).sum::<f64>(),
        284_170.0
    );
    for (truth, estimate) in truths.iter().zip(estimates) {
        assert!(
            (estimate.as_f64().unwrap() / truth.as_f64().unwrap() - 1.0).abs() < 0.1,
            "{estimate} for {truth}"
        );
    }
}

#[test]
fn weights_steer_the_walks_and_off_has_no_estimate() {
    let flags = "--algorithm swj --error 0 --max-walks 3000 --weight Turbo-prop=high --weight Turbo-fan=0 --json";
    let answer = flights(ENGINES, flags).json();
    let group = |name: &str| {
        answer["groups"]
            .as_array()
            .unwrap()
            .iter()
            .find(|group| group["key"][0] == name)
            .unwrap()
    };
    assert_eq!(
        [&answer["walks"], &answer["stopped"]],
        [&json!(3000), &json!("walks")]
    );
    assert!(group("Turbo-prop")["walks"].as_u64() > Some(2000));
    let nothing = json!({"estimate": null, "low": null, "high": null, "relative_error": null});
    assert_eq!(group("Turbo-fan")["aggregates"][0], nothing);
    flights(ENGINES, "--algorithm swj --weight Turbo-pop=2").refuses("Did you mean `Turbo-prop`?");
}

#[test]
fn keys_keep_their_meaning() {
    let cases = [
        ("k\n9007199254740993\n5\n", "k\n9007199254740992\n5\n", 1),
        (
            "k\n123456789012345678901\n1\n",
            "k\n123456789012345678902\n1\n",
            1,
        ),
        ("k\n007\n7\n12\n", "k\n7\n12\n", 2),
        ("k\n007\n12\n", "k\n7\n13\n", 0),
        ("k\n1\n2\n3\n", "k\n1.0\n2.5\n3.0\n", 2),
        ("k\n9007199254740993\n", "k\n9007199254740992.0\n0.5\n", 0),
        ("k,v\n,1\nx,1\n", "k,v\n,1\nx,1\n", 1),
    ];
    for (a, b, count) in cases {
        for sql in [
            "SELECT COUNT(*) FROM a JOIN b USING (k)",
            "SELECT COUNT(*) FROM b, a WHERE a.k = b.k",
        ] {
            let answer = ask(&small(a, b), sql, "--json").json();
            assert_eq!(
                column(&answer, "/aggregates/0/estimate"),
                [f64::from(count)],
                "{a:?} with {b:?}"
            );
        }
    }
}

#[test]
fn a_join_that_matches_nothing_ends_and_says_so() {
    for algorithm in ["auto", "wj", "swj", "preprune", "exact"] {
        let sql = "SELECT SUM(v) FROM a JOIN b USING (k) GROUP BY a.k";
        let outcome = ask(
            &small("k\n1\n2\n", "k,v\n3,1\n"),
            sql,
            &format!("--algorithm {algorithm} --error 0 --json"),
        );
        let answer = outcome.warns("matches no rows").json();
        assert_eq!(
            [&answer["stopped"], &answer["groups"]],
            [&json!("exact"), &json!([])]
        );
    }
}

#[test]
fn a_total_of_zero_ends() {
    let answer = ask(
        &small("k\n1\n", "k,v\n1,1\n1,-1\n"),
        "SELECT SUM(v) FROM a JOIN b USING (k)",
        "--json",
    )
    .json();
    assert_eq!(column(&answer, "/aggregates/0/estimate"), [0.0]);
}

#[test]
fn a_selected_expression_must_repeat_a_key() {
    let folder = small("k,v\n1,2\n1,2\n3,4\n", "k\n1\n");
    for (selected, key) in [("k+v*2", "k + v * 2"), ("(k+v*2)", "1")] {
        let sql = format!("SELECT {selected}, COUNT(*) FROM a GROUP BY {key}");
        let answer = ask(&folder, &sql, "--json").json();
        assert_eq!(column(&answer, "/key/0"), [5, 11], "{sql}");
    }
    let other_brackets = "SELECT (k + v) * 2, COUNT(*) FROM a GROUP BY k + v * 2";
    ask(&folder, other_brackets, "").refuses("must be in GROUP BY");
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    let folder = small("k,price\n1,2\n", "k,w\n1,x\n");
    let deep = format!(
        "SELECT SUM({}price{}) FROM a",
        "(".repeat(60),
        ")".repeat(60)
    );
    let long = format!("SELECT SUM(price{}) FROM a", " + price".repeat(1500));
    let cases = [
        ("SELECT COUNT(*) FROM a NATURAL JOIN b", "NATURAL JOIN"),
        ("SELECT COUNT(*) FROM a, b", "cross product"),
        (
            "SELECT COUNT(*) FROM a JOIN b ON a.k < b.k",
            "cross product",
        ),
        ("SELECT SUM(price) OVER () FROM a", "OVER"),
        ("SELECT COUNT(*) FROM a GROUP BY ROLLUP (k)", "ROLLUP"),
        (
            "SELECT COUNT(*) FROM a UNION SELECT COUNT(*) FROM b",
            "UNION",
        ),
        (
            "SELECT COUNT(*) FROM a TABLESAMPLE BERNOULLI (5)",
            "TABLESAMPLE",
        ),
        ("SELECT COUNT(*) FROM a, a", "twice"),
        ("SELECT k, COUNT(*) FROM a", "must be in GROUP BY"),
        ("SELECT * FROM a", "SELECT *"),
        ("SELECT SUM(w) FROM b", "does not hold numbers"),
        ("SELECT SUM(k) FROM a JOIN b ON a.k = b.k", "ambiguous"),
        ("SELECT COUNT(*) FROM c", "no table `c`"),
        ("DELETE FROM a", "DELETE"),
        (
            "SELECT COUNT(*)\nFROM a WHERE prise > 1",
            "line 2, column 14 of the query: there is no column `prise`. Did you mean `price`?",
        ),
        ("SELECT COUNT(*) FROM a WHERE k = = 1", "line 1, column 34"),
        (&deep, "limit of 50 levels"),
        (&long, "limit of 2000"),
    ];
    cases
        .iter()
        .for_each(|(sql, words)| ask(&folder, sql, "").refuses(words));
    ask(&folder, "SELECT COUNT(*) FROM a", "--error 5").refuses("0.05");
    ask(&folder, "SELECT COUNT(*) FROM a", "--confidence 1").refuses("0.95");
    ask(
        &folder,
        "SELECT COUNT(*) FROM a GROUP BY k",
        "--algorithm swj --weight 1=0",
    )
    .refuses("every group is off");
}

#[test]
fn a_refusal_comes_before_any_file_is_read() {
    let sql = "SELECT COUNT(*) FROM a\n  RIGHT JOIN b USING (k)";
    ask(&Folder::new(), sql, "").refuses("line 2, column 3 of the query: RIGHT JOIN");
}

#[test]
fn parts_that_multiply_are_refused_before_they_fill_the_memory() {
    let doubled = |it| format!(", t{} AS (SELECT k + k AS k FROM t{it})", it + 1);
    let sql = format!(
        "WITH t0 AS (SELECT k FROM a){} SELECT SUM(k) FROM t40",
        String::from_iter((0..40).map(doubled))
    );
    ask(&small("k\n1\n", "k\n1\n"), &sql, "").refuses("repeats its parts too often");
}

#[test]
fn a_top_list_says_which_groups_may_swap() {
    let sql = "SELECT dest, SUM(seats) AS s FROM flights JOIN planes USING (tailnum) \
               GROUP BY dest ORDER BY s DESC LIMIT 5";
    let exact = flights(sql, "--algorithm exact --json").json();
    assert_eq!(
        column(&exact, "/key/0"),
        ["LAX", "MCO", "SFO", "CLT", "ATL"]
    );
    let certain = json!({"candidates": 104, "settled": true, "may_enter": []});
    assert_eq!(exact["selection"], certain);

    let sampled = flights(sql, "--algorithm swj --json").json();
    assert_eq!(sampled["selection"]["settled"], true);
    assert_eq!(sampled["groups"][0]["ranks"], json!([1, 1]));
    assert_eq!(column(&sampled, "/may_leave")[4], true);
    let may_enter = sampled["selection"]["may_enter"].as_array().unwrap();
    assert!(may_enter.contains(&json!(["ORD"])), "{may_enter:?}");

    let cut_short = flights(sql, "--algorithm swj --max-walks 3000").exits(0);
    assert!(cut_short.stdout.contains("The list is not settled"));
}

#[test]
fn a_group_is_weighed_by_name_however_few_rows_pass() {
    let sql = "SELECT origin, COUNT(*) FROM flights WHERE dest = 'HNL' GROUP BY origin";
    let answer = flights(sql, "--weight JFK=high --json").json();
    assert_eq!(column(&answer, "/weight"), [1.0, 10.0]);
    flights(sql, "--weight JKF=high").refuses("there is no group `JKF`");
}

#[test]
fn what_no_sample_can_bound_is_exact_and_said_to_be() {
    let folder = small(
        "k,day\n9007199254740993,2024-01-31\n1,2024-03-01\n",
        "k\n1\n",
    );
    let answer = ask(
        &folder,
        "SELECT MAX(day), MAX(k), AVG(k > 1) FROM a",
        "--algorithm wj --json",
    )
    .json();
    assert_eq!(answer["stopped"], "exact");
    assert_eq!(answer["exact_because"], "no sample can bound `MAX(day)`");
    let values = answer["groups"][0]["aggregates"].as_array().unwrap().iter();
    assert_eq!(
        Value::from_iter(values.map(|it| it["estimate"].clone())),
        json!(["2024-03-01", 9_007_199_254_740_993_u64, 0.5])
    );
}

#[test]
fn the_output_is_one_flat_table_in_each_format() {
    let rows = "k,name,day,v\n1,=1+1,2024-01-31,2.5\n1,=1+1,2024-02-01,1\n9007199254740993,é,,4\n";
    let folder = small(rows, "k\n1\n");
    let sql =
        "SELECT SUM(v) AS total, name, MAX(day) AS last FROM a GROUP BY k, name ORDER BY 1 DESC";
    let plain = "total,name,last,total_low,total_high,last_low,last_high,k,exact\n\
                 4,é,,4,4,,,9007199254740993,true\n\
                 3.5,=1+1,2024-02-01,3.5,3.5,2024-02-01,2024-02-01,1,true\n";
    ask(&folder, sql, "--output out.csv").exits(0);
    assert_eq!(folder.read("out.csv"), plain.replace("=1", "'=1"));
    ask(&folder, sql, "--output out.csv --raw").exits(0);
    assert_eq!(folder.read("out.csv"), plain);
    assert_eq!(ask(&folder, sql, "--raw").exits(0).stdout, plain);
    for file in ["out.parquet", "out.xlsx"] {
        ask(&folder, sql, &format!("--output {file}")).exits(0);
        let all = "SELECT DISTINCT total, name, last, total_low, total_high, last_low, last_high, k \
                   FROM t ORDER BY 1 DESC";
        let table = format!("--table=t={file}");
        folder
            .run(&["query", all, &table, "--output=back.csv", "--raw"])
            .exits(0);
        assert_eq!(folder.read("back.csv"), plain, "{file}");
    }
    ask(&folder, sql, "--output out.txt").refuses(".csv, .parquet or .xlsx");
    ask(&folder, sql, "--output ./a.csv").refuses("which is the table `a`");
}

#[test]
fn keys_are_written_as_their_file_has_them() {
    let rows = "at,takes,v\n2024-01-31T10:00:00+02:00,2h 10m,1\n2024-01-31T10:00:00+02:00,2h 10m,2\n,45m,4\n";
    let folder = small(rows, "k\n1\n");
    let sql = "SELECT takes, takes + 0 AS minutes, at FROM a GROUP BY 1, 2, 3 ORDER BY 1";
    assert_eq!(
        ask(&folder, sql, "--raw").exits(0).stdout,
        "takes,minutes,at,exact\n45m,45,,true\n2h 10m,130,2024-01-31T10:00:00+02:00,true\n"
    );
}

#[test]
fn an_empty_result_has_truths_as_a_full_one_does() {
    let folder = small("k,v\n1,2\n", "k\n1\n");
    let sql = "SELECT k, SUM(v) FROM a WHERE v > 5 GROUP BY k";
    ask(&folder, sql, "--output out.parquet").exits(0);
    let source =
        skywander_io::Source::open(&folder.path("out.parquet"), &Default::default()).unwrap();
    let exact = format!("{:?}", source.exact_rows(&[]).unwrap().pop().unwrap());
    assert!(
        exact.contains(r#"name: "exact", dtype: Boolean"#),
        "{exact}"
    );
}

#[test]
fn a_store_notices_a_part_that_is_changed_added_or_removed() {
    let folder = Folder::new();
    let write = |name: &str, content: &str| {
        skywander_io::files::write(&folder.path(name), content).unwrap();
    };
    let sql = "SELECT y, SUM(v) FROM t GROUP BY y ORDER BY y";
    let sums = || {
        let printed = folder.run(&["query", sql, "-t", "t=d", "--store", "store", "--raw"]);
        let printed = printed.exits(0).stdout;
        let rows = printed.lines().skip(1).map(|row| &row[..3]);
        Vec::from_iter(rows).join(" ")
    };
    write("d/y=1/a.csv", "v\n1\n");
    write("d/y=2/a.csv", "v\n2\n");
    assert_eq!([sums(), sums()], ["1,1 2,2", "1,1 2,2"]);
    write("d/y=2/a.csv", "v\n3\n");
    assert_eq!(sums(), "1,1 2,3");
    write("d/y=1/b.csv", "v\n4\n");
    assert_eq!(sums(), "1,5 2,3");
    std::fs::remove_file(folder.path("d/y=1/a.csv")).unwrap();
    assert_eq!(sums(), "1,4 2,3");
    (folder.run(&["query", sql, "-t", "t=d", "--output", "d/out.csv"]))
        .refuses("would add d/out.csv");
}

#[test]
fn functions_work_in_the_conditions_of_other_commands() {
    let folder = small(
        "day,name,v,paid\n2024-01-31,ab,1,True\n2024-02-03,b,2,False\n2024-02-04,Ab,3,True\n",
        "",
    );
    let kept = |condition| {
        let printed = folder
            .run(&["skyline", "a.csv", "--min=v", "--where", condition])
            .exits(0);
        printed.stdout.lines().nth(1).unwrap().to_owned()
    };
    assert_eq!(
        kept("MONTH(day + INTERVAL '1' DAY) = 2 AND NOT paid"),
        "2024-02-03,b,2,False"
    );
    assert_eq!(
        kept("paid AND DAYNAME(day) || LOWER(name) = 'Sundayab'"),
        "2024-02-04,Ab,3,True"
    );
    folder
        .run(&["skyline", "a.csv", "--min=v", "--where=v < AVG(v)"])
        .refuses("`AVG(v)` cannot stand");
}

#[test]
fn more_groups_than_the_limit_are_refused() {
    let rows: String = (0..1001).map(|row| format!("1,{row}\n")).collect();
    let sql = "SELECT COUNT(*) FROM a JOIN b USING (k) GROUP BY a.v, b.v";
    ask(
        &small(&format!("k,v\n{rows}"), &format!("k,v\n{rows}")),
        sql,
        "--algorithm exact",
    )
    .refuses("1,000,000 groups");
}

#[test]
fn the_limit_on_time_and_ctrl_c_give_the_estimate_so_far() {
    let folder = small("k\n1\n2\n", "k,v\n1,1\n1,5\n2,3\n");
    let (sql, flags) = (
        "SELECT SUM(v) FROM a JOIN b USING (k)",
        "--algorithm wj --error 0 --json",
    );
    assert_eq!(
        ask(&folder, sql, &format!("{flags} --max-seconds 0.05")).json()["stopped"],
        "seconds"
    );

    let arguments = [
        &["query", sql, "-t", "a=a.csv", "-t", "b=b.csv"],
        &flags.split(' ').collect::<Vec<_>>()[..],
    ]
    .concat();
    // A signal that comes before the walks have begun ends the program, so each try waits longer.
    let interrupted = |milliseconds| {
        let child = folder
            .command(&arguments)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        std::thread::sleep(Duration::from_millis(milliseconds));
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        serde_json::from_slice::<Value>(&child.wait_with_output().unwrap().stdout).ok()
    };
    let answer = [200, 1000, 10_000]
        .into_iter()
        .find_map(interrupted)
        .unwrap();
    assert_eq!(answer["stopped"], "interrupted");
    assert!(answer["groups"][0]["aggregates"][0]["estimate"].is_f64());
}

#[test]
fn generated_tables_give_one_answer_as_csv_and_as_parquet() {
    let folder = Folder::new();
    let sql = "SELECT n_name, COUNT(*), SUM(l_quantity) FROM nation, customer, orders, lineitem, supplier, part \
        WHERE n_nationkey = c_nationkey AND c_custkey = o_custkey AND o_orderkey = l_orderkey AND l_partkey = p_partkey \
        AND l_suppkey = s_suppkey AND s_nationkey = c_nationkey AND o_orderdate < DATE '1997-01-01' GROUP BY 1";
    let groups = ["csv", "parquet"].map(|format| {
        folder
            .run_line(&format!(
                "generate tpch --scale 0.001 --skew heavy-key --format {format} --out ."
            ))
            .exits(0);
        let names = [
            "nation", "customer", "orders", "lineitem", "supplier", "part",
        ];
        let tables = names.map(|name| format!("--table={name}={name}.{format}"));
        folder
            .run(
                &[
                    &["query", sql, "--json"],
                    &tables.each_ref().map(String::as_str)[..],
                ]
                .concat(),
            )
            .json()["groups"]
            .take()
    });
    assert!(groups[0] == groups[1] && groups[0].as_array().unwrap().len() > 3);
    folder
        .run_line("generate tpch --column l_quantiti")
        .refuses("Did you mean `l_quantity`?");
}

#[test]
fn the_python_example_is_scored_beside_ours() {
    let folder = Folder::new();
    let variants = project_file("examples/python/variants.toml");
    folder
        .run(&[
            "figures",
            "join-fig6",
            "--profile",
            "smoke",
            "--variants",
            &variants,
            "--variant",
            "python",
        ])
        .exits(0);
    let results = folder.read("results/join-fig6.csv");
    assert!(
        results.lines().count() > 1
            && results
                .lines()
                .skip(1)
                .all(|row| row.starts_with("python,") && row.contains(",ok,"))
    );
}
