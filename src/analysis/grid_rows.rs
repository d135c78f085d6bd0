//! Generated grids as the rows of a table.

use std::ops::Range;

use rayon::prelude::*;
use skywander_core::interrupt::checkpoint;
use skywander_core::skyline::{Point, Staircase};
use skywander_generators::Grids;

/// What is taken of each grid.
#[derive(Clone, Copy)]
pub enum GridDraw {
    /// Every point.
    Points,
    /// Every point is drawn, and the skyline is kept.
    SkylineOfPoints,
    /// Only the skyline is drawn.
    Skyline,
}

/// A row for each point.
pub struct GridRows {
    /// Grids count from 1.
    pub grid: Vec<i64>,
    /// The first goal.
    pub x: Vec<f64>,
    /// The second goal.
    pub y: Vec<f64>,
}

impl GridDraw {
    /// From the two switches that users have.
    pub fn new(skylines_only: bool, draw_skylines: bool) -> Self {
        match (skylines_only, draw_skylines) {
            (_, true) => Self::Skyline,
            (true, false) => Self::SkylineOfPoints,
            (false, false) => Self::Points,
        }
    }

    /// Of the grids in `range`, on all threads.
    pub fn rows(self, grids: &Grids, range: Range<usize>) -> GridRows {
        let rows = |grid: usize| {
            let points = self.points(grids, grid).into_iter();
            points.map(move |[x, y]| (grid as i64 + 1, (x, y)))
        };
        let (grid, (x, y)) = range.into_par_iter().flat_map_iter(rows).unzip();
        GridRows { grid, x, y }
    }

    fn points(self, grids: &Grids, grid: usize) -> Vec<Point> {
        match self {
            Self::Points => {
                let mut points = Vec::new();
                grids.for_each(grid, |point| {
                    checkpoint();
                    points.push(point);
                });
                points
            }
            Self::SkylineOfPoints => skyline_of_points(grids, grid).points().to_vec(),
            Self::Skyline => grids.draw_skyline(grid),
        }
    }
}

/// It holds no more than the skyline at any time.
pub fn skyline_of_points(grids: &Grids, grid: usize) -> Staircase {
    let mut skyline = Staircase::default();
    grids.for_each(grid, |point| {
        checkpoint();
        skyline.insert(point);
    });
    skyline
}
