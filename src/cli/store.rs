//! `skywander store`, and the flag `--store`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use indicatif::{DecimalBytes, ProgressBar, ProgressStyle};
use parking_lot::Mutex;
use skywander_query::text::{printable, say};
use skywander_store::{Contents, Progress, Store};

use super::output;
use crate::api::store::version;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  skywander query \"SELECT COUNT(*), AVG(distance) FROM flights\" \
    --table flights=data/flights.csv.gz --store cache\n  skywander store cache\n  skywander store cache --clear"
)]
pub struct Arguments {
    /// The folder that `query` or `serve` was given
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Remove all that it holds. Later queries build what they need again
    #[arg(long)]
    clear: bool,
    /// Print one JSON document, of what it holds or held
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let store = Store::existing(&arguments.folder, &version())?;
    let contents = store.contents()?;
    if arguments.clear {
        store.clear()?;
        let folder = printable(&arguments.folder.display().to_string());
        say(format_args!(
            "{folder}: {} cleared",
            DecimalBytes(contents.bytes)
        ));
    }
    if arguments.json {
        output::json(&contents)?;
    } else if !arguments.clear {
        output::line(listing(&contents))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn listing(contents: &Contents) -> String {
    let line = |bytes, what: &str| format!("{:>10}  {what}", DecimalBytes(bytes).to_string());
    let mut lines = Vec::new();
    for parts in contents.parts.chunk_by(|a, b| a.file == b.file) {
        lines.push(printable(&parts[0].file.display().to_string()));
        lines.extend(parts.iter().map(|it| line(it.bytes, &printable(&it.name))));
        lines.push(String::new());
    }
    if contents.stale_bytes > 0 {
        let what = "out of date, and removed when a query next reads a file";
        lines.push(line(contents.stale_bytes, what));
    }
    lines.push(line(contents.bytes, "in all"));
    lines.join("\n")
}

/// For `--store`. It also takes all that would be too large for memory.
pub fn open(folder: &Path) -> anyhow::Result<Store> {
    let store = Store::open(folder, &version(), Bar::default());
    let store = store.map_err(|cause| anyhow::anyhow!("--store: {cause}"))?;
    store.take_spills();
    Ok(store)
}

/// It shows only on a terminal.
#[derive(Default)]
struct Bar(Mutex<Option<ProgressBar>>);

const BAR_STEPS: u64 = 1000;

impl Progress for Bar {
    fn started(&self, what: &str) {
        let style = ProgressStyle::with_template("{bar:24} {percent:>3}% {elapsed:>4}  {wide_msg}");
        let bar = ProgressBar::new(BAR_STEPS)
            .with_style(style.expect("the template is valid"))
            .with_message(format!("Storing {}", printable(what)));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        self.ended();
        *self.0.lock() = Some(bar);
    }

    fn advanced(&self, share: f64) {
        if let Some(bar) = &*self.0.lock() {
            bar.set_position((share * BAR_STEPS as f64) as u64);
        }
    }

    fn ended(&self) {
        if let Some(bar) = self.0.lock().take() {
            bar.finish_and_clear();
        }
    }
}
