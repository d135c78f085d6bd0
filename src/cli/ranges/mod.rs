//! `skywander ranges`.

mod json;
mod timeline;
mod words;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::builder::PossibleValuesParser;
use skywander_core::protocol::timed;
use skywander_core::ranges::{Front, Surface, VARIANTS};
use skywander_core::skyline::Staircase;
use skywander_harness::drawing::write_image;
use skywander_io::{ReadOptions, Source};
use skywander_query::table::{Column, Table, parse_duration, same_name};

use super::export::Output;
use super::flags::{in_flags, warn};
use super::reading::Reading;
use super::{Globals, count, output};
use crate::analysis::goals::Goal;
use crate::analysis::ranges::{
    Count, Every, FlatRanges, GroupedAnswers, GroupedDomains, Question, Search, Timeline,
    algorithm_named,
};
use crate::analysis::{self, AnalysisError, AnalysisWarning, FlatTable, QuestionSetting};
use crate::problems::ranges::{cut_figure, timeline_figure};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  skywander ranges data/hotels.csv.gz --by arrival_date --min price --min lead_time -b 6"
)]
pub struct Arguments {
    /// The table: a file, a folder, a glob in quotes, or - for standard input
    file: PathBuf,
    /// The column to cut: dates, numbers or text
    #[arg(long, value_name = "COL")]
    by: String,
    /// Bin that column: hour, day, week, month, 15min, 10d and the like for dates, or a width for numbers
    #[arg(long, value_name = "WIDTH", allow_negative_numbers = true)]
    every: Option<Every>,
    /// A goal where less is better. There may be one to three goals in all
    #[arg(long, value_name = "COL")]
    min: Vec<String>,
    /// A goal where more is better
    #[arg(long, value_name = "COL")]
    max: Vec<String>,
    /// How many ranges to cut, or auto for the knee of the loss curve if there is a pattern
    #[arg(short = 'b', long, value_name = "N", value_parser = parse_count)]
    #[arg(
        allow_negative_numbers = true,
        required_unless_present = "max_distortion"
    )]
    ranges: Option<Count>,
    /// Cut the fewest ranges that distort no more than this, such as 0.05 or 5%. -b is then the most allowed
    #[arg(long, value_name = "X", value_parser = parse_share, allow_negative_numbers = true)]
    max_distortion: Option<f64>,
    /// The fewest values in a range
    #[arg(long, default_value_t = 1, value_name = "K")]
    #[arg(value_parser = count, allow_negative_numbers = true)]
    min_values: usize,
    /// How to search for the ranges
    #[arg(long, default_value = VARIANTS[0].name, value_name = "NAME", value_parser = algorithms())]
    algorithm: String,
    /// How many range ends `approx` may choose among
    #[arg(long, default_value_t = 100, value_name = "M", value_parser = count)]
    candidates: usize,
    /// The worst value of a goal that still counts [default: its worst in the table]
    #[arg(long, value_name = "COL=VALUE", value_parser = parse_reference)]
    reference: Vec<(String, f64)>,
    /// Put the reference this share of each goal's span beyond its worst value, such as 10%
    #[arg(long, value_name = "SHARE", value_parser = parse_share, allow_negative_numbers = true)]
    margin: Option<f64>,
    /// Use only the rows that meet this SQL condition
    #[arg(long = "where", value_name = "EXPR")]
    condition: Option<String>,
    /// Cut the rows of each value of this column apart, and show them on one timeline
    #[arg(long, value_name = "COL")]
    group_by: Vec<String>,
    /// The column that names the rows behind each range's skyline
    #[arg(long, value_name = "COL")]
    id: Option<String>,
    /// How many points of each range's skyline the table shows, or all
    #[arg(long, default_value_t = 4, value_name = "N")]
    #[arg(value_parser = parse_points, allow_negative_numbers = true)]
    points: usize,
    /// Draw the ranges in a .svg, .png or .pdf file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

fn algorithms() -> PossibleValuesParser {
    PossibleValuesParser::new(VARIANTS.iter().map(|variant| variant.name))
}

fn parse_reference(text: &str) -> Result<(String, f64), &'static str> {
    const USAGE: &str =
        "write a goal and a number, such as price=900, or a duration, such as time=2h30m";
    let (column, value) = text.rsplit_once('=').ok_or(USAGE)?;
    let value = value.trim();
    match value.parse().ok().or_else(|| parse_duration(value)) {
        Some(number) if number.is_finite() => Ok((column.to_owned(), number)),
        _ => Err(USAGE),
    }
}

fn parse_count(text: &str) -> Result<Count, &'static str> {
    match text {
        "auto" => Ok(Count::Knee),
        _ => count(text)
            .map(Count::Exactly)
            .map_err(|_| "give a whole number from 1, or auto"),
    }
}

fn parse_points(text: &str) -> Result<usize, &'static str> {
    match text {
        "all" => Ok(usize::MAX),
        _ => count(text).map_err(|_| "give a whole number from 1, or all"),
    }
}

