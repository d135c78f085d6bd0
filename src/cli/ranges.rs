//! `skywander ranges`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use clap::builder::PossibleValuesParser;
use itertools::Itertools;
use serde_json::json;

use super::reading::Reading;
use super::{Globals, count, output};
use crate::analysis::goals::Goal;
use crate::analysis::ranges::{Cut, Domain, Question};
use crate::plot;
use crate::protocol::timed;
use crate::ranges::{self, LossMatrix, Method, Partitioner, RangeSummary, Request, Work};
use crate::table::Source;
use crate::text::{counted, grouped, rounded};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  skywander ranges data/hotels.csv.gz --by arrival_date --min price --min lead_time -b 6"
)]
pub struct Arguments {
    /// The table, or - for standard input
    file: PathBuf,
    /// The column to cut: dates, numbers or text
    #[arg(long, value_name = "COL")]
    by: String,
    /// A goal where less is better
    #[arg(long, value_name = "COL")]
    min: Vec<String>,
    /// A goal where more is better
    #[arg(long, value_name = "COL")]
    max: Vec<String>,
    /// How many ranges to cut
    #[arg(short = 'b', long, value_name = "N", value_parser = count, allow_negative_numbers = true)]
    ranges: usize,
    /// How to search for the ranges
    #[arg(long, default_value = ranges::VARIANTS[0].name, value_name = "NAME", value_parser = PossibleValuesParser::new(ranges::VARIANTS.iter().map(|variant| variant.name)))]
    algorithm: String,
    /// How many range ends `approx` may choose among
    #[arg(long, default_value_t = 100, value_name = "M", value_parser = count)]
    candidates: usize,
    /// The worst value of a goal that still counts [default: its worst in the table]
    #[arg(long, value_name = "COL=VALUE", value_parser = reference)]
    reference: Vec<(String, f64)>,
    /// Use only the rows that meet this SQL condition
    #[arg(long = "where", value_name = "EXPR")]
    condition: Option<String>,
    /// Draw the ranges in a .svg, .png or .pdf file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

fn reference(text: &str) -> Result<(String, f64), &'static str> {
    let pair =
        text.rsplit_once('=').and_then(|(column, value)| Some((column.to_owned(), value.trim().parse::<f64>().ok()?)));
    pair.filter(|(_, value)| value.is_finite()).ok_or("write a goal and a number, such as price=900")
}

pub fn run(arguments: Arguments, _: &Globals) -> anyhow::Result<ExitCode> {
    let goals = Goal::all(&arguments.min, &arguments.max);
    let question = Question { by: arguments.by, goals, condition: arguments.condition, reference: arguments.reference };
    let (domain, load) = timed(|| -> anyhow::Result<Domain> {
        let table = Source::open(&arguments.file, &arguments.reading.options()?)?.read(&question.columns())?;
        let domain = Domain::read(&table, &question);
        output::warnings(table.take_warnings());
        Ok(domain?)
    });
    let domain = domain?;
    let values = domain.skylines.len();
    if arguments.ranges > values {
        output::warnings([format!(
            "-b is {}, but `{}` has only {}, so each gets its own range",
            arguments.ranges,
            domain.by,
            counted(values, "value")
        )]);
    }
    let variant = ranges::builtin(&arguments.algorithm).context("--algorithm is unknown")?;
    if matches!(variant.method, Method::OnMatrix(_)) && values > LossMatrix::MOST_VALUES {
        anyhow::bail!(
            "--algorithm {} stores a matrix, whose limit is {} values. Leave --algorithm out",
            variant.name,
            grouped(LossMatrix::MOST_VALUES)
        );
    }
    let request = Request::new(arguments.ranges).with_candidates(arguments.candidates);
    let (sizes, solve) = timed(|| variant.partition(&domain.sequence(), request, &mut Work::default()));
    let cut = Cut::new(&domain, &sizes);

    if let Some(path) = &arguments.plot {
        plot::write_image(path, &plot::ranges::draw(&domain, &cut)?)?;
    }
    if arguments.json {
        let mut document = cut.to_json(&domain);
        document["algorithm"] = json!(variant.name);
        document["exact"] = json!(variant.exact);
        document["seconds"] = json!({"load": load, "solve": solve});
        output::json(&document)?;
    } else {
        output::line(for_people(&domain, &cut))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn for_people(domain: &Domain, cut: &Cut) -> String {
    const SHOWN: usize = 4;
    let trade_offs = |range: &RangeSummary| {
        let points = range.skyline.points();
        let shown = (0..SHOWN).map(|step| step * (points.len() - 1) / (SHOWN - 1)).dedup();
        shown
            .map(|at| format!("({})", domain.in_user_units(points[at]).map(|value| rounded(value, 5)).join("; ")))
            .join(" ")
    };
    let row = |range: &RangeSummary| {
        let counts = [range.values.len(), cut.rank(range), range.skyline.points().len()].map(grouped);
        [&[domain.span(range)][..], &counts, &[rounded(range.loss, 4), trade_offs(range)]].concat()
    };
    let goals = format!("trade-offs ({})", domain.goals.iter().map(|goal| &goal.column).join("; "));
    let table =
        output::table(&[domain.by.as_str(), "values", "rank", "skyline", "loss", &goals], cut.ranges.iter().map(row));
    let distortion = Some(cut.distortion.mean)
        .filter(|mean| mean.is_finite())
        .map(|mean| format!(", distortion {}%", rounded(100.0 * mean, 3)));
    format!(
        "{table}\n\n{}, {}, {}. Loss {}{}.\nRank 1 has the best trade-offs. Up to {SHOWN} of each skyline's points are shown, and --json has them all.",
        counted(domain.rows, "row"),
        counted(domain.skylines.len(), "value"),
        counted(cut.ranges.len(), "range"),
        rounded(cut.loss, 6),
        distortion.unwrap_or_default()
    )
}
