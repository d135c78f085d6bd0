//! `skywander check`.

use std::path::PathBuf;
use std::process::ExitCode;

use itertools::Itertools;
use serde_json::json;

use super::{output, status};
use crate::harness::claims::{self, Judgement};
use crate::harness::definition::Catalogue;
use crate::harness::results::Results;

#[derive(clap::Args)]
#[command(
    after_help = "It exits 1 if a verdict is not the expected one, or a cell is wrong or failed.\n\nExample:\n  skywander check --json"
)]
pub struct Arguments {
    /// The folder that holds `results/`
    #[arg(default_value = ".", value_name = "DIR")]
    folder: PathBuf,
    /// Judge by the definitions in this folder, in place of those that the results were made with
    #[arg(long, value_name = "DIR")]
    definitions: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let results = Results::load_all(
        &arguments.folder,
        &[],
        &Catalogue::load(arguments.definitions.as_deref())?,
    )?;
    let judgements = results.iter().flat_map(claims::judge).collect_vec();
    let troubles = results.iter().flat_map(Results::troubles).collect_vec();
    if arguments.json {
        output::json(&json!({"claims": judgements, "troubles": troubles}))?;
    } else {
        let row = |judgement: &Judgement| {
            let (verdict, measured) = (
                judgement.verdict.name().to_owned(),
                judgement.measured.clone().unwrap_or_default(),
            );
            vec![
                judgement.experiment.clone(),
                verdict,
                judgement.claim.clone(),
                judgement.paper.clone(),
                measured,
            ]
        };
        output::line(output::table(
            &["experiment", "verdict", "claim", "paper", "measured"],
            judgements.iter().map(row),
        ))?;
        output::line(format_args!("\n{}", claims::tally(&judgements)))?;
    }
    let failures = troubles
        .iter()
        .filter(|trouble| trouble.is_failure())
        .map(ToString::to_string);
    let faults = judgements
        .iter()
        .filter_map(Judgement::surprise)
        .chain(failures)
        .collect_vec();
    output::warnings(&faults);
    Ok(status(faults.is_empty()))
}
