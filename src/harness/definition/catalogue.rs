//! The experiments that a command can name: the built-in ones and a user's own.

use std::path::Path;
use std::sync::Arc;

use include_dir::{Dir, include_dir};

use super::{Definition, Document};
use skywander_io::files;
use skywander_query::error::{Context, Result, fail};
use skywander_query::text::choices;

static BUILTIN: Dir = include_dir!("$CARGO_MANIFEST_DIR/experiments");

/// The source of a peer's adapter.
pub fn peer_adapter(name: &str) -> Option<&'static str> {
    BUILTIN
        .get_file(format!("peers/{name}_peer.py"))?
        .contents_utf8()
}

pub struct Catalogue {
    pub definitions: Vec<Arc<Definition>>,
}

impl Catalogue {
    /// A user's definition replaces the built-in one of the same name.
    pub fn load(folder: Option<&Path>) -> Result<Self> {
        let mut definitions = folder.map(own_definitions).transpose()?.unwrap_or_default();
        for file in BUILTIN.files() {
            let Some(id) =
                experiment_id(file.path()).filter(|id| definitions.iter().all(|own| own.id != *id))
            else {
                continue;
            };
            let document = Document {
                name: format!("experiments/{id}.toml"),
                text: file.contents_utf8().unwrap_or_default().to_owned(),
            };
            definitions.push(Arc::new(Definition::parse(id, document, None)?));
        }
        definitions.sort_by_key(|definition| Self::order(&definition.id));
        Ok(Self { definitions })
    }

    pub fn find(&self, id: &str) -> Option<&Arc<Definition>> {
        self.definitions
            .iter()
            .find(|definition| definition.id == id)
    }

    /// Without names: the user's own experiments if there are any, and otherwise all.
    pub fn select(&self, names: &[String]) -> Result<Vec<Arc<Definition>>> {
        let has_own = self
            .definitions
            .iter()
            .any(|definition| !definition.builtin);
        let chosen = Self::matching(
            names,
            &self
                .definitions
                .iter()
                .map(|definition| definition.id.clone())
                .collect::<Vec<_>>(),
        )?;
        let wanted = |definition: &&Arc<Definition>| {
            if names.is_empty() {
                !(has_own && definition.builtin)
            } else {
                chosen.contains(&definition.id)
            }
        };
        Ok(self.definitions.iter().filter(wanted).cloned().collect())
    }

    /// The `ids` that start with one of `names`, or all of them. A whole ID means only itself.
    pub fn matching(names: &[String], ids: &[String]) -> Result<Vec<String>> {
        let matches = |name: &String, id: &String| {
            if ids.contains(name) {
                id == name
            } else {
                id.starts_with(name.as_str())
            }
        };
        if let Some(unknown) = names
            .iter()
            .find(|name| !ids.iter().any(|id| matches(name, id)))
        {
            fail!(
                "no experiment starts with `{unknown}`. {}",
                choices(unknown, ids)
            );
        }
        Ok(ids
            .iter()
            .filter(|id| names.is_empty() || names.iter().any(|name| matches(name, id)))
            .cloned()
            .collect())
    }

    /// Paper by paper, figures first, and Fig. 9 before Fig. 10.
    pub fn order(id: &str) -> impl Ord + use<> {
        let (paper, rest) = id.split_once('-').unwrap_or((id, ""));
        let paper = ["ranges", "join", "lens"]
            .iter()
            .position(|known| *known == paper)
            .unwrap_or(usize::MAX);
        let kind = ["fig", "table"]
            .iter()
            .position(|known| rest.starts_with(known))
            .unwrap_or(usize::MAX);
        let number: u32 = rest
            .trim_matches(|c: char| !c.is_ascii_digit())
            .parse()
            .unwrap_or(0);
        (paper, kind, number, id.to_owned())
    }
}

fn experiment_id(path: &Path) -> Option<&str> {
    path.file_name()?.to_str()?.strip_suffix(".toml")
}

fn own_definitions(folder: &Path) -> Result<Vec<Arc<Definition>>> {
    let place = format!("--definitions {}", folder.display());
    let mut definitions = Vec::new();
    for entry in std::fs::read_dir(folder).context(&place)? {
        let path = entry.context(&place)?.path();
        let Some(id) = experiment_id(&path) else {
            continue;
        };
        let document = Document {
            name: path.display().to_string(),
            text: files::read_text(&path)?,
        };
        // A file of outside variants may share the folder.
        if document
            .text
            .parse::<toml::Table>()
            .is_ok_and(|keys| keys.contains_key("variant") && !keys.contains_key("task"))
        {
            continue;
        }
        if !id.starts_with(|c: char| c.is_ascii_alphanumeric())
            || !id
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
        {
            fail!(
                "{}: the file's name is the experiment's ID. Use letters, digits and - _ .",
                document.name
            );
        }
        definitions.push(Arc::new(Definition::parse(id, document, Some(folder))?));
    }
    if definitions.is_empty() {
        fail!("{place}: the folder holds no definition. Add one as NAME.toml");
    }
    Ok(definitions)
}
