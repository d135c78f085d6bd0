//! Computing the loss matrix: Fig. 6.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use skywander_core::protocol::{RangesRequest, timed};
use skywander_core::ranges::{LossMatrix, Sequence, Work};
use skywander_core::skyline::Staircase;
use skywander_harness::measures;
use skywander_harness::task::{Attempt, Count, Inputs, Rejection, Task, TaskError, Trial, Variant};

use super::input::Input;
use super::parameters::{Parameters, SEQUENCES};

const NAIVE: &str = "naive";

pub struct Matrix;

#[derive(Serialize, Deserialize)]
pub struct MatrixAnswer {
    /// `rows[last][first]` is the loss of one range over the values `first..=last`.
    rows: Vec<Vec<f64>>,
    seconds: f64,
    merges: u64,
}

measures! {
    pub struct MatrixMeasures {
        #[measure(Input)]
        values: usize,
        #[measure(Input, "points")]
        skyline_size: f64,
        /// Of one range over all the values.
        #[measure(Cost, "area")]
        loss: f64,
        #[measure(Cost)]
        merges: u64,
    }
}

impl Task for Matrix {
    type Parameters = Parameters;
    type Request = RangesRequest;
    type Truth = Arc<Input>;
    type Answer = MatrixAnswer;
    type Measures = MatrixMeasures;

    fn name(&self) -> &str {
        "matrix"
    }

    fn variants(&self) -> Vec<Variant> {
        vec![Variant::exact(NAIVE), Variant::exact("amortised")]
    }

    fn takes_outside_variants(&self) -> bool {
        false
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(SEQUENCES)
    }

    fn expected_seconds(&self, point: &Parameters, variant: &str) -> f64 {
        let merges_per_entry = if variant == NAIVE {
            point.n.map_or(1, Count::get)
        } else {
            1
        };
        point.rough_matrix_seconds() * merges_per_entry as f64
    }

    fn prepare(&self, point: &Parameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        let input = Input::at(point, 0, inputs)?;
        Ok(Trial::new(input.request(1, None), input))
    }

    fn solve(&self, variant: &str, request: RangesRequest) -> Result<MatrixAnswer, TaskError> {
        let sequence = request.sequence();
        let build = if variant == NAIVE {
            LossMatrix::naive
        } else {
            LossMatrix::amortised
        };
        let mut work = Work::default();
        let (matrix, seconds) = timed(|| build(&sequence, &mut work));
        Ok(MatrixAnswer {
            rows: matrix.rows,
            seconds,
            merges: work.merges,
        })
    }

    fn score(
        &self,
        trial: &Trial<Self>,
        answer: MatrixAnswer,
        _: Attempt,
    ) -> Result<Vec<MatrixMeasures>, Rejection> {
        let input = &trial.truth;
        check_entries(&answer.rows, &input.sequence)?;
        let values = input.sequence.len();
        Ok(vec![MatrixMeasures {
            values,
            skyline_size: input.mean_skyline_size(),
            loss: answer.rows[values - 1][0],
            merges: answer.merges,
        }])
    }
}

/// Checks each entry by a formula that neither variant uses: the merged area times the length, less
/// the members' areas.
fn check_entries(rows: &[Vec<f64>], sequence: &Sequence) -> Result<(), Rejection> {
    let skylines = sequence.skylines();
    let reference = sequence.reference();
    for last in 0..skylines.len() {
        let mut merged = Staircase::default();
        let mut own_areas = 0.0;
        for first in (0..=last).rev() {
            merged = merged.merge(&skylines[first]);
            own_areas += skylines[first].area(reference);
            let merged_areas = (last - first + 1) as f64 * merged.area(reference);
            let loss = merged_areas - own_areas;
            let found = rows.get(last).and_then(|row| row.get(first));
            if found.is_none_or(|found| (found - loss).abs() > 1e-9 * merged_areas) {
                return Err(Rejection::Wrong(format!(
                    "values {first} to {last} lose {loss}, not {found:?}"
                )));
            }
        }
    }
    Ok(())
}
