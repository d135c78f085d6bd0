//! `skywander generate grids`.

use std::ops::Range;

use skywander_generators::{Domain, Grids, Law, Sequence, Shifts, Skewness};
use skywander_io::write;
use skywander_query::table::Column;

use super::flags::{Shape, named};
use super::pieces::{Piece, require_room, write_pieces};
use crate::analysis::grid_rows::{GridDraw, GridRows};
use crate::cli::count;

/// CSV leaves this many grids at a time, so that a million points in each fit in memory.
const GRIDS_PER_PIECE: usize = 8;

#[derive(clap::Args)]
pub struct GridsArguments {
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

pub fn write_grids(arguments: &GridsArguments, seed: u64) -> anyhow::Result<()> {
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
    let draw = GridDraw::new(arguments.skylines_only, arguments.draw_skylines);
    let rows_per_piece = match draw {
        GridDraw::Points => grids_per_piece.saturating_mul(arguments.points),
        GridDraw::SkylineOfPoints | GridDraw::Skyline => grids_per_piece,
    };
    // A row holds its grid, x and y.
    require_room(rows_per_piece.saturating_mul(3), "--points")?;
    let pieces = (0..length).step_by(grids_per_piece).map(|first| {
        let end = length.min(first + grids_per_piece);
        grid_columns(&grids, first..end, draw)
    });
    write_pieces(shape.out.as_deref(), pieces)
}

fn grid_columns(grids: &Grids, range: Range<usize>, draw: GridDraw) -> Piece {
    let GridRows { grid, x, y } = draw.rows(grids, range);
    vec![
        ("grid".to_owned(), Column::Integer(grid.into())),
        ("x".to_owned(), Column::Number(x.into())),
        ("y".to_owned(), Column::Number(y.into())),
    ]
}
