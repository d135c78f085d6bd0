//! From the question in a request to its study, which is computed once and kept for the requests that follow.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use axum::Json;
use axum::extract::State;
use serde::Deserialize;
use serde_json::Value as Document;

use crate::analysis::goals::Goal;
use crate::analysis::skyline::{self, Order, Study};
use crate::serve::App;
use crate::serve::cache::Cache;
use crate::serve::failure::{Asked, Reply};
use crate::serve::vocabulary::Page;
use crate::serve::work::compute;
use skywander_query::error::{Result, fail};
use skywander_query::text::grouped;

/// Beyond this a browser cannot draw them, nor a person read them.
const MOST_POINTS: usize = 20_000;

#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Question {
    pub table: String,
    min: Vec<String>,
    max: Vec<String>,
    /// The levels of text columns, lowest first.
    orders: BTreeMap<String, Vec<String>>,
    id: Option<String>,
    #[serde(rename = "where")]
    condition: Option<String>,
    show: Option<String>,
    excluded: Vec<Row>,
}

/// Counted from 1 in JSON, and from 0 here.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "usize")]
pub struct Row(pub usize);

impl TryFrom<usize> for Row {
    type Error = &'static str;

    fn try_from(number: usize) -> std::result::Result<Self, Self::Error> {
        number.checked_sub(1).map(Self).ok_or("rows count from 1")
    }
}

#[derive(Deserialize)]
pub struct Request<Details> {
    question: Question,
    #[serde(flatten)]
    details: Details,
}

pub struct Memory {
    studies: Cache<Question, (Study, Vec<String>)>,
    pub projections: Cache<Question, Vec<[f64; 2]>>,
}

impl Default for Memory {
    fn default() -> Self {
        Self {
            studies: Cache::new(4),
            projections: Cache::new(32),
        }
    }
}

/// What a route works with.
pub struct Context<'a> {
    pub app: &'a App,
    pub question: &'a Question,
    pub study: &'a Study,
    pub warnings: &'a [String],
    pub abandoned: &'a AtomicBool,
}

pub async fn answer<Details: Send + 'static>(
    State(app): State<Arc<App>>,
    Asked(Request { question, details }): Asked<Request<Details>>,
    route: fn(&Context, Details) -> Reply<Document>,
) -> Reply<Json<Document>> {
    compute(move |abandoned| {
        let (study, warnings) = &*app.lens.studies.get(&question, || question.study(&app))?;
        route(
            &Context {
                app: &app,
                question: &question,
                study,
                warnings,
                abandoned,
            },
            details,
        )
        .map(Json)
    })
    .await
}

impl Question {
    /// Without what only names or hides points, which moves none of them.
    pub fn geometry(&self) -> Self {
        Self {
            id: None,
            show: None,
            ..self.clone()
        }
    }

    fn study(&self, app: &App) -> Reply<(Study, Vec<String>)> {
        let table = app.store.table(&self.table)?;
        let order = |(column, levels): (&String, &Vec<String>)| Order {
            column: column.clone(),
            levels: levels.clone(),
        };
        let question = skyline::Question {
            goals: Goal::all(&self.min, &self.max),
            orders: self.orders.iter().map(order).collect(),
            id: self.id.clone(),
            condition: self.condition.clone(),
            show: self.show.clone(),
            excluded: self.excluded.iter().map(|row| row.0).collect(),
        };
        let study = Study::read(&table, &question)?;
        require_drawable(study.skyline.len())?;
        Ok((study, Page::warnings(&table)))
    }
}

fn require_drawable(points: usize) -> Result<()> {
    if points > MOST_POINTS {
        fail!(
            "the skyline has {} points, and the views take {}. Turn some attributes off, or remove rows with a filter. \
             `skywander skyline` has no such limit",
            grouped(points),
            grouped(MOST_POINTS)
        );
    }
    Ok(())
}
