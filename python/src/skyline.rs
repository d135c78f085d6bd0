//! A table's fronts.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyTuple};
use skywander::binding;
use skywander::skyline::{self, Front, Narrowing, Question, Standing, Threshold};

use crate::errors::Failure;
use crate::frame::Frame;
use crate::source::Source;
use crate::values::{cell, cells, dict, messages, positions};
use crate::work::{Threads, in_pool};

/// The attributes of `skywander._skyline_question.SkylineQuestion`.
#[derive(FromPyObject)]
struct Asked {
    min: Vec<String>,
    max: Vec<String>,
    near: Vec<(String, String)>,
    order: Vec<(String, Vec<String>)>,
    id: Option<String>,
    condition: Option<String>,
    show: Option<String>,
    keep_infinite: bool,
    algorithm: String,
    group_by: Vec<String>,
    layers: Option<usize>,
    tolerance: Vec<(String, String)>,
    pick: Option<usize>,
    weight: Vec<(String, f64)>,
    all_rows: bool,
    explain: bool,
    threads: Threads,
}

impl Asked {
    fn question(&self) -> Question {
        let mut question = Question::new().algorithm(&self.algorithm);
        question = self.min.iter().fold(question, Question::min);
        question = self.max.iter().fold(question, Question::max);
        question = self
            .near
            .iter()
            .fold(question, |it, (goal, value)| it.near(goal, value));
        question = self
            .order
            .iter()
            .fold(question, |it, (goal, levels)| it.order(goal, levels));
        question = self.id.iter().fold(question, Question::id);
        question = self.condition.iter().fold(question, Question::filter);
        question = self.show.iter().fold(question, Question::show);
        if self.keep_infinite {
            question.keep_infinite()
        } else {
            question
        }
    }

    fn narrowing(&self) -> Narrowing {
        let mut steps = self
            .group_by
            .iter()
            .fold(Narrowing::new(), Narrowing::group_by);
        steps = self.layers.into_iter().fold(steps, Narrowing::layers);
        steps = self
            .tolerance
            .iter()
            .fold(steps, |it, (goal, amount)| it.tolerance(goal, amount));
        steps = self.pick.into_iter().fold(steps, Narrowing::pick);
        steps = self
            .weight
            .iter()
            .fold(steps, |it, (goal, weight)| it.weight(goal, *weight));
        if self.all_rows {
            steps = steps.all_rows();
        }
        if self.explain { steps.explain() } else { steps }
    }
}

#[pyclass(frozen, module = "skywander._native")]
pub struct Fronts {
    fronts: Arc<skyline::Fronts>,
    threads: Threads,
}

impl Fronts {
    fn compute<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&skyline::Fronts) -> Result<T, skywander::Error> + Send + 'static,
    ) -> PyResult<T> {
        let fronts = self.fronts.clone();
        in_pool(py, self.threads, move || Ok(work(&fronts)?))
    }
}

#[pymethods]
impl Fronts {
    #[new]
    fn new(py: Python, source: &Source, question: Asked) -> PyResult<Self> {
        let (source, threads) = (source.0.clone(), question.threads);
        let (question, narrowing) = (question.question(), question.narrowing());
        in_pool(py, threads, move || {
            let table = question.load_for(&source, &narrowing)?;
            let fronts = Arc::new(question.narrow(&table, &narrowing)?);
            Ok(Self { fronts, threads })
        })
    }

