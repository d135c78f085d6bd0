//! `skywander list`.

use std::path::PathBuf;
use std::process::ExitCode;

use itertools::Itertools;
use serde_json::json;

use super::output;
use crate::harness::datasets::{Dataset, MANIFEST, shipped};
use crate::harness::definition::Catalogue;
use crate::harness::tasks::TASKS;
use crate::harness::variants;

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

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let definitions = Catalogue::load(arguments.definitions.as_deref())?.definitions;
    let outside = variants::load(&arguments.variants)?;
    let builtin = TASKS.iter().flat_map(|task| {
        (task.variants)()
            .into_iter()
            .map(|(name, exact)| (task.problem(), name, exact))
    });
    let named = outside.iter().map(|variant| {
        (
            variant.problem.as_str(),
            variant.name.as_str(),
            variant.exact,
        )
    });
    let variants = builtin
        .chain(named)
        .unique_by(|&(problem, name, _)| (problem, name))
        .collect_vec();

    if arguments.json {
        let experiment = |definition: &std::sync::Arc<crate::harness::definition::Definition>| json!({"id": definition.id, "title": definition.title, "task": definition.task().name, "variants": definition.variant_names().collect_vec()});
        output::json(&json!({
            "experiments": definitions.iter().map(experiment).collect_vec(),
            "variants": variants.iter().map(|(problem, name, exact)| json!({"name": name, "problem": problem, "exact": exact})).collect_vec(),
            "datasets": MANIFEST.dataset.iter().map(|(name, dataset)| json!({
                "name": name,
                "description": dataset.description,
                "files": dataset.files().collect_vec(),
                "availability": availability(dataset),
            })).collect_vec(),
            "files": MANIFEST.file,
            "tasks": TASKS.iter().map(|task| json!({
                "name": task.name,
                "outside_variants": task.open,
                "parameters": task.parameters.iter().map(|parameter| parameter.name).collect_vec(),
                "measures": task.measures,
            })).collect_vec(),
        }))?;
        return Ok(ExitCode::SUCCESS);
    }
    let experiments = definitions
        .iter()
        .map(|definition| vec![definition.id.clone(), definition.title.clone()]);
    let kinds = variants
        .iter()
        .into_group_map_by(|&&(problem, _, exact)| (problem, !exact))
        .into_iter()
        .sorted()
        .map(|((problem, inexact), group)| {
            vec![
                problem.to_owned(),
                if inexact { "no" } else { "yes" }.to_owned(),
                group.iter().map(|(_, name, _)| name).join(", "),
            ]
        });
    let datasets = MANIFEST.dataset.iter().map(|(name, dataset)| {
        vec![
            name.clone(),
            availability(dataset).to_owned(),
            dataset.description.clone(),
        ]
    });
    let tables = [
        output::table(&["experiment", "title"], experiments),
        output::table(&["problem", "exact", "variants"], kinds),
        output::table(&["data set", "is", "description"], datasets),
    ];
    output::line(tables.join("\n\n"))?;
    Ok(ExitCode::SUCCESS)
}

fn availability(dataset: &Dataset) -> &'static str {
    match dataset.missing_file() {
        Some(_) => "missing",
        None if dataset.files().all(|file| shipped(file).is_some()) => "shipped",
        None => "found",
    }
}
