//! `skywander generate`.

mod flags;
mod graph;
mod grids;
mod pieces;
mod points;
mod tpch;

use std::process::ExitCode;

use self::graph::{GraphArguments, write_graph};
use self::grids::{GridsArguments, write_grids};
use self::points::{PointsArguments, write_points};
use self::tpch::{TpchArguments, write_tpch};
use super::Globals;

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

pub fn run(arguments: Arguments, globals: &Globals) -> anyhow::Result<ExitCode> {
    match arguments.data {
        Data::Grids(arguments) => write_grids(&arguments, globals.seed)?,
        Data::Points(arguments) => write_points(&arguments, globals.seed)?,
        Data::Tpch(arguments) => write_tpch(&arguments, globals.seed)?,
        Data::Graph(arguments) => write_graph(&arguments, globals.seed)?,
    }
    Ok(ExitCode::SUCCESS)
}
