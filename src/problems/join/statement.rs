//! Whole statements, with all of the SQL that the engine runs. The result itself is scored: its
//! expressions, and which groups HAVING and LIMIT leave in it.
//!
//! An outside variant is promised a query in parts, which cannot state these. So none takes part.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use skywander_harness::measures;
use skywander_harness::statistics::mean;
use skywander_harness::task::{
    Attempt, Better, Inputs, Rejection, Share, Skip, Task, TaskError, Traits, Trial, Variant,
};
use skywander_query::join::{Method, Prepared, Run, Stop};
use skywander_query::sql::{Query, Selected};
use skywander_query::table::Kind;

use super::estimate::engine_variants;
use super::parameters::{GENERATORS, Parameters};
use super::protocol::{JoinAnswer, JoinRequest, Outcome};
use super::score::{require_a_run_for_each_seed, summarise};
use super::trial::{self, Truth, exact_answer, true_rows};
use super::verify::{TrueRow, Verifier, spelling};
use super::workload;

pub struct Statements;

#[derive(Debug, thiserror::Error)]
enum Unscorable {
    #[error("select the key `{0}`, so that a peer's rows can be told apart")]
    KeyNotSelected(String),
    #[error("`{0}` is no number, and only numbers are scored")]
    NoNumber(String),
}

pub struct StatementTruth {
    result: Truth,
    /// Every group, whether it is in the result or not.
    all_rows: Vec<TrueRow>,
    tolerance: Option<f64>,
}

measures! {
    /// Errors and shares are of the groups that a run lists.
    pub struct StatementMeasures {
        /// In the true result.
        #[measure(Input)]
        groups: usize,
        #[measure(Cost)]
        walks: Option<f64>,
        #[measure(Cost)]
        rows_read: Option<f64>,
        #[measure(Quality)]
        relative_error: f64,
        #[measure(Quality)]
        actual_error: f64,
        #[measure(Quality)]
        coverage: f64,
        #[measure(Quality)]
        exact_share: f64,
        /// The share of the true result's groups that a run lists, as a mean over the runs.
        #[measure(Quality)]
        recall: f64,
        /// The share of runs whose groups are the true result's, but for those said to be in doubt.
        #[measure(Quality)]
        set_coverage: f64,
        #[measure(Time, "s")]
        load_seconds: Option<f64>,
        #[measure(Time, "s")]
        index_seconds: f64,
        #[measure(Time, "s")]
        sample_seconds: Option<f64>,
        #[measure(Time, "s")]
        query_seconds: Option<f64>,
    }
}

impl Task for Statements {
    type Parameters = Parameters;
    type Request = JoinRequest;
    type Truth = StatementTruth;
    type Answer = JoinAnswer;
    type Measures = StatementMeasures;

    fn name(&self) -> &str {
        "statement"
    }

    fn variants(&self) -> Vec<Variant> {
        engine_variants().collect()
    }

    fn takes_outside_variants(&self) -> bool {
        false
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(GENERATORS)
    }

    fn traits(&self) -> Traits {
        Traits {
            file_axis: Some(workload::AXIS),
            time_budget: Some("max_seconds"),
            qualities: &[
                ("relative_error", Better::Lower),
                ("actual_error", Better::Lower),
                ("recall", Better::Higher),
            ],
        }
    }

    fn preflight(&self, point: &Parameters, inputs: &Inputs) -> Result<(), TaskError> {
        trial::preflight(point, inputs, |query| key_columns(query).map(drop))
    }

    fn expected_seconds(&self, point: &Parameters, _: &str) -> f64 {
        point.rough_seconds()
    }

    fn prepare(&self, point: &Parameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        let (mut request, result, query) =
            trial::prepare_with(point, inputs, |query| key_columns(query).map(drop))?;
        require_walks_under_a_budget(&query, &request)?;
        request.key_columns = Some(key_columns(&query)?);
        let truth = StatementTruth::new(result, &query, point.tolerance.map(Share::get))?;
        Ok(Trial::new(request, truth))
    }

    fn repeat(&self, trial: &Trial<Self>, repetition: usize) -> Option<JoinRequest> {
        Some(trial::repeat(
            &trial.request,
            &trial.truth.result,
            repetition,
        ))
    }

    fn solve(&self, variant: &str, request: JoinRequest) -> Result<JoinAnswer, TaskError> {
        request.solve_within_budget(Method::named(variant)?)
    }

