//! The facts that errors and warnings hold, and how they read without a front.

use std::io::ErrorKind;

use skywander_query::table::{Kind, ReadSetting, TableError, Warning};
use skywander_query::wording::Plain;

use super::formats::{gzip, workbook};
use super::support::{message, open, read};
use crate::files::{self, FileError};
use crate::frame::FrameError;
use crate::{ReadError, ReadOptions, Source};

/// That `$value` fits the pattern, and its guard if it has one.
macro_rules! assert_matches {
    ($value:expr, $($pattern:tt)+) => {{
        let value = &$value;
        assert!(matches!(value, $($pattern)+), "{value:?}");
    }};
}

fn refusal(bytes: impl AsRef<[u8]>, flags: &str) -> ReadError {
    read(bytes, flags).unwrap_err()
}

/// Why the first column of the text cannot be had as that kind.
fn refusal_as(kind: Kind, text: &str) -> TableError {
    read(text, "").unwrap().column_as(0, kind).unwrap_err()
}

/// The one warning that reading the text and ordering by its first column gives.
fn warning(text: &str, flags: &str) -> Warning {
    let table = read(text, flags).unwrap();
    table.column_to_order_by(0).unwrap();
    let [warning] = table.take_warnings().try_into().unwrap();
    warning
}

#[test]
fn errors_and_warnings_can_go_anywhere() {
    fn is_error<E: std::error::Error + Send + Sync + 'static>() {}
    fn is_shared<T: std::fmt::Display + Send + Sync + 'static>() {}
    is_error::<ReadError>();
    is_error::<TableError>();
    is_error::<FileError>();
    is_error::<FrameError>();
    is_shared::<Warning>();
}

#[test]
fn every_setting_can_be_set_or_refused() {
    for &setting in ReadSetting::ALL {
        let takes_anything = matches!(
            setting,
            ReadSetting::Sheet | ReadSetting::Missing | ReadSetting::Text
        );
        let outcome = ReadOptions::default().set(setting, "odd");
        assert_eq!(outcome.is_ok(), takes_anything, "{setting:?}");
        if let Err(error) = outcome {
            assert!(message(&error).starts_with("--"), "{error}");
            assert_matches!(error, ReadError::BadOption { setting: named, value, .. }
                if *named == setting && value == "odd");
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_says_why_in_its_variant() {
    assert_matches!(refusal("", ""), ReadError::NoHeader { file, .. } if file == "t.csv");
    assert_matches!(
        refusal("a\n1\n", "header-row=9"),
        ReadError::NoHeader { .. }
    );
    assert_matches!(refusal("%PDF-1.4", ""), ReadError::Unsupported { .. });
    assert_matches!(
        refusal(&gzip(b"a\n1\n")[..15], ""),
        ReadError::Damaged { .. }
    );
    assert_matches!(refusal("a,".repeat(20_000), ""), ReadError::TooLarge { .. });
    let bomb = gzip(&b"1,2\n".repeat(1 << 18)).repeat(300);
    assert_matches!(refusal(bomb, ""), ReadError::TooLarge { .. });
    assert_matches!(refusal(workbook(), "sheet=x"), ReadError::NoSuchSheet { sheet, known, .. }
        if sheet == "x" && known == &["Blank", "Fares", "Other"]);
    assert_matches!(refusal("a,b\n1,2\n\n3\n", ""),
        ReadError::BadRow { row: 1, line: 4, example: Some(text), .. } if text == "3");
    let past_the_end = open("a\n1\n", "").unwrap().rows(&[5]);
    assert_matches!(past_the_end, Err(ReadError::Changed { row: Some(5), .. }));
}

#[test]
fn the_systems_errors_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let absent = folder.path().join("absent.csv");
    let error = Source::open(&absent, &ReadOptions::default()).err();
    assert_matches!(error, Some(ReadError::Io { cause, .. }) if cause.kind() == ErrorKind::NotFound);
    assert_matches!(files::read_text(&absent), Err(FileError::CannotRead { path, cause })
        if *path == absent && cause.kind() == ErrorKind::NotFound);

    files::write(&folder.path().join("file"), "").unwrap();
    let under_a_file = folder.path().join("file/t.csv");
    assert_matches!(files::write(&under_a_file, ""), Err(FileError::CannotWrite { path, .. })
        if *path == under_a_file);
}

#[test]
fn a_column_that_cannot_be_had_says_why_in_its_variant() {
    let table = open("a,b\n1,2\n", "").unwrap().read(&["a"]).unwrap();
    assert_matches!(table.position("c"), Err(TableError::NoSuchColumn { file, column, known, .. })
        if file == "t.csv" && column == "c" && known == &["a", "b"]);
    assert_matches!(table.column(1), Err(TableError::NotLoaded { column, .. }) if column == "b");
    assert_matches!(
        table.column_as(0, Kind::Time),
        Err(TableError::WrongKind {
            wanted: Kind::Time,
            found: Kind::Number,
            ..
        })
    );
    assert_matches!(refusal_as(Kind::Number, "a\n1\nx\ny\n"),
        TableError::BadCells { rows, example, .. } if rows == &[1, 2] && example == "x");
    assert_matches!(refusal_as(Kind::Number, "a;b\n1,234;x\n"),
        TableError::AmbiguousNumbers { example, .. } if example == "1,234");
    assert_matches!(refusal_as(Kind::Time, "day\n01/02/2024\n"),
        TableError::AmbiguousDates { column, example, .. }
        if column == "day" && example == "01/02/2024");
}

#[test]
fn a_warning_says_what_it_is_about_in_its_variant() {
    assert_matches!(warning("a,b\n1,2\n3\n4,5\n6\n", "ragged=skip"),
        Warning::LeftOut { count: 2, line: Some(3), example: Some(text), .. } if text == "3");
    assert_matches!(
        warning("a,b\nx,1\ny,2\nTotal,3\n", ""),
        Warning::LeftOut { count: 1, .. }
    );
    assert_matches!(warning("a,b\nx,1\ny,2\nTotal,4\n", ""),
        Warning::FileGuess { example: Some(label), .. } if label == "Total");
    assert_matches!(warning("a\tb\n1,234\tx\n", ""),
        Warning::ColumnGuess { column, example: Some(cell), .. }
        if column == "a" && cell == "1,234");
    assert_matches!(warning("a\n1\n2\nx\n", ""),
        Warning::BadCells { wanted: Kind::Number, rows, example, .. }
        if rows == &[2] && example == "x");
    assert_matches!(warning("a\n1\n", "text=b"),
        Warning::NoSuchColumn { column, setting: ReadSetting::Text, .. } if column == "b");
}

#[test]
fn advice_is_in_the_words_of_its_reader() {
    let error = refusal_as(Kind::Time, "day\n01/02/2024\n");
    let facts = "column `day` of t.csv: cannot tell day from month in `01/02/2024`.";
    assert_eq!(
        error.to_string(),
        format!(r#"{facts} Add `date_format = "dmy"` or `date_format = "mdy"`"#)
    );
    assert_eq!(
        message(&error),
        format!("{facts} Add `--date-format dmy` or `--date-format mdy`")
    );
}

#[test]
fn a_description_names_no_flag_of_its_own() {
    let source = open("a;b\nJan-24;1,234\n", "date-format=%b-%y text=c").unwrap();
    let about = source.describe(&source.read_all().unwrap(), &Plain);
    assert_eq!(about.columns[0].spelling, ["by `date_format`"]);
    assert!(about.columns[1].notes[0].ends_with(r#"`decimal = "comma"`"#));
    assert!(about.warnings[0].starts_with("`text`: t.csv has no column `c`"));
}
