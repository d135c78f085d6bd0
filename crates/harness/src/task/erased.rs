//! Tasks of any types behind one interface. JSON begins and ends here, at the process boundary.

use std::sync::OnceLock;
use std::time::Instant;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};

use super::contract::{Attempt, Rejection, Task, Trial, Variant};
use super::datum::Datum;
use super::inputs::{Inputs, TaskError};
use super::measures::{Measure, Measures};
use super::point::Point;
use super::point_reader::{self, ParameterError};

/// The version of the JSON that the harness and a variant exchange.
const PROTOCOL: u32 = 1;

#[derive(Debug, thiserror::Error)]
enum ProtocolError {
    #[error("the request cannot be written as a JSON object: {0}")]
    UnwritableRequest(serde_json::Error),
    #[error("the request does not follow the protocol: {0}")]
    UnreadableRequest(serde_json::Error),
    #[error("the answer is not a JSON object. Make the task's `Answer` a struct")]
    AnswerIsNoObject,
}

/// A task of a problem, whatever its types.
pub struct AnyTask {
    /// `PROBLEM/NAME`.
    pub name: String,
    pub problem: String,
    /// `None` if the task's parameters are not a plain struct, which the registry refuses.
    pub(crate) parameter_names: Option<&'static [&'static str]>,
    pub measures: &'static [Measure],
    pub variants: Vec<Variant>,
    pub takes_outside_variants: bool,
    /// See [`Task::generators`].
    pub generators: Option<&'static [&'static str]>,
    typed: Box<dyn Untyped>,
}

/// An answer as it was printed, before any check.
pub type Unscored = Json;

/// The input at one point, whatever its types.
pub trait AnyTrial {
    fn request(&self, repetition: usize) -> Result<Vec<u8>, TaskError>;

    /// Each row has a value for each of the task's measures.
    fn score(&self, answer: &Unscored, attempt: Attempt) -> Result<Vec<Vec<Datum>>, Rejection>;
}

impl AnyTask {
    pub fn new<T: Task>(problem: &str, task: T) -> Self {
        Self {
            name: format!("{problem}/{}", task.name()),
            problem: problem.to_owned(),
            parameter_names: point_reader::field_names::<T::Parameters>(),
            measures: T::Measures::DECLARED,
            variants: task.variants(),
            takes_outside_variants: task.takes_outside_variants(),
            generators: task.generators(),
            typed: Box::new(task),
        }
    }

    pub fn parameters(&self) -> &'static [&'static str] {
        self.parameter_names.unwrap_or_default()
    }

    pub fn variant(&self, name: &str) -> Option<&Variant> {
        self.variants.iter().find(|variant| variant.name == name)
    }

    /// Whether one parameter may have this value, whatever the others are.
    pub fn check_value(&self, name: &str, value: &Datum) -> Result<(), ParameterError> {
        match self
            .typed
            .check(self, &Point::default().with(name, value.clone()))
        {
            Err(ParameterError::Missing { .. }) => Ok(()),
            outcome => outcome,
        }
    }

    pub fn expected_seconds(&self, point: &Point, variant: &str) -> Result<f64, ParameterError> {
        self.typed.expected_seconds(self, point, variant)
    }

    pub fn prepare(
        &self,
        point: &Point,
        inputs: &Inputs,
    ) -> Result<Box<dyn AnyTrial + '_>, TaskError> {
        self.typed.prepare(self, point, inputs)
    }

    /// The answer of a built-in variant, which always has `seconds`.
    pub fn solve(&self, variant: &str, request: &[u8]) -> Result<Map<String, Json>, TaskError> {
        self.typed.solve(variant, request)
    }
}

/// What needs a task's types. `about` is the [`AnyTask`] that holds it.
trait Untyped: Send + Sync {
    fn check(&self, about: &AnyTask, point: &Point) -> Result<(), ParameterError>;

