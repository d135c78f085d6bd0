//! `skywander inspect`.

use std::path::PathBuf;
use std::process::ExitCode;

use itertools::Itertools;
use serde_json::{Value as Json, json};
use skywander_core::protocol::timed;
use skywander_io::{ColumnDescription, Description, ReadOptions, Source};
use skywander_query::table::Table;
use skywander_query::text::{counted, grouped, printable, shortened};

use super::flags::{Flags, in_flags};
use super::reading::Reading;
use super::{Globals, output};
use crate::analysis;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  skywander inspect data/flights.csv.gz")]
pub struct Arguments {
    /// CSV, TSV or JSON Lines (plain or gzip), Parquet, Arrow, xlsx, a folder or a quoted glob of them, or - for standard input
    file: PathBuf,
    /// Load only this column. Repeats
    #[arg(long = "column", value_name = "COL")]
    columns: Vec<String>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: Arguments, _: &Globals) -> anyhow::Result<ExitCode> {
    let options = arguments.reading.options()?;
    let (loaded, seconds) = timed(|| load(&arguments, &options));
    let (source, table) = loaded.map_err(in_flags)?;
    let about = source.describe(&table, &Flags);
    if arguments.json {
        let mut document = serde_json::to_value(&about)?;
        document["decisions"] = json!(about.decisions(&Flags));
        document["seconds"] = json!({ "load": seconds });
        output::json(&document)?;
    } else {
        let header = ["column", "type", "missing", "bad", "min", "max", "read as"];
        let columns = output::table(&header, about.columns.iter().map(row));
        output::line(format_args!("{}\n\n{columns}", summary(&about)))?;
    }
    output::warnings(&about.warnings);
    for column in &about.columns {
        let name = shortened(&column.name, 80);
        let notes = column.notes.iter();
        output::warnings(notes.map(|note| format!("column `{name}`: {note}")));
    }
    Ok(ExitCode::SUCCESS)
}

fn load(arguments: &Arguments, options: &ReadOptions) -> analysis::Result<(Source, Table)> {
    let source = Source::open(&arguments.file, options)?;
    let table = if arguments.columns.is_empty() {
        source.read_all()?
    } else {
        source.read(&arguments.columns)?
    };
    // The reader passes over a name that no column has.
    for name in &arguments.columns {
        table.position(name)?;
    }
    Ok((source, table))
}

/// Two lines: the file's size, and its dialect.
fn summary(about: &Description) -> String {
    let mut dialect = about.dialect().into_iter().map(|(outcome, _)| outcome);
    format!(
        "{}: {}, {}\n{}",
        about.file,
        counted(about.rows, "row"),
        counted(about.columns.len(), "column"),
        printable(&dialect.join(", "))
    )
}

fn row(column: &ColumnDescription) -> Vec<String> {
    let cell = |value: &Json| match value {
        Json::Null => String::new(),
        Json::String(text) => shortened(text, 26),
        number => number.to_string(),
    };
    let distinct = column
        .distinct
        .map(|count| counted(count, "distinct value"));
    vec![
        shortened(&column.name, 60),
        column.kind.to_owned(),
        grouped(column.missing),
        grouped(column.bad),
        cell(&column.min),
        cell(&column.max),
        distinct.iter().chain(&column.spelling).join(", "),
    ]
}
