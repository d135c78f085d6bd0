//! `skywander skyline`.

mod arguments;
mod changes;
mod compare;
mod json;
mod listing;
mod summary;
mod table;
mod why;
mod words;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use anyhow::Context;
pub use arguments::Arguments;
use serde_json::json;
use skywander_core::protocol::timed;
use skywander_harness::drawing::write_image;
use skywander_io::{ReadOptions, Source};
use skywander_query::text::say;

use self::why::Why;
use super::flags::{in_flags, warn};
use super::{Globals, output};
use crate::analysis::skyline::{Comparison, Decision, Study, TooManyGoals, algorithm_named};
use crate::analysis::{self, AnalysisWarning};
use crate::problems::skyline::front_figure;

pub fn run(arguments: Arguments, _: &Globals) -> anyhow::Result<ExitCode> {
    let options = arguments.reading.options()?;
    arguments.output.refuse_to_replace(&arguments.file)?;
    let (solved, seconds) = timed(|| solve(&arguments, &options));
    let (source, decision) = solved.map_err(in_flags)?;
    let why = arguments.why.as_deref().map(|id| Why::of(&decision, id));
    let why = why.transpose().map_err(in_flags).context("--why")?;
    let comparison = compare(&decision, &arguments.compare)
        .map_err(in_flags)
        .context("--compare")?;
    write_files(&arguments, &decision, &source)?;

    if arguments.json {
        let mut head = json!({
            "algorithm": arguments.algorithm,
            "rows": decision.entrants.rows.len(),
            "skipped_rows": decision.entrants.skipped.len(),
            "hidden_rows": decision.hidden_rows(),
            "seconds": {"load": seconds - decision.solve_seconds, "solve": decision.solve_seconds},
        });
        json::add_summary(&mut head, &decision);
        if let Some(why) = &why {
            head["why"] = json::why(&decision, why);
        }
        if let Some((study, comparison)) = &comparison {
            head["compare"] = json::comparison(study, comparison);
        }
        listing::json(&decision, &head)?;
    } else if why.is_some() || comparison.is_some() {
        let mut texts = Vec::new();
        texts.extend(why.map(|it| why::in_words(&decision, &it)));
        texts.extend(comparison.map(|(study, it)| compare::in_words(study, &it)));
        output::line(texts.join("\n\n"))?;
    } else {
        list(&arguments, &decision, &source)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// The answer, and the file from which its whole rows can be read.
fn solve(arguments: &Arguments, options: &ReadOptions) -> analysis::Result<(Source, Decision)> {
    let question = arguments.question();
    let narrowing = arguments.narrowing();
    let algorithm = algorithm_named(&arguments.algorithm)?;
    let source = Source::open(&arguments.file, options)?;
    let table = question.load(&source, &narrowing.group_by)?;
    if arguments.explain || arguments.why.is_some() {
        let too_many = TooManyGoals::check(question.count_goals(&table)?).err();
        warn(too_many.map(AnalysisWarning::NoDecisiveSubspaces));
    }
    let decision = Decision::make(&table, &question, &narrowing, algorithm);
    // A warning may explain an error, so it is printed in either case.
    warn(AnalysisWarning::take_from(&table));
    let decision = decision?;
    warn(decision.warning());
    Ok((source, decision))
}

/// Within the group of the first row.
fn compare<'a>(
    decision: &'a Decision,
    lists_of_ids: &[String],
) -> analysis::Result<Option<(&'a Study, Comparison)>> {
    if lists_of_ids.is_empty() {
        return Ok(None);
    }
    let rows = decision.entrants.find_compared(lists_of_ids)?;
    let study = &decision.fronts[decision.group_of(rows[0])?].study;
    Ok(Some((study, study.compare(&rows)?)))
}

fn write_files(arguments: &Arguments, decision: &Decision, source: &Source) -> anyhow::Result<()> {
    if let Some(path) = &arguments.plot {
        let missing = write_image(path, &front_figure::draw(decision)?)?;
        output::warnings(missing.iter().map(ToString::to_string));
    }
    if arguments.output.is_wanted() {
        listing::exact(decision, source, &arguments.output)?;
    }
    Ok(())
}

/// A table for a person, or CSV for a pipe. That leaves standard error for what is not a row.
fn list(arguments: &Arguments, decision: &Decision, source: &Source) -> anyhow::Result<()> {
    if arguments.output.is_wanted() {
        return Ok(output::line(summary::in_words(decision))?);
    }
    if io::stdout().is_terminal() && !arguments.output.prints_csv() {
        let table = table::in_words(decision, source, arguments.id.as_deref())?;
        return Ok(output::line(format_args!(
            "{table}\n\n{}",
            summary::in_words(decision)
        ))?);
    }
    if arguments.output.prints_csv() && !source.is_text() {
        listing::exact(decision, source, &arguments.output)?;
    } else {
        listing::csv(decision, source, arguments.output.reader())?;
    }
    if decision.steps.narrow_down() {
        say(summary::in_words(decision));
    }
    Ok(())
}