    fn score(
        &self,
        Trial { request, truth, .. }: &Trial<Self>,
        answer: JoinAnswer,
        attempt: Attempt,
    ) -> Result<Vec<StatementMeasures>, Rejection> {
        require_a_run_for_each_seed(request, &answer)?;
        let is_exact = |run: &Outcome| attempt.exact || run.stopped == Some(Stop::Exact);
        let runs = &answer.runs;
        let of_listed = |run| (!is_exact(run)).then(|| truth.verifier_of_listed(run, request));
        let verifiers = runs.iter().map(of_listed).collect_vec();
        let by_run = runs
            .iter()
            .zip(&verifiers)
            .map(|(run, verifier)| match verifier {
                Some(of_listed) => of_listed.verify(run, false),
                None => truth.result.verifier.verify(run, true),
            });
        let by_run: Vec<_> = by_run.try_collect().map_err(Rejection::Wrong)?;
        let all = summarise(request, &truth.result, &answer, attempt, &by_run)?;
        let over_runs = |measure: fn(&StatementTruth, &Outcome) -> f64| {
            mean(&runs.iter().map(|run| measure(truth, run)).collect_vec())
        };
        Ok(vec![StatementMeasures {
            groups: all.groups,
            walks: all.walks,
            rows_read: all.rows_read,
            relative_error: all.relative_error,
            actual_error: all.actual_error,
            coverage: all.coverage,
            exact_share: all.exact_share,
            recall: over_runs(StatementTruth::recall),
            set_coverage: over_runs(|truth, run| truth.holds_set(run).into()),
            load_seconds: all.load_seconds,
            index_seconds: all.index_seconds,
            sample_seconds: all.sample_seconds,
            query_seconds: all.query_seconds,
        }])
    }
}

/// A query that only a scan can answer would break the budget through no fault of a variant.
fn require_walks_under_a_budget(query: &Query, request: &JoinRequest) -> Result<(), TaskError> {
    if !request.budget.is_set() {
        return Ok(());
    }
    let method = request.budget.method(Method::named("auto")?);
    let prepared = Prepared::new(query, method, request.target)?;
    match Run::new(prepared, request.target, 0).exact_because() {
        Some(reason) => Err(Skip(format!("it cannot keep to a budget: {reason}")).into()),
        None => Ok(()),
    }
}

/// The position of each key in the SELECT list, if the result can be scored.
fn key_columns(query: &Query) -> Result<Vec<usize>, TaskError> {
    let shape = &query.shape;
    let mut outputs = shape.outputs.iter();
    if let Some(output) = outputs.find(|it| it.value.kind().is_some_and(|it| it != Kind::Number)) {
        return Err(Unscorable::NoNumber(output.name.clone()).into());
    }
    let position = |key| {
        let found = shape
            .columns
            .iter()
            .position(|&it| it == Selected::Key(key));
        found.ok_or_else(|| Unscorable::KeyNotSelected(query.keys[key].name.clone()).into())
    };
    (0..query.keys.len()).map(position).collect()
}

/// Those of the groups that have an estimate. The others may turn out to have no rows.
fn found_keys(run: &Outcome) -> FxHashSet<String> {
    let found = run.groups.iter().filter(|group| {
        let mut intervals = group.aggregates.iter();
        run.stopped == Some(Stop::Exact) || intervals.any(|it| it.estimate.is_some())
    });
    found.map(|group| spelling(&group.key)).collect()
}

impl StatementTruth {
    fn new(result: Truth, query: &Query, tolerance: Option<f64>) -> Result<Self, TaskError> {
        let all_rows = if query.shape.selects() {
            true_rows(&exact_answer(&query.unselective())?)
        } else {
            result.verifier.rows().cloned().collect()
        };
        Ok(Self {
            all_rows,
            tolerance,
            result,
        })
    }

    /// A sampler may list a group that belongs outside the result, but its values are still judged.
    fn verifier_of_listed(&self, run: &Outcome, request: &JoinRequest) -> Verifier {
        let keys: FxHashSet<String> = run.groups.iter().map(|it| spelling(&it.key)).collect();
        let rows = self
            .all_rows
            .iter()
            .filter(|it| keys.contains(&spelling(&it.key)));
        Verifier::new(rows.cloned().collect(), request, self.tolerance)
    }

