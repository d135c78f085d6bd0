//! `skywander inspect`, and the reading flags that every command shares.

mod common;

use common::{Folder, Outcome};
use serde_json::json;

const FARES: &str = "Fares\n\nday;price;takes;code;note\n\
                     31.01.2024;1.234,50 €;2h 10m;007;a\n01.02.2024;oops;3h;010;\n02.02.2024;99 €;;011;\u{1b}[31m\n";

#[test]
fn it_shows_the_dialect_the_types_and_what_is_missing() {
    let folder = Folder::new();
    let about = folder
        .write("t.csv", FARES)
        .run_line("inspect t.csv --json")
        .warns("`oops` (row 2)")
        .json();
    assert_eq!(
        json!([
            about["separator"],
            about["encoding"],
            about["header_row"],
            about["rows"]
        ]),
        json!([";", "UTF-8", 3, 3])
    );
    let columns = about["columns"].as_array().unwrap().iter();
    assert_eq!(
        columns
            .map(|it| json!([it["name"], it["type"], it["missing"], it["bad"], it["max"]]))
            .collect::<Vec<_>>(),
        [
            json!(["day", "date", 0, 0, "2024-02-02"]),
            json!(["price", "number", 0, 1, 1234.5]),
            json!(["takes", "integer", 1, 0, 180]),
            json!(["code", "text", 0, 0, "011"]),
            json!(["note", "text", 1, 0, "a"]),
        ]
    );
    let shown = folder.run_line("inspect t.csv").exits(0).stdout;
    assert!(
        ["semicolon-separated", "day first", "decimal comma"]
            .iter()
            .all(|words| shown.contains(words)),
        "{shown}"
    );
    assert!(!shown.contains('\u{1b}'));
}

#[test]
fn an_ambiguous_column_names_its_flag() {
    let folder = Folder::new();
    folder.write("t.csv", "day,n\n01/02/2024,1\n03/02/2024,2\n");
    assert_eq!(
        folder
            .run_line("inspect t.csv --json")
            .warns("--date-format dmy")
            .json()["columns"][0]["type"],
        "ambiguous"
    );
    assert_eq!(
        folder
            .run_line("inspect t.csv --json --date-format mdy")
            .json()["columns"][0]["max"],
        "2024-03-02"
    );
    folder
        .run_line("inspect t.csv --date-format soon")
        .refuses("--date-format cannot be `soon`");
    folder
        .run_line("inspect t.csv --column dya")
        .refuses("Did you mean `day`?");
}

#[test]
fn standard_input_is_read() {
    let folder = Folder::new();
    let file = std::fs::File::open(folder.write("t.csv", FARES).path("t.csv")).unwrap();
    assert_eq!(
        Outcome::of(folder.command(&["inspect", "-", "--json"]).stdin(file)).json()["rows"],
        3
    );
    folder
        .run_line("inspect -")
        .refuses("standard input: the file is empty");
}

#[test]
fn a_folder_is_one_table_of_its_files() {
    let folder = Folder::new();
    folder
        .run_line("inspect .")
        .refuses("is a folder with no table");
    folder
        .write("10.jsonl", r#"{"a":1}"#)
        .write("9.jsonl", r#"{"a":2}"#);
    let about = folder.run_line("inspect *.jsonl --json").json();
    assert_eq!(
        json!([about["format"], about["rows"], about["files"]]),
        json!(["jsonl", 2, ["9.jsonl", "10.jsonl"]])
    );
}

#[test]
fn a_path_can_name_a_sheet() {
    let (folder, mut workbook) = (Folder::new(), rust_xlsxwriter::Workbook::new());
    for name in ["First", "Second"] {
        workbook
            .add_worksheet()
            .set_name(name)
            .unwrap()
            .write_column(0, 0, [name, "x"])
            .unwrap();
    }
    workbook.save(folder.path("book.xlsx")).unwrap();
    assert_eq!(
        folder
            .run_line("inspect book.xlsx --json")
            .warns("--sheet")
            .json()["sheet"],
        "First"
    );
    assert_eq!(
        folder.run_line("inspect book.xlsx#second --json").json()["columns"][0]["name"],
        "Second"
    );
}

#[test]
fn a_mistyped_text_column_gets_a_warning() {
    let folder = Folder::new();
    let outcome = folder
        .write("v.csv", "version\n1.1\n1.10\n")
        .run_line("inspect v.csv --text verison --json");
    assert!(
        outcome.json()["warnings"][0]
            .as_str()
            .unwrap()
            .contains("Did you mean `version`")
    );
}
