//! Gives each route the study of its question, which is computed once and kept for the requests
//! that follow.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use skywander_harness::lru::Lru;

use super::question::{Answered, Question};
use crate::analysis::skyline::Study;
use crate::serve::api::{Api, Call, Wire};
use crate::serve::catalog::{Content, Version};
use crate::serve::failure::Reply;

const KEPT_STUDIES: usize = 4;
const KEPT_PROJECTIONS: usize = 32;

/// A position for each point of a skyline.
pub type Positions = Vec<[f64; 2]>;

/// What a route works with.
pub struct Context<'a> {
    pub call: &'a Call<'a>,
    pub question: &'a Question,
    pub content: &'a Arc<Content>,
    pub answered: &'a Answered,
    /// Of the group that was asked about.
    pub study: &'a Study,
    /// By [`Question::geometry`].
    pub projections: &'a Lru<(Version, Question), Positions>,
}

impl Context<'_> {
    /// By goal, and then by row: the cell as the file has it. An expression has its value.
    pub fn written_goals(&self, rows: &[usize]) -> Vec<Vec<String>> {
        let entrants = &self.study.entrants;
        let whole_rows = self.content.written_rows(rows);
        let names = self.content.source.names();
        let cells = |goal: usize| match names
            .iter()
            .position(|it| *it == entrants.goals[goal].column)
        {
            Some(position) => whole_rows.iter().map(|it| it[position].clone()).collect(),
            None => rows
                .iter()
                .map(|&row| entrants.cell(row, goal).to_string())
                .collect(),
        };
        (0..entrants.goals.len()).map(cells).collect()
    }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct LensRequest<Details> {
    question: Question,
    #[serde(flatten)]
    details: Details,
}

struct Recent {
    studies: Lru<(Version, Question), Answered>,
    projections: Lru<(Version, Question), Positions>,
}

pub struct LensRoutes<'a> {
    api: &'a mut Api,
    recent: Arc<Recent>,
}

impl<'a> LensRoutes<'a> {
    pub fn new(api: &'a mut Api) -> Self {
        let recent = Arc::new(Recent {
            studies: Lru::new(KEPT_STUDIES),
            projections: Lru::new(KEPT_PROJECTIONS),
        });
        let swept = recent.clone();
        api.sweep_with(move || {
            swept.studies.forget_if(|(version, _)| version.is_gone());
            swept
                .projections
                .forget_if(|(version, _)| version.is_gone());
        });
        Self { api, recent }
    }

    /// `Details` are the fields of a request beside its `question`.
    pub fn add<Details: DeserializeOwned + Wire, Answer: Serialize + Wire>(
        &mut self,
        name: &str,
        route: fn(&Context, Details) -> Reply<Answer>,
    ) {
        let recent = self.recent.clone();
        let with_study = move |call: &Call, request: LensRequest<Details>| {
            let question = &request.question;
            let content = call
                .app
                .catalog
                .content(&question.table, question.hash.as_deref())?;
            let key = (Version::of(&content), question.clone());
            let answered = recent
                .studies
                .get_or_compute(&key, || question.answer(&content))?;
            let context = Context {
                call,
                question,
                content: &content,
                answered: &answered,
                study: &answered.front().study,
                projections: &recent.projections,
            };
            route(&context, request.details)
        };
        self.api.post(&format!("lens/{name}"), with_study);
    }
}
