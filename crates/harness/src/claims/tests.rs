//! Claims on result folders that are written by hand.

use std::sync::Arc;

use itertools::Itertools;
use serde::Deserialize;
use serde_json::{Value as Json, json};
use skywander_io::files;

use super::*;
use crate::definition::Verdict::{self, *};
use crate::definition::{Catalogue, Profile};
use crate::registry::{Problem, Registry};
use crate::results::Results;
use crate::task::{Attempt, Inputs, Rejection, Task, TaskError, Trial, Variant};

/// It only declares its columns.
struct Race;

#[derive(Deserialize)]
#[expect(dead_code, reason = "no cell runs")]
struct Parameters {
    data: Option<String>,
    n: Option<usize>,
    size: Option<usize>,
}

crate::measures! {
    struct Measures {
        #[measure(Input)] size: usize,
        #[measure(Answer)] kind: String,
        #[measure(Cost)] steps: usize,
    }
}

impl Task for Race {
    type Parameters = Parameters;
    type Request = Json;
    type Truth = ();
    type Answer = Json;
    type Measures = Measures;

    fn name(&self) -> &str {
        "race"
    }

    fn variants(&self) -> Vec<Variant> {
        ["fast", "slow", "other"].map(Variant::exact).into()
    }

    fn prepare(&self, _: &Parameters, _: &Inputs) -> Result<Trial<Self>, TaskError> {
        Ok(Trial::new(json!({}), ()))
    }

    fn solve(&self, _: &str, request: Json) -> Result<Json, TaskError> {
        Ok(request)
    }

    fn score(&self, _: &Trial<Self>, _: Json, _: Attempt) -> Result<Vec<Measures>, Rejection> {
        Ok(Vec::new())
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(&["even", "odd"])
    }
}

const DEFINITION: &str = r#"title = "Race"
task = "test/race"
variants = ["fast", "slow", "other"]
repetitions = 1
timeout = 4
points = [{ n = [1, 2, 3] }]
panel = [{ x = "n", y = "seconds" }]
dataset.shops = { file = "shops.csv", split = ["town"] }
"#;

/// `fast` leads `slow` by 2, 4 and 8.
const TABLE: &str = "variant,repetition,status,n,size,kind,steps,seconds
fast,1,ok,1,10,a,1,1
slow,1,ok,1,10,a,2,2
other,1,ok,1,10,a,9,9
fast,1,ok,2,20,b,1,1
slow,1,ok,2,20,b,4,4
other,1,ok,2,20,b,9,9
fast,1,ok,3,30,c,1,1
slow,1,ok,3,30,c,8,8
other,1,ok,3,30,c,9,9
";

const LEAD: &str = "median(seconds, variant = 'slow') / median(seconds, variant = 'fast')";
const AHEAD_IN_EACH: &str = "each = ['n']\nat_least = 2";

#[derive(Clone)]
struct Run {
    definition: String,
    table: String,
    provenance: Json,
}

impl Run {
    fn new() -> Self {
        Self {
            definition: DEFINITION.to_owned(),
            table: TABLE.to_owned(),
            provenance: json!({
                "format": 1, "experiment": "race", "version": "", "commit": "", "compiler": "",
                "profile": Profile::Default, "seed": 1, "cpu": "", "threads": 1, "timeout": 20,
                "parameters": ["n"], "data": {}, "missing_data": {}, "builtin": true,
            }),
        }
    }

    /// Puts `rows` in the place of a variant's at one point.
    fn with(mut self, variant: &str, n: usize, rows: &str) -> Self {
        let start = format!("{variant},1,ok,{n},");
        let line = TABLE.lines().find(|line| line.starts_with(&start)).unwrap();
        self.table = self.table.replace(&format!("{line}\n"), rows);
        self
    }

    fn ending(self, variant: &str, n: usize, status: &str) -> Self {
        self.with(variant, n, &format!("{variant},1,{status},{n},,,,\n"))
    }

    fn defining(mut self, from: &str, to: &str) -> Self {
        assert!(self.definition.contains(from));
        self.definition = self.definition.replace(from, to);
        self
    }

    fn recording(mut self, field: &str, value: Json) -> Self {
        self.provenance[field] = value;
        self
    }

