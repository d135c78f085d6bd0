//! Mistakes in what a program has registered. They are its author's, and stop every command.

use itertools::Itertools;

use super::problem::Problem;
use crate::task::{AnyTask, Columns, Point, Role};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Conflict {
    #[error("two {what}s are called `{name}`. Rename one")]
    SameName { what: &'static str, name: String },
    #[error(
        "`{name}` cannot be the name of a {what}. Start with a letter or a digit, and use those \
         and - _ ."
    )]
    BadName { what: &'static str, name: String },
    #[error("the parameters of {task} must be a struct with named fields, none of them flattened")]
    ParametersAreNoStruct { task: String },
    #[error("{task} has a parameter or a measure `{name}`, a column of the harness. Rename it")]
    ReservedColumn { task: String, name: String },
    #[error(
        "{task} has a parameter and a measure called `{name}`. Rename one, or give the measure \
         the role Input"
    )]
    MeasureHidesParameter { task: String, name: String },
    #[error("the problem {problem} styles `{name}`, which is neither its variant nor a peer")]
    StyleOfNothing { problem: String, name: String },
}

/// Whether `name` is safe as a file's name, a link and an argument.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphanumeric())
        && name
            .chars()
            .all(|sign| sign.is_ascii_alphanumeric() || "-_.".contains(sign))
}

/// The names must be plain, and distinct.
pub(super) fn check_names<'a>(
    what: &'static str,
    names: impl IntoIterator<Item = &'a str>,
) -> Result<(), Conflict> {
    let names = names.into_iter().collect_vec();
    if let Some(name) = names.iter().find(|name| !is_plain_name(name)) {
        return Err(Conflict::BadName {
            what,
            name: name.to_string(),
        });
    }
    match names.into_iter().duplicates().next() {
        Some(name) => Err(Conflict::SameName {
            what,
            name: name.to_owned(),
        }),
        None => Ok(()),
    }
}

pub(super) fn check_problem(
    problem: &Problem,
    is_peer: impl Fn(&str) -> bool,
) -> Result<(), Conflict> {
    let own_names = problem
        .tasks
        .iter()
        .map(|task| &task.name[problem.name.len() + 1..]);
    check_names("task", own_names)?;
    for task in &problem.tasks {
        check_names(
            "variant",
            task.variants.iter().map(|variant| variant.name.as_str()),
        )?;
        check_columns(task)?;
    }
    let is_known =
        |name: &str| is_peer(name) || problem.variants().any(|variant| variant.name == name);
    match problem.decorated().find(|name| !is_known(name)) {
        Some(name) => Err(Conflict::StyleOfNothing {
            problem: problem.name.clone(),
            name: name.to_owned(),
        }),
        None => Ok(()),
    }
}

/// No value of a row may take the place of another.
fn check_columns(task: &AnyTask) -> Result<(), Conflict> {
    let Some(parameters) = task.parameter_names else {
        return Err(Conflict::ParametersAreNoStruct {
            task: task.name.clone(),
        });
    };
    let reserved = Columns::new(task.generators.map(|_| Point::PART), &[]);
    let mut names = parameters
        .iter()
        .copied()
        .chain(task.measures.iter().map(|measure| measure.name));
    if let Some(name) = names.find(|name| reserved.kind(name).is_some()) {
        return Err(Conflict::ReservedColumn {
            task: task.name.clone(),
            name: name.to_owned(),
        });
    }
    let mut outcomes = task
        .measures
        .iter()
        .filter(|measure| measure.role != Role::Input);
    match outcomes.find(|measure| parameters.contains(&measure.name)) {
        Some(measure) => Err(Conflict::MeasureHidesParameter {
            task: task.name.clone(),
            name: measure.name.to_owned(),
        }),
        None => Ok(()),
    }
}
