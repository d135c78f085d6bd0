//! `skywander plot`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::output;
use crate::harness::definition::Catalogue;
use crate::harness::results::Results;
use crate::plot::{self, Format};
use skywander_query::text::counted;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  skywander plot ranges-fig7 --format pdf,tex")]
pub struct Arguments {
    /// Experiments, by ID or by the start of one [default: all]
    #[arg(value_name = "ID")]
    pub ids: Vec<String>,
    /// The folder that holds `results/` and `figures/`
    #[arg(long, default_value = ".", value_name = "DIR")]
    pub out: PathBuf,
    /// What to write beside each SVG
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "svg",
        value_name = "FORMATS"
    )]
    pub format: Vec<Format>,
    /// A folder of your own experiments, one TOML file each
    #[arg(long, value_name = "DIR")]
    pub definitions: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let catalogue = Catalogue::load(arguments.definitions.as_deref())?;
    let results = Results::load_all(&arguments.out, &arguments.ids, &catalogue)?;
    results
        .iter()
        .try_for_each(|results| plot::write_figure(&arguments.out, results, &arguments.format))?;
    let report = plot::write_report(&arguments.out, &catalogue)?;
    output::line(format_args!(
        "Drew {}. The report is {}",
        counted(results.len(), "figure"),
        report.display()
    ))?;
    Ok(ExitCode::SUCCESS)
}
