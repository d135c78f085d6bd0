//! `skywander generate`.

use std::io::{self, Write};
use std::iter;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use rayon::prelude::*;
use skywander_core::skyline::{Point, Staircase};
use skywander_generators::tpch::{Relation, Skew, Tpch};
use skywander_generators::{
    Distribution, Domain, Graph, Grids, Law, Points, Sequence, Shifts, Skewness,
};
use skywander_io::{files, write};
use skywander_query::table::Column;
use skywander_query::text::{choices, counted, say};

use super::{Globals, count, positive};
use crate::analysis::query::{USUAL_EXPONENT, edge_table, generated, usual_nodes};

/// The most numbers that are held at once, for Parquet or for one piece of CSV: 4 GB.
const MAX_HELD_NUMBERS: usize = 500_000_000;
/// CSV leaves this many grids at a time, so that a million points in each fit in memory.
const GRIDS_PER_PIECE: usize = 8;
/// Tables are first made at this scale, to learn their columns and their sizes.
const SAMPLE_SCALE: f64 = 0.001;

/// Some rows of a table, as named columns.
type Piece = Vec<(String, Column)>;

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
    Grids(GridsArguments),
    /// Points in the unit cube, with the columns x1, x2 and so on. Smaller is better
    #[command(
        after_help = "Example:\n  skywander generate points --rows 10000 --dimensions 4 --out points.parquet"
    )]
    Points(PointsArguments),
    /// TPC-H-like tables, one file each, evenly distributed or skewed
    #[command(
        after_help = "Example:\n  skywander generate tpch --scale 0.01 --skew heavy-key --out tpch"
    )]
    Tpch(TpchArguments),
    /// The edges of a directed power-law graph, with the columns src, dst and weight
    #[command(
        after_help = "Example:\n  skywander generate graph --edges 100000 --exponent 2.5 --out edges.parquet"
    )]
    Graph(GraphArguments),
}

#[derive(clap::Args)]
struct GridsArguments {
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
    /// The values of a grid with seed factor ω: ω to 100, 0 to ω, or ω to ω + 100
    #[arg(long, default_value = "from-omega", value_parser = named::<Domain>(Domain::NAMES))]
    domain: Domain,
    /// Where a greater seed factor crowds a grid's values
    #[arg(long, default_value = "none", value_parser = named::<Skewness>(Skewness::NAMES))]
    skewness: Skewness,
    /// Write only each grid's skyline
    #[arg(long)]
    skylines_only: bool,
    /// Draw and write only each grid's skyline. It is distributed as with --skylines-only, and takes
    /// microseconds for a million points
    #[arg(long)]
    draw_skylines: bool,
    #[command(flatten)]
    shape: Shape,
}

#[derive(clap::Args)]
struct PointsArguments {
    /// How many points
    #[arg(long, short = 'n', default_value_t = 1000, value_name = "N", value_parser = count)]
    rows: usize,
    /// Coordinates of each point
    #[arg(long, short, default_value_t = 2, value_name = "D")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1000))]
    dimensions: u16,
    #[command(flatten)]
    shape: Shape,
}