    fn load(&self, measure: &str, keys: &str) -> Results {
        let claim = format!("[[claim]]\nclaim = 'c'\nmeasure = \"{measure}\"\n{keys}");
        let definition = format!("{}{claim}", self.definition);
        let mut registry = Registry::default();
        registry.add_problem(
            Problem::new("test")
                .task(Race)
                .experiment("race", &definition),
        );
        let catalogue = Catalogue::load(&Arc::new(registry), None).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let write = |name, text: &str| files::write(&folder.path().join(name), text).unwrap();
        let (header, rows) = self.table.split_once('\n').unwrap();
        let rows = rows.lines().map(|row| format!("{row},,\n")).join("");
        write("results/race.csv", &format!("{header},host,note\n{rows}"));
        write("results/race.json", &self.provenance.to_string());
        Results::load(folder.path(), "race", &catalogue).unwrap()
    }

    fn judge(&self, measure: &str, keys: &str) -> Judgement {
        judge(&self.load(measure, keys)).remove(0)
    }

    #[track_caller]
    fn gives(&self, measure: &str, keys: &str, verdict: Verdict, missing: &str) -> Judgement {
        let judgement = self.judge(measure, keys);
        let cells = judgement.missing.iter().join("; ");
        assert_eq!((judgement.verdict, &*cells), (verdict, missing), "{keys}");
        assert_eq!(judgement.measured.is_none(), verdict == NotRun);
        assert_eq!(judgement.values.is_empty(), verdict == NotRun);
        assert_eq!(judgement.omission().is_none(), missing.is_empty());
        judgement
    }
}

fn measured(judgement: Judgement) -> String {
    judgement.measured.unwrap()
}

fn explanation(judgement: Judgement) -> String {
    judgement.explanation.unwrap()
}

#[test]
fn the_test_includes_its_bounds_and_must_hold_in_each_case() {
    let cases = [
        ("at_least = 2", Reproduced, "at least 2×"),
        ("at_least = 2.1", Differs, "at least 2.1×"),
        ("at_most = 8", Reproduced, "at most 8×"),
        ("at_most = 7.9", Differs, "at most 7.9×"),
        ("at_least = 2\nat_most = 8", Reproduced, "2× to 8×"),
        ("at_least = 4\nat_most = 4", Differs, "exactly 4×"),
    ];
    for (test, verdict, words) in cases {
        let keys = format!("each = ['n']\nunit = '×'\n{test}");
        let judgement = Run::new().gives(LEAD, &keys, verdict, "");
        assert_eq!(judgement.test, words);
        assert_eq!(measured(judgement), "2× (n = 1), 4× (n = 2), 8× (n = 3)");
    }
}

#[test]
fn values_are_summarised_in_words() {
    let cases = [
        (LEAD, "", "4"),
        (LEAD, "each = ['kind']", "2 (a), 4 (b), 8 (c)"),
        (
            "max(steps * n)",
            "each = ['variant', 'n']",
            "1 (fast, n = 1) to 27 (other, n = 3)",
        ),
        ("sum(1)", "each = ['variant', 'n']", "1 in all 9"),
        (
            "max(n * n)",
            "each = ['n']\nacross = 'median'",
            "4 (median of 3 cases)",
        ),
        (
            "max(n * n)",
            "each = ['n']\nacross = 'geometric-mean'",
            "3.3 (geometric mean of 3 cases)",
        ),
    ];
    for (measure, keys, words) in cases {
        let keys = format!("{keys}\nat_least = 0");
        let judgement = Run::new().gives(measure, &keys, Reproduced, "");
        assert_eq!(measured(judgement), words);
    }
}

#[test]
fn a_cell_that_is_not_ok_leaves_the_claim_not_run() {
    for status in ["timeout", "memory", "failed", "wrong", "skipped"] {
        let missing = format!("fast at n = 3 ({status})");
        let run = Run::new().ending("fast", 3, status);
        for keys in ["", "each = ['n']", "each = ['n']\nacross = 'median'"] {
            let judgement = run.gives(LEAD, &format!("{keys}\nat_least = 1"), NotRun, &missing);
            assert_eq!(judgement.surprise(), None);
            assert_eq!(
                judgement.omission().unwrap(),
                format!("race: \"c\" is `not-run`. It lacks a value from 1 cell: {missing}.")
            );
        }
    }
}

#[test]
fn the_values_of_an_unverified_row_are_never_used() {
    let run = Run::new().with("fast", 3, "fast,1,wrong,3,30,c,1,1\n");
    let missing = "fast at n = 3 (wrong)";
    run.gives(LEAD, AHEAD_IN_EACH, NotRun, missing);
    run.gives("sum(1, steps > 5)", "at_least = 1", NotRun, missing);
    run.gives("sum(1, status = 'ok')", "at_least = 1", NotRun, missing);
}

