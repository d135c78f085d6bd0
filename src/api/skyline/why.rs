//! Where a row stands, and what would change that.

use super::Explanation;
use crate::analysis::skyline::{Absence, Decision};
use crate::analysis::{self, skyline};
use crate::api::{Table, Value};

/// Whether a row is in its group's skyline, or else why not.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Standing {
    /// No row of its group beats it.
    InSkyline,
    /// Some row does.
    Dominated,
    /// It does not meet the [`filter`](super::Question::filter).
    Filtered,
    /// It lacks a finite value in a goal.
    Skipped,
}

/// All that [`Fronts`](super::Fronts) can say of one row.
///
/// ```
/// use skywander::skyline::{Narrowing, Question, Standing};
/// use skywander::{ReadOptions, Table, Value};
///
/// let csv = "price,stars\n50,2\n80,4\n90,3\n";
/// let hotels = Table::from_bytes("hotels", csv, &ReadOptions::new())?;
/// let why = Question::new().min("price").max("stars").narrow(&hotels, &Narrowing::new())?.why(2)?;
/// assert_eq!(why.standing(), Standing::Dominated);
/// // It would have to cost less than 80.
/// assert_eq!(why.thresholds()[0].as_ref().unwrap().value(), &Value::Integer(80));
/// # Ok::<(), skywander::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Why {
    standing: Standing,
    key: Vec<Value>,
    missing_goals: Vec<usize>,
    layer: Option<usize>,
    explanation: Option<Explanation>,
    thresholds: Vec<Option<Threshold>>,
}

impl Why {
    pub(super) fn new(table: &Table, decision: &Decision, row: usize) -> analysis::Result<Self> {
        let bare = |standing, missing_goals| Self {
            standing,
            key: decision.key_of(row).into_iter().map(Value::of).collect(),
            missing_goals,
            layer: None,
            explanation: None,
            thresholds: Vec::new(),
        };
        let absence = (row < table.height()).then(|| decision.entrants.absence(row));
        let front = match absence.flatten() {
            Some(Absence::Filtered) => return Ok(bare(Standing::Filtered, Vec::new())),
            Some(Absence::Skipped(goals)) => return Ok(bare(Standing::Skipped, goals)),
            None => &decision.fronts[decision.group_of(row)?],
        };
        let explanation = Explanation::new(table.clone(), &front.study, row)?;
        let standing = match explanation.is_in_skyline() {
            true => Standing::InSkyline,
            false => Standing::Dominated,
        };
        let thresholds = front.study.thresholds(row)?.into_iter();
        Ok(Self {
            layer: front.placing(row).map(|it| it.layer as usize),
            explanation: Some(explanation),
            thresholds: thresholds.map(|it| it.map(Threshold::new)).collect(),
            ..bare(standing, Vec::new())
        })
    }

    /// Whether it is in the skyline, or else why not.
    pub fn standing(&self) -> Standing {
        self.standing
    }

    /// Its value in each column that makes the groups.
    pub fn key(&self) -> &[Value] {
        &self.key
    }

    /// The goals that a skipped row lacks, as places in [`goals`](super::Fronts::goals).
    pub fn missing_goals(&self) -> &[usize] {
        &self.missing_goals
    }

    /// Its layer from 1, if it is among those that were asked for.
    pub fn layer(&self) -> Option<usize> {
        self.layer
    }

    /// Its ranks, and the rows that beat it. `None` if it takes no part.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.as_ref()
    }

    /// One for each goal, if it takes part. `None` where no value of that goal would get it beaten.
    pub fn thresholds(&self) -> &[Option<Threshold>] {
        &self.thresholds
    }
}

/// With its other goals unchanged, a row is in the skyline while it is better than this on one goal.
#[derive(Debug, Clone)]
pub struct Threshold {
    value: Value,
    distance: f64,
}

impl Threshold {
    fn new(threshold: skyline::Threshold) -> Self {
        Self {
            value: Value::of(threshold.value),
            distance: threshold.distance,
        }
    }

    /// The value to pass.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// How far the row is from it. Dates count in minutes, and categories in levels.
    pub fn distance(&self) -> f64 {
        self.distance
    }
}
