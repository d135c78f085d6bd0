//! `skywander generate`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use rayon::prelude::*;
use skywander_generators::tpch::{Relation, Skew, Tpch};
use skywander_generators::{Distribution, Grids, Law, Points, Sequence, Shifts};

use super::{Globals, count, positive};
use crate::analysis::query::generated;
use skywander_core::skyline::Staircase;
use skywander_io::files;
use skywander_io::write;
use skywander_query::table::Column;
use skywander_query::text::{choices, counted, say};

/// The most numbers that are held at once, for Parquet or for one piece of CSV: 4 GB.
const MOST_HELD: usize = 500_000_000;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  skywander generate points --rows 5 --dimensions 3")]
pub struct Arguments {
    #[command(subcommand)]
    data: Data,
}

#[derive(clap::Subcommand)]
enum Data {
    /// A sequence of two-goal grids, with the columns grid, x and y
    #[command(
        after_help = "Example:\n  skywander generate grids --grids 100 --points 1000 --skylines-only --out grids.csv"
    )]
    Grids {
        /// The length of the sequence
        #[arg(long, short = 'n', default_value_t = 100, value_name = "N", value_parser = count)]
        grids: usize,
        /// Points in each grid
        #[arg(long, default_value_t = 1000, value_name = "N", value_parser = count)]
        points: usize,
        /// The distribution of the grids' seed factors
        #[arg(long, default_value = "normal", value_parser = named::<Law>(Law::NAMES))]
        law: Law,
        /// How that distribution changes along the sequence
        #[arg(long, default_value = "normal", value_parser = named::<Shifts>(Shifts::NAMES))]
        shifts: Shifts,
        /// Write only each grid's skyline
        #[arg(long)]
        skylines_only: bool,
        #[command(flatten)]
        shape: Shape,
    },
    /// Points in the unit cube, with the columns x1, x2 and so on. Smaller is better
    #[command(
        after_help = "Example:\n  skywander generate points --rows 10000 --dimensions 4 --out points.parquet"
    )]
    Points {
        /// How many points
        #[arg(long, short = 'n', default_value_t = 1000, value_name = "N", value_parser = count)]
        rows: usize,
        /// Coordinates of each point
        #[arg(long, short, default_value_t = 2, value_name = "D", value_parser = clap::value_parser!(u16).range(1..=1000))]
        dimensions: u16,
        #[command(flatten)]
        shape: Shape,
    },
    /// TPC-H-like tables, one file each, evenly distributed or skewed
    #[command(
        after_help = "Example:\n  skywander generate tpch --scale 0.01 --skew heavy-key --out tpch"
    )]
    Tpch(Database),
}

#[derive(clap::Args)]
struct Database {
    /// The scale factor: 1 gives 6 million line items
    #[arg(long, default_value_t = 0.01, value_parser = positive)]
    scale: f64,
    /// How part and lineitem depart from the benchmark's even data
    #[arg(long, default_value = "none", value_parser = named::<Skew>(Skew::NAMES))]
    skew: Skew,
    /// A table to write. Repeat it for more [default: all]
    #[arg(long = "table", value_name = "NAME", value_delimiter = ',', value_parser = PossibleValuesParser::new(Relation::NAMES))]
    tables: Vec<String>,
    /// A column to write. Repeat it for more [default: all]
    #[arg(long = "column", value_name = "NAME", value_delimiter = ',')]
    columns: Vec<String>,
    /// The files' format
    #[arg(long, default_value = "csv", value_parser = ["csv", "parquet"])]
    format: String,
    /// The folder for the files
    #[arg(long, default_value = "tpch", value_name = "DIR")]
    out: PathBuf,
}