    fn expected_seconds(
        &self,
        about: &AnyTask,
        point: &Point,
        variant: &str,
    ) -> Result<f64, ParameterError>;

    fn prepare<'a>(
        &'a self,
        about: &'a AnyTask,
        point: &Point,
        inputs: &Inputs,
    ) -> Result<Box<dyn AnyTrial + 'a>, TaskError>;

    fn solve(&self, variant: &str, request: &[u8]) -> Result<Map<String, Json>, TaskError>;
}

impl<T: Task> Untyped for T {
    fn check(&self, about: &AnyTask, point: &Point) -> Result<(), ParameterError> {
        point_reader::read::<T::Parameters>(point, about.parameters()).map(drop)
    }

    fn expected_seconds(
        &self,
        about: &AnyTask,
        point: &Point,
        variant: &str,
    ) -> Result<f64, ParameterError> {
        let parameters = point_reader::read(point, about.parameters())?;
        Ok(Task::expected_seconds(self, &parameters, variant))
    }

    fn prepare<'a>(
        &'a self,
        about: &'a AnyTask,
        point: &Point,
        inputs: &Inputs,
    ) -> Result<Box<dyn AnyTrial + 'a>, TaskError> {
        let parameters = point_reader::read(point, about.parameters())?;
        Ok(Box::new(TypedTrial {
            task: self,
            problem: &about.problem,
            trial: Task::prepare(self, &parameters, inputs)?,
            encoded: OnceLock::new(),
        }))
    }

    fn solve(&self, variant: &str, request: &[u8]) -> Result<Map<String, Json>, TaskError> {
        let request = serde_json::from_slice(request).map_err(ProtocolError::UnreadableRequest)?;
        let start = Instant::now();
        let answer = Task::solve(self, variant, request)?;
        let seconds = start.elapsed().as_secs_f64();
        let Json::Object(mut fields) = serde_json::to_value(answer)? else {
            return Err(ProtocolError::AnswerIsNoObject.into());
        };
        if fields.get("seconds").is_none_or(Json::is_null) {
            fields.insert("seconds".to_owned(), seconds.into());
        }
        Ok(fields)
    }
}

struct TypedTrial<'a, T: Task> {
    task: &'a T,
    problem: &'a str,
    trial: Trial<T>,
    /// The trial's own request. It can be large, and most jobs get the same one.
    encoded: OnceLock<Vec<u8>>,
}

impl<T: Task> TypedTrial<'_, T> {
    fn encode(&self, request: &T::Request) -> Result<Vec<u8>, ProtocolError> {
        #[derive(Serialize)]
        struct Envelope<'a, R> {
            protocol: u32,
            problem: &'a str,
            #[serde(flatten)]
            request: &'a R,
        }
        let envelope = Envelope {
            protocol: PROTOCOL,
            problem: self.problem,
            request,
        };
        serde_json::to_vec(&envelope).map_err(ProtocolError::UnwritableRequest)
    }
}

impl<T: Task> AnyTrial for TypedTrial<'_, T> {
    fn request(&self, repetition: usize) -> Result<Vec<u8>, TaskError> {
        if let Some(request) = self.task.repeat(&self.trial, repetition) {
            return Ok(self.encode(&request)?);
        }
        if let Some(encoded) = self.encoded.get() {
            return Ok(encoded.clone());
        }
        let encoded = self.encode(&self.trial.request)?;
        Ok(self.encoded.get_or_init(|| encoded).clone())
    }

    fn score(&self, answer: &Unscored, attempt: Attempt) -> Result<Vec<Vec<Datum>>, Rejection> {
        let answer = T::Answer::deserialize(answer).map_err(|cause| {
            Rejection::Malformed(format!("the answer does not follow the protocol: {cause}"))
        })?;
        let rows = self.task.score(&self.trial, answer, attempt)?;
        Ok(rows.into_iter().map(Measures::into_row).collect())
    }
}
