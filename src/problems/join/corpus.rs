//! The test corpus of joins.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use skywander_harness::task::{Attempt, Corpus, Rejection, Task, TaskError, TestCase, Trial};
use skywander_query::join::Target;

use super::calibration::{Calibration, MIN_RUNS};
use super::corner_cases::{self, CALIBRATED_CASES};
use super::estimate::Estimation;
use super::parameters::{FileFormat, Parameters};
use super::protocol::{JoinAnswer, JoinRequest};
use super::small_join::{Sampling, SmallJoin};
use super::trial::Truth;
use crate::analysis::query::bind;

/// The most that a right sampler risks over the whole corpus.
const FALSE_ALARM: f64 = 1e-4;

impl Corpus for Estimation {
    type Case = SmallJoin;

    fn cases(&self, seed: u64, exact: bool) -> Vec<TestCase<SmallJoin>> {
        corner_cases::all(seed, exact)
    }

    fn simpler(&self, join: &SmallJoin) -> Vec<SmallJoin> {
        join.simpler()
    }

    fn request(&self, join: &SmallJoin, folder: &Path) -> Result<JoinRequest, TaskError> {
        let mut tables = BTreeMap::new();
        for table in &join.tables {
            let file = folder.join(format!("{}.csv", table.name));
            fs::write(&file, table.csv())?;
            tables.insert(table.name.to_owned(), file);
        }
        let limited = Target::default().with_max_walks(join.walks() as u64);
        let (target, runs) = match join.sampling {
            Sampling::Exact => (Target::default(), 1),
            Sampling::ToError => (limited.with_error(0.3), 2),
            Sampling::Calibrated { runs } => (limited.with_error(0.0), runs),
        };
        let mut request = JoinRequest {
            key_columns: None,
            commands: None,
            store: None,
            sql: join.sql(),
            query: Default::default(),
            format: FileFormat::Csv,
            tables,
            target,
            budget: Default::default(),
            seeds: (join.first_seed..).take(runs).collect(),
            threads: 1,
            watch: Vec::new(),
            count_repeated_failures: false,
        };
        request.query = bind(&request.sql, &request.read_tables()?)?.outline;
        Ok(request)
    }

    fn truth(&self, request: &JoinRequest, point: Option<&Parameters>) -> Result<Truth, TaskError> {
        Truth::of_request(request, point)
    }

    fn check(
        &self,
        trial: &Trial<Self>,
        answer: JoinAnswer,
        attempt: Attempt,
    ) -> Result<(), Rejection> {
        let request = &trial.request;
        let runs = trial.truth.verifier.verify_all(&answer.runs, attempt.exact);
        self.score(trial, answer, attempt)?;
        // Stopping at a target error has a bias of its own.
        if request.seeds.len() < MIN_RUNS || request.target.error > 0.0 {
            return Ok(());
        }
        let calibration = Calibration {
            aggregates: &request.query.aggregates,
            confidence: request.target.confidence,
            false_alarm: FALSE_ALARM / CALIBRATED_CASES as f64,
        };
        runs.and_then(|runs| calibration.check(&runs))
            .map_err(Rejection::Wrong)
    }
}
