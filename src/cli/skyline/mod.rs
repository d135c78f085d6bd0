//! `skywander skyline`.

mod compare;
mod listing;
mod why;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use clap::builder::PossibleValuesParser;
use serde_json::{Map, Value as Json, json};

use super::reading::Reading;
use super::{Globals, output};
use crate::analysis::goals::Goal;
use crate::analysis::skyline::{Order, Question, Study, decisive_limit};
use skywander_core::protocol::timed;
use skywander_core::skyline;
use skywander_io::Source;
use skywander_query::text::{counted, grouped};

const WHAT_BEATS_MEANS: &str =
    "One row beats another when it is at least as good on every goal, and better on at least one.";

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  skywander skyline data/players.csv.gz --id Player --max HR --max SB --max BB --why \"Mike Trout\""
)]
pub struct Arguments {
    /// The table, or - for standard input
    file: PathBuf,
    /// A goal where less, or earlier, is better
    #[arg(long, value_name = "COL")]
    min: Vec<String>,
    /// A goal where more, or later, is better
    #[arg(long, value_name = "COL")]
    max: Vec<String>,
    /// A goal with categories, lowest first. Higher is better, unless --min names the column
    #[arg(long, value_name = "COL=A,B,C")]
    order: Vec<Order>,
    /// The column that names the rows [default: their numbers]
    #[arg(long, value_name = "COL")]
    id: Option<String>,
    /// Use only the rows that meet this SQL condition
    #[arg(long = "where", value_name = "EXPR")]
    condition: Option<String>,
    /// List only the skyline rows that meet this SQL condition. The others still count
    #[arg(long, value_name = "EXPR")]
    show: Option<String>,
    /// How to find the skyline. All give the same one
    #[arg(long, default_value = skyline::AUTO.name, value_name = "NAME", value_parser = PossibleValuesParser::new(skyline::VARIANTS.iter().map(|variant| variant.name)))]
    algorithm: String,
    /// Add how many rows each one beats, and the sets of goals that keep it in the skyline
    #[arg(long)]
    explain: bool,
    /// Say why one row is in the skyline, or which rows beat it
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    why: Option<String>,
    /// Compare up to four rows
    #[arg(long, value_name = "ID,ID...")]
    compare: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: Arguments, _: &Globals) -> anyhow::Result<ExitCode> {
    let (loaded, seconds) = timed(|| load(&arguments));
    let (source, study) = loaded?;
    let why = arguments
        .why
        .as_deref()
        .map(|id| why::Verdict::on(&study, id))
        .transpose()
        .context("--why")?;
    let comparison = (!arguments.compare.is_empty())
        .then(|| compare::Comparison::of(&study, &arguments.compare));
    let comparison = comparison.transpose().context("--compare")?;

    if arguments.json {
        let mut head = json!({
            "algorithm": arguments.algorithm,
            "rows": study.rows.len(),
            "skipped_rows": study.skipped_rows,
            "hidden_rows": study.skyline.len() - study.shown_places().len(),
            "seconds": {"load": seconds - study.solve_seconds, "solve": study.solve_seconds},
        });
        why.iter().for_each(|why| head["why"] = why.to_json());
        comparison
            .iter()
            .for_each(|comparison| head["compare"] = comparison.to_json());
        listing::json(&study, &head, arguments.explain)?;
    } else if why.is_some() || comparison.is_some() {
        let texts = why
            .iter()
            .map(why::Verdict::in_words)
            .chain(comparison.iter().map(compare::Comparison::in_words));
        output::line(texts.collect::<Vec<_>>().join("\n\n"))?;
    } else {
        listing::csv(&study, &source, arguments.explain)?;
    }
    Ok(ExitCode::SUCCESS)
}

fn load(arguments: &Arguments) -> anyhow::Result<(Source, Study)> {
    let question = Question {
        goals: Goal::all(&arguments.min, &arguments.max),
        orders: arguments.order.clone(),
        id: arguments.id.clone(),
        condition: arguments.condition.clone(),
        show: arguments.show.clone(),
        excluded: Vec::new(),
    };
    let source = Source::open(&arguments.file, &arguments.reading.options()?)
        .map_err(skywander_query::error::Error::from)?;
    let table = question.load(&source)?;
    let question = question.in_file_order(&table)?;
    if arguments.explain || arguments.why.is_some() {
        output::warnings(
            decisive_limit(question.goals.len())
                .err()
                .map(|limit| limit.0),
        );
    }
    let study = Study::read_with(
        &table,
        &question,
        skyline::variant(&arguments.algorithm).context("--algorithm is unknown")?,
    );
    output::warnings(skywander_query::error::Flags::warnings(&table));
    let study = study?;
    if !study.shown.contains(&true) {
        output::warnings([format!(
            "--show hides all of the skyline's {}",
            counted(study.skyline.len(), "row")
        )]);
    }
    Ok((source, study))
}

/// An object with a field for each goal.
fn by_goal<T: serde::Serialize>(study: &Study, value: impl Fn(usize) -> T) -> Json {
    let fields = study
        .goals
        .iter()
        .enumerate()
        .map(|(at, goal)| (goal.column.clone(), json!(value(at))));
    Json::Object(fields.collect::<Map<_, _>>())
}

fn row_json(study: &Study, row: usize) -> Json {
    json!({"row": row + 1, "id": study.id(row), "values": by_goal(study, |goal| study.cell(row, goal))})
}

/// A table with a line for each goal, and `cells` after its name and direction.
fn goal_table(
    study: &Study,
    headings: impl IntoIterator<Item = String>,
    cells: impl Fn(usize) -> Vec<String>,
) -> String {
    let header: Vec<String> = ["goal", "better is"]
        .map(str::to_owned)
        .into_iter()
        .chain(headings)
        .collect();
    let line = |(at, goal): (usize, &Goal)| {
        [
            vec![
                goal.column.clone(),
                if goal.maximise { "higher" } else { "lower" }.to_owned(),
            ],
            cells(at),
        ]
        .concat()
    };
    output::table(&header, study.goals.iter().enumerate().map(line))
}

/// `a`, `a and b`, `a, b and c`.
fn in_a_list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut items: Vec<String> = items
        .into_iter()
        .map(|item| skywander_query::text::printable(item.as_ref()))
        .collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} and {last}", items.join(", "))
    }
}

/// `1st`, `22nd`, `1,013th`.
fn ordinal(rank: usize) -> String {
    let ending = match (rank % 100, rank % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{}{ending}", grouped(rank))
}
