//! `skywander inspect`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::reading::Reading;
use super::{Globals, output};
use skywander_io::{ColumnDescription, Description, Source};
use skywander_query::error::{Error, Flags};
use skywander_query::text::{counted, grouped, printable, shortened};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  skywander inspect data/flights.csv.gz")]
pub struct Arguments {
    /// CSV or TSV (plain or gzip), Parquet, xlsx, or - for standard input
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
    let start = Instant::now();
    let source =
        Source::open(&arguments.file, &arguments.reading.options()?).map_err(Error::from)?;
    let table = if arguments.columns.is_empty() {
        source.read_all()
    } else {
        source.read(&arguments.columns)
    }
    .map_err(Error::from)?;
    let seconds = start.elapsed().as_secs_f64();
    arguments
        .columns
        .iter()
        .try_for_each(|name| table.position(name).map(drop))
        .map_err(Error::from)?;

    let about = source.describe(&table, &Flags);
    if arguments.json {
        let mut document = serde_json::to_value(&about)?;
        document["seconds"] = json!({ "load": seconds });
        output::json(&document)?;
    } else {
        let header = ["column", "type", "missing", "bad", "min", "max", "read as"];
        output::line(format_args!(
            "{}\n\n{}",
            summary(&about),
            output::table(&header, about.columns.iter().map(row))
        ))?;
    }
    let notes = |column: &ColumnDescription| {
        column
            .notes
            .iter()
            .map(|note| format!("column `{}`: {note}", shortened(&column.name, 80)))
            .collect_vec()
    };
    output::warnings(
        about
            .warnings
            .iter()
            .cloned()
            .chain(about.columns.iter().flat_map(notes)),
    );
    Ok(ExitCode::SUCCESS)
}

fn summary(about: &Description) -> String {
    let header = |line| {
        format!(
            "header on {} {line}",
            if about.sheet.is_some() { "row" } else { "line" }
        )
    };
    let dialect = [
        Some(about.format.to_owned()),
        about.compression.map(str::to_owned),
        about.encoding.map(str::to_owned),
        about
            .separator_name()
            .map(|name| format!("{name}-separated")),
        about.sheet.as_ref().map(|sheet| {
            format!(
                "sheet `{sheet}` ({})",
                counted(about.sheets.len(), "sheet") + " in all"
            )
        }),
        about.header_row.map(header),
    ];
    let size = format!(
        "{}, {}",
        counted(about.rows, "row"),
        counted(about.columns.len(), "column")
    );
    format!(
        "{}: {size}\n{}",
        about.file,
        printable(&dialect.into_iter().flatten().join(", "))
    )
}

fn row(column: &ColumnDescription) -> Vec<String> {
    let value = |value: &Json| match value {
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
        value(&column.min),
        value(&column.max),
        distinct.iter().chain(&column.spelling).join(", "),
    ]
}
