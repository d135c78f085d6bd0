//! `skywander generate points`.

use std::iter;

use skywander_generators::Points;
use skywander_query::table::Column;

use super::flags::Shape;
use super::pieces::{require_room, write_pieces};
use crate::cli::count;

#[derive(clap::Args)]
pub struct PointsArguments {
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

pub fn write_points(arguments: &PointsArguments, seed: u64) -> anyhow::Result<()> {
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
