//! The layer of every row.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use skywander_core::protocol::SkylineRequest;
use skywander_core::skyline::{AUTO, Rows, layers, peeled_layers};
use skywander_harness::measures;
use skywander_harness::task::{Attempt, Inputs, Rejection, Task, TaskError, Trial, Variant};

use super::generated::GENERATORS;
use super::input::Input;
use super::parameters::Parameters;
use super::verify::true_layers;

/// One skyline after another, each by `auto`.
const PEELED: &str = "peeled";

pub struct Layers;

#[derive(Serialize, Deserialize)]
pub struct LayersRequest {
    #[serde(flatten)]
    rows: SkylineRequest,
    /// Tells a peer's adapter that this is not a request for the skyline.
    all_layers: bool,
}

pub struct TrueLayers {
    input: Arc<Input>,
    layers: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
pub struct LayersAnswer {
    /// By row, from 1.
    layers: Vec<u32>,
    seconds: f64,
}

measures! {
    pub struct LayersMeasures {
        #[measure(Input)]
        rows: usize,
        #[measure(Input)]
        dimensions: usize,
        #[measure(Answer)]
        layers: usize,
    }
}

impl Task for Layers {
    type Parameters = Parameters;
    type Request = LayersRequest;
    type Truth = TrueLayers;
    type Answer = LayersAnswer;
    type Measures = LayersMeasures;

    fn name(&self) -> &str {
        "layers"
    }

    fn variants(&self) -> Vec<Variant> {
        vec![Variant::exact("auto"), Variant::exact(PEELED)]
    }

    fn takes_outside_variants(&self) -> bool {
        false
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(GENERATORS)
    }

    fn expected_seconds(&self, point: &Parameters, variant: &str) -> f64 {
        let seconds_per_row = if variant == "auto" { 1e-6 } else { 2e-5 };
        point.rough_rows() * seconds_per_row
    }

    fn prepare(&self, point: &Parameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        let input = Input::at(point, inputs)?;
        let layers = input.on_all_threads(true_layers)??;
        let request = LayersRequest {
            rows: input.request(point),
            all_layers: true,
        };
        Ok(Trial::new(request, TrueLayers { input, layers }))
    }

    fn solve(&self, variant: &str, request: LayersRequest) -> Result<LayersAnswer, TaskError> {
        let place = |rows: Rows| match variant {
            PEELED => peeled_layers(rows, u32::MAX, &AUTO),
            _ => layers(rows),
        };
        let request = request.rows;
        let (layers, seconds) = request.with_rows(|rows| request.repeated(|| place(rows)))?;
        Ok(LayersAnswer { layers, seconds })
    }

    fn score(
        &self,
        trial: &Trial<Self>,
        answer: LayersAnswer,
        _: Attempt,
    ) -> Result<Vec<LayersMeasures>, Rejection> {
        let TrueLayers { input, layers } = &trial.truth;
        if answer.layers != *layers {
            let complaint = "its layers differ from the harness's";
            return Err(Rejection::Wrong(complaint.to_owned()));
        }
        Ok(vec![LayersMeasures {
            rows: input.rows,
            dimensions: input.dimensions,
            layers: layers.iter().max().map_or(0, |&deepest| deepest as usize),
        }])
    }
}
