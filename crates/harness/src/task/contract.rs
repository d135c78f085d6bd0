//! The trait that a kind of measurement implements.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::inputs::{Inputs, TaskError};
use super::measures::Measures;
use super::traits::Traits;

/// A kind of measurement: it makes the input at a point, and judges each variant's answer to it.
///
/// The harness calls [`prepare`](Self::prepare) once for each point, sends the request to each
/// variant in a child process, and gives the answer to [`score`](Self::score). A built-in variant's
/// process calls [`solve`](Self::solve). Requests and answers travel as JSON objects.
pub trait Task: Sized + Send + Sync + 'static {
    /// A struct with a field for each key of `[[points]]`. An `Option` may be left out, and any
    /// other key is an error.
    type Parameters: DeserializeOwned;
    /// What a variant gets. The harness adds the fields `protocol` and `problem`, so it must have
    /// neither of its own, and must not deny unknown fields.
    type Request: Serialize + DeserializeOwned + Send + Sync;
    /// What `score` needs and a variant must not see, such as the right answer.
    type Truth: Send + Sync;
    /// What a variant returns. Its field `seconds`, if it has one, is its time for solving.
    /// Without it, a built-in variant is timed over all of `solve`.
    type Answer: Serialize + DeserializeOwned;
    /// The columns that it adds to the result table.
    type Measures: Measures;

    /// Definitions call the task `PROBLEM/NAME`.
    fn name(&self) -> &str;

    /// The built-in variants.
    fn variants(&self) -> Vec<Variant>;

    /// Whether outside variants of the problem take part. They are not told the task, so the tasks
    /// of a problem that say yes must share one request and one answer.
    fn takes_outside_variants(&self) -> bool {
        true
    }

    /// A rough time for a variant at a point. It only serves to tell the time left, and to share
    /// out the work on a cluster.
    fn expected_seconds(&self, _parameters: &Self::Parameters, _variant: &str) -> f64 {
        0.0
    }

    /// Makes the input at a point.
    fn prepare(
        &self,
        parameters: &Self::Parameters,
        inputs: &Inputs,
    ) -> Result<Trial<Self>, TaskError>;

    /// The request for a repetition, counted from 0, if it is not the trial's own. A randomised
    /// variant gets other seeds in this way.
    fn repeat(&self, _trial: &Trial<Self>, _repetition: usize) -> Option<Self::Request> {
        None
    }

    /// Answers with one of [`variants`](Self::variants).
    fn solve(&self, variant: &str, request: Self::Request) -> Result<Self::Answer, TaskError>;

    /// Works out what the answer is worth, trusting nothing in it. Most tasks return one row.
    fn score(
        &self,
        trial: &Trial<Self>,
        answer: Self::Answer,
        attempt: Attempt,
    ) -> Result<Vec<Self::Measures>, Rejection>;

    /// A right answer, to keep beside an input on which a variant fails.
    #[doc(hidden)]
    fn expected(&self, _trial: &Trial<Self>) -> Option<serde_json::Value> {
        None
    }

    /// `Some` for a task that reads data sets: what else its parameter `data` may name.
    #[doc(hidden)]
    fn generators(&self) -> Option<&'static [&'static str]> {
        None
    }

    #[doc(hidden)]
    fn traits(&self) -> Traits {
        Traits::default()
    }

    /// Finds, before anything runs and at little cost, what `prepare` would fail with.
    #[doc(hidden)]
    fn preflight(&self, _parameters: &Self::Parameters, _inputs: &Inputs) -> Result<(), TaskError> {
        Ok(())
    }
}

/// The input at one point, ready for every variant.
#[non_exhaustive]
pub struct Trial<T: Task> {
    /// What each variant gets.
    pub request: T::Request,
    /// What its answer is judged by.
    pub truth: T::Truth,
}

impl<T: Task> Trial<T> {
    /// A request, and what its answers are judged by.
    pub fn new(request: T::Request, truth: T::Truth) -> Self {
        Self { request, truth }
    }
}

/// A built-in variant of a task.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variant {
    /// Its name in definitions, results and legends.
    pub name: String,
    /// Whether it is held to the exact answer.
    pub exact: bool,
}

impl Variant {
    /// A variant that is held to the exact answer.
    pub fn exact(name: &str) -> Self {
        Self::new(name, true)
    }

    /// A heuristic or a sampler.
    pub fn approximate(name: &str) -> Self {
        Self::new(name, false)
    }

    /// For a list in which each variant says whether it is exact.
    pub fn new(name: &str, exact: bool) -> Self {
        Self {
            name: name.to_owned(),
            exact,
        }
    }
}

/// For [`Task::solve`], when it is asked for a variant that it does not have.
#[derive(Debug, thiserror::Error)]
#[error("there is no variant `{name}`")]
pub struct UnknownVariant {
    name: String,
}

impl UnknownVariant {
    /// The error for the variant `name`.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
        }
    }
}

/// What the harness knows of the run that gave an answer.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Attempt {
    /// Whether the variant is held to the exact answer.
    pub exact: bool,
    /// The time that the result table will show: the answer's own, or else its process's.
    pub seconds: f64,
    /// The longest that anything in the answer can have taken.
    #[doc(hidden)]
    pub max_seconds: f64,
    pub(crate) process_seconds: f64,
}

impl Attempt {
    /// For a task's own tests.
    pub fn new(exact: bool, seconds: f64) -> Self {
        Self {
            exact,
            seconds,
            max_seconds: seconds,
            process_seconds: seconds,
        }
    }

    /// That of the variant's whole process.
    #[doc(hidden)]
    pub fn process_seconds(self) -> f64 {
        self.process_seconds
    }

    /// The time in the answer's `field`, or 0 without one, if it can be a part of its `seconds`.
    #[doc(hidden)]
    pub fn part_of_solving(self, field: &str, part: Option<f64>) -> Result<f64, Rejection> {
        checked_part(field, part, self.seconds, "its `seconds`")
    }

    /// The same for a time that is spent before or after solving.
    #[doc(hidden)]
    pub fn part_of_process(self, field: &str, part: Option<f64>) -> Result<f64, Rejection> {
        checked_part(
            field,
            part,
            self.max_seconds,
            "the time that its process ran",
        )
    }
}

fn checked_part(
    field: &str,
    part: Option<f64>,
    whole: f64,
    name_of_whole: &str,
) -> Result<f64, Rejection> {
    match part {
        None => Ok(0.0),
        Some(part) if (0.0..=whole).contains(&part) => Ok(part),
        Some(part) => Err(Rejection::Wrong(format!(
            "its `{field}` is {part:?}, and must be a part of {name_of_whole}"
        ))),
    }
}

/// Why an answer earns no measures and no time. The text goes to the column `note`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// It is no answer to the request at all. The status is `failed`.
    Malformed(String),
    /// It is false. The status is `wrong`.
    Wrong(String),
}
