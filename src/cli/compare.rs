//! `skywander compare`.

use std::path::PathBuf;
use std::process::ExitCode;

use itertools::Itertools;

use super::{output, positive, status};
use crate::harness::compare::{Change, Comparison, Standard, Timing, USUAL_THRESHOLD, compare};
use crate::harness::results;
use skywander_query::text::{counted, markdown, rounded};

#[derive(clap::Args)]
#[command(
    after_help = "It exits 1 on a regression.\n\nExample:\n  skywander compare . . --markdown"
)]
pub struct Arguments {
    /// The folder that holds the earlier `results/`
    old: PathBuf,
    /// The folder that holds the later `results/`
    new: PathBuf,
    /// By what share a time must grow, beyond noise, to be a regression. Lower it on a quiet machine
    #[arg(long, default_value_t = USUAL_THRESHOLD, value_name = "SHARE", value_parser = positive, allow_negative_numbers = true)]
    threshold: f64,
    /// Ignore times, and fail on any change of an answer, a count or a verdict
    #[arg(long, conflicts_with = "threshold")]
    gate: bool,
    /// Make OLD a baseline for --gate: a copy of NEW's results without their times
    #[arg(long, requires = "gate", conflicts_with_all = ["json", "markdown"])]
    renew: bool,
    /// Print Markdown
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    if arguments.renew {
        let count = results::renew_baseline(&arguments.old, &arguments.new)?;
        output::line(format_args!(
            "The baseline in {} now has {}",
            arguments.old.display(),
            counted(count, "experiment")
        ))?;
        return Ok(ExitCode::SUCCESS);
    }
    let standard = if arguments.gate {
        Standard::Gate
    } else {
        Standard::Threshold(arguments.threshold)
    };
    let comparison = compare(&arguments.old, &arguments.new, standard)?;
    output::warnings(&comparison.warnings);
    if arguments.json {
        output::json(&comparison)?;
    } else {
        output::line(in_words(
            &comparison,
            if arguments.markdown {
                markdown_table
            } else {
                |header, rows| output::table(header, rows)
            },
        ))?;
    }
    Ok(status(!comparison.regression))
}

fn in_words(comparison: &Comparison, table: fn(&[&str], Vec<Vec<String>>) -> String) -> String {
    let timing = |timing: &Timing| {
        let ratio = &timing.ratio;
        let interval = ratio
            .low
            .zip(ratio.high)
            .map_or("too few times".to_owned(), |(low, high)| {
                format!("{low:.2} to {high:.2}")
            });
        let finding = if timing.regression {
            "REGRESSION"
        } else if timing.improvement {
            "faster"
        } else {
            ""
        };
        let [old, new] = [ratio.old_seconds, ratio.new_seconds].map(|seconds| rounded(seconds, 3));
        vec![
            timing.experiment.clone(),
            timing.variant.clone(),
            old,
            new,
            format!("{:.2}", ratio.ratio),
            interval,
            finding.to_owned(),
        ]
    };
    let change = |change: &Change| {
        let finding = if change.regression { "REGRESSION" } else { "" };
        [
            &change.experiment,
            &change.variant,
            &change.what,
            &change.detail,
            finding,
        ]
        .map(str::to_owned)
        .to_vec()
    };
    let mut parts = Vec::new();
    if !comparison.times.is_empty() {
        let header = [
            "experiment",
            "variant",
            "old (s)",
            "new (s)",
            "new / old",
            "99% interval",
            "finding",
        ];
        parts.push(table(
            &header,
            comparison.times.iter().map(timing).collect(),
        ));
    }
    parts.push(match &comparison.changes[..] {
        [] => "No answer, count or verdict changed.".to_owned(),
        changes => table(
            &["experiment", "variant", "what", "change", "finding"],
            changes.iter().map(change).collect(),
        ),
    });
    let regressions = comparison
        .times
        .iter()
        .filter(|timing| timing.regression)
        .count()
        + comparison
            .changes
            .iter()
            .filter(|change| change.regression)
            .count();
    parts.push(if regressions == 0 {
        "No regression.".to_owned()
    } else {
        format!("{}.", counted(regressions, "regression"))
    });
    parts.join("\n\n")
}

fn markdown_table(header: &[&str], rows: Vec<Vec<String>>) -> String {
    let body = rows
        .iter()
        .map(|row| row.iter().map(|cell| markdown(cell)).join(" | "));
    [header.join(" | "), vec!["---"; header.len()].join(" | ")]
        .into_iter()
        .chain(body)
        .map(|line| format!("| {line} |"))
        .join("\n")
}
