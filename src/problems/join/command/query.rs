//! Answers a request by starting `skywander query`, as a user would.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use serde::Deserialize;
use skywander_harness::contenders::Program;
use skywander_harness::task::TaskError;
use skywander_query::join::Target;

use super::process::{self, Timed};
use crate::problems::join::protocol::{CommandTimes, JoinAnswer, JoinRequest, Outcome};

/// One query, which only the command line knows how to spell.
#[derive(Clone, Copy)]
pub struct QueryCommand<'a> {
    pub sql: &'a str,
    pub tables: &'a BTreeMap<String, PathBuf>,
    pub algorithm: &'a str,
    pub target: Target,
    pub threads: usize,
    pub seed: u64,
    pub store: Option<&'a Path>,
    pub prints_json: bool,
}

/// The arguments for one.
type Spelling = fn(QueryCommand) -> Vec<OsString>;

/// A program that only runs a bench has no command line, and would start its bench again.
static SPELLING: OnceLock<Spelling> = OnceLock::new();

/// Says that this program has the command line.
pub fn offer_query_command(spelling: Spelling) {
    SPELLING.get_or_init(|| spelling);
}

/// The JSON that it prints.
#[derive(Deserialize)]
struct Printed {
    seconds: Phases,
    #[serde(flatten)]
    outcome: Outcome,
}

#[derive(Deserialize)]
struct Phases {
    load: f64,
    index: f64,
    sample: f64,
}

pub fn answer(variant: &str, request: &JoinRequest) -> Result<JoinAnswer, TaskError> {
    let Some(spelling) = SPELLING.get() else {
        return Ok(JoinAnswer {
            skipped: Some("it times `skywander query`. Run it with the skywander command"),
            ..JoinAnswer::default()
        });
    };
    let command = |store: Option<&Path>, prints_json: bool| {
        let mut command = Program::running().bare_command();
        command.args(spelling(QueryCommand {
            sql: &request.sql,
            tables: &request.tables,
            algorithm: variant,
            target: request.target,
            threads: request.threads,
            seed: request.seeds.first().copied().unwrap_or_default(),
            store,
            prints_json,
        }));
        command
    };
    let on_files = process::median_of_some(|| command(None, true))?;
    let Printed { seconds, outcome } = serde_json::from_slice(&on_files.output)?;
    let mut times = CommandTimes {
        files_seconds: on_files.seconds,
        ..CommandTimes::default()
    };
    if let Some(wanted) = request.commands.filter(|wanted| wanted.store) {
        let folder = request.scratch_folder()?;
        let with_store = |prints_json| command(Some(folder.path()), prints_json);
        time_store(folder.path(), with_store, wanted.memory_mb, &mut times)?;
    }
    Ok(JoinAnswer {
        runs: vec![outcome],
        seconds: Some(seconds.index + seconds.sample),
        index_seconds: Some(seconds.index),
        load_seconds: Some(seconds.load),
        commands: Some(times),
        skipped: None,
    })
}

/// `command` takes whether to print JSON.
fn time_store(
    store: &Path,
    command: impl Fn(bool) -> Command,
    memory_mb: Option<u64>,
    times: &mut CommandTimes,
) -> Result<(), TaskError> {
    let (for_a_person, for_a_script) = (|| command(false), || command(true));
    let limited = process::within_memory(for_a_script(), memory_mb);
    let Timed { seconds, output } = process::timed(limited)?;
    times.build_seconds = Some(seconds);
    times.store_bytes = Some(process::bytes_in(store)?);

    // Cold comes first, so that the warm cache is one that reading has filled, as it usually is.
    if process::evict_from_cache(store)? {
        times.cold_seconds = Some(process::timed(for_a_script())?.seconds);
    }
    let warm = process::median_of_some(for_a_script)?;
    times.stored_seconds = Some(warm.seconds);
    times.first_seconds = process::median_until_shown(for_a_person, is_estimate)?;
    let [first, later] = [output, warm.output].map(|it| serde_json::from_slice::<Printed>(&it));
    let [first, later] = [first?.outcome, later?.outcome];
    if serde_json::to_string(&first)? != serde_json::to_string(&later)? {
        return Err("the store answered otherwise once it was built".into());
    }
    times.stored_run = Some(later);
    Ok(())
}

/// Whether a line of the table has an interval: it ends with an error, the walks and the hits.
fn is_estimate(line: &str) -> bool {
    let is_count = |cell: &str| cell.chars().all(|it| it.is_ascii_digit() || it == ',');
    let mut cells = line.split_whitespace().rev();
    cells.by_ref().take(2).all(is_count) && cells.next().is_some_and(|it| it.ends_with('%'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_row_with_an_interval_is_an_estimate() {
        assert!(is_estimate("BUILDING  4.3e10  12%  1,050  980"));
        for line in [
            "key  SUM(x)  ±  walks  hits",
            "BUILDING  no estimate yet  50  0",
            "At 95% 1",
        ] {
            assert!(!is_estimate(line), "{line}");
        }
    }
}
