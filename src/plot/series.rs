//! A definition's panels applied to its results: the numbers that charts and tables show.

use itertools::Itertools;

use crate::harness::definition::{ChartKind, Panel, Spread, Summary};
use crate::harness::results::Results;
use crate::harness::statistics::{growth_exponent, mean, median, quantile};
use skywander_query::error::{Context, Result};
use skywander_query::sql::{self, Scope};
use skywander_query::table::{Kind, Value};
use skywander_query::text::rounded;

/// A panel, or one of its parts if it has a `facet`.
pub struct Facet<'a> {
    pub panel: &'a Panel,
    pub title: String,
    /// The rows that it shows, verified or not.
    pub rows: Vec<usize>,
    /// The names of the places 0, 1, 2 and so on, unless x is a number.
    pub categories: Option<Vec<String>>,
    pub series: Vec<Series>,
}

pub struct Series {
    pub name: String,
    /// In the order of x.
    pub marks: Vec<Mark>,
    /// Where a cell has no verified answer, and its status.
    pub gaps: Vec<(f64, String)>,
}

pub struct Mark {
    pub x: f64,
    pub y: f64,
    pub low: f64,
    pub high: f64,
}

pub fn facets(results: &Results) -> Result<Vec<Facet<'_>>> {
    let mut facets = Vec::new();
    for panel in results.definition.panels.get_ref() {
        let rows = sql::matching_rows(
            &results.table,
            panel.condition.as_ref().map(|text| text.get_ref().as_str()),
        )
        .map_err(skywander_query::error::Error::from)
        .context("where")?;
        let columns = panel
            .facet
            .iter()
            .map(|column| column.get_ref())
            .collect_vec();
        for (value, rows) in results.groups(&columns, &rows)? {
            // A bare number says nothing without its column.
            let value = match columns.first() {
                Some(column) if value.parse::<f64>().is_ok() => {
                    format!("{column} = {}", skywander_query::text::grouped(value))
                }
                _ => value,
            };
            let title = [panel.title.as_str(), &value]
                .into_iter()
                .filter(|part| !part.is_empty())
                .join(": ");
            facets.push(Facet::new(panel, title, rows, results)?);
        }
    }
    Ok(facets)
}

impl<'a> Facet<'a> {
    fn new(panel: &'a Panel, title: String, rows: Vec<usize>, results: &Results) -> Result<Self> {
        let bind = |text: &str| Scope::of(&results.table).scalar(&sql::parse_expression(text)?);
        let (x, y) = (bind(panel.x.get_ref())?, bind(panel.y.get_ref())?);
        let x_of = |row: usize| Some(x.value(&[row as u32])).filter(|value| *value != Value::Null);
        let by_category =
            panel.kind != ChartKind::Lines || x.kind().is_some_and(|kind| kind != Kind::Number);
        let categories = by_category.then(|| {
            rows.iter()
                .filter_map(|&row| x_of(row))
                .map(category)
                .unique()
                .collect_vec()
        });
        let place = |row: usize| match &categories {
            Some(names) => x_of(row)
                .map(category)
                .and_then(|name| names.iter().position(|known| *known == name))
                .map(|at| at as f64),
            None => x_of(row).map(Value::number),
        };

        let mut series = Vec::new();
        for (name, rows) in results.groups(&[series_column(panel)], &rows)? {
            let (mut points, mut gaps) = (Vec::new(), Vec::new());
            for (row, x) in rows.into_iter().filter_map(|row| Some((row, place(row)?))) {
                match results.text("status", row) {
                    status if status == "ok" => points.push((x, y.value(&[row as u32]).number())),
                    status if !gaps.contains(&(x, status.clone())) => gaps.push((x, status)),
                    _ => {}
                }
            }
            points.retain(|(_, y)| y.is_finite());
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            let marks = points
                .chunk_by(|a, b| a.0 == b.0)
                .map(|points| Mark::of(points, panel))
                .collect_vec();
            if !marks.is_empty() || !gaps.is_empty() {
                series.push(Series { name, marks, gaps });
            }
        }
        Ok(Self {
            panel,
            title,
            rows,
            categories,
            series,
        })
    }

    pub fn x_label(&self) -> &str {
        self.panel
            .x_label
            .as_ref()
            .unwrap_or(self.panel.x.get_ref())
    }

    pub fn y_label(&self) -> &str {
        self.panel
            .y_label
            .as_ref()
            .unwrap_or(self.panel.y.get_ref())
    }

    pub fn shows_variants(&self) -> bool {
        series_column(self.panel) == "variant"
    }

    /// Every x that has a mark or a gap, in order.
    pub fn places(&self) -> Vec<f64> {
        let places = self.series.iter().flat_map(|series| {
            series
                .marks
                .iter()
                .map(|mark| mark.x)
                .chain(series.gaps.iter().map(|gap| gap.0))
        });
        places.sorted_by(f64::total_cmp).dedup().collect()
    }

    /// The header and the rows of a table with a column per series.
    pub fn grid(&self) -> Vec<Vec<String>> {
        let cell = |series: &Series, x: f64| {
            let gap = series
                .gaps
                .iter()
                .find(|gap| gap.0 == x)
                .map(|gap| gap.1.clone());
            gap.or_else(|| {
                series
                    .marks
                    .iter()
                    .find(|mark| mark.x == x)
                    .map(|mark| rounded(mark.y, 3))
            })
            .unwrap_or_default()
        };
        let row = |x: f64| {
            let name = self
                .categories
                .as_ref()
                .map_or_else(|| rounded(x, 4), |names| names[x as usize].clone());
            [name]
                .into_iter()
                .chain(self.series.iter().map(|series| cell(series, x)))
                .collect()
        };
        let header = [self.x_label().to_owned()]
            .into_iter()
            .chain(self.series.iter().map(|series| series.name.clone()))
            .collect();
        [header]
            .into_iter()
            .chain(self.places().into_iter().map(row))
            .collect()
    }

    /// For a panel of running times against a number: each series' k in time = c xᵏ.
    pub fn growth_exponents(&self) -> Option<Vec<f64>> {
        let words = sql::words(self.panel.y.get_ref());
        let is_time = words.iter().any(|word| word.ends_with("seconds"));
        let exponent = |series: &Series| {
            growth_exponent(
                &series
                    .marks
                    .iter()
                    .map(|mark| (mark.x, mark.y))
                    .collect_vec(),
            )
        };
        let exponents = self.series.iter().map(exponent).collect_vec();
        (is_time
            && self.categories.is_none()
            && exponents.iter().any(|exponent| exponent.is_finite()))
        .then_some(exponents)
    }
}

fn series_column(panel: &Panel) -> &str {
    panel
        .series
        .as_ref()
        .map_or("variant", |column| column.get_ref())
}

fn category(value: Value) -> String {
    if value.number().is_nan() {
        value.to_string()
    } else {
        rounded(value.number(), 6)
    }
}

impl Mark {
    /// The points share their x.
    fn of(points: &[(f64, f64)], panel: &Panel) -> Self {
        let values = points.iter().map(|(_, y)| *y).collect_vec();
        let y = if panel.summary == Summary::Mean {
            mean(&values)
        } else {
            median(&values)
        };
        let tail = if panel.spread == Spread::Quartiles {
            0.25
        } else {
            0.0
        };
        Self {
            x: points[0].0,
            y,
            low: quantile(&values, tail),
            high: quantile(&values, 1.0 - tail),
        }
    }
}
