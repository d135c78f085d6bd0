//! The rows at a point, generated or read from a data set, as a file with its true skyline.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use skywander_core::protocol::SkylineRequest;
use skywander_core::skyline::Rows;
use skywander_harness::datasets::OpenDataset;
use skywander_harness::task::{Count, InputFile, Inputs, Positive, Skip, TaskError, required};

use super::generated;
use super::parameters::Parameters;
use super::verify::true_skyline;
use crate::analysis::goals::Goal;
use crate::analysis::skyline::{Question, Study};

#[derive(Debug, thiserror::Error)]
enum InputError {
    #[error("`rows` times `dimensions` is past the limit of {} values", u32::MAX)]
    TooManyValues,
    #[error("the data set needs goals. Name their columns in `min` and `max`")]
    NoGoals,
}

/// The values are only in the file, so that they take no memory between cells.
pub struct Input {
    pub rows: usize,
    pub dimensions: usize,
    /// Sorted.
    pub skyline: Vec<usize>,
    file: PathBuf,
    /// Keeps the file, if it was written for this input.
    _written: Option<InputFile>,
}

impl Input {
    pub fn at(point: &Parameters, inputs: &Inputs) -> Result<Arc<Self>, TaskError> {
        inputs.shared(
            (&point.data, point.rows, point.dimensions),
            || match inputs.dataset() {
                None => Self::generate(point, inputs),
                Some(dataset) => Self::sample(point, dataset, inputs),
            },
        )
    }

    pub fn of(rows: Rows, inputs: &Inputs) -> Result<Self, TaskError> {
        let file = inputs.file(".f64", |out| {
            SkylineRequest::write_values(out, rows.values())
        })?;
        Ok(Self {
            rows: rows.len(),
            dimensions: rows.dimensions(),
            skyline: true_skyline(rows)?,
            file: file.path().to_owned(),
            _written: Some(file),
        })
    }

    pub fn of_request(request: &SkylineRequest) -> Result<Self, TaskError> {
        Ok(Self {
            rows: request.rows,
            dimensions: request.dimensions,
            skyline: request.with_rows(true_skyline)??,
            file: request.file.clone(),
            _written: None,
        })
    }

    /// The data set's first goals, and a seeded sample of its rows. Both keep the file's order, and
    /// a smaller sample is a part of a larger one.
    fn sample(
        point: &Parameters,
        dataset: &OpenDataset,
        inputs: &Inputs,
    ) -> Result<Self, TaskError> {
        let at_most =
            |name: &str, wanted: Option<Count>, at_hand: usize| match wanted.map(Count::get) {
                Some(wanted) if wanted > at_hand => Err(Skip(format!(
                    "`{name}` is {wanted}, and the data set has only {at_hand}"
                ))),
                wanted => Ok(wanted.unwrap_or(at_hand)),
            };
        let table = dataset.main_table()?;
        let mut question = question(dataset, [])?;
        question.goals.truncate(at_most(
            "dimensions",
            point.dimensions,
            question.goals.len(),
        )?);
        let study = Study::read(&table, &question.in_file_order())?;
        let all = study.points();
        let mut rows = Vec::from_iter(0..all.len());
        rows.shuffle(&mut ChaCha8Rng::seed_from_u64(inputs.seed()));
        rows.truncate(at_most("rows", point.rows, all.len())?);
        rows.sort_unstable();
        Self::of(Rows::new(&all.gather(rows), all.dimensions())?, inputs)
    }

    fn generate(point: &Parameters, inputs: &Inputs) -> Result<Self, TaskError> {
        let data = point.data.as_deref().unwrap_or("independent");
        let rows = required("rows", point.rows)?.get();
        let dimensions = required("dimensions", point.dimensions)?.get();
        if rows.saturating_mul(dimensions) > u32::MAX as usize {
            return Err(InputError::TooManyValues.into());
        }
        let values = generated::values(data, rows, dimensions, inputs.seed())?;
        Self::of(Rows::new(&values, dimensions)?, inputs)
    }

    /// Gives `check` the rows, for work that is not timed.
    pub fn on_all_threads<T: Send>(&self, check: impl FnOnce(Rows) -> T + Send) -> io::Result<T> {
        let request = SkylineRequest {
            threads: 0,
            ..self.request(&Parameters::default())
        };
        request.with_rows(check)
    }

    pub fn request(&self, point: &Parameters) -> SkylineRequest {
        SkylineRequest {
            rows: self.rows,
            dimensions: self.dimensions,
            file: self.file.clone(),
            threads: point.threads.map_or(1, Count::get),
            repeat_seconds: point.repeat_for.map_or(0.0, Positive::get),
        }
    }
}

/// The data set's own question, with `more_goals`.
pub fn question(
    dataset: &OpenDataset,
    more_goals: impl IntoIterator<Item = Goal>,
) -> Result<Question, TaskError> {
    let keys = dataset.keys;
    let mut goals = Goal::all(&keys.min, &keys.max);
    goals.extend(more_goals);
    if goals.is_empty() {
        return Err(InputError::NoGoals.into());
    }
    Ok(Question {
        goals,
        id: keys.id.clone(),
        condition: dataset.condition()?,
        show: keys.show.clone(),
        ..Question::default()
    })
}
