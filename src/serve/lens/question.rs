//! The question in a request, and its answer.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use serde::Deserialize;
use skywander_core::skyline::AUTO;
use skywander_query::text::{grouped, printable};

use super::row::{RowNumber, indices};
use crate::analysis::goals::Goal;
use crate::analysis::skyline::{self, Decision, Front, Lineup, Narrowing, Order};
use crate::serve::catalog::{Content, Labels, RowKeys};
use crate::serve::failure::{Failure, Reply};
use crate::serve::vocabulary::Page;

/// Beyond this a browser cannot draw them, nor a person read them.
const MAX_POINTS: usize = 20_000;
/// Each is an entry of a menu.
const MAX_GROUPS: usize = 2000;

#[derive(Clone, Default, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields, default)]
pub struct Question {
    pub table: String,
    /// With this, a table that has changed is refused.
    pub hash: Option<String>,
    min: Vec<String>,
    max: Vec<String>,
    /// The levels of text columns, lowest first.
    orders: BTreeMap<String, Vec<String>>,
    id: Option<String>,
    /// Whether labels that are numbers or dates are spelt as in the file.
    written_ids: bool,
    #[serde(rename = "where")]
    condition: Option<String>,
    show: Option<String>,
    pub excluded: Vec<RowNumber>,
    /// Each combination of these columns' values has a skyline of its own.
    group_by: Vec<String>,
    /// The values of the group to answer for, as text. By default it is the first.
    group: Option<Vec<String>>,
    /// How many layers the points are from. By default they are the skyline alone.
    layers: Option<u32>,
    /// By goal: a difference that does not matter.
    tolerances: BTreeMap<String, String>,
    /// How many points to pick.
    pick: Option<usize>,
}

pub struct Answered {
    pub decision: Decision,
    /// The one that was asked about.
    pub group: usize,
    /// Of that group's front.
    pub lineup: Lineup,
    pub keys: RowKeys,
    pub labels: Option<Arc<Labels>>,
    pub warnings: Vec<String>,
}

impl Answered {
    pub fn front(&self) -> &Front {
        &self.decision.fronts[self.group]
    }
}

impl Question {
    /// Without what only names, hides or marks points, which moves none of them.
    pub fn geometry(&self) -> Self {
        Self {
            id: None,
            show: None,
            tolerances: BTreeMap::new(),
            pick: None,
            ..self.clone()
        }
    }

    pub fn answer(&self, content: &Content) -> Reply<Answered> {
        let table = content.table();
        let labels = self.id.as_ref().and_then(|name| content.labels(name));
        let written_ids = labels.as_ref().filter(|_| self.written_ids);
        let orders = self.orders.clone().into_iter();
        let question = skyline::Question {
            goals: Goal::all(&self.min, &self.max),
            orders: orders
                .map(|(column, levels)| Order { column, levels })
                .collect(),
            id: self.id.clone(),
            written_ids: written_ids.map(|it| it.written.clone()),
            condition: self.condition.clone(),
            show: self.show.clone(),
            excluded: indices(&self.excluded),
            ..skyline::Question::default()
        };
        let decision = Decision::make(&table, &question, &self.narrowing()?, &AUTO)?;
        let mut warnings = Page::warnings(&table);
        let group = self.find_group(&decision, &mut warnings)?;
        let front = &decision.fronts[group];
        require_few_points(front)?;
        Ok(Answered {
            lineup: Lineup::of(front),
            decision,
            group,
            keys: RowKeys::of(&table),
            labels,
            warnings,
        })
    }

    fn narrowing(&self) -> Reply<Narrowing> {
        if self.layers == Some(0) || self.pick == Some(0) {
            return Err(Failure::bad_request("`layers` and `pick` count from 1"));
        }
        Ok(Narrowing {
            group_by: self.group_by.clone(),
            layers: self.layers,
            tolerances: self.tolerances.clone().into_iter().collect(),
            pick: self.pick,
            ..Narrowing::default()
        })
    }

    /// A filter may have emptied the group that was asked for. Then it is the first, with a warning.
    fn find_group(&self, decision: &Decision, warnings: &mut Vec<String>) -> Reply<usize> {
        let groups = &decision.groups;
        if groups.count() > MAX_GROUPS {
            return Err(Failure::bad_request(format!(
                "there are {} groups, and the page takes {}. Group by another column, or use \
                 `skywander skyline --group-by`",
                grouped(groups.count()),
                grouped(MAX_GROUPS)
            )));
        }
        let Some(key) = self.group.as_ref().filter(|_| decision.is_grouped()) else {
            return Ok(0);
        };
        let found = (0..groups.count()).find(|&group| groups.key_as_text(group) == *key);
        if found.is_none() {
            warnings.push(format!(
                "no row of the group `{}` takes part, so `{}` is shown",
                key.iter().map(|it| printable(it)).join(", "),
                groups.label(0)
            ));
        }
        Ok(found.unwrap_or(0))
    }
}

fn require_few_points(front: &Front) -> Reply<()> {
    let points = front.placings.len();
    if points <= MAX_POINTS {
        return Ok(());
    }
    let (subject, advice) = match points == front.study.skyline.len() {
        true => ("the skyline has", "Turn some attributes off"),
        false => ("these layers have", "Ask for fewer layers"),
    };
    Err(Failure::bad_request(format!(
        "{subject} {} points, and the views take {}. {advice}, or remove rows with a filter. \
         `skywander skyline` has no such limit",
        grouped(points),
        grouped(MAX_POINTS)
    )))
}
