//! Records the commit and the compiler, for the provenance of results, and gathers the explorers' pages.

#[path = "web/embed.rs"]
mod pages;

use std::path::Path;
use std::process::Command;

/// What the program is built from. Cargo does not see the folders that are embedded.
const SOURCES: [&str; 7] = [
    "src",
    "crates",
    "generators",
    "experiments",
    "data",
    "Cargo.toml",
    "Cargo.lock",
];

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program)
        .args(arguments)
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn commit() -> Option<String> {
    // An unpacked package may lie inside someone else's repository.
    Path::new(".git").exists().then_some(())?;
    let changes = output(
        "git",
        &[&["status", "--porcelain", "--"][..], &SOURCES].concat(),
    )?;
    Some(
        output("git", &["rev-parse", "--short=12", "HEAD"])?
            + if changes.is_empty() { "" } else { "-modified" },
    )
}

fn main() {
    pages::gather();
    for source in SOURCES
        .into_iter()
        .filter(|source| Path::new(source).exists())
    {
        println!("cargo::rerun-if-changed={source}");
    }
    let compiler = std::env::var("RUSTC")
        .ok()
        .and_then(|rustc| output(&rustc, &["--version"]));
    println!(
        "cargo::rustc-env=SKYWANDER_COMMIT={}",
        commit().as_deref().unwrap_or("unknown")
    );
    println!(
        "cargo::rustc-env=SKYWANDER_COMPILER={}",
        compiler.as_deref().unwrap_or("unknown")
    );
}