#[derive(clap::Args)]
struct TpchArguments {
    /// The scale factor: 1 gives 6 million line items
    #[arg(long, default_value_t = 0.01, value_parser = positive)]
    scale: f64,
    /// How part and lineitem depart from the benchmark's even data
    #[arg(long, default_value = "none", value_parser = named::<Skew>(Skew::NAMES))]
    skew: Skew,
    /// A table to write. Repeat it for more [default: all]
    #[arg(long = "table", value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(Relation::NAMES))]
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
struct GraphArguments {
    /// How many edges. None is a loop, and none is there twice
    #[arg(long, short = 'n', default_value_t = 1_000_000, value_name = "N", value_parser = count)]
    edges: usize,
    /// How many nodes [default: a tenth of the edges, and 100 at least]
    #[arg(long, value_name = "N", value_parser = count)]
    nodes: Option<usize>,
    /// That of the degrees' power law, from 2 to 10. A lower one gives larger hubs
    #[arg(long, default_value_t = USUAL_EXPONENT, value_name = "X", value_parser = positive)]
    exponent: f64,
    /// A .csv or .parquet file [default: CSV on standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

// What grids and points share. A doc comment here would become the commands' help.
#[derive(clap::Args)]
struct Shape {
    /// How a point's coordinates relate
    #[arg(long, default_value = "anti-correlated")]
    #[arg(value_parser = named::<Distribution>(Distribution::NAMES))]
    distribution: Distribution,
    /// Plant a skyline of exactly this size
    #[arg(long, value_name = "N", value_parser = count)]
    skyline: Option<usize>,
    /// A .csv or .parquet file [default: CSV on standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

/// Parses one of `names`, which `--help` then lists.
fn named<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = skywander_generators::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

pub fn run(arguments: Arguments, globals: &Globals) -> anyhow::Result<ExitCode> {
    match arguments.data {
        Data::Grids(arguments) => write_grids(&arguments, globals.seed)?,
        Data::Points(arguments) => write_points(&arguments, globals.seed)?,
        Data::Tpch(arguments) => write_tpch(&arguments, globals.seed)?,
        Data::Graph(arguments) => write_graph(&arguments, globals.seed)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn write_grids(arguments: &GridsArguments, seed: u64) -> anyhow::Result<()> {
    let shape = &arguments.shape;
    let length = arguments.grids;
    require_room(length, "--grids")?;
    anyhow::ensure!(
        !arguments.draw_skylines || arguments.points <= Grids::MAX_POINTS_FOR_SKYLINE,
        "--draw-skylines takes at most {} points in a grid. Lower --points",
        Grids::MAX_POINTS_FOR_SKYLINE
    );
    let sequence = Sequence::new(arguments.law, arguments.shifts);
    let mut grids = Grids::new(sequence, length, shape.distribution, arguments.points, seed)?
        .with_domain(arguments.domain)
        .with_skewness(arguments.skewness);
    if let Some(size) = shape.skyline {
        grids = grids.with_skyline(size)?;
    }
    let grids_per_piece = if shape.out.as_deref().is_some_and(write::is_parquet) {
        length
    } else {
        length.min(GRIDS_PER_PIECE)
    };
    let rows_per_piece = if arguments.skylines_only || arguments.draw_skylines {
        grids_per_piece
    } else {
        grids_per_piece.saturating_mul(arguments.points)
    };
    // A row holds its grid, x and y.
    require_room(rows_per_piece.saturating_mul(3), "--points")?;
    let pieces = (0..length).step_by(grids_per_piece).map(|first| {
        let end = length.min(first + grids_per_piece);
        grid_columns(&grids, first..end, arguments)
    });
    write_pieces(shape.out.as_deref(), pieces)
}

/// Grids count from 1 in it.
fn grid_columns(grids: &Grids, range: Range<usize>, arguments: &GridsArguments) -> Piece {
    let rows = |grid: usize| {
        let points = points_of(grids, grid, arguments).into_iter();
        points.map(move |[x, y]| (grid as i64 + 1, (x, y)))
    };
    let (grid, (x, y)): (Vec<_>, (Vec<_>, Vec<_>)) =
        range.into_par_iter().flat_map_iter(rows).unzip();
    vec![
        ("grid".to_owned(), Column::Integer(grid.into())),
        ("x".to_owned(), Column::Number(x.into())),
        ("y".to_owned(), Column::Number(y.into())),
    ]
}

fn points_of(grids: &Grids, grid: usize, arguments: &GridsArguments) -> Vec<Point> {
    if arguments.draw_skylines {
        return grids.draw_skyline(grid);
    }
    if arguments.skylines_only {
        let mut skyline = Staircase::default();
        grids.for_each(grid, |point| {
            skyline.insert(point);
        });
        return skyline.points().to_vec();
    }
    let mut points = Vec::new();
    grids.for_each(grid, |point| points.push(point));
    points
}

fn write_points(arguments: &PointsArguments, seed: u64) -> anyhow::Result<()> {
    let shape = &arguments.shape;
    let dimensions = usize::from(arguments.dimensions);
    require_room(arguments.rows.saturating_mul(dimensions), "--rows")?;
    let mut points = Points::new(shape.distribution, arguments.rows, dimensions, seed)?;
    if let Some(size) = shape.skyline {
        points = points.with_skyline(size)?;
    }
    let values = points.generate();
    let column = |dimension: usize| {
        let own = values[dimension..].iter().step_by(dimensions).copied();
        (format!("x{}", dimension + 1), Column::Number(own.collect()))
    };
    let piece = (0..dimensions).map(column).collect();
    write_pieces(shape.out.as_deref(), iter::once(piece))
}

fn write_graph(arguments: &GraphArguments, seed: u64) -> anyhow::Result<()> {
    let nodes = arguments.nodes.unwrap_or(usual_nodes(arguments.edges));
    // Each edge is also in a list and in a set.
    require_room(arguments.edges.saturating_mul(6), "--edges")?;
    require_room(nodes.saturating_mul(2), "--nodes")?;
    let graph = Graph::new(nodes, arguments.edges, arguments.exponent, seed)?;
    write_pieces(arguments.out.as_deref(), iter::once(edge_table(&graph)))
}

fn write_tpch(arguments: &TpchArguments, seed: u64) -> anyhow::Result<()> {
    let tpch = Tpch::new(arguments.scale, arguments.skew, seed)?;
    for table in tables_to_write(arguments, seed)? {
        let is_wanted = |column: &str| is_chosen(column, &arguments.columns);
        let columns = generated(&tpch, table.parse()?, is_wanted);
        let path = arguments.out.join(format!("{table}.{}", arguments.format));
        write::save(&path, &columns)?;
        let rows = counted(columns[0].1.len(), "row");
        say(format_args!("{}: {rows}", path.display()));
    }
    Ok(())
}

/// The chosen tables that have a chosen column. It fails, before anything is written, if one is too
/// large or a column is in none of them.
fn tables_to_write(arguments: &TpchArguments, seed: u64) -> anyhow::Result<Vec<&'static str>> {
    let sample = Tpch::new(SAMPLE_SCALE, Skew::None, seed)?;
    let mut tables = Vec::new();
    let mut known_columns = Vec::new();
    for &table in Relation::NAMES {
        if !is_chosen(table, &arguments.tables) {
            continue;
        }
        let relation: Relation = table.parse()?;
        let names = relation.column_names();
        let sample_rows = sample.columns(relation, |name| name == names[0])[0].1.len();
        let chosen = names
            .iter()
            .filter(|name| is_chosen(name, &arguments.columns));
        let sample_cells = sample_rows * chosen.count();
        known_columns.extend(names);
        let cells = (sample_cells as f64 * arguments.scale / SAMPLE_SCALE) as usize;
        require_room(cells, "--scale, or name fewer columns with --column")?;
        if sample_cells > 0 {
            tables.push(table);
        }
    }
    for name in &arguments.columns {
        anyhow::ensure!(
            known_columns.contains(&name.as_str()),
            "--column: these tables have no `{name}`. {}",
            choices(name, &known_columns)
        );
    }
    Ok(tables)
}

/// To choose none is to choose all.
fn is_chosen(name: &str, chosen: &[String]) -> bool {
    chosen.is_empty() || chosen.iter().any(|it| it == name)
}

fn require_room(numbers: usize, what_to_lower: &str) -> anyhow::Result<()> {
    anyhow::ensure!(
        numbers <= MAX_HELD_NUMBERS,
        "that would hold more than the limit of {MAX_HELD_NUMBERS} numbers in memory. \
         Lower {what_to_lower}"
    );
    Ok(())
}

/// To the file, or to standard output. Parquet must come in one piece.
fn write_pieces(
    path: Option<&Path>,
    mut pieces: impl Iterator<Item = Piece>,
) -> anyhow::Result<()> {
    if let Some(path) = path.filter(|path| write::is_parquet(path)) {
        return Ok(write::save(path, &pieces.next().unwrap_or_default())?);
    }
    let write_csv = |out: &mut dyn Write| {
        for (index, piece) in pieces.enumerate() {
            let with_header = index == 0;
            write::csv(&mut *out, &piece, with_header)?;
        }
        Ok(())
    };
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => files::write_with(path, |out| write_csv(out))?,
        None => write_csv(&mut io::stdout().lock())?,
    }
    Ok(())
}
