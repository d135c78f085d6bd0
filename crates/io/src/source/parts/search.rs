//! Which paths a folder or a glob takes in.

use std::path::{Component, Path, PathBuf};

use glob::Pattern;

/// A folder is a glob without steps.
pub struct Search {
    /// The folder that it starts in. It is empty for the current one.
    pub base: PathBuf,
    steps: Vec<Step>,
}

enum Step {
    /// `**`.
    AnyFolders,
    Name(Pattern),
}

/// How a path below the base fits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// It would, if its name were not that of a hidden file.
    Hidden,
    /// Something inside it may.
    Partly,
    /// So does all that is inside it, and not hidden.
    Yes,
}

impl Search {
    /// `None` for a path that names one file. What exists is never taken for a pattern, so that
    /// `runs [old].csv` and `runs [old]/*.csv` work.
    pub fn of(path: &Path) -> Option<Self> {
        let exists = |it: &&Path| it.as_os_str().is_empty() || it.symlink_metadata().is_ok();
        let base = path.ancestors().find(exists)?;
        let rest = path.strip_prefix(base).ok()?;
        let is_folder = base == path && path.is_dir() && path != "-";
        if !is_folder && !rest.to_str()?.contains(['*', '?', '[']) {
            return None;
        }
        let step = |component: Component| {
            let text = component.as_os_str().to_str()?;
            if text == "**" {
                return Some(Step::AnyFolders);
            }
            // A shell takes `a**` for `a*`, and a `[` that is never closed for itself.
            let pattern = Pattern::new(&text.replace("**", "*"));
            pattern
                .or_else(|_| Pattern::new(&text.replace('[', "[[]")))
                .ok()
                .map(Step::Name)
        };
        Some(Self {
            base: base.to_owned(),
            steps: rest.components().map(step).collect::<Option<_>>()?,
        })
    }

    pub fn is_glob(&self) -> bool {
        !self.steps.is_empty()
    }

    /// The base, as the system knows it.
    pub fn root(&self) -> PathBuf {
        Path::new(".").join(&self.base)
    }

    /// `below` starts at the base.
    pub fn fit(&self, below: &Path) -> Fit {
        let names = Vec::from_iter(below.iter().map(|name| name.to_string_lossy().into_owned()));
        fit(&self.steps, &names)
    }

    /// Whether a file at that path, which need not exist, is or would be found.
    pub fn takes_in(&self, file: &Path) -> bool {
        let below = || {
            let root = self.root().canonicalize().ok()?;
            Some(self.fit(resolved(file)?.strip_prefix(root).ok()?))
        };
        below() == Some(Fit::Yes)
    }
}

fn fit(steps: &[Step], names: &[String]) -> Fit {
    let Some((name, deeper)) = names.split_first() else {
        return if steps.is_empty() {
            Fit::Yes
        } else {
            Fit::Partly
        };
    };
    let unless_hidden = |fit: Fit| {
        if is_hidden(name) {
            fit.min(Fit::Hidden)
        } else {
            fit
        }
    };
    match steps.split_first() {
        None => unless_hidden(fit(steps, deeper)),
        Some((Step::AnyFolders, later)) => fit(later, names).max(unless_hidden(fit(steps, deeper))),
        Some((Step::Name(pattern), _)) if !pattern.matches(name) => Fit::No,
        Some((Step::Name(pattern), later)) if is_hidden(pattern.as_str()) => fit(later, deeper),
        Some((Step::Name(_), later)) => unless_hidden(fit(later, deeper)),
    }
}

/// Such as `.part-0.crc`, `_SUCCESS`, and `~$book.xlsx` while Excel has the book open.
fn is_hidden(name: &str) -> bool {
    name.starts_with('.')
        || name.starts_with("~$")
        || (name.starts_with('_') && !name.contains('='))
}

/// Without links, though its last folders may not be there yet.
fn resolved(file: &Path) -> Option<PathBuf> {
    let file = std::path::absolute(file).ok()?;
    let existing = file.ancestors().skip(1).find(|it| it.exists())?;
    Some(
        existing
            .canonicalize()
            .ok()?
            .join(file.strip_prefix(existing).ok()?),
    )
}
