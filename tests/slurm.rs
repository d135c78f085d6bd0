//! `--slurm` against a real cluster of two nodes, whose arrays hold four tasks. Run `make test-slurm`.

mod common;
#[path = "harness/support.rs"]
mod support;

use std::collections::{BTreeMap, BTreeSet};
use std::process::{Command, Stdio};

use common::{Folder, Outcome};
use support::{answers, bench, calls, is_running, rows, variants, wait_until};

const RUN: &str = "figures --definitions own --variants variants.toml";

#[test]
#[ignore = "needs a Slurm cluster"]
fn a_cluster_run_survives_a_lost_task_and_equals_a_local_one() {
    let folder = bench();
    // The fifth call kills the task that it runs in.
    variants(
        &folder,
        &[(
            "mine",
            "echo $SLURM_JOB_ACCOUNT >> calls; if [ $(wc -l < calls) -ge 5 ] && mkdir lost 2>/dev/null; then kill -9 $PPID; fi; $SOLVE",
        )],
    );
    let out = "it's 100% $(odd)";
    let arguments = [
        &RUN.split(' ').collect::<Vec<_>>()[..],
        &["--slurm", "--sbatch=--account=lab", "--out", out],
    ]
    .concat();
    let errors = folder
        .run(&arguments)
        .exits(0)
        .warns("Submitted 6 points")
        .warns("in 4 tasks")
        .stderr;
    assert_eq!(errors.matches("Submitted").count(), 2, "{errors}");
    assert!(calls(&folder) <= 12 + 2, "only the lost point runs again");
    assert!(folder.read("calls").lines().all(|account| account == "lab"));

    let file = format!("{out}/results/tiny.csv");
    let mut hosts = BTreeMap::<String, BTreeSet<String>>::new();
    for row in rows(&folder, &file) {
        hosts
            .entry(row["n"].clone())
            .or_default()
            .insert(row["host"].clone());
    }
    assert!(hosts.values().all(|hosts| hosts.len() == 1), "{hosts:?}");
    assert_eq!(
        hosts.into_values().flatten().collect::<BTreeSet<_>>(),
        ["n1", "n2"].map(String::from).into()
    );

    assert!(!folder.run(&arguments).exits(0).stderr.contains("Submitted"));
    folder.run_line(RUN).exits(0);
    assert_eq!(
        answers(&folder, &file),
        answers(&folder, "results/tiny.csv")
    );
}

#[test]
#[ignore = "needs a Slurm cluster"]
fn ctrl_c_cancels_the_jobs() {
    let folder = bench();
    variants(&folder, &[("hang", "echo $$ >> calls; sleep 300")]);
    let mut run = folder
        .command(&RUN.split(' ').collect::<Vec<_>>())
        .arg("--slurm")
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_until(|| calls(&folder) > 0);
    rustix::process::kill_process(
        rustix::process::Pid::from_child(&run),
        rustix::process::Signal::INT,
    )
    .unwrap();
    assert_eq!(run.wait().unwrap().code(), Some(130));
    wait_until(|| {
        Outcome::of(Command::new("squeue").arg("--noheader"))
            .exits(0)
            .stdout
            .is_empty()
    });
    wait_until(|| !folder.read("calls").lines().any(is_running));
}

#[test]
#[ignore = "needs a Slurm cluster"]
fn a_refused_submission_gives_slurms_reason() {
    Folder::new()
        .run_line("figures ranges-fig7 --profile smoke --slurm --sbatch=--partition=none")
        .refuses("nvalid partition");
}
