//! Kinds of measurement. A task makes the input for a point, and scores each answer to it.

mod join;
mod ranges;
mod skyline;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json};

use super::datasets::Dataset;
use super::definition::{Definition, Parameter, Point};
use super::memo::Memo;
use skywander_query::error::{Context, Result};

pub static TASKS: LazyLock<Vec<&Task>> =
    LazyLock::new(|| [ranges::TASKS, join::TASKS, skyline::TASKS].concat());

pub fn find(name: &str) -> Option<&'static Task> {
    TASKS.iter().copied().find(|task| task.name == name)
}

pub struct Task {
    /// `problem/measurement`.
    pub name: &'static str,
    /// Whether outside variants of the problem take part.
    pub open: bool,
    pub parameters: &'static [Parameter],
    pub measures: &'static [&'static str],
    /// Each built-in variant, and whether it is exact.
    pub variants: fn() -> Vec<(&'static str, bool)>,
    /// Rough seconds for a variant at a point. It only serves to tell the time left.
    pub cost: fn(&Point, &str) -> f64,
    pub prepare: fn(&Point, &Workshop) -> Result<Box<dyn Trial>>,
    /// Answers a request with a built-in variant, in the cell's own process.
    pub solve: fn(&str, &[u8]) -> Result<Json>,
}

impl Task {
    pub fn problem(&self) -> &'static str {
        self.name
            .split_once('/')
            .map_or(self.name, |(problem, _)| problem)
    }

    /// Whether the built-in variant of that name is exact, if there is one.
    pub fn exactness(&self, variant: &str) -> Option<bool> {
        (self.variants)()
            .into_iter()
            .find(|(name, _)| *name == variant)
            .map(|(_, exact)| exact)
    }
}

/// What a task may use to make its input.
pub struct Workshop<'a> {
    pub definition: &'a Definition,
    pub seed: u64,
    pub memo: &'a Memo,
    /// A folder for input files, removed after the run.
    pub scratch: &'a Path,
}

impl Workshop<'_> {
    /// The data set that the point names, unless its data is generated.
    pub fn dataset(&self, point: &Point) -> Option<&Dataset> {
        self.definition.dataset(point.text("data")?)
    }

    /// A file that lasts as long as the value that is returned.
    pub fn input_file(
        &self,
        ending: &str,
        fill: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>,
    ) -> Result<InputFile> {
        let attempt = || -> std::io::Result<InputFile> {
            let mut file = tempfile::Builder::new()
                .prefix("input")
                .suffix(ending)
                .tempfile_in(self.scratch)?;
            let mut out = std::io::BufWriter::new(file.as_file_mut());
            fill(&mut out)?;
            out.into_inner()?;
            Ok(InputFile(file.into_temp_path()))
        };
        attempt().context(format_args!(
            "cannot write an input file in {}",
            self.scratch.display()
        ))
    }
}

pub struct InputFile(tempfile::TempPath);

impl InputFile {
    pub fn path(&self) -> PathBuf {
        self.0.to_path_buf()
    }
}

/// One row of results.
pub type Measures = Map<String, Json>;

/// One input, ready for every variant.
pub trait Trial: Send + Sync {
    fn request(&self, repetition: usize) -> Vec<u8>;

    /// Recomputes what the answer is worth. `exact` holds it to the true answer.
    fn score(&self, answer: &Json, exact: bool) -> std::result::Result<Vec<Measures>, Fault>;
}

#[derive(Debug)]
pub enum Fault {
    /// Not an answer at all.
    Malformed(String),
    Wrong(String),
}

fn read_answer<A: DeserializeOwned>(answer: &Json) -> std::result::Result<A, Fault> {
    A::deserialize(answer).map_err(|cause| {
        Fault::Malformed(format!("the answer does not follow the protocol: {cause}"))
    })
}

fn read_request<R: DeserializeOwned>(request: &[u8]) -> Result<R> {
    serde_json::from_slice(request).context("the request does not follow the protocol")
}

fn encoded(message: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(message).expect("messages are plain data")
}

/// The fields of `request`, after the protocol's version and the `problem`.
fn encoded_request(problem: &str, request: &impl Serialize) -> Vec<u8> {
    let version = crate::protocol::VERSION;
    let head = format!(r#"{{"protocol":{version},"problem":"{problem}","#);
    [head.as_bytes(), &encoded(request)[1..]].concat()
}

/// A row from the fields of a JSON object.
fn measures(object: Json) -> Measures {
    if let Json::Object(fields) = object {
        fields
    } else {
        Measures::new()
    }
}
