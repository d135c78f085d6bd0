//! What is to be cut, as a request states it.

use std::collections::BTreeMap;
use std::iter::once;
use std::sync::Arc;

use serde::Deserialize;

use crate::analysis::goals::Goal;
use crate::analysis::ranges::{Every, Question};
use crate::serve::catalog::{Catalog, Content};
use crate::serve::failure::Reply;

#[derive(Clone, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Subject {
    pub table: String,
    /// Tables whose rows join those of `table`.
    #[serde(default)]
    pub added: Vec<String>,
    /// By name. A table that has another hash is refused.
    #[serde(default)]
    pub hashes: BTreeMap<String, String>,
    /// Whether the added rows count towards the default reference, as if all were in one file.
    #[serde(default)]
    pub joint_reference: bool,
    pub by: String,
    pub every: Option<String>,
    pub goals: [SubjectGoal; 2],
    #[serde(rename = "where")]
    pub condition: Option<String>,
    /// Each combination of these columns' values has ranges of its own.
    #[serde(default)]
    pub group_by: Vec<String>,
    /// The values of the group to answer for, as text. By default it is the first.
    pub group: Option<Vec<String>>,
}

#[derive(Clone, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct SubjectGoal {
    column: String,
    #[serde(default)]
    maximise: bool,
    reference: Option<f64>,
}

impl Subject {
    /// Its own, and then the added ones.
    pub fn tables(&self) -> impl Iterator<Item = &String> {
        once(&self.table).chain(&self.added)
    }

    pub fn contents(&self, catalog: &Catalog) -> Reply<Vec<Arc<Content>>> {
        let content = |name: &String| catalog.content(name, self.hashes.get(name).map(|it| &**it));
        self.tables().map(content).collect()
    }

    pub fn question(&self) -> Reply<Question> {
        let goal = |goal: &SubjectGoal| Goal {
            column: goal.column.clone(),
            maximise: goal.maximise,
        };
        let reference = |goal: &SubjectGoal| Some((goal.column.clone(), goal.reference?));
        Ok(Question {
            by: self.by.clone(),
            every: self.every.as_deref().map(Every::parse).transpose()?,
            goals: self.goals.iter().map(goal).collect(),
            condition: self.condition.clone(),
            reference: self.goals.iter().filter_map(reference).collect(),
            margin: 0.0,
        })
    }
}
