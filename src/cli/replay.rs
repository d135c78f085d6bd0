//! `skywander replay`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use itertools::Itertools;
use serde_json::json;
use skywander_harness::contenders::Program;
use skywander_harness::kept::FailingCase;
use skywander_harness::registry::Registry;
use skywander_harness::status::Status;
use skywander_harness::verify::{Replay, Replayed};
use skywander_query::text::printable;

use super::{output, positive, status};

#[derive(clap::Args)]
#[command(after_help = "It exits 1 until the variant answers rightly.\n\n\
    Example:\n  skywander replay examples/failing-case --variants examples/python/variants.toml")]
pub struct Arguments {
    /// The folder of a failing case, as `verify` or `figures` printed it
    #[arg(value_name = "CASE")]
    case: PathBuf,
    /// A TOML file of outside variants
    #[arg(long, value_name = "FILE")]
    variants: Vec<PathBuf>,
    /// The variant to run [default: the one that failed]
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,
    /// The time limit, in seconds [default: the one that the case ran under]
    #[arg(long, value_name = "S", value_parser = positive, allow_negative_numbers = true)]
    timeout: Option<f64>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments, registry: &Arc<Registry>) -> anyhow::Result<ExitCode> {
    let replay = Replay {
        case: arguments.case,
        variant_files: arguments.variants,
        variant: arguments.variant,
        timeout: arguments.timeout,
    };
    let replayed = replay.run(registry, &Program::running())?;
    if arguments.json {
        output::json(&json!({"variants": replayed}))?;
    } else {
        for Replayed { name, status, note } in &replayed {
            let line = format!("{name}: {status}: {}", printable(note));
            output::line(line.trim_end_matches([':', ' ']))?;
        }
    }
    Ok(status(replayed.iter().all(|it| it.status == Status::Ok)))
}

/// With a command that can be pasted into a shell.
pub fn advice(case: &FailingCase) -> String {
    let mut words = vec![program_name(), "replay".to_owned(), argument(&case.folder)];
    if let Some(file) = &case.variants_file {
        words.extend(["--variants".to_owned(), argument(file)]);
    }
    words.extend(["--variant".to_owned(), case.variant.clone()]);
    let quoted = |word: &String| shlex::try_quote(word).unwrap_or_default().into_owned();
    printable(&format!(
        "To run it again: {}",
        words.iter().map(quoted).join(" ")
    ))
}

/// A program with problems of its own has another name, and only it can replay their cases.
fn program_name() -> String {
    let called = PathBuf::from(Program::arguments().into_iter().next().unwrap_or_default());
    match called.file_name() {
        Some(name) if name != "skywander" => called.to_string_lossy().into_owned(),
        _ => "skywander".to_owned(),
    }
}

/// A path that starts with `-` would be read as a flag.
fn argument(path: &Path) -> String {
    let plain = path.strip_prefix(".").unwrap_or(path).to_string_lossy();
    if plain.starts_with('-') {
        return format!("./{plain}");
    }
    plain.into_owned()
}
