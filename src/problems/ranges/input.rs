//! The sequence of skylines at a point: generated, or read from a data set.

use std::sync::Arc;

use parking_lot::Mutex;
use rayon::prelude::*;
use skywander_core::protocol::RangesRequest;
use skywander_core::ranges::{Sequence, Session, least_losses};
use skywander_core::skyline::Staircase;
use skywander_generators::{self as generators, Distribution, Grids, Law, Shifts};
use skywander_harness::datasets::OpenDataset;
use skywander_harness::task::{Count, Inputs, Skip, TaskError, required};

use super::parameters::{Draw, Parameters};
use crate::analysis::goals::Goal;
use crate::analysis::grid_rows::skyline_of_points;
use crate::analysis::ranges::{Domain, Question};

#[derive(Debug, thiserror::Error)]
enum InputError {
    #[error("the data set needs `by`, the column to cut")]
    NoColumnToCut,
    #[error(
        "`draw = \"skyline\"` takes at most {} points in a grid. Lower `points`",
        Grids::MAX_POINTS_FOR_SKYLINE
    )]
    TooManyPoints,
}

pub struct Input {
    pub sequence: Sequence,
    /// The least loss of 1, 2, 3 and so on ranges, as far as it has been asked for.
    least_losses: Mutex<Vec<f64>>,
}

impl Input {
    pub fn new(sequence: Sequence) -> Self {
        Self {
            sequence,
            least_losses: Mutex::default(),
        }
    }

    /// A generated sequence gets `extra_values` more than the point's `n`.
    pub fn at(
        point: &Parameters,
        extra_values: usize,
        inputs: &Inputs,
    ) -> Result<Arc<Self>, TaskError> {
        let key = (
            extra_values,
            &point.data,
            point.distribution,
            point.points,
            point.draw,
            point.domain,
            point.skewness,
            point.skyline,
            point.n,
        );
        inputs.shared(key, || {
            let sequence = match inputs.dataset() {
                None => generate(
                    point,
                    required("n", point.n)?.get() + extra_values,
                    inputs.seed(),
                )?,
                Some(dataset) => read(dataset, point.n.map(|n| n.get() + extra_values))?,
            };
            Ok(Self::new(sequence))
        })
    }

    /// The optimum that answers are held to.
    pub fn least_loss(&self, ranges: usize) -> f64 {
        /// More ranges cost little beside the merges, so a search answers for more than are asked.
        const ROUND_NUMBERS: [usize; 3] = [24, 128, 1024];
        debug_assert!((1..=self.sequence.len()).contains(&ranges));
        let mut least_losses = self.least_losses.lock();
        if least_losses.len() < ranges {
            let rounded_up = ROUND_NUMBERS
                .into_iter()
                .find(|round| *round >= ranges)
                .unwrap_or(ranges);
            *least_losses = self.search(rounded_up.min(self.sequence.len()));
        }
        least_losses[ranges - 1]
    }

    /// By the paper's `online`, which shares no search with `hull`. Where that would take long,
    /// by `hull` from the last value to the first, which meets other blocks and other hulls.
    fn search(&self, ranges: usize) -> Vec<f64> {
        const MAX_VALUES_FOR_ONLINE: usize = 6000;
        if self.sequence.len() <= MAX_VALUES_FOR_ONLINE {
            return least_losses(&self.sequence, ranges);
        }
        let backwards = self.sequence.skylines().iter().rev().cloned().collect();
        Session::new(backwards, self.sequence.reference(), ranges).losses(ranges)
    }

    pub fn mean_skyline_size(&self) -> f64 {
        let skylines = self.sequence.skylines();
        let points: usize = skylines.iter().map(|skyline| skyline.points().len()).sum();
        points as f64 / skylines.len() as f64
    }

    pub fn request(&self, ranges: usize, candidates: Option<usize>) -> RangesRequest {
        let skylines = self.sequence.skylines().iter();
        RangesRequest {
            b: ranges,
            candidates,
            reference: self.sequence.reference(),
            skylines: skylines.map(|skyline| skyline.points().to_vec()).collect(),
        }
    }
}

