//! `--store`, as a user meets it. Its plans are held to SQLite in the query crate.

mod common;

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use common::{Folder, Outcome, PROGRAM, project_file};
use serde_json::{Value, json};

const BY_SIZE: &str = "SELECT p_size, SUM(l_quantity), COUNT(l_returnflag) FROM part, lineitem \
    WHERE p_partkey = l_partkey";
const TABLES: [&str; 4] = [
    "-t",
    "part=tpch/part.csv",
    "-t",
    "lineitem=tpch/lineitem.csv",
];

fn with_tpch(scale: &str) -> Folder {
    let folder = Folder::new();
    let columns = "p_partkey,p_size,l_partkey,l_quantity,l_returnflag";
    let line = format!("generate tpch --scale {scale} --table part,lineitem --column {columns}");
    folder.run_line(&line).exits(0);
    folder
}

fn arguments<'a>(sql: &'a str, more: &[&'a str]) -> Vec<&'a str> {
    [&["query", sql, "--json"], &TABLES[..], more].concat()
}

fn by_size(filter: &str) -> String {
    format!("{BY_SIZE} {filter} GROUP BY p_size")
}

fn stored(folder: &Folder, sql: &str) -> Value {
    folder.run(&arguments(sql, &["--store", "store"])).json()["groups"].take()
}

/// With their inodes, which a rebuild changes.
fn files(folder: &Folder) -> BTreeMap<PathBuf, u64> {
    use std::os::unix::fs::MetadataExt;
    let entries = fs::read_dir(folder.path("store")).unwrap().flatten();
    (entries.map(|it| (it.path(), it.metadata().unwrap().ino()))).collect()
}

/// Under a limit that `ulimit` sets.
fn limited(folder: &Folder, limit: &str, arguments: &[&str]) -> Outcome {
    let script = format!("trap '' XFSZ; ulimit {limit} && exec \"$@\"");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, "sh", PROGRAM]).args(arguments);
    Outcome::of(shell.current_dir(folder.path("")))
}

#[test]
fn untidy_files_give_the_same_answers_and_warnings() {
    let folder = Folder::new();
    let mut answered = 0;
    for file in fs::read_dir(project_file("tests/edges/files")).unwrap() {
        let file = file.unwrap().path().display().to_string();
        let about = folder.run(&["inspect", &file, "--json"]);
        let about: Value = serde_json::from_str(&about.stdout).unwrap_or_default();
        for column in about["columns"].as_array().into_iter().flatten().take(4) {
            let name = column["name"].as_str().unwrap();
            let sql = format!("SELECT \"{name}\", COUNT(*) FROM t GROUP BY 1");
            let outcome = |more: &[&str]| {
                let table = format!("t={file}");
                let ran = folder.run(&[&["query", &sql, "-t", &table, "--json"], more].concat());
                let printed: Value = serde_json::from_str(&ran.stdout).unwrap_or_default();
                let groups = printed["groups"].as_array().into_iter().flatten();
                let rows = groups.map(|it| json!([it["key"], it["aggregates"]]));
                (ran.code, ran.stderr, rows.collect::<Vec<_>>())
            };
            let plain = outcome(&[]);
            for _built_and_found in 0..2 {
                assert_eq!(outcome(&["--store", "store"]), plain, "{file}: {name}");
            }
            answered += usize::from(plain.0 == 0);
        }
    }
    assert!(answered > 50, "{answered}");
}

#[test]
fn other_filters_build_nothing_and_their_intervals_hold() {
    let folder = with_tpch("0.2");
    stored(&folder, &by_size(""));
    let before = files(&folder);
    for filter in [
        "AND l_quantity > 20",
        "AND l_returnflag <> 'N' AND p_size < 9",
    ] {
        let sql = by_size(filter);
        let estimates = stored(&folder, &sql);
        let exact = folder
            .run(&arguments(&sql, &["--algorithm", "exact"]))
            .json();
        let truths = exact["groups"].as_array().unwrap();
        assert_eq!(estimates.as_array().unwrap().len(), truths.len());
        for (group, truth) in estimates.as_array().unwrap().iter().zip(truths) {
            assert_eq!(
                (&group["key"], &group["exact"]),
                (&truth["key"], &json!(false))
            );
            let [ours, truth] = [group, truth].map(|it| &it["aggregates"][0]);
            let number = |of: &Value, field: &str| of[field].as_f64().unwrap();
            let width = number(ours, "high") - number(ours, "low");
            assert!((number(ours, "estimate") - number(truth, "estimate")).abs() < width);
        }
        assert_eq!(files(&folder), before);
    }
}