    fn recall(&self, run: &Outcome) -> f64 {
        let found = found_keys(run);
        let listed = &self.result.verifier;
        match listed.group_count() {
            0 => 1.0,
            all => listed.keys().filter(|it| found.contains(*it)).count() as f64 / all as f64,
        }
    }

    fn holds_set(&self, run: &Outcome) -> bool {
        let leaving = run.groups.iter().filter(|group| group.may_leave);
        let in_doubt = leaving.map(|group| &group.key).chain(&run.may_enter);
        let in_doubt: FxHashSet<String> = in_doubt.map(|key| spelling(key)).collect();
        let truly_listed: FxHashSet<String> =
            self.result.verifier.keys().map(str::to_owned).collect();
        let found = found_keys(run);
        let mut misplaced = found.symmetric_difference(&truly_listed);
        misplaced.all(|key| in_doubt.contains(key))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value as Json, from_value, json};

    use super::*;
    use crate::analysis::query::bind;

    /// The true result is c, with 3, and b, with 2.
    const TOP_TWO: &str = "SELECT g, SUM(v) FROM t GROUP BY g ORDER BY 2 DESC LIMIT 2";

    fn request_for(sql: &str) -> (JoinRequest, Query, tempfile::NamedTempFile) {
        let file = tempfile::NamedTempFile::with_suffix(".csv").unwrap();
        std::fs::write(&file, "g,v\na,1\nb,2\nc,3\n").unwrap();
        let request = json!({
            "sql": sql, "format": "csv", "tables": {"t": file.path()},
            "query": {"from": [], "joins": [], "filters": [], "group_by": [], "aggregates": []},
            "error": 0.05, "confidence": 0.95, "seeds": [1],
            "threads": 1, "watch": [], "count_repeated_failures": false,
        });
        let request: JoinRequest = from_value(request).unwrap();
        let query = bind(sql, &request.read_tables().unwrap()).unwrap();
        (request, query, file)
    }

    #[test]
    fn a_query_that_needs_a_scan_is_skipped_under_a_budget() {
        for (sql, needs_scan) in [(TOP_TWO, false), ("SELECT MIN(v) FROM t", true)] {
            let (mut request, query, _file) = request_for(sql);
            assert!(require_walks_under_a_budget(&query, &request).is_ok());
            request.budget.max_rows_read = Some(100);
            let outcome = require_walks_under_a_budget(&query, &request);
            assert_eq!(outcome.is_err_and(|it| it.is::<Skip>()), needs_scan);
        }
    }

    fn score(run: Json, is_exact: bool) -> Result<StatementMeasures, Rejection> {
        let (request, query, _file) = request_for(TOP_TWO);
        let result = Truth::of_request(&request, Some(&from_value(json!({})).unwrap())).unwrap();
        let truth = StatementTruth::new(result, &query, None).unwrap();
        let answer = from_value(json!({"runs": [run]})).unwrap();
        let rows = Statements.score(
            &Trial::new(request, truth),
            answer,
            Attempt::new(is_exact, 9.0),
        );
        Ok(rows?.remove(0))
    }

    fn group(key: &str, estimate: f64, may_leave: bool) -> Json {
        json!({"key": [key], "aggregates": [{"estimate": estimate}], "may_leave": may_leave})
    }

    #[test]
    fn a_wrong_list_holds_only_if_it_names_its_doubts() {
        let with_a = |may_leave, may_enter: Json| json!({"groups": [group("c", 3.0, false), group("a", 1.0, may_leave)], "may_enter": may_enter});
        for (run, set_coverage) in [
            (with_a(true, json!([["b"]])), 1.0),
            (with_a(false, json!([["b"]])), 0.0),
            (with_a(true, json!([])), 0.0),
        ] {
            let measures = score(run.clone(), false).unwrap();
            assert_eq!(
                (measures.recall, measures.set_coverage),
                (0.5, set_coverage)
            );
            assert!(matches!(score(run, true), Err(Rejection::Wrong(_))));
        }
        let right = json!({"groups": [group("c", 3.0, false), group("b", 2.0, false)]});
        assert_eq!(score(right, true).unwrap().recall, 1.0);
        let invented = json!({"groups": [group("z", 3.0, true)]});
        assert!(matches!(score(invented, false), Err(Rejection::Wrong(_))));
    }
}
