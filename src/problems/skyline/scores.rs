//! The dominating scores of a skyline's rows.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use skywander_core::protocol::SkylineRequest;
use skywander_core::skyline::{AUTO, Algorithm, Work, dominating_scores, plain_scores};
use skywander_harness::measures;
use skywander_harness::task::{Attempt, Inputs, Rejection, Task, TaskError, Trial, Variant};

use super::generated::GENERATORS;
use super::input::Input;
use super::parameters::Parameters;
use super::verify::true_scores;

const NAIVE: &str = "naive";

pub struct Scores;

pub struct TrueScores {
    input: Arc<Input>,
    /// In the order of the skyline's rows.
    scores: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub struct ScoresAnswer {
    /// In the order of the skyline's rows.
    scores: Vec<usize>,
    seconds: f64,
}

measures! {
    pub struct ScoresMeasures {
        #[measure(Input)]
        rows: usize,
        #[measure(Input)]
        dimensions: usize,
        #[measure(Input, "rows")]
        skyline_size: usize,
        #[measure(Answer, "rows")]
        top_score: Option<usize>,
        #[measure(Answer, "rows")]
        total_score: usize,
    }
}

impl Task for Scores {
    type Parameters = Parameters;
    type Request = SkylineRequest;
    type Truth = TrueScores;
    type Answer = ScoresAnswer;
    type Measures = ScoresMeasures;

    fn name(&self) -> &str {
        "scores"
    }

    fn variants(&self) -> Vec<Variant> {
        vec![Variant::exact("auto"), Variant::exact(NAIVE)]
    }

    fn takes_outside_variants(&self) -> bool {
        false
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(GENERATORS)
    }

    fn expected_seconds(&self, point: &Parameters, variant: &str) -> f64 {
        let seconds_per_pair = if variant == NAIVE { 3e-9 } else { 3e-11 };
        point.rough_rows() * point.rough_skyline_size() * seconds_per_pair
    }

    fn prepare(&self, point: &Parameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        let input = Input::at(point, inputs)?;
        let scores = input.on_all_threads(|rows| true_scores(rows, &input.skyline))?;
        Ok(Trial::new(
            input.request(point),
            TrueScores { input, scores },
        ))
    }

    /// Finding the skyline is not timed.
    fn solve(&self, variant: &str, request: SkylineRequest) -> Result<ScoresAnswer, TaskError> {
        let score = if variant == NAIVE {
            plain_scores
        } else {
            dominating_scores
        };
        let (scores, seconds) = request.with_rows(|rows| {
            let skyline = AUTO.skyline(rows, &mut Work::default());
            request.repeated(|| score(rows, &skyline))
        })?;
        Ok(ScoresAnswer { scores, seconds })
    }

    fn score(
        &self,
        trial: &Trial<Self>,
        answer: ScoresAnswer,
        _: Attempt,
    ) -> Result<Vec<ScoresMeasures>, Rejection> {
        let TrueScores { input, scores } = &trial.truth;
        if answer.scores != *scores {
            return Err(Rejection::Wrong(
                "its scores differ from the harness's".to_owned(),
            ));
        }
        Ok(vec![ScoresMeasures {
            rows: input.rows,
            dimensions: input.dimensions,
            skyline_size: scores.len(),
            top_score: scores.iter().copied().max(),
            total_score: scores.iter().sum(),
        }])
    }
}
