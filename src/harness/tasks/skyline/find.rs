//! Finding a skyline.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::input::{Input, PARAMETERS, expected_skyline};
use crate::harness::definition::Point;
use crate::harness::tasks::{
    Fault, Measures, Task, Trial, Workshop, measures, read_answer, read_request,
};
use skywander_core::protocol::{SkylineAnswer as Answer, SkylineRequest as Request};
use skywander_core::skyline;
use skywander_query::error::{Context, Result, error};

pub const FIND: Task = Task {
    name: "skyline/find",
    open: true,
    parameters: PARAMETERS,
    measures: &[
        "rows",
        "dimensions",
        "skyline_size",
        "found",
        "recall",
        "precision",
        "dominance_tests",
        "mask_tests",
    ],
    variants: || {
        skyline::VARIANTS
            .iter()
            .map(|variant| (variant.name, true))
            .collect()
    },
    cost,
    prepare,
    solve,
};

/// For figures about the skylines themselves, in which outside variants would add nothing.
pub const SIZE: Task = Task {
    name: "skyline/size",
    open: false,
    ..FIND
};

fn cost(point: &Point, variant: &str) -> f64 {
    let (rows, size) = (
        point.count("rows").unwrap_or(500) as f64,
        expected_skyline(point),
    );
    let tests = match variant {
        "auto" => 5.0 * rows + 150.0 * size,
        "bskytree" | "dc" | "moocore" => 100.0 * rows + 2000.0 * size,
        "naive" => 20.0 * rows + rows * size,
        _ => 30.0 * rows + size * size,
    };
    (tests * 4e-9).min(30.0)
}

fn prepare(point: &Point, workshop: &Workshop) -> Result<Box<dyn Trial>> {
    let input = Input::at(point, workshop)?;
    Ok(Box::new(Find {
        request: input.request(point),
        input,
    }))
}

struct Find {
    input: Arc<Input>,
    request: Vec<u8>,
}

impl Trial for Find {
    fn request(&self, _: usize) -> Vec<u8> {
        self.request.clone()
    }

    fn score(&self, answer: &Json, exact: bool) -> std::result::Result<Vec<Measures>, Fault> {
        let (answer, input): (Answer, _) = (read_answer(answer)?, &self.input);
        let right = true_members(&answer, input.rows, &input.skyline, exact)?;
        Ok(vec![measures(json!({
            "rows": input.rows,
            "dimensions": input.dimensions,
            "skyline_size": input.skyline.len(),
            "found": answer.skyline.len(),
            "recall": right as f64 / input.skyline.len() as f64,
            "precision": right as f64 / answer.skyline.len() as f64,
            "dominance_tests": answer.dominance_tests,
            "mask_tests": answer.mask_tests,
        }))])
    }
}

/// How many of the answer's rows are in `skyline`. An exact answer must have all of those, and no other.
pub fn true_members(
    answer: &Answer,
    rows: usize,
    skyline: &[usize],
    exact: bool,
) -> std::result::Result<usize, Fault> {
    let mut named = vec![false; rows];
    for &index in &answer.skyline {
        if index.fract() != 0.0 || !(0.0..rows as f64).contains(&index) {
            return Err(Fault::Wrong(format!(
                "{index} is not the index of one of the {rows} rows. They count from 0"
            )));
        }
        if std::mem::replace(&mut named[index as usize], true) {
            return Err(Fault::Wrong(format!("it names row {index} twice")));
        }
    }
    let right = skyline.iter().filter(|&&row| named[row]).count();
    if exact && (right < skyline.len() || right < answer.skyline.len()) {
        let missing = skyline.iter().find(|&&row| !named[row]).map(|row| {
            format!("nothing dominates row {row}, which it leaves out (equal rows all stay)")
        });
        let extra = || {
            (0..rows)
                .find(|row| named[*row] && skyline.binary_search(row).is_err())
                .map(|row| format!("row {row} is dominated"))
        };
        return Err(Fault::Wrong(format!(
            "it names {} rows, and the skyline has {}: {}. A heuristic needs `exact = false`",
            answer.skyline.len(),
            skyline.len(),
            missing.or_else(extra).unwrap_or_default()
        )));
    }
    Ok(right)
}

fn solve(name: &str, request: &[u8]) -> Result<Json> {
    let variant = skyline::variant(name).ok_or_else(|| error!("there is no variant `{name}`"))?;
    Ok(json!(
        read_request::<Request>(request)?
            .solve(variant)
            .context("the request")?
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_true_skyline_passes_as_exact() {
        let judge = |named: &[f64], exact| {
            let answer = Answer {
                skyline: named.to_vec(),
                seconds: None,
                dominance_tests: None,
                mask_tests: None,
            };
            format!("{:?}", true_members(&answer, 4, &[1, 3], exact))
        };
        assert_eq!(
            [judge(&[3.0, 1.0], true), judge(&[0.0, 1.0], false)],
            ["Ok(2)", "Ok(1)"]
        );
        assert!(judge(&[1.0], true).contains("nothing dominates row 3"));
        assert!(judge(&[1.0, 2.0, 3.0], true).contains("row 2 is dominated"));
        assert!(judge(&[1.0, 1.0], false).contains("row 1 twice"));
        for index in [-1.0, 0.5, 4.0] {
            assert!(judge(&[index], false).contains("not the index"));
        }
    }
}
