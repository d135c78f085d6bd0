//! The sequence of skylines at a point: generated, or read from a data set.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use skywander_generators::{self as generators, Distribution, Grids, Law, Shifts};

use crate::analysis::ranges::{Domain, Question};
use crate::harness::definition::{Allowed, Parameter, Point};
use crate::harness::tasks::Workshop;
use skywander_core::protocol::RangesRequest as Request;
use skywander_core::ranges::{Sequence, Session, least_losses};
use skywander_core::skyline::Staircase;
use skywander_query::error::{Result, error, fail};

const SEQUENCES: &[&str] = &[
    "normal",
    "zipf",
    "exponential",
    "normal-shifts",
    "random-shifts",
    "worsening",
    "diverging",
];

pub const PARAMETERS: &[Parameter] = &[
    Parameter {
        name: "data",
        allowed: Allowed::Data(SEQUENCES),
    },
    Parameter {
        name: "distribution",
        allowed: Allowed::OneOf(Distribution::NAMES),
    },
    Parameter {
        name: "points",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "skyline",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "n",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "b",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "compression",
        allowed: Allowed::Share,
    },
    Parameter {
        name: "m",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "trade_off",
        allowed: Allowed::Share,
    },
];

pub struct Input {
    pub sequence: Sequence,
    /// The least loss by the number of ranges, as far as it has been asked for.
    least: Mutex<Vec<f64>>,
}

impl Input {
    /// Generated sequences get `extra` more values than the point's `n`.
    pub fn at(point: &Point, extra: usize, workshop: &Workshop) -> Result<Arc<Self>> {
        let key = format!(
            "ranges {extra} {}",
            point.key(&["data", "part", "distribution", "points", "skyline", "n"])
        );
        workshop.memo.get(key, || {
            let sequence = match workshop.dataset(point) {
                None => generated(point, point.required_count("n")? + extra, workshop.seed)?,
                Some(_) if point.count("n").is_some() => {
                    fail!("a data set has its own length. Give it a [[points]] block without `n`")
                }
                Some(dataset) => {
                    let by = dataset
                        .by
                        .clone()
                        .ok_or_else(|| error!("the data set needs `by`, the column to cut"))?;
                    let condition = dataset.condition_for(point.text("part"), workshop.memo)?;
                    let question = Question {
                        by,
                        goals: dataset.goals(),
                        condition,
                        ..Question::default()
                    };
                    Domain::read(&*dataset.main_table(workshop.memo)?, &question)?.sequence()
                }
            };
            Ok(Self {
                sequence,
                least: Mutex::default(),
            })
        })
    }

    pub fn least_loss(&self, ranges: usize) -> f64 {
        /// Levels cost little beside the merges, so a run answers for more ranges than are asked.
        const LEVELS: [usize; 3] = [24, 128, 1024];
        let mut least = self.least.lock().unwrap_or_else(PoisonError::into_inner);
        if least.len() < ranges {
            let levels = LEVELS
                .into_iter()
                .find(|levels| *levels >= ranges)
                .unwrap_or(ranges);
            *least = self.least_losses(levels.min(self.sequence.len()));
        }
        least[ranges - 1]
    }

    /// By the paper's `online`, which shares no search with `hull`. Where that would take long,
    /// by `hull` from the last value to the first, which meets other blocks and other hulls.
    fn least_losses(&self, ranges: usize) -> Vec<f64> {
        const MOST_FOR_ONLINE: usize = 6000;
        if self.sequence.len() <= MOST_FOR_ONLINE {
            return least_losses(&self.sequence, ranges);
        }
        let backwards = self.sequence.skylines().iter().rev().cloned().collect();
        Session::new(backwards, self.sequence.reference(), ranges).losses(ranges)
    }

    pub fn mean_skyline_size(&self) -> f64 {
        self.sequence
            .skylines()
            .iter()
            .map(|skyline| skyline.points().len())
            .sum::<usize>() as f64
            / self.sequence.len() as f64
    }

    pub fn request(&self, ranges: usize, candidates: Option<usize>) -> Request {
        let skylines = self
            .sequence
            .skylines()
            .iter()
            .map(|skyline| skyline.points().to_vec())
            .collect();
        Request {
            b: ranges,
            candidates,
            reference: self.sequence.reference(),
            skylines,
        }
    }
}

fn generated(point: &Point, length: usize, seed: u64) -> Result<Sequence> {
    let kind = point.text("data").unwrap_or("normal-shifts");
    let sequence = match kind {
        "worsening" | "diverging" => generators::Sequence::new(Law::Normal, Shifts::None),
        "normal-shifts" => generators::Sequence::new(Law::Normal, Shifts::Normal),
        "random-shifts" => generators::Sequence::new(Law::Normal, Shifts::Random),
        law => generators::Sequence::new(law.parse()?, Shifts::None),
    };
    let distribution = point
        .text("distribution")
        .map_or(Ok(Distribution::AntiCorrelated), str::parse)?;
    let mut grids = Grids::new(
        sequence,
        length,
        distribution,
        point.count("points").unwrap_or(1000),
        seed,
    )?;
    if let Some(size) = point.count("skyline") {
        grids = grids.with_skyline(size)?;
    }
    let skyline = |grid| {
        let mut skyline = Staircase::default();
        grids.for_each(grid, |point| {
            skyline.insert(point);
        });
        skyline
    };
    let skylines = match kind {
        "worsening" | "diverging" => worsening(&skyline(0), length, kind == "diverging"),
        _ => (0..length).into_par_iter().map(skyline).collect(),
    };
    Ok(Sequence::new(&skylines, Grids::WORST))
}

/// One skyline, moving away from the origin, so that every start is a block of its own in `hull`.
/// With `records`, each also has a point that beats all before it in x, and so changes every block.
fn worsening(shape: &Staircase, length: usize, records: bool) -> Vec<Staircase> {
    let [side, _] = Grids::WORST;
    let skyline = |value: usize| {
        let progress = value as f64 / length as f64;
        let moved = shape
            .points()
            .iter()
            .map(|point| point.map(|coordinate| (coordinate + side * progress) / 2.0));
        moved
            .chain(records.then_some([-progress, 0.999 * side]))
            .collect()
    };
    (0..length).map(skyline).collect()
}

/// Rough seconds for the loss matrix at a point.
pub fn matrix_cost(point: &Point) -> f64 {
    (point.count("n").unwrap_or(300) as f64).powi(2)
        * point.count("skyline").unwrap_or(20) as f64
        * 2e-9
}
