//! A column, cut into ranges.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use skywander::Value;
use skywander::ranges::{self, Cut, Question, Range};

use crate::source::Source;
use crate::values::{cell, cells, dict, messages, positions};
use crate::work::{Threads, in_pool};

/// The attributes of `skywander._ranges_question.RangesQuestion`.
#[derive(FromPyObject)]
pub struct Asked {
    by: String,
    min: Vec<String>,
    max: Vec<String>,
    b: Option<usize>,
    every: Option<String>,
    max_distortion: Option<f64>,
    min_values: usize,
    reference: Vec<(String, f64)>,
    margin: f64,
    condition: Option<String>,
    algorithm: String,
    candidates: usize,
    group_by: Vec<String>,
    threads: Threads,
}

impl Asked {
    fn question(&self) -> Question {
        let mut question = Question::new(&self.by)
            .min_values(self.min_values)
            .margin(self.margin)
            .algorithm(&self.algorithm)
            .candidates(self.candidates);
        question = self.min.iter().fold(question, Question::min);
        question = self.max.iter().fold(question, Question::max);
        question = self.b.into_iter().fold(question, Question::ranges);
        question = self.every.iter().fold(question, Question::every);
        question = self
            .max_distortion
            .into_iter()
            .fold(question, Question::max_distortion);
        question = self.condition.iter().fold(question, Question::filter);
        self.reference
            .iter()
            .fold(question, |it, (goal, value)| it.reference(goal, *value))
    }

    /// Loads the table, and has `answer` do the rest.
    fn of<T: Send + 'static>(
        self,
        py: Python,
        source: &Source,
        answer: fn(&Question, &skywander::Table, &[&str]) -> Result<T, skywander::Error>,
    ) -> PyResult<T> {
        let source = source.0.clone();
        in_pool(py, self.threads, move || {
            let question = self.question();
            let group_by = Vec::from_iter(self.group_by.iter().map(String::as_str));
            Ok(answer(
                &question,
                &question.load(&source, &group_by)?,
                &group_by,
            )?)
        })
    }
}

#[pyclass(frozen, module = "skywander._native")]
pub struct Cuts(Arc<ranges::Cuts>);

#[pymethods]
impl Cuts {
    #[new]
    fn new(py: Python, source: &Source, question: Asked) -> PyResult<Self> {
        Ok(Self(Arc::new(question.of(
            py,
            source,
            Question::answer_by,
        )?)))
    }

    /// Without groups there is one, whose key is empty.
    fn groups<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        self.0
            .groups()
            .iter()
            .map(|(key, cut)| cut_as_dict(py, key, cut))
            .collect()
    }

    fn left_out<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Bound<'py, PyAny>, &str)>> {
        let left_out = self.0.left_out().iter();
        left_out
            .map(|(key, reason)| Ok((cells(py, key)?.into_any(), reason.as_str())))
            .collect()
    }

    fn warnings(&self) -> Vec<String> {
        messages(self.0.warnings())
    }

    /// Of one group, or else of all on one timeline.
    fn to_svg(&self, py: Python, group: Option<usize>) -> PyResult<String> {
        let cuts = self.0.clone();
        in_pool(py, Some(1), move || match group {
            Some(group) => Ok(cuts.groups()[group].1.to_svg()?),
            None => Ok(cuts.to_svg()?),
        })
    }
}

fn cut_as_dict<'py>(py: Python<'py>, key: &[Value], cut: &Cut) -> PyResult<Bound<'py, PyDict>> {
    let range = |it: &Range| -> PyResult<_> {
        Ok(dict!(py,
            "first": cell(py, it.first())?, "last": cell(py, it.last())?,
            "until": it.until().map(|end| cell(py, end)).transpose()?,
            "values": it.values(), "loss": it.loss(), "interestingness": it.interestingness(),
            "rank": it.rank(), "skyline": it.skyline(), "positions": it.skyline_rows(),
            "available": it.available(),
        ))
    };
    Ok(dict!(py,
        "key": cells(py, key)?, "goals": cut.goals(), "reference": cut.reference(),
        "ranges": cut.ranges().iter().map(range).collect::<PyResult<Vec<_>>>()?,
        "loss": cut.loss(), "distortion": cut.distortion(), "losses": cut.losses(),
        "exact": cut.is_exact(), "no_pattern": cut.has_no_pattern(),
        "used_rows": cut.used_rows(), "skipped_rows": cut.skipped_rows(),
    ))
}

/// The rows that stand for one part of a table, and each group's counts.
#[pyfunction]
pub fn extract<'py>(
    py: Python<'py>,
    source: &Source,
    question: Asked,
) -> PyResult<Bound<'py, PyDict>> {
    let extract = question.of(py, source, Question::extract)?;
    let counts = extract.counts().iter();
    let counts = counts.map(|(key, used, skipped)| Ok((cells(py, key)?, used, skipped)));
    Ok(dict!(py,
        "positions": positions(py, extract.rows()),
        "counts": counts.collect::<PyResult<Vec<_>>>()?,
        "warnings": messages(extract.warnings()),
    ))
}