#[test]
fn cells_that_the_claim_does_not_depend_on_do_not_matter() {
    let run = Run::new()
        .ending("other", 3, "timeout")
        .with("other", 1, "");
    run.gives(LEAD, AHEAD_IN_EACH, Reproduced, "");
    let at_the_largest = "max(steps, variant = 'slow' AND size = max(size) AND n = max(n))";
    run.gives(at_the_largest, "at_least = 8", Reproduced, "");

    let small = "min(steps, variant = 'slow' AND size < 30) / min(steps, variant = 'fast')";
    let run = run.ending("fast", 3, "failed");
    let judgement = run.gives(small, AHEAD_IN_EACH, Reproduced, "");
    assert_eq!(judgement.unselected, ["n = 3"]);
}

#[test]
fn one_complete_case_refutes_a_claim_whatever_is_missing() {
    let run = Run::new().ending("fast", 3, "timeout");
    let keys = "each = ['n']\nat_least = 3\nexpect = 'differs'\nexplanation = 'Small. '";
    let missing = "fast at n = 3 (timeout)";
    assert_eq!(
        explanation(run.gives(LEAD, keys, Differs, missing)),
        format!("Small. It lacks a value from 1 cell: {missing}.")
    );
    let keys = "each = ['n']\nacross = 'median'\nat_least = 3.5";
    run.gives(LEAD, keys, NotRun, missing);
}

#[test]
fn the_largest_point_is_the_largest_that_was_planned() {
    let measure = "min(steps, variant = 'fast' AND n = max(n))";
    let mut timed_out = Run::new();
    let mut cut = Run::new();
    for variant in ["fast", "slow", "other"] {
        timed_out = timed_out.ending(variant, 3, "timeout");
        cut = cut.with(variant, 3, "");
    }
    timed_out.gives(measure, "at_most = 1", NotRun, "fast at n = 3 (timeout)");
    cut.gives(measure, "at_most = 1", NotRun, "fast at n = 3 (absent)");
    let both = "fast at n = 3 (absent); slow at n = 3 (absent)";
    cut.gives(LEAD, AHEAD_IN_EACH, NotRun, both);
    cut.gives(LEAD, "each = ['size']\nat_least = 2", NotRun, both);
}

#[test]
fn each_planned_repetition_must_be_there() {
    let mut run = Run::new()
        .defining("[1, 2, 3]", "1")
        .defining("repetitions = 1", "repetitions = 3");
    let start = "variant,repetition,status,n,size,kind,steps,seconds\nfast,1,ok,1,10,a,1,1\n";
    let measure = "median(seconds, variant = 'fast')";
    run.table = format!("{start}fast,2,ok,1,10,a,1,1\n");
    run.gives(measure, "at_most = 1", NotRun, "fast at n = 1 (absent)");

    run.table = format!("{start}fast,2,memory,1,,,,\n");
    let missing = "fast at n = 1 (memory)";
    run.gives(measure, "at_most = 1", NotRun, missing);
    let at = |repetition| format!("max(seconds, variant = 'fast' AND repetition = {repetition})");
    run.gives(&at(1), "at_most = 1", Reproduced, "");
    run.gives(&at(3), "at_most = 1", NotRun, missing);
}

#[test]
fn a_row_whose_case_is_unknown_may_belong_to_any_that_fits() {
    let run = Run::new().ending("fast", 3, "failed");
    let missing = "fast at n = 3 (failed)";
    run.gives(LEAD, "each = ['kind']\nat_least = 3", NotRun, missing);
    let judgement = run.gives(LEAD, "each = ['n', 'kind']\nat_least = 3", Differs, missing);
    assert_eq!(measured(judgement), "2 (n = 1, a), 4 (n = 2, b)");

    let run = Run::new().with("fast", 3, "fast,1,ok,3,30,,7,1\n");
    let measure = "sum(steps, variant = 'fast')";
    let judgement = run.gives(measure, "each = ['kind']\nat_least = 1", Reproduced, "");
    assert_eq!(measured(judgement), "1 (a), 1 (b), 7");
}

#[test]
fn a_fact_about_the_input_is_borrowed_only_if_the_verified_rows_agree() {
    let measure = "max(steps, variant = 'fast' AND size < 25)";
    let run = Run::new().ending("fast", 3, "timeout");
    run.gives(measure, "at_most = 1", Reproduced, "");
    let run = run.with("slow", 3, "slow,1,ok,3,31,c,8,8\n");
    run.gives(measure, "at_most = 1", NotRun, "fast at n = 3 (timeout)");
}