#[test]
fn a_changed_file_or_another_option_is_read_again() {
    let folder = Folder::new();
    let total = |more: &[&str]| {
        let line = [
            "query",
            "SELECT SUM(v) FROM t",
            "-t",
            "t=t.csv",
            "--store",
            "store",
            "--json",
        ];
        folder.run(&[&line, more].concat()).json()["groups"][0]["aggregates"][0]["estimate"].take()
    };
    folder.write("t.csv", "v\n1\n2\n");
    assert_eq!(total(&[]), 3.0);
    assert_eq!(total(&["--missing", "2"]), 1.0);
    let held = files(&folder).len();

    let time = folder.path("t.csv").metadata().unwrap().modified().unwrap();
    folder.write("t.csv", "v\n5\n2\n");
    let file = fs::File::open(folder.path("t.csv")).unwrap();
    file.set_modified(time).unwrap();
    assert_eq!(total(&["--missing", "2"]), 5.0);
    assert_eq!(total(&[]), 7.0);
    assert_eq!(files(&folder).len(), held, "the old parts are gone");

    fs::remove_file(folder.path("t.csv")).unwrap();
    let line = [
        "query",
        "SELECT SUM(v) FROM t",
        "-t",
        "t=t.csv",
        "--store",
        "store",
    ];
    folder.run(&line).refuses("t.csv");
}

#[test]
fn each_damaged_file_is_built_again() {
    let folder = with_tpch("0.01");
    let sql = by_size("AND l_quantity > 5");
    let answer = stored(&folder, &sql);
    let all = files(&folder);
    assert!(all.len() > 20);
    for (number, path) in all.keys().enumerate() {
        let mut bytes = fs::read(path).unwrap();
        let middle = bytes.len() / 2;
        match number % 2 {
            0 => bytes.truncate(middle / 8 * 8),
            _ => bytes[middle..].iter_mut().for_each(|byte| *byte ^= 1),
        }
        fs::set_permissions(path, fs::Permissions::from_mode(0o644)).unwrap();
        fs::write(path, bytes).unwrap();
        assert_eq!(stored(&folder, &sql), answer, "{path:?}");
    }
}

#[test]
fn processes_may_share_it_clear_it_and_be_killed() {
    let folder = with_tpch("0.2");
    let sql = by_size("");
    let answer = stored(&folder, &sql);
    let held = files(&folder).len();
    let start = || {
        let mut command = folder.command(&arguments(&sql, &["--store", "store"]));
        command.stdout(Stdio::piped()).spawn().unwrap()
    };
    for wait in [0, 20, 60, 120, 200] {
        folder.run_line("store store --clear").exits(0);
        let (mut victim, others) = (start(), [start(), start()]);
        std::thread::sleep(Duration::from_millis(wait));
        victim.kill().unwrap();
        victim.wait().unwrap();
        if wait == 120 {
            folder.run_line("store store --clear").exits(0);
        }
        for other in others {
            let printed = other.wait_with_output().unwrap().stdout;
            assert_eq!(
                serde_json::from_slice::<Value>(&printed).unwrap()["groups"],
                answer
            );
        }
        assert_eq!(stored(&folder, &sql), answer);
    }
    folder.run_line("store store --clear").exits(0);
    stored(&folder, &sql);
    assert_eq!(files(&folder).len(), held);
}

#[test]
fn a_full_disk_is_an_error_that_leaves_it_usable() {
    let folder = with_tpch("0.2");
    let sql = by_size("");
    let line = arguments(&sql, &["--store", "store"]);
    limited(&folder, "-f 2000", &line).refuses("cannot write to the store store");
    let listed = folder.run_line("store store --json").json();
    assert!(listed["bytes"].as_u64() > Some(0) && listed["stale_bytes"] == 0);
    let after = stored(&folder, &sql);
    folder.run_line("store store --clear").exits(0);
    assert_eq!(stored(&folder, &sql), after);
}

#[cfg(target_os = "linux")]
#[test]
fn it_is_built_in_less_memory_than_its_tables_take() {
    let folder = with_tpch("2");
    let sql = by_size("");
    let limit = "-d 200000";
    let line = |more: &[&'static str]| arguments(&sql, &[&["--threads", "2"], more].concat());
    assert_ne!(limited(&folder, limit, &line(&[])).code, 0);
    let answer = limited(&folder, limit, &line(&["--store", "store"])).json();
    assert_eq!(answer["stopped"], "error");
    assert!(folder.run_line("store store --json").json()["bytes"].as_u64() > Some(350_000_000));
}

#[test]
fn it_is_listed_and_cleared_but_no_other_folder_is() {
    let folder = with_tpch("0.01");
    stored(&folder, &by_size(""));
    let listing = folder.run_line("store store").exits(0).stdout;
    assert!(
        listing.contains("l_quantity in the order of l_partkey"),
        "{listing}"
    );
    folder
        .run_line("store store --clear")
        .exits(0)
        .warns("cleared");
    assert_eq!(files(&folder).len(), 1);

    let refusal = "tpch is no store, and holds other things, such as `lineitem.csv`";
    folder.run_line("store tpch --clear").refuses(refusal);
    folder
        .run(&arguments(&by_size(""), &["--store", "tpch"]))
        .refuses(refusal);
    folder
        .run_line("serve --port 0 --store tpch")
        .refuses(refusal);
    folder
        .run_line("store nowhere")
        .refuses("there is no store at nowhere");
    assert_eq!(fs::read_dir(folder.path("tpch")).unwrap().count(), 2);
}
