//! `skywander figures`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use serde_json::json;
use skywander_harness::claims::{Judgement, Scorecard};
use skywander_harness::contenders::Program;
use skywander_harness::definition;
use skywander_harness::registry::Registry;
use skywander_harness::slurm::SlurmOptions;
use skywander_harness::whole_run::{RunSummary, WholeRun};
use skywander_query::text::say;

use super::progress::Terminal;
use super::{Globals, count, output, positive, replay, status};

/// What a shell reports after Ctrl-C.
const INTERRUPTED: u8 = 130;

#[derive(clap::Args)]
#[command(
    after_help = "Finished cells are kept, so an interrupted run continues. It exits 1 if a cell is wrong or failed.\n\n\
    Example:\n  skywander figures ranges-fig7 --profile smoke --out trial"
)]
// It would share its group's name with the arguments of `plot`, which clap forbids.
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    drawing: super::plot::Arguments,
    /// How large the experiments are
    #[arg(long, default_value = "default")]
    profile: Profile,
    /// Run this many seeds, from --seed upwards [default: the experiment's number, or 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=definition::MAX_SEEDS as i64))]
    seeds: Option<u16>,
    /// Run only this variant. Repeat it for more
    #[arg(long, value_name = "NAME")]
    variant: Vec<String>,
    /// A TOML file of outside variants, which join every experiment that fits them
    #[arg(long, value_name = "FILE")]
    variants: Vec<PathBuf>,
    /// The time limit of each cell, in seconds [default: the experiment's]
    #[arg(long, value_name = "S", value_parser = positive, allow_negative_numbers = true)]
    timeout: Option<f64>,
    /// The memory limit of each cell, in megabytes [default: 4000, or 16000 in the full profile]
    #[arg(long, value_name = "MB", value_parser = positive, allow_negative_numbers = true)]
    memory: Option<f64>,
    /// Run every cell again, even those that are finished
    #[arg(long)]
    fresh: bool,
    /// Overwrite results of a fuller profile, and drop the rows of variants and seeds that this run leaves out
    #[arg(long)]
    replace: bool,
    /// Run the cells as a Slurm job array. The nodes must share --out
    #[arg(long)]
    slurm: bool,
    /// An option for sbatch, such as --sbatch=--partition=long. Repeat it for more
    #[arg(
        long,
        value_name = "OPTION",
        requires = "slurm",
        allow_hyphen_values = true
    )]
    sbatch: Vec<String>,
    /// The most tasks in the array [default: the cluster's limit]
    #[arg(long, value_name = "N", requires = "slurm", value_parser = count)]
    slurm_tasks: Option<usize>,
    /// Print the verdicts as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Profile {
    /// Every experiment, tiny, for tests
    Smoke,
    /// The papers' axes, in minutes
    Default,
    /// The papers' sizes and beyond, in hours
    Full,
}

impl From<Profile> for definition::Profile {
    fn from(profile: Profile) -> Self {
        match profile {
            Profile::Smoke => Self::Smoke,
            Profile::Default => Self::Default,
            Profile::Full => Self::Full,
        }
    }
}

pub fn run(
    arguments: Arguments,
    globals: &Globals,
    registry: &Arc<Registry>,
) -> anyhow::Result<ExitCode> {
    let as_json = arguments.json;
    let whole_run = arguments.into_whole_run(globals.seed);
    let Some(summary) = whole_run.run(registry, &Program::running(), &Terminal::default())? else {
        say("Cancelled the Slurm jobs. Run the same command to continue");
        return Ok(ExitCode::from(INTERRUPTED));
    };
    let RunSummary {
        results,
        judgements,
        troubles,
        missing_data,
        failing_cases,
        report,
    } = summary;
    output::warnings(missing_data.iter().map(ToString::to_string));
    output::warnings(troubles.iter().map(ToString::to_string));
    output::warnings(judgements.iter().filter_map(Judgement::surprise));
    for case in &failing_cases {
        say(replay::advice(case));
    }
    let scorecard = Scorecard::of(&judgements);
    if as_json {
        output::json(&json!({
            "claims": judgements,
            "papers": scorecard.papers,
            "targets": scorecard.targets,
            "rankings": super::check::rankings(&results)?,
            "troubles": troubles,
            "failing_cases": failing_cases,
            "report": report,
        }))?;
    } else {
        output::line(format_args!(
            "{scorecard} The report is {}",
            report.display()
        ))?;
    }
    Ok(status(
        !troubles.iter().any(|trouble| trouble.status.is_failure()),
    ))
}

impl Arguments {
    fn into_whole_run(self, seed: u64) -> WholeRun {
        let slurm = SlurmOptions {
            sbatch: self.sbatch,
            max_tasks: self.slurm_tasks,
        };
        WholeRun {
            formats: self.drawing.formats(),
            prefixes: self.drawing.ids,
            definitions: self.drawing.definitions,
            out: self.drawing.out,
            profile: self.profile.into(),
            style: self.drawing.style,
            seed,
            seeds: self.seeds.map(usize::from),
            only: self.variant,
            variant_files: self.variants,
            timeout: self.timeout,
            memory_megabytes: self.memory,
            fresh: self.fresh,
            replace: self.replace,
            slurm: self.slurm.then_some(slurm),
        }
    }
}
