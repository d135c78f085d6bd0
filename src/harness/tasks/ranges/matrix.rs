//! Computing the loss matrix: Fig. 6.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::input::{Input, PARAMETERS, matrix_cost};
use crate::harness::tasks::{
    Fault, Measures, Task, Trial, encoded_request, measures, read_answer, read_request,
};
use skywander_core::protocol::RangesRequest as Request;
use skywander_core::protocol::timed;
use skywander_core::ranges::{LossMatrix, Work};
use skywander_core::skyline::Staircase;
use skywander_query::error::Result;

pub static MATRIX: Task = Task {
    name: "ranges/matrix",
    open: false,
    parameters: PARAMETERS,
    measures: &["values", "skyline_size", "loss", "merges"],
    variants: || vec![("naive", true), ("amortised", true)],
    cost: |point, variant| {
        matrix_cost(point)
            * if variant == "naive" {
                point.count("n").unwrap_or(1) as f64
            } else {
                1.0
            }
    },
    prepare: |point, workshop| Ok(Box::new(Matrix(Input::at(point, 0, workshop)?))),
    solve,
};

#[derive(Serialize, Deserialize)]
struct Answer {
    rows: Vec<Vec<f64>>,
    seconds: f64,
    merges: u64,
}

struct Matrix(Arc<Input>);

impl Trial for Matrix {
    fn request(&self, _: usize) -> Vec<u8> {
        encoded_request("ranges", &self.0.request(1, None))
    }

    /// Checks each entry by a formula that neither variant uses: the merged area times the
    /// length, less the members' areas.
    fn score(&self, answer: &Json, _: bool) -> std::result::Result<Vec<Measures>, Fault> {
        let (answer, sequence): (Answer, _) = (read_answer(answer)?, &self.0.sequence);
        let (skylines, reference) = (sequence.skylines(), sequence.reference());
        for last in 0..skylines.len() {
            let (mut merged, mut areas) = (Staircase::default(), 0.0);
            for first in (0..=last).rev() {
                merged = merged.merge(&skylines[first]);
                areas += skylines[first].area(reference);
                let whole = (last - first + 1) as f64 * merged.area(reference);
                let found = answer.rows.get(last).and_then(|row| row.get(first));
                if found.is_none_or(|found| (found - (whole - areas)).abs() > 1e-9 * whole) {
                    return Err(Fault::Wrong(format!(
                        "values {first} to {last} lose {}, not {found:?}",
                        whole - areas
                    )));
                }
            }
        }
        let loss = answer.rows[skylines.len() - 1][0];
        Ok(vec![measures(
            json!({"values": skylines.len(), "skyline_size": self.0.mean_skyline_size(), "loss": loss, "merges": answer.merges}),
        )])
    }
}

fn solve(variant: &str, request: &[u8]) -> Result<Json> {
    let (sequence, mut work) = (
        read_request::<Request>(request)?.sequence(),
        Work::default(),
    );
    let build = if variant == "naive" {
        LossMatrix::naive
    } else {
        LossMatrix::amortised
    };
    let (matrix, seconds) = timed(|| build(&sequence, &mut work));
    Ok(json!(Answer {
        rows: matrix.rows,
        seconds,
        merges: work.merges
    }))
}
