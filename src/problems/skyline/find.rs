//! Finding a skyline.

use std::hint::black_box;
use std::sync::Arc;

use serde_json::{Value as Json, json};
use skywander_core::protocol::{SkylineAnswer, SkylineRequest};
use skywander_core::skyline::{self, Rows, plain_pass};
use skywander_harness::measures;
use skywander_harness::task::{
    Attempt, Better, Inputs, Rejection, Task, TaskError, Traits, Trial, UnknownVariant, Variant,
};

use super::generated::GENERATORS;
use super::input::Input;
use super::parameters::Parameters;
use super::verify::true_members;

/// The limit that no algorithm can pass by much. It reads each value once, and names no row.
const PASS: &str = "pass";

#[derive(PartialEq)]
pub enum Find {
    /// For figures about the algorithms.
    Race,
    /// For figures about the skylines themselves, in which outside variants would add nothing.
    Size,
}

measures! {
    pub struct FindMeasures {
        #[measure(Input)]
        rows: usize,
        #[measure(Input)]
        dimensions: usize,
        #[measure(Input, "rows")]
        skyline_size: usize,
        /// The size of the answer.
        #[measure(Answer, "rows")]
        found: usize,
        #[measure(Quality)]
        recall: f64,
        #[measure(Quality)]
        precision: f64,
        #[measure(Cost)]
        dominance_tests: Option<u64>,
        #[measure(Cost)]
        mask_tests: Option<u64>,
        /// Both kinds. Either alone flatters the variants that lean on the other.
        #[measure(Cost)]
        all_tests: Option<u64>,
    }
}

impl Task for Find {
    type Parameters = Parameters;
    type Request = SkylineRequest;
    type Truth = Arc<Input>;
    type Answer = SkylineAnswer;
    type Measures = FindMeasures;

    fn name(&self) -> &str {
        match self {
            Self::Race => "find",
            Self::Size => "size",
        }
    }

    fn variants(&self) -> Vec<Variant> {
        let algorithms = skyline::VARIANTS.iter().map(|it| Variant::exact(it.name));
        let limit = (*self == Self::Race).then(|| Variant::approximate(PASS));
        algorithms.chain(limit).collect()
    }

    fn takes_outside_variants(&self) -> bool {
        *self == Self::Race
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(GENERATORS)
    }

    fn traits(&self) -> Traits {
        Traits {
            qualities: &[("recall", Better::Higher), ("precision", Better::Higher)],
            ..Traits::default()
        }
    }

    fn expected_seconds(&self, point: &Parameters, variant: &str) -> f64 {
        const SECONDS_PER_TEST: f64 = 4e-9;
        let rows = point.rough_rows();
        let size = point.rough_skyline_size();
        let tests = match variant {
            PASS => rows,
            "auto" => 5.0 * rows + 150.0 * size,
            "bskytree" | "dc" | "moocore" => 100.0 * rows + 2000.0 * size,
            "naive" => 20.0 * rows + rows * size,
            _ => 30.0 * rows + size * size,
        };
        (tests * SECONDS_PER_TEST).min(30.0)
    }

    fn prepare(&self, point: &Parameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        let input = Input::at(point, inputs)?;
        Ok(Trial::new(input.request(point), input))
    }

    fn solve(&self, name: &str, request: SkylineRequest) -> Result<SkylineAnswer, TaskError> {
        if name == PASS {
            let pass = |rows: Rows| request.repeated(|| black_box(plain_pass(black_box(rows))));
            let (_, seconds) = request.with_rows(pass)?;
            return Ok(SkylineAnswer {
                skyline: Vec::new(),
                seconds: Some(seconds),
                dominance_tests: None,
                mask_tests: None,
            });
        }
        let variant = skyline::variant(name).ok_or_else(|| UnknownVariant::new(name))?;
        Ok(request.solve(variant)?)
    }

    fn score(
        &self,
        trial: &Trial<Self>,
        answer: SkylineAnswer,
        attempt: Attempt,
    ) -> Result<Vec<FindMeasures>, Rejection> {
        let input = &trial.truth;
        let right = true_members(&answer.skyline, input.rows, &input.skyline, attempt.exact)?;
        Ok(vec![FindMeasures {
            rows: input.rows,
            dimensions: input.dimensions,
            skyline_size: input.skyline.len(),
            found: answer.skyline.len(),
            recall: right as f64 / input.skyline.len() as f64,
            precision: right as f64 / answer.skyline.len() as f64,
            dominance_tests: answer.dominance_tests,
            mask_tests: answer.mask_tests,
            all_tests: answer
                .dominance_tests
                .map(|tests| tests.saturating_add(answer.mask_tests.unwrap_or(0))),
        }])
    }

    fn expected(&self, trial: &Trial<Self>) -> Option<Json> {
        Some(json!({"skyline": trial.truth.skyline}))
    }
}