#[test]
fn an_empty_measure_is_missing() {
    let unsealed = Run::new().with("fast", 2, "fast,1,ok,2,20,b,,1\n");
    let measure = "max(steps, variant = 'fast')";
    unsealed.gives(measure, "at_most = 1", Reproduced, "");
    let run = unsealed.recording("checksum", json!(""));
    let judgement = run.gives(measure, "at_most = 1", NotRun, "fast at n = 2 (empty)");
    assert_eq!(
        serde_json::to_value(judgement).unwrap()["missing"],
        json!([{"variant": "fast", "point": "n = 2", "reason": "empty"}])
    );
    let run = Run {
        provenance: run.provenance,
        ..Run::new().with("fast", 2, "fast,1,ok,2,20,b,,1\nfast,1,ok,2,20,b,1,1\n")
    };
    run.gives(measure, "at_most = 1", Reproduced, "");
}

#[test]
fn a_measure_that_is_no_number_is_not_run() {
    let run = Run::new().with("fast", 2, "fast,1,ok,2,20,b,1,0\n");
    for keys in [
        AHEAD_IN_EACH,
        "each = ['n']\nacross = 'median'\nat_least = 9",
    ] {
        let words = explanation(run.gives(LEAD, keys, NotRun, ""));
        assert!(words.ends_with("one point, for: n = 2."), "{words}");
    }
    let words = explanation(run.gives("exponent(steps, n, n = 1)", "at_most = 9", NotRun, ""));
    assert!(words.ends_with("or a fit to one point."), "{words}");
    let keys = "each = ['n']\nacross = 'geometric-mean'\nat_most = 9";
    let words = explanation(run.gives("max(n) - 2", keys, NotRun, ""));
    assert!(words.contains("for: geometric mean of 3 cases"), "{words}");
}

#[test]
fn a_claim_about_no_cell_is_not_run() {
    for keys in [
        "at_most = 9",
        "each = ['n']\nacross = 'median'\nat_most = 9",
    ] {
        let judgement = Run::new().gives("max(steps, n > 3)", keys, NotRun, "");
        assert_eq!(judgement.unselected.is_empty(), !keys.contains("each"));
        assert_eq!(
            explanation(judgement),
            "No cell of the default profile meets its conditions."
        );
    }
}

#[test]
fn a_variant_that_is_named_must_have_cells() {
    let measure = "min(steps, variant IN ('slow', 'ohter'))";
    assert_eq!(
        explanation(Run::new().gives(measure, "at_least = 2", NotRun, "ohter (absent)")),
        "It names `ohter`, of which the experiment has no cell."
    );
    let warnings = Run::new().load(measure, "at_least = 2").warnings();
    assert_eq!(warnings.len(), 1);
    assert!(warnings[0].contains("race.toml:11: no cell has the variant `ohter`. Did you mean"));
    let measure = "min(steps, variant <> 'mine' AND (kind = 'a' OR kind = 'z'))";
    Run::new().gives(measure, "at_least = 1", Reproduced, "");
}

#[test]
fn cells_that_were_never_planned_are_not_missing() {
    let run = Run::new().with("slow", 3, "");
    run.gives(LEAD, AHEAD_IN_EACH, NotRun, "slow at n = 3 (absent)");
    assert_eq!(
        run.load(LEAD, AHEAD_IN_EACH).warnings(),
        ["`slow` lacks rows in 1 planned cell of race"]
    );
    let run = run.defining("panel =", "only.slow = 'N < 3'\npanel =");
    let judgement = run.gives(LEAD, AHEAD_IN_EACH, Reproduced, "");
    assert_eq!(judgement.unselected, ["n = 3"]);

    let grown = Run::new().defining("[1, 2, 3]", "[1, 2, 3, 4]");
    let both = "fast at n = 4 (absent); slow at n = 4 (absent)";
    grown.gives(LEAD, AHEAD_IN_EACH, NotRun, both);
}