fn parse_share(text: &str) -> Result<f64, &'static str> {
    let share = match text.strip_suffix('%') {
        Some(percent) => percent.trim().parse().map(|percent: f64| percent / 100.0),
        None => text.trim().parse(),
    };
    match share {
        Ok(share) if share.is_finite() && share >= 0.0 => Ok(share),
        _ => Err("give a share from 0, such as 0.05 or 5%"),
    }
}

impl Arguments {
    fn question(&self) -> Question {
        Question {
            by: self.by.clone(),
            every: self.every,
            goals: Goal::all(&self.min, &self.max),
            condition: self.condition.clone(),
            reference: self.reference.clone(),
            margin: self.margin.unwrap_or(0.0),
        }
    }

    fn search<F: Front>(&self) -> analysis::Result<Search<F>> {
        let ranges = match self.ranges {
            Some(Count::Exactly(ranges)) => Some(ranges),
            _ => None,
        };
        Ok(Search {
            variant: algorithm_named(&self.algorithm)?,
            count: Count::new(ranges, self.max_distortion),
            candidates: self.candidates,
            min_values: self.min_values,
            keeps_losses: self.json,
        })
    }

    /// Loads the columns that are needed. Ids stay as they are written, unless their column has
    /// another use too.
    fn load(&self, source: &Source, question: &Question) -> analysis::Result<Table> {
        let mut columns = question.columns();
        columns.extend(self.group_by.iter().cloned());
        let is_only_id = |id: &&String| !columns.iter().any(|column| same_name(column, id));
        let as_text: Vec<&String> = self.id.iter().filter(is_only_id).collect();
        columns.extend(self.id.clone());
        Ok(source.read_with_text(&columns, &as_text)?)
    }
}

type NamedColumn = (String, Arc<Column>);

/// All that the reports are made from.
struct Solved<F: Front> {
    source: Source,
    all: GroupedAnswers<F>,
    search: Search<F>,
    ids: Option<NamedColumn>,
    load_seconds: f64,
}

pub fn run(arguments: Arguments, _: &Globals) -> anyhow::Result<ExitCode> {
    arguments.output.refuse_to_print_beside(arguments.json)?;
    arguments.output.refuse_to_replace(&arguments.file)?;
    let question = arguments.question();
    if question.has_staircases() {
        cut::<Staircase>(&arguments, &question)?;
    } else {
        cut::<Surface>(&arguments, &question)?;
    }
    Ok(ExitCode::SUCCESS)
}

fn cut<F: Front>(arguments: &Arguments, question: &Question) -> anyhow::Result<()> {
    let options = arguments.reading.options()?;
    let solved = solve::<F>(arguments, &options, question).map_err(in_flags)?;
    let all = &solved.all;
    warn(all.warnings().into_iter().map(AnalysisWarning::Ranges));

    if let Some(path) = &arguments.plot {
        let figure = match all.ungrouped() {
            Some(answer) => cut_figure::draw(&answer.domain, &answer.cut)?,
            None => timeline_figure::draw(&Timeline::of(all))?,
        };
        let missing = write_image(path, &figure)?;
        output::warnings(missing.iter().map(ToString::to_string));
    }
    let export = &arguments.output;
    let prints_csv = export.prints_csv();
    if export.is_wanted() || prints_csv {
        let FlatRanges { columns, rows } = FlatRanges::of(all);
        export.write_rows(&solved.source, &rows, columns, FlatTable::default())?;
    }
    if arguments.json {
        output::json(&json::document(&solved))?;
    } else if !prints_csv {
        output::line(words::report(&solved, arguments.points))?;
    }
    Ok(())
}

fn solve<F: Front>(
    arguments: &Arguments,
    options: &ReadOptions,
    question: &Question,
) -> analysis::Result<Solved<F>> {
    let (read, load_seconds) = timed(|| -> analysis::Result<_> {
        let source = Source::open(&arguments.file, options)?;
        let table = arguments.load(&source, question)?;
        let domains = GroupedDomains::read(&table, question, &arguments.group_by);
        let ids = arguments.id.as_deref().map(|name| id_column(&table, name));
        // A warning may explain an error, so it is printed in either case.
        warn(AnalysisWarning::take_from(&table));
        Ok((source, domains?, ids.transpose()?))
    });
    let (source, domains, ids) = read?;
    let search = arguments.search()?;
    Ok(Solved {
        all: domains.answer(&search)?,
        source,
        search,
        ids,
        load_seconds,
    })
}

fn id_column(table: &Table, name: &str) -> analysis::Result<NamedColumn> {
    let blame = |cause| QuestionSetting::Id.blame(AnalysisError::Table(cause));
    let position = table.position(name).map_err(blame)?;
    let column = table.column(position).map_err(blame)?;
    Ok((table.names[position].clone(), column))
}