    fn positions<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        positions(py, self.fronts.rows())
    }

    fn goals(&self) -> Vec<&str> {
        self.fronts.goals()
    }

    /// Of the rows that take part, that are skipped, and that are hidden.
    fn counts(&self) -> (usize, usize, usize) {
        (
            self.fronts.used_rows(),
            self.fronts.skipped_rows(),
            self.fronts.hidden_rows(),
        )
    }

    fn warnings(&self) -> Vec<String> {
        messages(self.fronts.warnings())
    }

    fn added_columns(&self, py: Python) -> PyResult<Frame> {
        self.compute(py, |fronts| Ok(Frame::of(binding::added_columns(fronts))))
    }

    fn groups<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let group = |front: &Front| {
            let weights = front
                .weights()
                .iter()
                .map(|it| (it.weight(), it.below(), it.above()));
            Ok(dict!(py,
                "key": cells(py, front.key())?, "rows": front.used_rows(),
                "skyline_rows": front.skyline_rows(), "hypervolume": front.hypervolume(),
                "covered_rows": front.covered_rows(), "winner": front.winner(),
                "weights": Vec::from_iter(weights),
            ))
        };
        self.compute(py, |it| Ok(it.groups()))?
            .iter()
            .map(group)
            .collect()
    }

    fn reference<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        let reference = self.compute(py, |it| Ok(it.reference()))?;
        reference.map(|it| cells(py, &it)).transpose()
    }

    fn find(&self, py: Python, id: String) -> PyResult<usize> {
        self.compute(py, move |it| it.find(&id))
    }

    /// The row's id, and its value in each goal. `None` if there is no such row.
    fn row<'py>(
        &self,
        py: Python<'py>,
        row: usize,
    ) -> PyResult<Option<(String, Bound<'py, PyTuple>)>> {
        let found = self.fronts.id(row).zip(self.fronts.values(row));
        found
            .map(|(id, values)| Ok((id, cells(py, &values)?)))
            .transpose()
    }

    fn key<'py>(&self, py: Python<'py>, row: usize) -> PyResult<Bound<'py, PyTuple>> {
        cells(py, &self.fronts.key(row).unwrap_or_default())
    }

    fn why<'py>(&self, py: Python<'py>, row: usize) -> PyResult<Bound<'py, PyDict>> {
        let why = self.compute(py, move |it| it.why(row))?;
        let reason = match why.standing() {
            Standing::InSkyline => None,
            Standing::Dominated => Some("dominated"),
            Standing::Filtered => Some("filtered"),
            Standing::Skipped => Some("skipped"),
            other => return Err(Failure::internal(format!("{other:?} is unknown")).into()),
        };
        let threshold =
            |it: &Threshold| -> PyResult<_> { Ok((cell(py, it.value())?, it.distance())) };
        let thresholds = why
            .thresholds()
            .iter()
            .map(|it| it.as_ref().map(threshold).transpose());
        let explanation = why.explanation();
        Ok(dict!(py,
            "reason": reason, "key": cells(py, why.key())?, "missing": why.missing_goals(),
            "layer": why.layer(), "thresholds": thresholds.collect::<PyResult<Vec<_>>>()?,
            "ranks": explanation.map(|it| it.ranks()), "dominates": explanation.map(|it| it.score()),
            "dominated_by": explanation.map_or(&[][..], |it| it.dominators()),
            "decisive": explanation.and_then(|it| it.decisive()),
        ))
    }

    fn compare<'py>(&self, py: Python<'py>, rows: Vec<usize>) -> PyResult<Bound<'py, PyDict>> {
        let compared = rows.clone();
        let all = self.compute(py, move |it| it.compare(&compared))?;
        let each = || rows.iter().copied();
        let pairs = each().flat_map(|row| each().map(move |other| (row, other)));
        let lead = |(row, other)| {
            Some((
                row,
                other,
                all.lead(row, other)?,
                all.lead_by_goal(row, other)?,
            ))
        };
        Ok(dict!(py,
            "dominates": Vec::from_iter(each().map(|it| all.score(it))),
            "exclusive": Vec::from_iter(each().map(|it| all.exclusive_rows(it))),
            "overlaps": Vec::from_iter(all.overlaps()),
            "leads": Vec::from_iter(pairs.filter_map(lead)),
        ))
    }

    fn to_svg(&self, py: Python) -> PyResult<String> {
        self.compute(py, skyline::Fronts::to_svg)
    }
}
