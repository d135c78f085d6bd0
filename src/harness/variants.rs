//! The contenders in an experiment: built-in variants, and outside programs named in a file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::definition::{Document, peer_adapter};
use super::tasks::{TASKS, Task};
use skywander_io::files;
use skywander_query::error::{Context, Result};
use skywander_query::text::choices;

const FORMAT: u32 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Variant {
    pub name: String,
    pub problem: String,
    /// Whether it is held to the exact answer.
    pub exact: bool,
    /// Changes whenever the program does.
    pub fingerprint: String,
    /// Why it cannot run here, which makes its cells `skipped`.
    pub absence: Option<String>,
    arguments: Vec<String>,
    /// The program and its folder, for an outside variant.
    outside: Option<(PathBuf, PathBuf)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct VariantsFile {
    #[serde(rename = "format")]
    _format: Option<u32>,
    variant: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: Spanned<String>,
    problem: Spanned<String>,
    command: Spanned<Vec<String>>,
    exact: Option<bool>,
    /// More files whose change makes the variant's cells stale.
    #[serde(default)]
    sources: Vec<Spanned<String>>,
}

impl Variant {
    pub fn builtin(task: &Task, name: &str, exact: bool) -> Result<Self> {
        static FINGERPRINT: OnceLock<Result<String>> = OnceLock::new();
        let fingerprint = FINGERPRINT
            .get_or_init(|| Ok(files::file_checksum(&own_program())?))
            .clone()?;
        let arguments = vec!["solve".to_owned(), task.name.to_owned(), name.to_owned()];
        Ok(Self {
            name: name.to_owned(),
            problem: task.problem().to_owned(),
            exact,
            fingerprint,
            absence: None,
            arguments,
            outside: None,
        })
    }

    /// An adapter runs on the Python in `environment`, which `make peers` fills.
    pub fn peer(task: &Task, name: &str, environment: &Path) -> Self {
        let (python, adapter) = (
            environment.join("bin/python"),
            peer_adapter(name).unwrap_or_default(),
        );
        // Installing or removing a package changes the names of these folders.
        let libraries = folders(&environment.join("lib"))
            .flat_map(|python| folders(&python.join("site-packages")));
        let packages: BTreeSet<_> = libraries
            .filter_map(|package| Some(package.file_name()?.to_owned()))
            .collect();
        Self {
            name: name.to_owned(),
            problem: task.problem().to_owned(),
            exact: true,
            fingerprint: files::checksum(format!("{adapter}{packages:?}")),
            absence: (!python.exists()).then(|| {
                "the peers are not installed. Run `make peers`, or set SKYWANDER_PEERS".to_owned()
            }),
            arguments: vec!["-c".to_owned(), adapter.to_owned()],
            outside: Some((python, environment.to_owned())),
        }
    }

    pub fn is_outside(&self) -> bool {
        self.outside.is_some()
    }

    pub fn command(&self) -> Command {
        let mut command = self
            .outside
            .as_ref()
            .map_or_else(own_command, |(program, folder)| {
                let mut command = Command::new(program);
                command.current_dir(folder);
                command
            });
        command.args(&self.arguments);
        command
    }
}

fn folders(parent: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(parent)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.is_dir() && !path.ends_with("__pycache__"))
}

/// Where the peers' Python environment is.
pub fn peer_environment() -> PathBuf {
    let chosen = std::env::var_os("SKYWANDER_PEERS")
        .filter(|folder| !folder.is_empty())
        .unwrap_or(".peers".into());
    std::path::absolute(&chosen).unwrap_or(chosen.into())
}

/// On Linux this stays the running program even if a rebuild replaces its file.
pub fn own_program() -> PathBuf {
    let running = PathBuf::from(format!("/proc/{}/exe", std::process::id()));
    if running.exists() {
        running
    } else {
        std::env::current_exe().unwrap_or_else(|_| "skywander".into())
    }
}

pub fn own_command() -> Command {
    let mut command = Command::new(own_program());
    std::os::unix::process::CommandExt::arg0(&mut command, "skywander");
    command
}

/// Reads the outside variants of these files.
pub fn load(paths: &[PathBuf]) -> Result<Vec<Variant>> {
    let mut variants = Vec::new();
    for path in paths {
        let document = Document {
            name: path.display().to_string(),
            text: files::read_text(path)?,
        };
        let file: VariantsFile = document.parse(FORMAT)?;
        let folder = std::path::absolute(path)
            .context(path.display())?
            .parent()
            .map(Path::to_owned)
            .unwrap_or_default();
        for entry in file.variant {
            variants.push(outside(entry, &folder, &document, &variants)?);
        }
    }
    Ok(variants)
}

fn outside(
    entry: Entry,
    folder: &Path,
    document: &Document,
    earlier: &[Variant],
) -> Result<Variant> {
    let (name, problem) = (entry.name.get_ref(), entry.problem.get_ref());
    let problems: Vec<&str> = TASKS
        .iter()
        .filter(|task| task.open)
        .map(|task| task.problem())
        .collect();
    if !problems.contains(&problem.as_str()) {
        return Err(document.error(
            &entry.problem,
            format!(
                "there is no problem `{problem}`. {}",
                choices(problem, itertools::Itertools::dedup(problems.iter()))
            ),
        ));
    }
    if !name.starts_with(char::is_alphabetic)
        || name.chars().count() > 40
        || !name
            .chars()
            .all(|c| c.is_alphanumeric() || "-_.+ ".contains(c))
        || name.ends_with(' ')
    {
        return Err(document.error(
            &entry.name,
            "a name starts with a letter, and has up to 40 letters, digits, spaces and - _ . +",
        ));
    }
    let builtin = TASKS
        .iter()
        .filter(|task| task.problem() == problem)
        .any(|task| task.exactness(name).is_some());
    if builtin
        || earlier
            .iter()
            .any(|other| other.name == *name && other.problem == *problem)
    {
        return Err(document.error(
            &entry.name,
            format!("there is already a {problem} variant called `{name}`. Choose another name"),
        ));
    }
    let Some((program, arguments)) = entry.command.get_ref().split_first() else {
        return Err(document.error(
            &entry.command,
            "the command is empty. Write it as [\"python3\", \"mine.py\"]",
        ));
    };
    let program = locate(program, folder);

    let mut parts = vec![format!("{:?}", entry.command.get_ref())];
    let named_files = arguments
        .iter()
        .map(|argument| folder.join(argument))
        .chain([program.clone()])
        .filter(|path| path.is_file());
    parts.extend(named_files.map(|path| files::file_checksum(&path).unwrap_or_default()));
    for source in &entry.sources {
        parts.push(
            files::file_checksum(&folder.join(source.get_ref()))
                .map_err(|cause| document.error(source, cause))?,
        );
    }
    let (fingerprint, outside) = (
        files::checksum(parts.join("\n")),
        Some((program, folder.to_owned())),
    );
    Ok(Variant {
        name: name.clone(),
        problem: problem.clone(),
        exact: entry.exact.unwrap_or(true),
        fingerprint,
        absence: None,
        arguments: arguments.to_vec(),
        outside,
    })
}

/// A path counts from the variant's folder, and a bare name is looked for on `PATH`.
fn locate(program: &str, folder: &Path) -> PathBuf {
    if program.contains('/') {
        return folder.join(program);
    }
    let search = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&search)
        .map(|directory| folder.join(directory).join(program))
        .find(|path| path.is_file())
        .unwrap_or_else(|| program.into())
}
