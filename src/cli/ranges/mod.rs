//! `skywander ranges`.

mod words;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::reading::Reading;
use super::{Globals, count, output};
use crate::analysis::goals::Goal;
use crate::analysis::ranges::{Count, Cut, Domain, Every, Question, Search};
use crate::problems::ranges::cut_figure;
use skywander_core::protocol::timed;
use skywander_core::ranges::{self, Front, Partitioner, Surface};
use skywander_core::skyline::Staircase;
use skywander_harness::drawing::write_image;
use skywander_io::Source;
use skywander_query::table::parse_duration;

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
    /// Bin that column: hour, day, week, month, 15min, 10d and the like for dates, or a width for numbers
    #[arg(long, value_name = "WIDTH", allow_negative_numbers = true)]
    every: Option<Every>,
    /// A goal where less is better. There may be one to three goals in all
    #[arg(long, value_name = "COL")]
    min: Vec<String>,
    /// A goal where more is better
    #[arg(long, value_name = "COL")]
    max: Vec<String>,
    /// How many ranges to cut, or auto for the knee of the loss curve
    #[arg(short = 'b', long, value_name = "N", value_parser = ranges, allow_negative_numbers = true)]
    #[arg(required_unless_present = "max_distortion")]
    ranges: Option<Count>,
    /// Cut the fewest ranges that distort no more than this, such as 0.05 or 5%. -b is then the most allowed
    #[arg(long, value_name = "X", value_parser = share, allow_negative_numbers = true)]
    max_distortion: Option<f64>,
    /// The fewest values in a range
    #[arg(long, default_value_t = 1, value_name = "K", value_parser = count, allow_negative_numbers = true)]
    min_values: usize,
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
    let number = |value: &str| value.parse::<f64>().ok().or_else(|| parse_duration(value));
    let pair = text
        .rsplit_once('=')
        .and_then(|(column, value)| Some((column.to_owned(), number(value.trim())?)));
    pair.filter(|(_, value)| value.is_finite())
        .ok_or("write a goal and a number, such as price=900, or a duration, such as time=2h30m")
}

fn ranges(text: &str) -> Result<Count, &'static str> {
    match text {
        "auto" => Ok(Count::Knee),
        _ => count(text)
            .map(Count::Exactly)
            .map_err(|_| "give a whole number from 1, or auto"),
    }
}

fn share(text: &str) -> Result<f64, &'static str> {
    let (number, whole) = text
        .strip_suffix('%')
        .map_or((text, 1.0), |number| (number, 100.0));
    let share = number
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|share| share.is_finite() && *share >= 0.0);
    share
        .map(|share| share / whole)
        .ok_or("give a share from 0, such as 0.05 or 5%")
}

impl Arguments {
    fn count(&self) -> Count {
        match (self.ranges, self.max_distortion) {
            (Some(Count::Exactly(most)), Some(limit)) => Count::Within { limit, most },
            (_, Some(limit)) => Count::Within {
                limit,
                most: usize::MAX,
            },
            (count, None) => count.unwrap_or(Count::Knee),
        }
    }

    fn question(&self) -> Question {
        Question {
            by: self.by.clone(),
            every: self.every,
            goals: Goal::all(&self.min, &self.max),
            condition: self.condition.clone(),
            reference: self.reference.clone(),
        }
    }
}

pub fn run(arguments: Arguments, _: &Globals) -> anyhow::Result<ExitCode> {
    match arguments.min.len() + arguments.max.len() {
        1 | 2 => cut::<Staircase>(&arguments)?,
        _ => cut::<Surface>(&arguments)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn cut<F: Front>(arguments: &Arguments) -> anyhow::Result<()> {
    let question = arguments.question();
    let (domain, load) = timed(|| -> anyhow::Result<Domain<F>> {
        let table = Source::open(&arguments.file, &arguments.reading.options()?)
            .and_then(|source| source.read(&question.columns()))
            .map_err(skywander_query::error::Error::from)?;
        let domain = Domain::read_as(&table, &question);
        output::warnings(skywander_query::error::Flags::warnings(&table));
        Ok(domain?)
    });
    let domain = domain?;
    let variant = ranges::builtin(&arguments.algorithm).context("--algorithm is unknown")?;
    let Arguments {
        candidates,
        min_values,
        ..
    } = *arguments;
    let search = Search {
        variant,
        count: arguments.count(),
        candidates,
        min_values,
    };
    let (sequence, clipping) = timed(|| domain.sequence());
    let (found, searching) = timed(|| search.run(&sequence));
    let found = found?;
    let cut = Cut::new(&domain, &found.sizes);
    output::warnings(words::warnings(&domain, &search, &cut));

    if let Some(path) = &arguments.plot {
        write_image(path, &cut_figure::draw(&domain, &cut)?)?;
    }
    if !arguments.json {
        return Ok(output::line(words::report(&domain, &search, &cut))?);
    }
    let mut document = cut.to_json(&domain);
    document["losses"] = json!(found.losses());
    document["algorithm"] = json!(variant.name);
    document["exact"] = json!(variant.exact());
    document["seconds"] = json!({"load": load, "solve": clipping + searching});
    Ok(output::json(&document)?)
}
