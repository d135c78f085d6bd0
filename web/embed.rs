//! Fills `$OUT_DIR/pages`, which the program embeds: from `web/dist` if that is up to date, else by running npm.
//!
//! The build never fails for want of pages. The folder stays empty, and `skywander serve` gives the reason.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// What the pages are built from. `build.mjs` has the same list, and the same fingerprint.
const SOURCES: [&str; 4] = ["package.json", "package-lock.json", "build.mjs", "src"];

pub fn gather() {
    println!("cargo::rerun-if-env-changed=SKYWANDER_PAGES");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let (web, pages) = (Path::new("web"), out.join("pages"));
    let skip = env::var_os("SKYWANDER_PAGES").is_some_and(|value| value == "skip");
    let empty = || {
        let _ = fs::remove_dir_all(&pages);
        fs::create_dir_all(&pages).expect("OUT_DIR can be written to");
    };
    empty();
    let outcome = match (is_up_to_date(web), skip) {
        (true, _) => copy(&web.join("dist"), &pages),
        (false, true) => Err(io::Error::other(
            "web/dist was missing or out of date, and SKYWANDER_PAGES was set to skip",
        )),
        (false, false) => build(web, &out.join("web")).and_then(|dist| copy(&dist, &pages)),
    };
    match outcome {
        Ok(()) => SOURCES
            .iter()
            .for_each(|source| println!("cargo::rerun-if-changed=web/{source}")),
        Err(cause) => {
            empty();
            println!("cargo::rustc-env=SKYWANDER_NO_PAGES={cause}");
            // Watching `dist` itself would build the crate again on every run while it is absent.
            println!("cargo::rerun-if-changed=web/built.stamp");
            if !skip {
                println!("cargo::warning=`skywander serve` will have no pages, because {cause}");
            }
        }
    }
}

/// By content, since git and packages do not keep files' times.
fn is_up_to_date(web: &Path) -> bool {
    let Ok(built) = fs::read_to_string(web.join("dist/fingerprint.txt")) else {
        return false;
    };
    let current = SOURCES.iter().try_fold(0u32, |sum, source| {
        fingerprint(web, source).map(|it| sum.wrapping_add(it))
    });
    current.is_ok_and(|current| built == current.to_string())
}

/// The sum of the FNV-1a hashes of each file's name and content.
fn fingerprint(web: &Path, name: &str) -> io::Result<u32> {
    let path = web.join(name);
    if path.is_dir() {
        return fs::read_dir(path)?.try_fold(0u32, |sum, entry| {
            Ok(sum.wrapping_add(fingerprint(
                web,
                &format!("{name}/{}", entry?.file_name().to_string_lossy()),
            )?))
        });
    }
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    Ok(name.bytes().chain(fs::read(path)?).fold(0x811c_9dc5, step))
}

/// Builds a copy of the sources, and gives the folder of its pages.
fn build(web: &Path, scratch: &Path) -> io::Result<PathBuf> {
    let _ = fs::remove_dir_all(scratch.join("src"));
    fs::create_dir_all(scratch)?;
    SOURCES
        .iter()
        .try_for_each(|source| copy(&web.join(source), &scratch.join(source)))?;
    npm(
        scratch,
        &[
            "ci",
            "--omit=dev",
            "--ignore-scripts",
            "--prefer-offline",
            "--no-audit",
            "--fetch-retries=0",
        ],
    )?;
    npm(scratch, &["run", "build"])?;
    Ok(scratch.join("dist"))
}

fn npm(folder: &Path, arguments: &[&str]) -> io::Result<()> {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.args(arguments).current_dir(folder);
    command
        .env("npm_config_cache", folder.join("cache"))
        .env("npm_config_update_notifier", "false");
    let output = command
        .output()
        .map_err(|_| io::Error::other("npm was not found"))?;
    if output.status.success() {
        return Ok(());
    }
    let log = folder.join("npm.log");
    fs::write(&log, [output.stdout, output.stderr].concat())?;
    Err(io::Error::other(format!(
        "`npm {}` failed (see {})",
        arguments[0],
        log.display()
    )))
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::write(to, fs::read(from)?);
    }
    fs::create_dir_all(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))
    })
}
