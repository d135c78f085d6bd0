//! `skywander rerun`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use serde_json::json;
use skywander_harness::bundle::Rerun;
use skywander_harness::compare::{Accord, Agreement};
use skywander_harness::contenders::Program;
use skywander_harness::datasets::data_folder;
use skywander_harness::registry::Registry;

use super::progress::Terminal;
use super::{output, status};

#[derive(clap::Args)]
#[command(
    after_help = "It exits 1 if a count, an answer or a verdict differs.\n\n\
    Example:\n  skywander bundle . --out artifact.zip\n  skywander rerun artifact.zip --out again"
)]
pub struct Arguments {
    /// An archive from `skywander bundle`
    file: PathBuf,
    /// A new or empty folder, which gets `bundle/`, `results/` and `figures/`
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Also run the bundle's own programs, with all your rights. Read them first
    #[arg(long)]
    run_variants: bool,
    /// The folder with the data files that its definitions name [default: $SKYWANDER_DATA, or .data]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments, registry: &Arc<Registry>) -> anyhow::Result<ExitCode> {
    let rerun = Rerun {
        bundle: arguments.file,
        out: arguments.out,
        runs_variants: arguments.run_variants,
        data: arguments.data.or_else(data_folder),
    };
    let findings = rerun.run(registry, &Program::running(), &Terminal::default())?;
    let count = |accord| findings.iter().filter(|it| it.outcome == accord).count();
    let [agree, differ, vary, not_rerun] = [
        Accord::Agrees,
        Accord::Differs,
        Accord::Varies,
        Accord::NotRerun,
    ]
    .map(count);
    if arguments.json {
        output::json(
            &json!({"agrees": differ == 0 && agree > 0, "complete": not_rerun == 0, "findings": findings}),
        )?;
    } else {
        let header = ["experiment", "variant", "what", "outcome", "detail"];
        output::line(output::table(&header, findings.iter().map(row)))?;
        output::line(format_args!(
            "\nAgree: {agree}. Differ: {differ}. Vary with the machine: {vary}. Not rerun: {not_rerun}."
        ))?;
    }
    let lacks = |reason| findings.iter().any(|it| it.detail.starts_with(reason));
    if lacks(Agreement::NOT_ALLOWED) {
        let folder = rerun.out.join("bundle/variants");
        output::warnings([format!(
            "the bundle's own programs did not run. Read them in {}, and add --run-variants",
            folder.display()
        )]);
    }
    if lacks(Agreement::LACKS_DATA) {
        output::warnings([
            "a bundle holds no data files. Name the folder that has them with --data",
        ]);
    }
    Ok(status(differ == 0))
}

fn row(finding: &Agreement) -> Vec<String> {
    let cells = [
        &finding.experiment,
        &finding.variant,
        finding.what,
        finding.outcome.name(),
        &finding.detail,
    ];
    cells.map(str::to_owned).into()
}
