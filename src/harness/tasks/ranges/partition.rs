//! Cutting a sequence into ranges: Figs. 7 to 10.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::input::{Input, PARAMETERS, matrix_cost};
use crate::harness::definition::Point;
use crate::harness::tasks::{
    Fault, Measures, Task, Trial, Workshop, encoded_request, measures, read_answer, read_request,
};
use skywander_core::protocol::timed;
use skywander_core::protocol::{RangesAnswer as Answer, RangesRequest as Request};
use skywander_core::ranges::{self, LossMatrix, Method, Partitioner, Work, approximation_ratio};
use skywander_query::error::{Result, error, fail};

pub static PARTITION: Task = Task {
    name: "ranges/partition",
    open: true,
    parameters: PARAMETERS,
    measures: MEASURES,
    variants: || {
        ranges::VARIANTS
            .iter()
            .map(|variant| (variant.name, variant.exact()))
            .collect()
    },
    cost,
    prepare,
    solve,
};

pub const MEASURES: &[&str] = &[
    "values",
    "ranges",
    "candidates",
    "skyline_size",
    "loss",
    "ratio",
    "distortion",
    "without_area",
    "merges",
    "splits",
    "matrix_seconds",
    "search_seconds",
];

fn cost(point: &Point, variant: &str) -> f64 {
    let (values, ranges) = (
        point.count("n").unwrap_or(300) as f64,
        point.count("b").unwrap_or(20) as f64,
    );
    let matrices = match variant {
        "dp-naive" => ranges * values,
        "dp-amortised" => ranges,
        "approx" => point.count("m").unwrap_or(100) as f64 / values,
        "hull" | "greedy" => 100.0 / values,
        "uniform" | "uniform-paper" => 0.0,
        _ => 1.0,
    };
    matrices * matrix_cost(point)
}

fn prepare(point: &Point, workshop: &Workshop) -> Result<Box<dyn Trial>> {
    let input = Input::at(point, 0, workshop)?;
    let values = input.sequence.len();
    let share_of_values = |name| {
        point
            .number(name)
            .map(|share| ((share * values as f64).round() as usize).max(1))
    };
    let ranges = match (point.count("b"), share_of_values("compression")) {
        (Some(ranges), None) => ranges,
        // The paper's uniform baseline puts its remainder in one more range, so all variants get that one.
        (None, Some(ranges)) => ranges + usize::from(values % ranges != 0),
        _ => fail!("set either `b` or `compression` under [[points]]"),
    };
    let candidates = share_of_values("trade_off")
        .or(point.count("m"))
        .unwrap_or(ranges::Request::new(ranges).candidates);
    Ok(Box::new(Partition::new(input, ranges, candidates)))
}

pub struct Partition {
    input: Arc<Input>,
    ranges: usize,
    candidates: usize,
    request: Vec<u8>,
}

impl Partition {
    pub fn new(input: Arc<Input>, ranges: usize, candidates: usize) -> Self {
        let ranges = ranges.min(input.sequence.len());
        let candidates = candidates.clamp(ranges, input.sequence.len());
        Self {
            request: encoded_request("ranges", &input.request(ranges, Some(candidates))),
            input,
            ranges,
            candidates,
        }
    }

    fn checked_sizes(&self, sizes: &[f64]) -> std::result::Result<Vec<usize>, Fault> {
        let (values, total) = (self.input.sequence.len(), sizes.iter().sum::<f64>());
        if let Some(size) = sizes
            .iter()
            .find(|size| **size < 1.0 || size.fract() != 0.0)
        {
            return Err(Fault::Wrong(format!("a range has size {size}")));
        }
        if sizes.len() != self.ranges || total != values as f64 {
            return Err(Fault::Wrong(format!(
                "{} ranges cover {total} values, where {} must cover {values}",
                sizes.len(),
                self.ranges
            )));
        }
        Ok(sizes.iter().map(|&size| size as usize).collect())
    }
}

impl Trial for Partition {
    fn request(&self, _: usize) -> Vec<u8> {
        self.request.clone()
    }

