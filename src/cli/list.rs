//! `skywander list`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;
use skywander_harness::contenders::load_outside;
use skywander_harness::datasets::{Availability, Credit};
use skywander_harness::definition::Catalogue;
use skywander_harness::registry::Registry;
use skywander_harness::task::Measure;

use super::output;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  skywander list")]
pub struct Arguments {
    /// Also list the experiments in this folder
    #[arg(long, value_name = "DIR")]
    definitions: Option<PathBuf>,
    /// Also list the outside variants in this file
    #[arg(long, value_name = "FILE")]
    variants: Vec<PathBuf>,
    /// Print JSON, which adds each task's parameters and measures, and each file's source
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Listing<'a> {
    experiments: Vec<Experiment<'a>>,
    variants: Vec<Variant<'a>>,
    datasets: Vec<Dataset<'a>>,
    files: &'a BTreeMap<String, Credit>,
    tasks: Vec<Task<'a>>,
}

#[derive(Serialize)]
struct Experiment<'a> {
    id: &'a str,
    title: &'a str,
    task: &'a str,
    variants: Vec<&'a str>,
}

#[derive(Serialize)]
struct Variant<'a> {
    name: &'a str,
    problem: &'a str,
    exact: bool,
}

#[derive(Serialize)]
struct Dataset<'a> {
    name: &'a str,
    description: &'a str,
    files: Vec<&'a str>,
    availability: &'static str,
}

#[derive(Serialize)]
struct Task<'a> {
    name: &'a str,
    outside_variants: bool,
    parameters: &'a [&'a str],
    measures: Vec<&'a str>,
    /// The same, each with its role and its unit.
    measure_details: &'a [Measure],
}

pub fn run(arguments: Arguments, registry: &Arc<Registry>) -> anyhow::Result<ExitCode> {
    let catalogue = Catalogue::load(registry, arguments.definitions.as_deref())?;
    let outside = load_outside(registry, &arguments.variants)?;
    let outside = outside.iter().map(|variant| Variant {
        name: &variant.name,
        problem: &variant.problem,
        exact: variant.exact,
    });
    let variants = builtin_variants(registry).chain(outside);
    let listing = Listing {
        experiments: experiments(&catalogue),
        variants: variants
            .unique_by(|variant| (variant.problem, variant.name))
            .collect(),
        datasets: datasets(registry),
        files: &registry.manifest.files,
        tasks: tasks(registry),
    };
    if arguments.json {
        output::json(&listing)?;
    } else {
        output::line(listing.tables().join("\n\n"))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn experiments(catalogue: &Catalogue) -> Vec<Experiment<'_>> {
    let definitions = catalogue.definitions.iter();
    definitions
        .map(|definition| Experiment {
            id: &definition.id,
            title: definition.title(),
            task: &definition.task.name,
            variants: definition.variant_names().collect(),
        })
        .collect()
}

fn builtin_variants(registry: &Registry) -> impl Iterator<Item = Variant<'_>> {
    registry.tasks().flat_map(|task| {
        task.variants.iter().map(|variant| Variant {
            name: &variant.name,
            problem: &task.problem,
            exact: variant.exact,
        })
    })
}

fn datasets(registry: &Registry) -> Vec<Dataset<'_>> {
    let manifest = &registry.manifest;
    let datasets = manifest.datasets.iter();
    datasets
        .map(|(name, dataset)| Dataset {
            name,
            description: &dataset.description,
            files: dataset.files().collect(),
            availability: match manifest.availability(dataset) {
                Availability::Shipped => "shipped",
                Availability::Found => "found",
                Availability::Missing => "missing",
            },
        })
        .collect()
}

fn tasks(registry: &Registry) -> Vec<Task<'_>> {
    let tasks = registry.tasks();
    tasks
        .map(|task| Task {
            name: &task.name,
            outside_variants: task.takes_outside_variants,
            parameters: task.parameters(),
            measures: task.measures.iter().map(|measure| measure.name).collect(),
            measure_details: task.measures,
        })
        .collect()
}

impl Listing<'_> {
    fn tables(&self) -> [String; 3] {
        let experiments = self.experiments.iter().map(|it| row([it.id, it.title]));
        let datasets = self
            .datasets
            .iter()
            .map(|it| row([it.name, it.availability, it.description]));
        [
            output::table(&["experiment", "title"], experiments),
            output::table(&["problem", "exact", "variants"], self.variant_rows()),
            output::table(&["data set", "is", "description"], datasets),
        ]
    }

    /// For each problem, a row of its exact variants and then one of the others.
    fn variant_rows(&self) -> Vec<Vec<String>> {
        let problems = self
            .variants
            .iter()
            .map(|variant| variant.problem)
            .sorted()
            .dedup();
        let mut rows = Vec::new();
        for (problem, exact) in problems.cartesian_product([true, false]) {
            let alike = self
                .variants
                .iter()
                .filter(|variant| variant.problem == problem && variant.exact == exact);
            let names = alike.map(|variant| variant.name).join(", ");
            if !names.is_empty() {
                rows.push(row([problem, if exact { "yes" } else { "no" }, &names]));
            }
        }
        rows
    }
}

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).into()
}
