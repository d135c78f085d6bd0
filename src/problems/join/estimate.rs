//! Estimating a query's aggregates under many seeds: the paper's figures, coverage and speed.

use serde_json::Value as Json;
use skywander_harness::task::{
    Attempt, Better, Inputs, Rejection, Task, TaskError, Traits, Trial, Variant,
};
use skywander_query::join::{Method, VARIANTS};

use super::parameters::{GENERATORS, Parameters};
use super::protocol::{JoinAnswer, JoinRequest};
use super::score::{JoinMeasures, score};
use super::trial::{self, Truth};
use super::variance::{self, ExactVariance};
use super::{plain, stored, workload};

pub struct Estimation;

/// One for each method of the query engine.
pub fn engine_variants() -> impl Iterator<Item = Variant> {
    VARIANTS
        .iter()
        .map(|method| Variant::new(method.name, method.is_exact()))
}

impl Task for Estimation {
    type Parameters = Parameters;
    type Request = JoinRequest;
    type Truth = Truth;
    type Answer = JoinAnswer;
    type Measures = JoinMeasures;

    fn name(&self) -> &str {
        "estimate"
    }

    fn variants(&self) -> Vec<Variant> {
        engine_variants()
            .chain([variance::NAME, plain::NAME].map(Variant::approximate))
            .chain(stored::NAMES.map(Variant::approximate))
            .collect()
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(GENERATORS)
    }

    fn traits(&self) -> Traits {
        Traits {
            file_axis: Some(workload::AXIS),
            time_budget: Some("max_seconds"),
            qualities: &[
                ("relative_error", Better::Lower),
                ("least_error", Better::Lower),
                ("actual_error", Better::Lower),
                ("q_error", Better::Lower),
            ],
        }
    }

    fn preflight(&self, point: &Parameters, inputs: &Inputs) -> Result<(), TaskError> {
        trial::preflight(point, inputs, trial::require_outline)
    }

    fn expected_seconds(&self, point: &Parameters, _: &str) -> f64 {
        point.rough_seconds()
    }

    fn prepare(&self, point: &Parameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        let (request, truth) = trial::prepare(point, inputs)?;
        Ok(Trial::new(request, truth))
    }

    fn repeat(&self, trial: &Trial<Self>, repetition: usize) -> Option<JoinRequest> {
        Some(trial::repeat(&trial.request, &trial.truth, repetition))
    }

    fn solve(&self, variant: &str, request: JoinRequest) -> Result<JoinAnswer, TaskError> {
        if let Some(answer) = stored::solve(variant, &request) {
            return answer;
        }
        if variant == variance::NAME {
            return request.solve_with(&ExactVariance::default());
        }
        if variant == plain::NAME {
            return request.solve_on_graph(|graph, target, seed| {
                plain::run(graph, target, seed, request.count_repeated_failures)
            });
        }
        request.solve_within_budget(Method::named(variant)?)
    }

    fn score(
        &self,
        trial: &Trial<Self>,
        answer: JoinAnswer,
        attempt: Attempt,
    ) -> Result<Vec<JoinMeasures>, Rejection> {
        score(&trial.request, &trial.truth, &answer, attempt)
    }

    fn expected(&self, trial: &Trial<Self>) -> Option<Json> {
        Some(trial.truth.verifier.expected(trial.request.seeds.len()))
    }
}
