//! `skywander generate graph`.

use std::iter;
use std::path::PathBuf;

use skywander_generators::Graph;

use super::pieces::{require_room, write_pieces};
use crate::analysis::query::{USUAL_EXPONENT, edge_table, usual_nodes};
use crate::cli::{count, positive};

#[derive(clap::Args)]
pub struct GraphArguments {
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

pub fn write_graph(arguments: &GraphArguments, seed: u64) -> anyhow::Result<()> {
    let nodes = arguments.nodes.unwrap_or(usual_nodes(arguments.edges));
    // Each edge is also in a list and in a set.
    require_room(arguments.edges.saturating_mul(6), "--edges")?;
    require_room(nodes.saturating_mul(2), "--nodes")?;
    let graph = Graph::new(nodes, arguments.edges, arguments.exponent, seed)?;
    write_pieces(arguments.out.as_deref(), iter::once(edge_table(&graph)))
}
