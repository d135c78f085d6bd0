//! Points in the unit cube, with a natural skyline or a planted one of an exact size.

use rand::RngExt;
use rayon::prelude::*;

use crate::stream::{PRECISION, Purpose, rounded, stream};
use crate::{Distribution, Error};

/// Points per random stream.
const BLOCK: usize = 4096;

/// A recipe for points in the unit cube. Smaller is better in every dimension.
#[derive(Debug, Clone)]
pub struct Points {
    distribution: Distribution,
    count: usize,
    dimensions: usize,
    skyline: Option<usize>,
    seed: u64,
}

impl Points {
    /// `count` points with `dimensions` coordinates each.
    pub fn new(
        distribution: Distribution,
        count: usize,
        dimensions: usize,
        seed: u64,
    ) -> Result<Self, Error> {
        if dimensions == 0 {
            return Err(Error("points need at least one dimension".into()));
        }
        Ok(Self {
            distribution,
            count,
            dimensions,
            skyline: None,
            seed,
        })
    }

    /// Makes the skyline exactly `size` points: they are planted on a plane across the diagonal,
    /// evenly spaced among the rows, and every other point is drawn behind one of them.
    pub fn with_skyline(self, size: usize) -> Result<Self, Error> {
        let most = self.count.min(self.front_steps() as usize);
        if size == 0 || size > most {
            return Err(Error(format!(
                "the skyline's size must be from 1 to {most} for these points, not {size}"
            )));
        }
        Ok(Self {
            skyline: Some(size),
            ..self
        })
    }

    /// All coordinates, point after point.
    pub fn generate(&self) -> Vec<f64> {
        let front = self.front();
        let mut values = vec![0.0; self.count * self.dimensions];
        values
            .par_chunks_mut(BLOCK * self.dimensions)
            .enumerate()
            .for_each(|(block, out)| self.fill(block, &front, out));
        values
    }

    /// The points of [`generate`](Self::generate), one at a time, without holding them.
    pub fn for_each(&self, mut visit: impl FnMut(&[f64])) {
        let front = self.front();
        let mut buffer = Vec::new();
        for block in 0..self.count.div_ceil(BLOCK) {
            buffer.resize(BLOCK.min(self.count - block * BLOCK) * self.dimensions, 0.0);
            self.fill(block, &front, &mut buffer);
            buffer.chunks_exact(self.dimensions).for_each(&mut visit);
        }
    }

    pub(crate) fn reseeded(&self, seed: u64) -> Self {
        Self {
            seed,
            ..self.clone()
        }
    }

    fn fill(&self, block: usize, front: &[f64], out: &mut [f64]) {
        let mut rng = stream(self.seed, Purpose::Points, block as u64);
        let planted = |index: usize| &front[index * self.dimensions..][..self.dimensions];
        for (row, point) in (block * BLOCK..).zip(out.chunks_exact_mut(self.dimensions)) {
            self.distribution.draw(&mut rng, point);
            if let Some(size) = self.skyline {
                let spacing = self.count / size;
                if row % spacing == 0 && row / spacing < size {
                    point.copy_from_slice(planted(row / spacing));
                } else {
                    let leader = planted(rng.random_range(0..size as u64) as usize);
                    for (value, lead) in point.iter_mut().zip(leader) {
                        let nearest = lead + 1.0 / PRECISION;
                        *value = nearest + (1.0 - nearest) * *value;
                    }
                }
            }
            point.iter_mut().for_each(|value| *value = rounded(*value));
        }
    }

    fn front_steps(&self) -> u64 {
        (self.distribution.front_level() * PRECISION).round() as u64
    }

    /// Whole steps with one sum cannot dominate each other. Each point has a stratum of the first
    /// coordinate to itself, so that no two are equal unless there is only one dimension.
    fn front(&self) -> Vec<f64> {
        let size = self.skyline.unwrap_or(0) as u64;
        let total = self.front_steps();
        let mut rng = stream(self.seed, Purpose::Front, 0);
        let mut front = Vec::new();
        for stratum in 0..size {
            let mut cuts = vec![0, total];
            if self.dimensions > 1 {
                let first = rng.random_range(stratum * total / size..(stratum + 1) * total / size);
                cuts.push(first);
                cuts.extend((2..self.dimensions).map(|_| rng.random_range(first..=total)));
            }
            cuts.sort_unstable();
            front.extend(
                cuts.windows(2)
                    .map(|pair| (pair[1] - pair[0]) as f64 / PRECISION),
            );
        }
        front
    }
}
