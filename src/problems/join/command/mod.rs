//! Whole commands, from Enter to the answer: on the files, and on a store that is built first.

mod process;
mod query;

use skywander_harness::measures;
use skywander_harness::task::{
    Attempt, Better, Inputs, Rejection, Task, TaskError, Traits, Trial, Variant,
};
use skywander_query::join::Method;

pub use self::query::{QueryCommand, offer_query_command};
use super::parameters::{GENERATORS, Parameters};
use super::protocol::{CommandTimes, CommandsWanted, JoinAnswer, JoinRequest};
use super::score::{require_a_run_for_each_seed, summarise};
use super::trial::{self, Truth};
use super::verify::Checked;

pub struct Commands;

measures! {
    /// Those up to `query_seconds` are of the command on the files.
    pub struct CommandMeasures {
        #[measure(Input)]
        groups: usize,
        #[measure(Input)]
        selectivity: f64,
        #[measure(Cost)]
        walks: Option<f64>,
        #[measure(Cost)]
        rows_read: Option<f64>,
        #[measure(Quality)]
        relative_error: f64,
        #[measure(Quality)]
        actual_error: f64,
        #[measure(Quality)]
        exact_share: f64,
        #[measure(Time, "s")]
        files_seconds: f64,
        #[measure(Time, "s")]
        load_seconds: Option<f64>,
        #[measure(Time, "s")]
        index_seconds: f64,
        #[measure(Time, "s")]
        sample_seconds: Option<f64>,
        #[measure(Time, "s")]
        query_seconds: Option<f64>,
        /// The first command on an empty store, with its answer. For a database, the import.
        #[measure(Time, "s")]
        build_seconds: Option<f64>,
        #[measure(Time, "s")]
        stored_seconds: Option<f64>,
        #[measure(Time, "s")]
        first_seconds: Option<f64>,
        #[measure(Time, "s")]
        cold_seconds: Option<f64>,
        #[measure(Cost)]
        stored_walks: Option<f64>,
        /// The largest share by which an estimate from the store is off.
        #[measure(Quality)]
        stored_error: Option<f64>,
        /// Rounded, since a store's small files differ from run to run.
        #[measure(Cost)]
        store_mb: Option<f64>,
    }
}

impl Task for Commands {
    type Parameters = Parameters;
    type Request = JoinRequest;
    type Truth = Truth;
    type Answer = JoinAnswer;
    type Measures = CommandMeasures;

    fn name(&self) -> &str {
        "command"
    }

    fn variants(&self) -> Vec<Variant> {
        Method::offered()
            .map(|it| Variant::new(it.name, it.is_exact()))
            .collect()
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(GENERATORS)
    }

    fn traits(&self) -> Traits {
        Traits {
            qualities: &[
                ("relative_error", Better::Lower),
                ("actual_error", Better::Lower),
                ("stored_error", Better::Lower),
            ],
            ..Traits::default()
        }
    }

    fn preflight(&self, point: &Parameters, inputs: &Inputs) -> Result<(), TaskError> {
        if point.budget().is_set() || point.run_count() > 1 {
            return Err(NotForCommands.into());
        }
        trial::preflight(point, inputs, trial::require_outline)
    }

    fn expected_seconds(&self, point: &Parameters, _: &str) -> f64 {
        3.0 * point.rough_seconds()
    }

    fn prepare(&self, point: &Parameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        let (mut request, truth) = trial::prepare(point, inputs)?;
        request.commands = Some(CommandsWanted {
            store: point.store.unwrap_or(true),
            memory_mb: point.memory_mb.map(|it| it.get() as u64),
        });
        Ok(Trial::new(request, truth))
    }

    fn repeat(&self, trial: &Trial<Self>, repetition: usize) -> Option<JoinRequest> {
        Some(trial::repeat(&trial.request, &trial.truth, repetition))
    }

    fn solve(&self, variant: &str, request: JoinRequest) -> Result<JoinAnswer, TaskError> {
        query::answer(variant, &request)
    }

    fn score(
        &self,
        Trial { request, truth, .. }: &Trial<Self>,
        mut answer: JoinAnswer,
        attempt: Attempt,
    ) -> Result<Vec<CommandMeasures>, Rejection> {
        require_a_run_for_each_seed(request, &answer)?;
        // A variant that starts no commands is one itself.
        let times = answer.commands.take().unwrap_or_else(|| CommandTimes {
            files_seconds: attempt.process_seconds(),
            ..CommandTimes::default()
        });
        let verify = |run| (truth.verifier.verify(run, attempt.exact)).map_err(Rejection::Wrong);
        let on_files = summarise(
            request,
            truth,
            &answer,
            attempt,
            &[verify(&answer.runs[0])?],
        )?;
        let stored = times.stored_run.as_ref().map(verify).transpose()?;
        let timed = |field, seconds: Option<f64>| {
            // No time without a right answer.
            let seconds = seconds.filter(|_| stored.is_some());
            attempt.part_of_process(field, seconds).map(|_| seconds)
        };
        let deviations = stored
            .iter()
            .flatten()
            .filter_map(Checked::relative_deviation);
        Ok(vec![CommandMeasures {
            groups: on_files.groups,
            selectivity: on_files.selectivity,
            walks: on_files.walks,
            rows_read: on_files.rows_read,
            relative_error: on_files.relative_error,
            actual_error: on_files.actual_error,
            exact_share: on_files.exact_share,
            files_seconds: attempt.part_of_process("files_seconds", Some(times.files_seconds))?,
            load_seconds: on_files.load_seconds,
            index_seconds: on_files.index_seconds,
            sample_seconds: on_files.sample_seconds,
            query_seconds: on_files.query_seconds,
            build_seconds: timed("build_seconds", times.build_seconds)?,
            stored_seconds: timed("stored_seconds", times.stored_seconds)?,
            first_seconds: timed("first_seconds", times.first_seconds)?,
            cold_seconds: timed("cold_seconds", times.cold_seconds)?,
            stored_walks: times.stored_run.as_ref().map(|run| run.walks as f64),
            stored_error: deviations.map(f64::abs).reduce(f64::max),
            store_mb: times.store_bytes.map(|bytes| (bytes as f64 / 1e6).round()),
        }])
    }
}

#[derive(Debug, thiserror::Error)]
#[error(
    "a command makes one run, to `error` or `max_walks`. Take out `runs`, `max_rows_read` and `max_seconds`"
)]
struct NotForCommands;
