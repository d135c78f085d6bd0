//! Takes a function through a corpus, as `verify` takes a program.

use std::ops::Range;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;
use skywander_harness::status::Status;
use skywander_harness::task::{AnyTrial, Attempt, Rejection};
use skywander_harness::verify::{Examiner, Outcome};

use crate::problems::registry;

/// Those on which a right variant must raise no alarm. There are more than any problem has variants.
/// After a change to a corpus or a verifier, ask for more, as with `SKYWANDER_TEST_SEEDS=100`.
pub fn seeds() -> Range<u64> {
    let asked = std::env::var("SKYWANDER_TEST_SEEDS");
    1..1 + asked.map_or(20, |it| it.parse().expect("a number of seeds"))
}

/// A case that got a wrong answer, once it is shrunk.
#[derive(Debug)]
pub struct Caught {
    pub note: String,
    pub input: String,
    pub is_excused: bool,
}

impl Caught {
    pub fn lines_starting(&self, start: &str) -> usize {
        let lines = self.input.lines();
        lines.filter(|line| line.starts_with(start)).count()
    }
}

pub struct Exam {
    pub problem: &'static str,
    pub exact: bool,
    pub seed: u64,
}

impl Exam {
    /// Under the seed that `figures` uses.
    pub fn exact(problem: &'static str) -> Self {
        Self {
            problem,
            exact: true,
            seed: 1,
        }
    }

    pub fn run<Request: DeserializeOwned, Answer: Serialize>(
        &self,
        solve: impl Fn(Request) -> Answer + Sync,
    ) -> Option<Caught> {
        let ask = |trial: &dyn AnyTrial, request: &[u8]| {
            let answer = json!(solve(serde_json::from_slice(request).unwrap()));
            let (status, note) = match trial.score(&answer, Attempt::new(self.exact, 1e3)) {
                Ok(_) => (Status::Ok, String::new()),
                Err(Rejection::Wrong(note)) => (Status::Wrong, note),
                Err(other) => panic!("{other:?}"),
            };
            Ok(Outcome {
                status,
                note,
                met_a_limit: false,
            })
        };
        let scratch = tempfile::tempdir().unwrap();
        let examiner = Examiner {
            ask: &ask,
            scratch: scratch.path(),
        };
        let registry = registry();
        let (_, corpus) = registry.corpus(self.problem).unwrap();
        let cases = corpus.cases(self.seed, self.exact);
        assert!((200..400).contains(&cases.len()), "{} cases", cases.len());
        let failure = examiner.examine(cases).unwrap().failure?;
        // What is kept as the expected answer must pass.
        let trial = failure.test.case.trial(scratch.path()).unwrap();
        let expected = trial.expected().unwrap();
        trial.score(&expected, Attempt::new(true, 1.0)).unwrap();
        Some(Caught {
            note: failure.outcome.note,
            input: failure.test.case.to_string(),
            is_excused: failure.test.excuse.is_some(),
        })
    }

    #[track_caller]
    pub fn passes<Request: DeserializeOwned, Answer: Serialize>(
        &self,
        name: &str,
        solve: impl Fn(Request) -> Answer + Sync,
    ) {
        if let Some(Caught { note, input, .. }) = self.run(solve) {
            panic!("{name}, under seed {}: {note}\n{input}", self.seed);
        }
    }
}
