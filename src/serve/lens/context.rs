//! Gives each route the study of its question, which is computed once and kept for the requests
//! that follow.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use skywander_harness::lru::Lru;

use super::question::{Answered, Question};
use crate::analysis::skyline::Study;
use crate::serve::api::{Api, Call, Wire};
use crate::serve::failure::Reply;

const KEPT_STUDIES: usize = 4;
const KEPT_PROJECTIONS: usize = 32;

/// A position for each point of a skyline.
pub type Positions = Vec<[f64; 2]>;

/// What a route works with.
pub struct Context<'a> {
    pub call: &'a Call<'a>,
    pub question: &'a Question,
    pub study: &'a Study,
    pub warnings: &'a [String],
    /// By [`Question::geometry`].
    pub projections: &'a Lru<Question, Positions>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct LensRequest<Details> {
    question: Question,
    #[serde(flatten)]
    details: Details,
}

struct Recent {
    studies: Lru<Question, Answered>,
    projections: Lru<Question, Positions>,
}

pub struct LensRoutes<'a> {
    api: &'a mut Api,
    recent: Arc<Recent>,
}

impl<'a> LensRoutes<'a> {
    pub fn new(api: &'a mut Api) -> Self {
        let recent = Recent {
            studies: Lru::new(KEPT_STUDIES),
            projections: Lru::new(KEPT_PROJECTIONS),
        };
        Self {
            api,
            recent: Arc::new(recent),
        }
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
            let answered = recent
                .studies
                .get_or_compute(question, || question.answer(&call.app.catalog))?;
            let context = Context {
                call,
                question,
                study: &answered.study,
                warnings: &answered.warnings,
                projections: &recent.projections,
            };
            route(&context, request.details)
        };
        self.api.post(&format!("lens/{name}"), with_study);
    }
}
