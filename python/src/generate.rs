//! The seeded generators, with the columns that `skywander generate` writes.

use std::str::FromStr;

use polars_arrow::array::{ArrayRef, PrimitiveArray, Utf8Array};
use polars_arrow::datatypes::ArrowDataType;
use polars_arrow::types::NativeType;
use pyo3::prelude::*;
use skywander::ErrorKind;
use skywander::binding::{GridDraw, GridRows};
use skywander::generators::tpch::{Relation, Tpch, Values};
use skywander::generators::{self, Edge, Graph, Grids, Points, Sequence};

use crate::errors::{Failure, Outcome};
use crate::frame::Frame;
use crate::work::{Threads, in_pool};

/// The choice that was made for `keyword`.
fn named<T: FromStr<Err = generators::Error>>(keyword: &str, name: &str) -> Outcome<T> {
    name.parse()
        .map_err(|cause| Failure::new(ErrorKind::BadSetting, format!("`{keyword}`: {cause}")))
}

fn array<T: NativeType>(values: impl IntoIterator<Item = T>) -> ArrayRef {
    PrimitiveArray::from_vec(Vec::from_iter(values)).boxed()
}

/// One column, with the values row after row.
#[pyfunction]
pub fn points(
    py: Python,
    shape: (usize, usize),
    distribution: &str,
    skyline: Option<usize>,
    seed: u64,
    threads: Threads,
) -> PyResult<Frame> {
    let distribution = named("distribution", distribution)?;
    in_pool(py, threads, move || {
        let points = Points::new(distribution, shape.0, shape.1, seed)?;
        let points = skyline.into_iter().try_fold(points, Points::with_skyline)?;
        Ok(Frame::of_arrays([("values", array(points.generate()))]))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct GridSettings {
    grids: usize,
    points: usize,
    distribution: String,
    law: String,
    shifts: String,
    domain: String,
    skewness: String,
    skyline: Option<usize>,
    skylines_only: bool,
    draw_skylines: bool,
    seed: u64,
}

impl GridSettings {
    fn grids(&self) -> Outcome<Grids> {
        let sequence = Sequence::new(named("law", &self.law)?, named("shifts", &self.shifts)?);
        let distribution = named("distribution", &self.distribution)?;
        if self.draw_skylines && self.points > Grids::MAX_POINTS_FOR_SKYLINE {
            let most = Grids::MAX_POINTS_FOR_SKYLINE;
            let advice =
                format!("`draw_skylines` takes at most {most} points in a grid. Lower `points`");
            return Err(Failure::new(ErrorKind::TooLarge, advice));
        }
        let grids = Grids::new(sequence, self.grids, distribution, self.points, self.seed)?
            .with_domain(named("domain", &self.domain)?)
            .with_skewness(named("skewness", &self.skewness)?);
        Ok(self
            .skyline
            .into_iter()
            .try_fold(grids, Grids::with_skyline)?)
    }
}

#[pyfunction]
pub fn grids(py: Python, settings: GridSettings, threads: Threads) -> PyResult<Frame> {
    in_pool(py, threads, move || {
        let grids = settings.grids()?;
        let draw = GridDraw::new(settings.skylines_only, settings.draw_skylines);
        let GridRows { grid, x, y } = draw.rows(&grids, 0..settings.grids);
        Ok(Frame::of_arrays([
            ("grid", array(grid)),
            ("x", array(x)),
            ("y", array(y)),
        ]))
    })
}

#[pyfunction]
pub fn graph(
    py: Python,
    nodes: usize,
    edges: usize,
    exponent: f64,
    seed: u64,
    threads: Threads,
) -> PyResult<Frame> {
    in_pool(py, threads, move || {
        let edges = Graph::new(nodes, edges, exponent, seed)?.generate();
        let column = |of: fn(&Edge) -> u32| array(edges.iter().map(|it| i64::from(of(it))));
        Ok(Frame::of_arrays([
            ("src", column(|it| it.src)),
            ("dst", column(|it| it.dst)),
            ("weight", column(|it| it.weight)),
        ]))
    })
}

/// One table, with those of the `columns` that it has. To name none is to name all.
#[pyfunction]
pub fn tpch(
    py: Python,
    table: &str,
    scale: f64,
    skew: &str,
    columns: Vec<String>,
    seed: u64,
    threads: Threads,
) -> PyResult<Frame> {
    let (table, skew): (Relation, _) = (named("tables", table)?, named("skew", skew)?);
    let as_array = |values| match values {
        Values::Integers(values) => array(values),
        Values::Decimals(values) => array(values),
        Values::Dates(days) => PrimitiveArray::from_vec(days)
            .to(ArrowDataType::Date32)
            .boxed(),
        Values::Words(words) => Utf8Array::<i64>::from_iter_values(words.iter()).boxed(),
    };
    in_pool(py, threads, move || {
        let is_wanted = |name: &str| columns.is_empty() || columns.iter().any(|it| it == name);
        let columns = Tpch::new(scale, skew, seed)?
            .columns(table, is_wanted)
            .into_iter();
        Ok(Frame::of_arrays(
            columns.map(|(name, values)| (name, as_array(values))),
        ))
    })
}
