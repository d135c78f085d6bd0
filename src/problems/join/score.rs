//! One row of results for all the runs of an answer, or one for each estimate in it.

use itertools::Itertools;
use skywander_harness::measures;
use skywander_harness::statistics::{mean, median};
use skywander_harness::task::{Attempt, Datum, Rejection};
use skywander_query::join::Function;
use statrs::statistics::Statistics;

use super::protocol::{JoinAnswer, JoinRequest, Outcome};
use super::trial::Truth;
use super::verify::{Checked, ROUNDING};

measures! {
    /// Counts are means over the runs. Errors and shares are of the watched groups' aggregates.
    #[derive(Clone)]
    pub struct JoinMeasures {
        #[measure(Input)]
        pub groups: usize,
        #[measure(Input)]
        pub selectivity: f64,
        #[measure(Cost)]
        pub walks: Option<f64>,
        /// The standard deviation of one run's walks. It takes two runs.
        #[measure(Answer, "walks")]
        walks_deviation: Option<f64>,
        #[measure(Cost)]
        pub rows_read: Option<f64>,
        #[measure(Answer, "walks")]
        repeated_failures: Option<f64>,
        /// The widest interval that a run reports, as a median over the runs.
        #[measure(Quality)]
        pub relative_error: f64,
        /// The same of the narrowest.
        #[measure(Quality)]
        least_error: f64,
        /// The root mean square of the relative deviations from the truth.
        #[measure(Quality)]
        pub actual_error: f64,
        /// Their mean.
        #[measure(Quality)]
        bias: f64,
        /// The share of intervals that hold the truth.
        #[measure(Quality)]
        pub coverage: f64,
        #[measure(Quality)]
        pub exact_share: f64,
        #[measure(Time, "s")]
        pub load_seconds: Option<f64>,
        #[measure(Time, "s")]
        pub index_seconds: f64,
        /// Of one run.
        #[measure(Time, "s")]
        pub sample_seconds: Option<f64>,
        /// The indexes and one run.
        #[measure(Time, "s")]
        pub query_seconds: Option<f64>,
        /// The factor between an estimate and the truth. In a row for several, their median.
        #[measure(Quality)]
        q_error: Datum,
        /// The rest say which estimate the row is about, if it is about one. It counts from 1.
        #[measure(Answer)]
        run: Option<usize>,
        #[measure(Answer)]
        group_key: Option<String>,
        #[measure(Answer)]
        aggregate: Option<usize>,
        #[measure(Answer)]
        estimate: Option<f64>,
        #[measure(Answer)]
        truth: Option<f64>,
    }
}

pub fn score(
    request: &JoinRequest,
    truth: &Truth,
    answer: &JoinAnswer,
    attempt: Attempt,
) -> Result<Vec<JoinMeasures>, Rejection> {
    require_a_run_for_each_seed(request, answer)?;
    let verified = truth.verifier.verify_all(&answer.runs, attempt.exact);
    let by_run = verified.map_err(Rejection::Wrong)?;
    let all = summarise(request, truth, answer, attempt, &by_run)?;
    let estimates = (1..)
        .zip(&by_run)
        .flat_map(|(run, all)| all.iter().map(move |it| (run, it)))
        .collect_vec();
    if estimates.is_empty() || estimates.len() > 1 && !truth.keeps_estimates {
        return Ok(vec![all]);
    }
    let row = |(run, checked): (usize, &Checked)| JoinMeasures {
        q_error: with_infinity(q_error_of(checked, request)),
        run: Some(run),
        group_key: Some(checked.key.to_owned()),
        aggregate: Some(checked.aggregate + 1),
        estimate: checked.interval.estimate,
        truth: Some(checked.truth),
        ..all.clone()
    };
    Ok(estimates.into_iter().map(row).collect())
}

pub fn require_a_run_for_each_seed(
    request: &JoinRequest,
    answer: &JoinAnswer,
) -> Result<(), Rejection> {
    let (runs, seeds) = (answer.runs.len(), request.seeds.len());
    if runs != seeds {
        let fault = format!("it has {runs} runs for {seeds} seeds");
        return Err(Rejection::Malformed(fault));
    }
    Ok(())
}