    fn score(&self, answer: &Json, exact: bool) -> std::result::Result<Vec<Measures>, Fault> {
        let answer: Answer = read_answer(answer)?;
        let (sequence, sizes) = (&self.input.sequence, self.checked_sizes(&answer.sizes)?);
        let (loss, least) = (sequence.loss(&sizes), self.input.least_loss(self.ranges));
        // A variant that subtracts whole areas rounds in proportion to those, not to the loss.
        let areas: f64 = sequence
            .skylines()
            .iter()
            .map(|skyline| skyline.area(sequence.reference()))
            .sum();
        let rounding = 1e-9 * least + 1e-13 * areas;
        if loss < least - rounding {
            return Err(Fault::Wrong(format!(
                "its loss {loss} is below the harness's optimum {least}, so the harness is at fault"
            )));
        }
        if exact && loss > least + rounding {
            return Err(Fault::Wrong(format!(
                "its ranges lose {loss}, and the best lose {least}. A heuristic needs `exact = false`"
            )));
        }
        if let Some(claimed) = answer
            .loss
            .filter(|claimed| (claimed - loss).abs() > 1e-6 * loss + rounding)
        {
            return Err(Fault::Wrong(format!(
                "it reports a loss of {claimed}, and its ranges lose {loss}"
            )));
        }
        let distortion = sequence.distortion(&sizes);
        Ok(vec![measures(json!({
            "values": sequence.len(),
            "ranges": self.ranges,
            "candidates": self.candidates,
            "skyline_size": self.input.mean_skyline_size(),
            "loss": loss,
            "ratio": if loss <= least + rounding { 1.0 } else { approximation_ratio(least, loss) },
            "distortion": distortion.mean,
            "without_area": distortion.without_area,
            "merges": answer.merges,
            "splits": answer.splits,
            "matrix_seconds": answer.matrix_seconds.unwrap_or(0.0),
            "search_seconds": answer.seconds.map(|seconds| seconds - answer.matrix_seconds.unwrap_or(0.0)),
        }))])
    }
}

fn solve(name: &str, request: &[u8]) -> Result<Json> {
    let (request, variant): (Request, _) = (
        read_request(request)?,
        ranges::builtin(name).ok_or_else(|| error!("there is no variant `{name}`"))?,
    );
    let Method::OnMatrix(search) = variant.method else {
        return Ok(json!(request.solve(variant)));
    };
    let (sequence, mut work) = (request.sequence(), Work::default());
    let (matrix, matrix_seconds) = timed(|| LossMatrix::amortised(&sequence, &mut work));
    let (task, ranges) = (request.task(), request.task().ranges_for(&sequence));
    let (sizes, search_seconds) =
        timed(|| search(&matrix, &sequence, task, &mut work).sizes(ranges));
    Ok(json!(Answer {
        matrix_seconds: Some(matrix_seconds),
        exact: Some(variant.exact()),
        ..Answer::new(&sizes, matrix_seconds + search_seconds, work)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::definition::Catalogue;
    use crate::harness::memo::Memo;

    #[test]
    fn only_the_optimum_passes_as_exact() {
        let (catalogue, memo) = (Catalogue::load(None).unwrap(), Memo::default());
        let workshop = Workshop {
            definition: catalogue.find("ranges-fig7").unwrap(),
            seed: 1,
            memo: &memo,
            scratch: "".as_ref(),
        };
        let trial = prepare(
            &Point::default().with("n", json!(40)).with("b", json!(4)),
            &workshop,
        )
        .unwrap();
        let answer = |variant| solve(variant, &trial.request(0)).unwrap();
        assert_eq!(
            trial.score(&answer("dp-naive"), true).unwrap()[0]["ratio"],
            1.0
        );
        assert!(
            trial.score(&answer("uniform"), false).unwrap()[0]["ratio"]
                .as_f64()
                .unwrap()
                < 1.0
        );
        assert!(matches!(
            trial.score(&answer("uniform"), true),
            Err(Fault::Wrong(_))
        ));
        for sizes in [
            json!([40]),
            json!([41, -1, 0, 0]),
            json!([9.5, 10.5, 10, 10]),
            json!([10, 10, 10, 11]),
        ] {
            assert!(matches!(
                trial.score(&json!({"sizes": sizes}), false),
                Err(Fault::Wrong(_))
            ));
        }
        assert!(matches!(
            trial.score(&json!({"sizes": [10, 10, 10, 10], "loss": 1}), false),
            Err(Fault::Wrong(_))
        ));
        assert!(matches!(
            trial.score(&json!({"cuts": []}), false),
            Err(Fault::Malformed(_))
        ));
    }
}
