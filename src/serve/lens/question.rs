//! The question in a request, and its study.

use std::collections::BTreeMap;

use serde::Deserialize;
use skywander_query::text::grouped;

use super::row::{RowNumber, indices};
use crate::analysis::goals::Goal;
use crate::analysis::skyline::{self, Order, Study};
use crate::serve::catalog::Catalog;
use crate::serve::failure::{Failure, Reply};
use crate::serve::vocabulary::Page;

/// Beyond this a browser cannot draw them, nor a person read them.
const MAX_POINTS: usize = 20_000;

#[derive(Clone, Default, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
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
    excluded: Vec<RowNumber>,
}

pub struct Answered {
    pub study: Study,
    pub warnings: Vec<String>,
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

    pub fn answer(&self, catalog: &Catalog) -> Reply<Answered> {
        let table = catalog.table(&self.table)?;
        let orders = self.orders.clone().into_iter();
        let question = skyline::Question {
            goals: Goal::all(&self.min, &self.max),
            orders: orders
                .map(|(column, levels)| Order { column, levels })
                .collect(),
            id: self.id.clone(),
            condition: self.condition.clone(),
            show: self.show.clone(),
            excluded: indices(&self.excluded),
            ..skyline::Question::default()
        };
        let study = Study::read(&table, &question)?;
        if study.skyline.len() > MAX_POINTS {
            return Err(Failure::bad_request(format!(
                "the skyline has {} points, and the views take {}. Turn some attributes off, or \
                 remove rows with a filter. `skywander skyline` has no such limit",
                grouped(study.skyline.len()),
                grouped(MAX_POINTS)
            )));
        }
        Ok(Answered {
            study,
            warnings: Page::warnings(&table),
        })
    }
}
