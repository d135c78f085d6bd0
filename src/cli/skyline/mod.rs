//! `skywander skyline`.

mod compare;
mod json;
mod listing;
mod why;
mod words;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use clap::builder::PossibleValuesParser;
use serde_json::json;
use skywander_core::protocol::timed;
use skywander_core::skyline::{AUTO, VARIANTS};
use skywander_io::write::Reader;
use skywander_io::{ReadOptions, Source};

use super::flags::{in_flags, warn};
use super::reading::Reading;
use super::{Globals, output};
use crate::analysis::goals::Goal;
use crate::analysis::skyline::{
    Comparison, Explanation, Order, Question, Study, TooManyGoals, algorithm_named,
};
use crate::analysis::{self, AnalysisWarning};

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
    /// Keep rows with inf or -inf in a goal, which are otherwise skipped
    #[arg(long)]
    keep_infinite: bool,
    /// How to find the skyline. All give the same one
    #[arg(long, default_value = AUTO.name, value_name = "NAME", value_parser = algorithms())]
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
    /// Print CSV cells just as they are, without the ' that keeps a spreadsheet from running -O3 or =1+1
    #[arg(long)]
    raw: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

fn algorithms() -> PossibleValuesParser {
    PossibleValuesParser::new(VARIANTS.iter().map(|variant| variant.name))
}

pub fn run(arguments: Arguments, _: &Globals) -> anyhow::Result<ExitCode> {
    let options = arguments.reading.options()?;
    let (solved, seconds) = timed(|| solve(&arguments, &options));
    let (source, study) = solved.map_err(in_flags)?;
    let explanation = explain(&study, arguments.why.as_deref())
        .map_err(in_flags)
        .context("--why")?;
    let comparison = compare(&study, &arguments.compare)
        .map_err(in_flags)
        .context("--compare")?;

    if arguments.json {
        let mut head = json!({
            "algorithm": arguments.algorithm,
            "rows": study.rows.len(),
            "skipped_rows": study.skipped_rows,
            "hidden_rows": study.skyline.len() - study.shown_places().len(),
            "seconds": {"load": seconds - study.solve_seconds, "solve": study.solve_seconds},
        });
        if let Some(explanation) = &explanation {
            head["why"] = json::explanation(&study, explanation);
        }
        if let Some(comparison) = &comparison {
            head["compare"] = json::comparison(&study, comparison);
        }
        listing::json(&study, &head, arguments.explain)?;
    } else if explanation.is_some() || comparison.is_some() {
        let mut texts = Vec::new();
        texts.extend(explanation.map(|it| why::in_words(&study, &it)));
        texts.extend(comparison.map(|it| compare::in_words(&study, &it)));
        output::line(texts.join("\n\n"))?;
    } else {
        let reader = Reader::unless_raw(arguments.raw);
        listing::csv(&study, &source, arguments.explain, reader)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// The skyline, and the file from which its whole rows can be read.
fn solve(arguments: &Arguments, options: &ReadOptions) -> analysis::Result<(Source, Study)> {
    let question = Question {
        goals: Goal::all(&arguments.min, &arguments.max),
        orders: arguments.order.clone(),
        id: arguments.id.clone(),
        condition: arguments.condition.clone(),
        show: arguments.show.clone(),
        excluded: Vec::new(),
        keeps_infinite: arguments.keep_infinite,
    };
    let source = Source::open(&arguments.file, options)?;
    let table = question.load(&source)?;
    let question = question.in_file_order(&table)?;
    if arguments.explain || arguments.why.is_some() {
        let too_many = TooManyGoals::check(question.goals.len()).err();
        warn(too_many.map(AnalysisWarning::NoDecisiveSubspaces));
    }
    let study = Study::read_with(&table, &question, algorithm_named(&arguments.algorithm)?);
    // A warning may explain an error, so it is printed in either case.
    warn(AnalysisWarning::take_from(&table));
    let study = study?;
    warn(study.warning());
    Ok((source, study))
}

fn explain(study: &Study, id: Option<&str>) -> analysis::Result<Option<Explanation>> {
    id.map(|id| study.explain(study.find(id)?)).transpose()
}

fn compare(study: &Study, lists_of_ids: &[String]) -> analysis::Result<Option<Comparison>> {
    if lists_of_ids.is_empty() {
        return Ok(None);
    }
    study.compare(&study.find_compared(lists_of_ids)?).map(Some)
}
