//! A fourth problem, from outside the crate: choose the `k` smallest of `n` numbers.
//!
//! This program is the whole `skywander` command, with one more problem and one more experiment:
//!
//! ```sh
//! cargo run --release --example own_problem -- figures smallest --out trial
//! ```

use std::cell::Cell;
use std::process::ExitCode;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};
use skywander::Registry;
use skywander::bench::{
    Attempt, Count, Inputs, Problem, Rejection, Task, TaskError, Trial, UnknownVariant, Variant,
    measures,
};

fn main() -> ExitCode {
    let problem = Problem::new("smallest")
        .task(Choose)
        .experiment("smallest-scale", include_str!("own_problem.toml"));
    skywander::main_with(Registry::builtin().with(problem))
}

/// The task, which definitions call `smallest/choose`.
struct Choose;

/// The keys of `[[points]]` in a definition.
#[derive(Deserialize)]
struct Parameters {
    n: Count,
    k: Count,
}

/// What a variant gets.
#[derive(Serialize, Deserialize)]
struct Request {
    /// No two are equal.
    numbers: Vec<usize>,
    k: usize,
}

/// What a variant returns.
#[derive(Serialize, Deserialize)]
struct Answer {
    smallest: Vec<usize>,
    /// An outside variant need not count them.
    comparisons: Option<u64>,
}

measures! {
    /// The columns that the task adds to the results.
    struct Measures {
        /// The share of the answer that is right.
        #[measure(Quality)]
        recall: f64,
        #[measure(Cost)]
        comparisons: Option<u64>,
    }
}

impl Task for Choose {
    type Parameters = Parameters;
    type Request = Request;
    /// The numbers are 0 to `n - 1`, so the right answer is known without any algorithm.
    type Truth = ();
    type Answer = Answer;
    type Measures = Measures;

    fn name(&self) -> &str {
        "choose"
    }

    fn variants(&self) -> Vec<Variant> {
        vec![
            Variant::exact("sort"),
            Variant::exact("quickselect"),
            Variant::approximate("first-half"),
        ]
    }

    fn prepare(&self, point: &Parameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        if point.k.get() > point.n.get() {
            return Err("`k` must be at most `n`".into());
        }
        let mut numbers: Vec<usize> = (0..point.n.get()).collect();
        numbers.shuffle(&mut ChaCha8Rng::seed_from_u64(inputs.seed()));
        Ok(Trial::new(
            Request {
                numbers,
                k: point.k.get(),
            },
            (),
        ))
    }

    fn solve(&self, variant: &str, request: Request) -> Result<Answer, TaskError> {
        let Request { mut numbers, k } = request;
        let comparisons = Cell::new(0);
        let compare = |a: &usize, b: &usize| {
            comparisons.set(comparisons.get() + 1);
            a.cmp(b)
        };
        match variant {
            "sort" => numbers.sort_unstable_by(compare),
            "quickselect" => {
                numbers.select_nth_unstable_by(k - 1, compare);
            }
            "first-half" => {
                numbers.truncate((numbers.len() / 2).max(k));
                numbers.select_nth_unstable_by(k - 1, compare);
            }
            _ => return Err(UnknownVariant::new(variant).into()),
        }
        numbers.truncate(k);
        Ok(Answer {
            smallest: numbers,
            comparisons: Some(comparisons.get()),
        })
    }

    fn score(
        &self,
        trial: &Trial<Self>,
        answer: Answer,
        attempt: Attempt,
    ) -> Result<Vec<Measures>, Rejection> {
        let Request { numbers, k } = &trial.request;
        let mut chosen = answer.smallest;
        chosen.sort_unstable();
        let are_distinct = chosen.is_sorted_by(|a, b| a < b);
        let are_given = chosen.iter().all(|number| *number < numbers.len());
        if chosen.len() != *k || !are_distinct || !are_given {
            return Err(Rejection::Wrong(format!(
                "it does not name {k} of the numbers, each once"
            )));
        }
        let right = chosen.partition_point(|number| number < k);
        if attempt.exact && right < *k {
            return Err(Rejection::Wrong(format!(
                "only {right} of its numbers are among the {k} smallest"
            )));
        }
        Ok(vec![Measures {
            recall: right as f64 / *k as f64,
            comparisons: answer.comparisons,
        }])
    }
}