/// Its first values, if a `length` is given.
fn read(dataset: &OpenDataset, length: Option<usize>) -> Result<Sequence, TaskError> {
    let question = Question {
        by: dataset.keys.by.clone().ok_or(InputError::NoColumnToCut)?,
        goals: Goal::all(&dataset.keys.min, &dataset.keys.max),
        condition: dataset.condition()?,
        ..Question::default()
    };
    let table = dataset.main_table()?;
    let domain = Domain::read(&table, &question)?;
    let (length, at_hand) = (
        length.unwrap_or(domain.skylines.len()),
        domain.skylines.len(),
    );
    let too_few = || {
        Skip(format!(
            "`n` asks for {length} values, and the data set has only {at_hand}"
        ))
    };
    Ok(Sequence::new(
        domain.skylines.get(..length).ok_or_else(too_few)?,
        domain.reference,
    ))
}

fn generate(point: &Parameters, length: usize, seed: u64) -> Result<Sequence, TaskError> {
    let kind = point.data.as_deref().unwrap_or("normal-shifts");
    let sequence = match kind {
        "worsening" | "diverging" => generators::Sequence::new(Law::Normal, Shifts::None),
        "normal-shifts" => generators::Sequence::new(Law::Normal, Shifts::Normal),
        "random-shifts" => generators::Sequence::new(Law::Normal, Shifts::Random),
        law => generators::Sequence::new(law.parse()?, Shifts::None),
    };
    let distribution = point.distribution.unwrap_or(Distribution::AntiCorrelated);
    let points = point.points.map_or(1000, Count::get);
    let draws_skylines = point.draw == Some(Draw::Skyline);
    if draws_skylines && points > Grids::MAX_POINTS_FOR_SKYLINE {
        return Err(InputError::TooManyPoints.into());
    }
    let mut grids = Grids::new(sequence, length, distribution, points, seed)?;
    if let Some(size) = point.skyline {
        grids = grids.with_skyline(size.get())?;
    }
    if let Some(domain) = point.domain {
        grids = grids.with_domain(domain);
    }
    if let Some(skewness) = point.skewness {
        grids = grids.with_skewness(skewness);
    }
    let skyline_of = |grid| {
        if draws_skylines {
            return Staircase::from_iter(grids.draw_skyline(grid));
        }
        skyline_of_points(&grids, grid)
    };
    if matches!(kind, "worsening" | "diverging") {
        let skylines = worsening(&skyline_of(0), length, kind == "diverging");
        return Ok(Sequence::new(&skylines, Grids::WORST));
    }
    let skylines: Vec<Staircase> = (0..length).into_par_iter().map(skyline_of).collect();
    Ok(Sequence::new(&skylines, grids.worst()))
}

/// One skyline, moving away from the origin, so that every start is a block of its own in `hull`.
/// With `records`, each also has a point that beats all before it in x, and so changes every block.
fn worsening(shape: &Staircase, length: usize, records: bool) -> Vec<Staircase> {
    let [side, _] = Grids::WORST;
    let skyline = |value: usize| {
        let progress = value as f64 / length as f64;
        let moved = |coordinate: f64| (coordinate + side * progress) / 2.0;
        let record = records.then_some([-progress, 0.999 * side]);
        shape
            .points()
            .iter()
            .map(|point| point.map(moved))
            .chain(record)
            .collect()
    };
    (0..length).map(skyline).collect()
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use serde_json::{Value as Json, from_value, json};
    use skywander_harness::datasets::Memo;

    use super::*;

    #[test]
    fn each_setting_of_the_generator_has_its_own_input_and_the_defaults_change_nothing() {
        let memo = Memo::default();
        let inputs = Inputs::generated(1, &memo, "".as_ref());
        let skylines = |mut point: Json| {
            point["n"] = json!(3);
            let input = Input::at(&from_value(point).unwrap(), 0, &inputs).unwrap();
            input.sequence.skylines().to_vec()
        };
        let defaults = json!({"draw": "points", "domain": "from-omega", "skewness": "none"});
        assert_eq!(skylines(defaults), skylines(json!({})));
        let settings = [
            json!({}),
            json!({"draw": "skyline"}),
            json!({"domain": "to-omega"}),
            json!({"skewness": "to-best"}),
        ];
        for (a, b) in settings.map(skylines).iter().tuple_combinations() {
            assert_ne!(a, b);
        }
    }
}
