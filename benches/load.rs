//! Loading a clean CSV, against polars' own reader. `cargo bench --bench load [-- ROWS]`.
//!
//! Each load is a fresh process that times itself, so that neither reader inherits warm memory. Both get every core.
//! polars is left at its defaults, under which it keeps dates as text and does not number the distinct words.

use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use polars::prelude::{CsvReadOptions, PlSmallStr, SerReader};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

const REPETITIONS: usize = 5;
const CASES: [(&str, &[&str]); 4] = [
    (
        "six mixed columns",
        &["id", "date", "city", "price", "minutes", "share"],
    ),
    ("three of them", &["date", "price", "minutes"]),
    ("one of them", &["price"]),
    ("a text key that never repeats", &["booking", "price"]),
];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [role, file, columns @ ..] = &arguments[..]
        && role == "polars"
    {
        return load_with_polars(file, columns);
    }
    // `cargo test --benches` passes no `--bench`, and only wants to see it run.
    let usual = if arguments.iter().any(|argument| argument == "--bench") {
        10_000_000
    } else {
        1000
    };
    let rows = arguments
        .iter()
        .find_map(|argument| argument.parse().ok())
        .unwrap_or(usual);
    let file = tempfile::NamedTempFile::new()?;
    write_table(file.path(), rows)?;
    let (megabytes, threads) = (
        file.as_file().metadata()?.len() / 1_000_000,
        std::thread::available_parallelism()?,
    );
    println!(
        "{rows} rows of 7 columns, {megabytes} MB, {threads} threads, median of {REPETITIONS}"
    );

    for (name, columns) in CASES {
        let mut ours = Command::new(env!("CARGO_BIN_EXE_skywander"));
        ours.arg("inspect")
            .arg(file.path())
            .args(["--json", "--threads", &threads.to_string()]);
        ours.args(columns.iter().flat_map(|column| ["--column", column]));
        let mut polars = Command::new(std::env::current_exe()?);
        polars
            .arg("polars")
            .arg(file.path())
            .args(columns)
            .env("POLARS_MAX_THREADS", threads.to_string());

        let mut seconds = [Vec::new(), Vec::new()];
        for _ in 0..REPETITIONS {
            for (command, seconds) in [&mut ours, &mut polars].into_iter().zip(&mut seconds) {
                let report: Value = serde_json::from_slice(&command.output()?.stdout)?;
                ensure!(
                    report["rows"] == rows,
                    "{command:?} read {} rows",
                    report["rows"]
                );
                seconds.push(
                    report["seconds"]["load"]
                        .as_f64()
                        .context("no time was reported")?,
                );
            }
        }
        let [ours, polars] = seconds.map(|mut seconds| {
            seconds.sort_by(f64::total_cmp);
            seconds[REPETITIONS / 2]
        });
        println!(
            "{name:<30} skywander {ours:.3} s   polars {polars:.3} s   ratio {:.2}",
            ours / polars
        );
    }
    Ok(())
}

fn load_with_polars(file: &str, columns: &[String]) -> Result<()> {
    let start = Instant::now();
    let options = CsvReadOptions::default()
        .with_columns(Some(columns.iter().map(PlSmallStr::from).collect()));
    let frame = options
        .try_into_reader_with_file_path(Some(file.into()))?
        .finish()?;
    println!(
        "{}",
        json!({ "rows": frame.height(), "seconds": { "load": start.elapsed().as_secs_f64() } })
    );
    Ok(())
}

fn write_table(path: &Path, rows: u64) -> Result<()> {
    const CITIES: [&str; 8] = [
        "Delhi",
        "Mumbai",
        "Oslo",
        "New York",
        "Lagos",
        "Buenos Aires",
        "Lima",
        "Auckland",
    ];
    let (mut out, mut rng) = (
        BufWriter::new(std::fs::File::create(path)?),
        ChaCha8Rng::seed_from_u64(1),
    );
    writeln!(out, "id,date,city,price,minutes,share,booking")?;
    for id in 0..rows {
        let mut below = |end: u32| rng.random_range(0..end);
        write!(
            out,
            "{id},{}-{:02}-{:02},",
            2020 + below(5),
            1 + below(12),
            1 + below(28)
        )?;
        write!(
            out,
            "{},{}.{:02},{},",
            CITIES[below(8) as usize],
            below(5000),
            below(100),
            30 + below(1500)
        )?;
        writeln!(
            out,
            "0.{:06},B{:010X}",
            below(1_000_000),
            id.wrapping_mul(0x9e37_79b9_7f4b) % (1 << 40)
        )?;
    }
    Ok(out.flush()?)
}