#[derive(clap::Args)]
struct Shape {
    /// How a point's coordinates relate
    #[arg(long, default_value = "anti-correlated", value_parser = named::<Distribution>(Distribution::NAMES))]
    distribution: Distribution,
    /// Plant a skyline of exactly this size
    #[arg(long, value_name = "N", value_parser = count)]
    skyline: Option<usize>,
    /// A .csv or .parquet file [default: CSV on standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

fn named<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = skywander_generators::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

pub fn run(arguments: Arguments, globals: &Globals) -> anyhow::Result<ExitCode> {
    match arguments.data {
        Data::Grids {
            grids: length,
            points,
            law,
            shifts,
            skylines_only,
            shape,
        } => {
            require_room(length, "--grids")?;
            let mut grids = Grids::new(
                Sequence::new(law, shifts),
                length,
                shape.distribution,
                points,
                globals.seed,
            )?;
            if let Some(size) = shape.skyline {
                grids = grids.with_skyline(size)?;
            }
            // CSV leaves a few grids at a time, so that a million points in each fit in memory.
            let at_once = if shape.out.as_deref().is_some_and(write::is_parquet) {
                length
            } else {
                length.min(8)
            };
            require_room(
                at_once
                    .saturating_mul(if skylines_only { 1 } else { points })
                    .saturating_mul(3),
                "--points",
            )?;
            let pieces = (0..length).step_by(at_once).map(|first| {
                grid_columns(&grids, first..length.min(first + at_once), skylines_only)
            });
            emit(shape.out.as_deref(), pieces)?;
        }
        Data::Points {
            rows,
            dimensions,
            shape,
        } => {
            let dimensions = usize::from(dimensions);
            require_room(rows.saturating_mul(dimensions), "--rows")?;
            let mut points = Points::new(shape.distribution, rows, dimensions, globals.seed)?;
            if let Some(size) = shape.skyline {
                points = points.with_skyline(size)?;
            }
            let values = points.generate();
            let column = |at: usize| {
                (
                    format!("x{}", at + 1),
                    Column::Number(values[at..].iter().step_by(dimensions).copied().collect()),
                )
            };
            emit(
                shape.out.as_deref(),
                std::iter::once((0..dimensions).map(column).collect()),
            )?;
        }
        Data::Tpch(database) => write_database(&database, globals.seed)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn write_database(database: &Database, seed: u64) -> anyhow::Result<()> {
    let (tpch, sample) = (
        Tpch::new(database.scale, database.skew, seed)?,
        Tpch::new(0.001, Skew::None, seed)?,
    );
    let wanted = |column: &str| {
        database.columns.is_empty() || database.columns.iter().any(|name| name == column)
    };
    let chosen = |table: &&&str| {
        database.tables.is_empty() || database.tables.iter().any(|name| name == **table)
    };
    let (mut tables, mut known) = (Vec::<&&str>::new(), Vec::new());
    for table in Relation::NAMES.iter().filter(chosen) {
        let columns = sample.columns(table.parse()?, |_| true);
        let cells: usize = columns
            .iter()
            .filter(|(name, _)| wanted(name))
            .map(|(_, values)| values.len())
            .sum();
        require_room(
            (cells as f64 * database.scale / 0.001) as usize,
            "--scale, or name fewer columns with --column",
        )?;
        known.extend(columns.iter().map(|(name, _)| *name));
        tables.extend(Some(table).filter(|_| cells > 0));
    }
    if let Some(unknown) = database
        .columns
        .iter()
        .find(|name| !known.contains(&name.as_str()))
    {
        anyhow::bail!(
            "--column: these tables have no `{unknown}`. {}",
            choices(unknown, known)
        );
    }
    for table in tables {
        let (columns, path) = (
            generated(&tpch, table.parse()?, wanted),
            format!("{table}.{}", database.format),
        );
        write::save(&database.out.join(&path), &columns)?;
        say(format_args!(
            "{}: {}",
            database.out.join(path).display(),
            counted(columns[0].1.len(), "row")
        ));
    }
    Ok(())
}

fn require_room(numbers: usize, flag: &str) -> anyhow::Result<()> {
    anyhow::ensure!(
        numbers <= MOST_HELD,
        "that would hold more than the limit of {MOST_HELD} numbers in memory. Lower {flag}"
    );
    Ok(())
}

fn grid_columns(
    grids: &Grids,
    range: std::ops::Range<usize>,
    skylines_only: bool,
) -> Vec<(String, Column)> {
    let rows = |grid: usize| {
        let (mut points, mut skyline) = (Vec::new(), Staircase::default());
        grids.for_each(grid, |point| {
            if skylines_only {
                skyline.insert(point);
            } else {
                points.push(point);
            }
        });
        points.extend(skyline.points());
        points
            .into_iter()
            .map(move |[x, y]| (grid as i64 + 1, (x, y)))
    };
    let (grid, (x, y)) = range.into_par_iter().flat_map_iter(rows).unzip();
    vec![
        ("grid".to_owned(), Column::Integer(grid)),
        ("x".to_owned(), Column::Number(x)),
        ("y".to_owned(), Column::Number(y)),
    ]
}

/// Parquet takes one piece.
fn emit(
    path: Option<&Path>,
    mut pieces: impl Iterator<Item = Vec<(String, Column)>>,
) -> anyhow::Result<()> {
    if let Some(path) = path.filter(|path| write::is_parquet(path)) {
        return Ok(write::save(path, &pieces.next().unwrap_or_default())?);
    }
    let csv = |out: &mut dyn Write| {
        pieces
            .enumerate()
            .try_for_each(|(at, piece)| write::csv(&mut *out, &piece, at == 0))
    };
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => files::write_with(path, |out| csv(out))?,
        None => csv(&mut io::stdout().lock())?,
    }
    Ok(())
}