/// The row for all the runs, which have been verified. It holds them to their budget.
pub fn summarise(
    request: &JoinRequest,
    truth: &Truth,
    answer: &JoinAnswer,
    attempt: Attempt,
    by_run: &[Vec<Checked>],
) -> Result<JoinMeasures, Rejection> {
    let runs = &answer.runs;
    attempt.part_of_process("load_seconds", answer.load_seconds)?;
    let index_seconds = attempt.part_of_solving("index_seconds", answer.index_seconds)?;
    let sample_seconds = answer
        .seconds
        .map(|seconds| (seconds - index_seconds) / runs.len() as f64);

    if !attempt.exact {
        for run in runs {
            request
                .budget
                .check_rows(run.rows_read, request.table_count())?;
        }
        request.budget.check_time(sample_seconds)?;
    }

    let q_error = |checked| q_error_of(checked, request);
    let deviations = by_run
        .iter()
        .flatten()
        .filter_map(Checked::relative_deviation)
        .collect_vec();
    let squares = deviations
        .iter()
        .map(|deviation| deviation * deviation)
        .collect_vec();
    Ok(JoinMeasures {
        groups: truth.verifier.group_count(),
        selectivity: truth.selectivity,
        walks: mean_count(runs, |run| Some(run.walks)),
        walks_deviation: (runs.len() > 1)
            .then(|| runs.iter().map(|run| run.walks as f64).std_dev()),
        rows_read: mean_count(runs, |run| run.rows_read),
        repeated_failures: mean_count(runs, |run| run.repeated_failures),
        relative_error: median_reported_error(by_run, f64::max),
        least_error: median_reported_error(by_run, f64::min),
        actual_error: mean(&squares).sqrt(),
        bias: mean(&deviations),
        coverage: share(by_run, Checked::holds_truth),
        exact_share: share(by_run, Checked::is_exact),
        load_seconds: answer.load_seconds,
        index_seconds,
        sample_seconds,
        query_seconds: sample_seconds.map(|seconds| index_seconds + seconds),
        q_error: with_infinity(median(&by_run.iter().flatten().map(q_error).collect_vec())),
        run: None,
        group_key: None,
        aggregate: None,
        estimate: None,
        truth: None,
    })
}

fn q_error_of(checked: &Checked, request: &JoinRequest) -> f64 {
    let aggregate = request.query.aggregates.get(checked.aggregate);
    let is_count = aggregate.is_some_and(|(function, _)| *function == Function::Count);
    q_error(checked.interval.estimate, checked.truth, is_count)
}

/// The greater of estimate over truth and truth over estimate (Moerkotte et al., "Preventing Bad
/// Plans by Bounding the Impact of Cardinality Estimation Errors"). No estimate is one of 0.
fn q_error(estimate: Option<f64>, truth: f64, is_count: bool) -> f64 {
    // As is usual for cardinalities, neither counts as less than one row.
    let least = if is_count { 1.0 } else { f64::NEG_INFINITY };
    let (estimate, truth) = (estimate.unwrap_or(0.0).max(least), truth.max(least));
    let size = if truth == 0.0 { 1.0 } else { truth.abs() };
    if !truth.is_finite() {
        f64::NAN
    } else if (estimate - truth).abs() <= ROUNDING * size {
        1.0
    } else if estimate != 0.0 && truth != 0.0 && estimate.signum() == truth.signum() {
        (estimate / truth).max(truth / estimate)
    } else {
        f64::INFINITY
    }
}

/// An empty cell would drop the worst errors from every summary.
fn with_infinity(error: f64) -> Datum {
    if error == f64::INFINITY {
        "inf".into()
    } else {
        error.into()
    }
}

/// `None` unless every run has the count.
fn mean_count(runs: &[Outcome], count: fn(&Outcome) -> Option<u64>) -> Option<f64> {
    let counts: Option<Vec<f64>> = runs.iter().map(|run| Some(count(run)? as f64)).collect();
    Some(mean(&counts?))
}

/// `pick` chooses one of the errors that a run reports.
fn median_reported_error(by_run: &[Vec<Checked>], pick: fn(f64, f64) -> f64) -> f64 {
    let of_run = |run: &Vec<Checked>| {
        run.iter()
            .map(|checked| checked.interval.relative_error())
            .reduce(pick)
    };
    median(&by_run.iter().filter_map(of_run).collect_vec())
}

fn share<'a>(by_run: &[Vec<Checked<'a>>], test: fn(&Checked<'a>) -> bool) -> f64 {
    let all = by_run.iter().flatten();
    all.clone().filter(|checked| test(checked)).count() as f64 / all.count() as f64
}

#[cfg(test)]
mod tests {
    use skywander_query::join::Interval;

    use super::*;

    #[test]
    fn errors_are_medians_over_runs_and_shares_count_every_interval() {
        let checked =
            |estimate, half_width| Checked::of(Interval::new(estimate, Some(half_width)), 100.0);
        let by_run = [
            vec![checked(100.0, 0.0), checked(100.0, 10.0)],
            vec![checked(200.0, 40.0), checked(100.0, 30.0)],
        ];
        assert_eq!(median_reported_error(&by_run, f64::max), 0.2);
        assert_eq!(median_reported_error(&by_run, f64::min), 0.1);
        assert_eq!(share(&by_run, Checked::holds_truth), 0.75);
        assert_eq!(share(&by_run, Checked::is_exact), 0.25);
    }
}
