//! The rows at a point, generated or read from a data set, as a file with its true skyline.

use std::sync::Arc;

use rayon::prelude::*;
use skywander_generators::{Distribution, Points};

use crate::analysis::skyline::{Question, Study};
use crate::harness::datasets::Dataset;
use crate::harness::definition::{Allowed, Parameter, Point};
use crate::harness::tasks::{InputFile, Workshop, encoded_request};
use skywander_core::protocol::SkylineRequest as Request;
use skywander_core::skyline::{AUTO, Algorithm, Rows, Work, dominates};
use skywander_query::error::{Context, Result, fail};

pub const PARAMETERS: &[Parameter] = &[
    Parameter {
        name: "data",
        allowed: Allowed::Data(Distribution::NAMES),
    },
    Parameter {
        name: "rows",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "dimensions",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "threads",
        allowed: Allowed::Count,
    },
    Parameter {
        name: "repeat_for",
        allowed: Allowed::Positive,
    },
];

pub struct Input {
    pub rows: usize,
    pub dimensions: usize,
    pub skyline: Vec<usize>,
    file: InputFile,
}

impl Input {
    pub fn at(point: &Point, workshop: &Workshop) -> Result<Arc<Self>> {
        workshop.memo.get(format!("skyline {}", point.key(&["data", "part", "rows", "dimensions"])), || {
            let Some(dataset) = workshop.dataset(point) else {
                let distribution = point.text("data").map_or(Ok(Distribution::Independent), str::parse)?;
                let (rows, dimensions) = (point.required_count("rows")?, point.required_count("dimensions")?);
                if rows.saturating_mul(dimensions) > u32::MAX as usize {
                    fail!("`rows` times `dimensions` is past the limit of {} values", u32::MAX);
                }
                let values = Points::new(distribution, rows, dimensions, workshop.seed)?.generate();
                return Self::of(Rows::new(&values, dimensions).context("the generated rows")?, workshop);
            };
            if point.count("rows").or(point.count("dimensions")).is_some() {
                fail!("a data set has its own size. Give it a [[points]] block without `rows` and `dimensions`");
            }
            Self::of(study(dataset, point, workshop)?.points(), workshop)
        })
    }

    pub fn of(rows: Rows, workshop: &Workshop) -> Result<Self> {
        let file = workshop.input_file(".f64", |out| Request::write_values(out, rows.values()))?;
        Ok(Self {
            rows: rows.len(),
            dimensions: rows.dimensions(),
            skyline: true_skyline(rows)?,
            file,
        })
    }

    pub fn request(&self, point: &Point) -> Vec<u8> {
        encoded_request(
            "skyline",
            &Request {
                rows: self.rows,
                dimensions: self.dimensions,
                file: self.file.path(),
                threads: point.count("threads").unwrap_or(1),
                repeat_seconds: point.number("repeat_for").unwrap_or(0.0),
            },
        )
    }

    /// Runs `task` on the rows, which are not kept in memory between cells.
    pub fn with_rows<T: Send>(&self, task: impl FnOnce(Rows) -> T + Send) -> Result<T> {
        let request: Request =
            crate::harness::tasks::read_request(&self.request(&Point::default()))?;
        request.with_rows(task).context("the input")
    }
}

pub fn study(dataset: &Dataset, point: &Point, workshop: &Workshop) -> Result<Study> {
    let table = dataset.main_table(workshop.memo)?;
    let question = Question {
        goals: dataset.goals(),
        id: dataset.id.clone(),
        condition: dataset.condition_for(point.text("part"), workshop.memo)?,
        show: dataset.show.clone(),
        ..Question::default()
    };
    if question.goals.is_empty() {
        fail!("the data set needs goals. Name their columns in `min` and `max`");
    }
    Ok(Study::read(&table, &question.in_file_order(&table)?)?)
}

/// How many of `count` things to check, when each check reads all the `rows`.
pub fn affordable(count: usize, rows: usize) -> impl Iterator<Item = usize> {
    const TESTS: usize = 1_000_000;
    (0..count).step_by(count.div_ceil((TESTS / rows.max(1)).max(4)).max(1))
}

/// The skyline by `auto`, held to the definition: on every row of a small input, and on a sample of
/// the rows inside and outside it of a large one.
fn true_skyline(rows: Rows) -> Result<Vec<usize>> {
    let skyline = AUTO.skyline(rows, &mut Work::default());
    let inside = affordable(skyline.len(), rows.len()).map(|place| skyline[place]);
    let checked: Vec<usize> = inside.chain(affordable(rows.len(), rows.len())).collect();
    let is_beaten = |row: usize| rows.iter().any(|other| dominates(other, rows.row(row)));
    match checked
        .into_par_iter()
        .find_first(|&row| is_beaten(row) == skyline.binary_search(&row).is_ok())
    {
        Some(row) => fail!("the harness's own skyline is wrong about the row at index {row}"),
        None => Ok(skyline),
    }
}

/// A rough skyline size, which only serves to tell the time left.
pub fn expected_skyline(point: &Point) -> f64 {
    let (rows, dimensions) = (
        point.count("rows").unwrap_or(500) as f64,
        point.count("dimensions").unwrap_or(8) as f64,
    );
    let growth = match point.text("data") {
        Some("correlated") => 0.05,
        Some("anti-correlated") => 0.13,
        _ => 0.1,
    };
    rows.powf((growth * dimensions).min(1.0))
}