#[test]
fn results_keep_their_own_claims_once_the_built_in_experiment_runs_other_cells() {
    let earlier =
        format!("{DEFINITION}[[claim]]\nclaim = 'earlier'\nmeasure = 'max(n)'\nat_most = 3");
    let changes = [
        ("\"Race\"", "\"Retitled\"", "c"),
        ("[1, 2, 3]", "[1, 2, 3, 4]", "earlier"),
        ("[1, 2, 3]", "[1, 2, 3], size = 5", "earlier"),
        (", \"other\"", "", "earlier"),
        ("panel =", "only.other = 'n < 3'\npanel =", "earlier"),
        ("repetitions = 1", "repetitions = 3", "earlier"),
    ];
    for (from, to, claim) in changes {
        let run = Run::new().defining(from, to);
        let run = run.recording("definition", earlier.as_str().into());
        let judgement = run.gives(LEAD, AHEAD_IN_EACH, Reproduced, "");
        assert_eq!(judgement.claim, claim, "{to}");
    }
}

#[test]
fn rows_count_even_if_their_point_is_not_planned_or_is_spelt_otherwise() {
    let run = Run::new()
        .defining("[1, 2, 3]", "[1, 2]")
        .with("fast", 1, "fast,1,ok,1.0,10,a,1,1\n")
        .ending("fast", 3, "wrong");
    run.gives(LEAD, AHEAD_IN_EACH, NotRun, "fast at n = 3 (wrong)");
}

#[test]
fn a_point_without_a_parameter_is_outside_a_condition_on_it() {
    let mut run = Run::new()
        .defining(", \"slow\", \"other\"", "")
        .defining("{ n = [1, 2, 3] }", "{ n = 1 }, { data = 'odd' }")
        .recording("parameters", json!(["data", "n"]));
    run.table = "variant,repetition,status,data,n,size,kind,steps,seconds
fast,1,ok,,1,10,a,1,1
fast,1,timeout,odd,,,,,
"
    .to_owned();
    run.gives("max(steps, n = 1)", "at_most = 1", Reproduced, "");
    run.gives(
        "max(steps)",
        "at_most = 1",
        NotRun,
        "fast at data = odd (timeout)",
    );
}

#[test]
fn points_may_differ_only_in_a_parameter_that_is_also_a_measure() {
    let run = Run::new()
        .defining("n = [1, 2, 3]", "size = [10, 20, 30]")
        .defining("x = \"n\"", "x = \"size\"")
        .recording("parameters", json!(["size"]));
    run.gives(LEAD, "at_least = 2", Reproduced, "");
    let run = run.with("slow", 2, "");
    run.gives(LEAD, "at_least = 2", NotRun, "slow at size = 20 (absent)");
}

#[test]
fn an_outside_variant_is_planned_at_every_point() {
    let mut run = Run::new();
    run.table += "mine,1,ok,1,10,a,1,1\n";
    let missing = "mine at n = 2 (absent); mine at n = 3 (absent)";
    run.gives("max(steps)", "at_most = 9", NotRun, missing);

    let dropped = Run::new().defining(", \"other\"", "").with("other", 3, "");
    dropped.gives("max(steps)", "at_most = 9", Reproduced, "");
}

#[test]
fn each_part_of_a_data_set_is_planned_unless_the_data_was_missing() {
    let mut run = Run::new()
        .defining(", \"other\"", "")
        .defining("{ n = [1, 2, 3] }", "{ data = ['even', 'shops'], n = 1 }")
        .recording("parameters", json!(["data", "n", "part"]));
    run.table = "variant,repetition,status,data,n,part,size,kind,steps,seconds
fast,1,ok,even,1,,10,a,1,1
slow,1,ok,even,1,,10,a,2,2
"
    .to_owned();
    let without = json!({"shops": "It was not there."});
    let without = run.clone().recording("missing_data", without);
    without.gives(LEAD, "at_least = 2", Reproduced, "");
    assert_eq!(
        explanation(without.gives(LEAD, "at_least = 2\nneeds = 'shops'", NotRun, "")),
        "It needs the data set `shops`."
    );

    run.table += "fast,1,ok,shops,1,Bath,10,a,1,1\n";
    let missing = "slow at data = shops, n = 1, part = Bath (absent)";
    run.gives(LEAD, "at_least = 2\nneeds = 'shops'", NotRun, missing);
}

#[test]
fn many_missing_cells_are_counted_and_the_first_are_named() {
    let mut run = Run::new();
    run.table = TABLE.lines().take(5).join("\n");
    assert_eq!(
        explanation(run.judge("max(steps)", "at_most = 9")),
        "It lacks a value from 5 cells: slow at n = 2 (absent); other at n = 2 (absent); \
         fast at n = 3 (absent); and 2 more."
    );
}

