//! `skywander figures`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use itertools::Itertools;
use serde_json::json;

use super::{Globals, count, output, positive, status};
use crate::harness::claims::{self, Judgement};
use crate::harness::definition::{Catalogue, Profile};
use crate::harness::results::{Destination, Results};
use crate::harness::run::{Cache, Plan, Progress, Runner, Settings};
use crate::harness::slurm::{Outcome, Submission};
use crate::harness::variants;
use crate::plot;
use skywander_query::text::{counted, printable, rounded, say};

/// What a shell reports after Ctrl-C.
const INTERRUPTED: u8 = 130;

#[derive(clap::Args)]
#[command(
    after_help = "Finished cells are kept, so an interrupted run continues. It exits 1 if a cell is wrong or failed.\n\n\
    Example:\n  skywander figures ranges-fig7 --profile smoke --out trial"
)]
pub struct Arguments {
    #[command(flatten)]
    drawing: super::plot::Arguments,
    /// How large the experiments are
    #[arg(long, default_value = "default")]
    profile: Profile,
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
    /// Overwrite results of a fuller profile, and drop the rows of variants that this run leaves out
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

pub fn run(arguments: Arguments, globals: &Globals) -> anyhow::Result<ExitCode> {
    let super::plot::Arguments {
        ids,
        out,
        format,
        definitions,
    } = &arguments.drawing;
    let catalogue = Catalogue::load(definitions.as_deref())?;
    let settings = Settings {
        profile: arguments.profile,
        seed: globals.seed,
        only: arguments.variant.clone(),
        outside: variants::load(&arguments.variants)?,
        peers: variants::peer_environment(),
        timeout: arguments.timeout,
        memory_megabytes: arguments
            .memory
            .unwrap_or(if arguments.profile == Profile::Full {
                16_000.0
            } else {
                4000.0
            }),
    };
    let plans = Plan::all(&catalogue.select(ids)?, &settings)?;
    output::warnings(plans.iter().flat_map(|plan| &plan.warnings).unique());

    let cache = Cache::open(out)?;
    let _lock = cache.lock(|| {
        say(format_args!(
            "Waiting for another run in {} to end",
            out.display()
        ))
    })?;
    let destinations: Vec<_> = plans
        .iter()
        .map(|plan| Destination::claim(out, plan, arguments.replace))
        .try_collect()?;
    plans
        .iter()
        .try_for_each(|plan| cache.prepare(plan, arguments.fresh))?;

    if arguments.slurm {
        let submission = Submission {
            plans: &plans,
            settings: &settings,
            cache: &cache,
            out,
            definitions: definitions.as_deref(),
            sbatch_options: &arguments.sbatch,
            most_tasks: arguments.slurm_tasks,
        };
        if submission.run()? == Outcome::Interrupted {
            say("Cancelled the Slurm jobs. Run the same command to continue");
            return Ok(ExitCode::from(INTERRUPTED));
        }
    }

    let (mut judgements, mut troubles) = (Vec::new(), Vec::new());
    let progress = Progress::new(&plans, &cache);
    let runner = Runner::new(&cache, &progress)?;
    for (plan, destination) in plans.iter().zip(destinations) {
        let start = Instant::now();
        runner.run(plan, &plan.points.iter().collect_vec())?;
        destination
            .save(plan, &cache)?
            .iter()
            .for_each(|note| progress.say(printable(note)));
        let results = Results::load(out, &plan.definition.id, &catalogue)?;
        plot::write_figure(out, &results, format)?;
        let seconds = rounded(start.elapsed().as_secs_f64(), 2);
        progress.say(format_args!(
            "{}: {} in {seconds} s",
            plan.definition.id,
            counted(results.table.rows, "row")
        ));
        judgements.extend(claims::judge(&results));
        let ran = |name: &str| plan.variants.iter().any(|variant| variant.name == name);
        troubles.extend(
            results
                .troubles()
                .into_iter()
                .filter(|trouble| ran(&trouble.variant)),
        );
    }
    drop(runner);
    drop(progress);

    let report = plot::write_report(out, &catalogue)?;
    output::warnings(
        plans
            .iter()
            .flat_map(|plan| plan.missing_data.values())
            .unique(),
    );
    output::warnings(
        troubles
            .iter()
            .map(ToString::to_string)
            .chain(judgements.iter().filter_map(Judgement::surprise)),
    );
    if arguments.json {
        output::json(&json!({"claims": judgements, "troubles": troubles, "report": report}))?;
    } else {
        output::line(format_args!(
            "{}. The report is {}",
            claims::tally(&judgements),
            report.display()
        ))?;
    }
    Ok(status(!troubles.iter().any(|trouble| trouble.is_failure())))
}