#[test]
fn a_timeout_decides_a_claim_that_opts_in_if_its_bound_is_enough() {
    let keys = |test| format!("each = ['n']\ntimeout_share = 0.25\n{test}");
    let run = Run::new().ending("slow", 3, "timeout");
    let missing = "slow at n = 3 (timeout)";
    let values = "2 (n = 1), 4 (n = 2), at least 5 (n = 3)";
    let judgement = run.gives(LEAD, &keys("at_least = 2"), Reproduced, "");
    assert_eq!(measured(judgement), values);
    let judgement = run.gives(LEAD, &keys("at_most = 4"), Differs, "");
    assert_eq!(measured(judgement), values);
    run.gives(LEAD, &keys("at_most = 5"), NotRun, missing);

    let across = |test| keys(test) + "\nacross = 'geometric-mean'";
    let judgement = run.gives(LEAD, &across("at_least = 3.4"), Reproduced, "");
    assert_eq!(
        measured(judgement),
        "at least 3.42 (geometric mean of 3 cases)"
    );
    run.gives(LEAD, &across("at_least = 3.5"), NotRun, missing);

    let shortened = run.clone().defining("timeout = 4", "timeout = 21");
    shortened.gives(LEAD, &keys("at_least = 2"), NotRun, missing);
    let earlier = run.recording("earlier_timeout", 4.into());
    earlier.gives(LEAD, &keys("at_least = 2"), NotRun, missing);
    let other = Run::new().ending("slow", 3, "memory");
    other.gives(
        LEAD,
        &keys("at_least = 2"),
        NotRun,
        "slow at n = 3 (memory)",
    );
}

#[test]
fn a_timeout_of_the_favourite_counts_against_a_claim_that_opts_in() {
    let keys = |test| format!("each = ['n']\ntimeout_share = 0.5\n{test}");
    let run = Run::new().ending("fast", 3, "timeout");
    let values = "2 (n = 1), 4 (n = 2), at most 0.8 (n = 3)";
    let judgement = run.gives(LEAD, &keys("at_least = 1"), Differs, "");
    assert_eq!(measured(judgement), values);
    let judgement = run.gives(LEAD, &keys("at_most = 4"), Reproduced, "");
    assert_eq!(measured(judgement), values);
    run.gives(
        LEAD,
        &keys("at_least = 0.8"),
        NotRun,
        "fast at n = 3 (timeout)",
    );
}

#[test]
fn only_a_verdict_that_was_not_expected_is_a_surprise() {
    let run = Run::new();
    let judgement = run.judge(LEAD, "at_least = 5\nexplanation = 'Old.'");
    assert_eq!(
        judgement.surprise().unwrap(),
        "race: \"c\" is `differs`, where `reproduced` is expected. Measured: 4. \
         The test: at least 5"
    );
    assert_eq!(
        explanation(judgement),
        "The definition expects `reproduced`, so this verdict is new."
    );
    for keys in ["expect = 'differs'", "borderline = true"] {
        let keys =
            format!("at_least = 5\nexplanation = 'Known.'\nexpect_smoke = 'not-run'\n{keys}");
        let judgement = run.judge(LEAD, &keys);
        assert_eq!((judgement.expected, judgement.surprise()), (Differs, None));
        assert_eq!(explanation(judgement), "Known.");
    }
    let run = run.ending("fast", 3, "timeout");
    let judgement = run.judge(LEAD, "at_least = 5\nborderline = true");
    assert_eq!(judgement.expected, Reproduced);
}

#[test]
fn the_smoke_profile_judges_counts_and_no_times() {
    let run = Run::new().recording("profile", json!(Profile::Smoke));
    let judgement = run.gives(LEAD, "at_least = 1", NotRun, "");
    assert!(judgement.timed);
    assert_eq!(
        explanation(judgement),
        "The smoke profile is too small to time."
    );
    let keys = "at_most = 1\nexpect_smoke = 'differs'";
    let judgement = run.gives("max(steps)", keys, Differs, "");
    assert_eq!((judgement.timed, judgement.surprise()), (false, None));
    assert!(explanation(judgement).starts_with("The smoke profile is far smaller"));
}

#[test]
fn the_scorecard_counts_each_verdict() {
    let judged = |test| Run::new().judge("max(steps, n = 1) / min(n - 1, n > 1)", test);
    let mut all = vec![judged("at_least = 1"); 3];
    all.extend([judged("at_most = 1"), judged("at_most = 2")]);
    all.push(Run::new().judge("max(n, false)", "at_least = 1"));
    assert_eq!(
        Scorecard::of(&all).to_string(),
        "6 targets of our own: 3 met, 2 missed, 1 not run."
    );
}
