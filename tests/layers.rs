//! Imports run one way, as docs/architecture.md says. Cargo sees to that between the crates, and
//! these tests within them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use itertools::Itertools;

/// For each module, the modules that it imports.
type Graph = BTreeMap<String, BTreeSet<String>>;

struct Source {
    /// From its crate's `src`, without the ending.
    path: PathBuf,
    /// Without comments and tests.
    code: String,
}

fn sources(folder: &str) -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut sources = Vec::new();
    for file in files(&root)
        .into_iter()
        .filter(|file| file.extension().is_some_and(|ending| ending == "rs"))
    {
        let path = file.strip_prefix(&root).unwrap().with_extension("");
        if path.iter().any(|part| part == "tests" || part == "testing") {
            continue;
        }
        let text = std::fs::read_to_string(&file).unwrap();
        let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code = before_tests
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .join("\n");
        sources.push(Source { path, code });
    }
    assert!(!sources.is_empty(), "{folder}");
    sources
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// The name that follows `prefix` in each path, as `a` and `c` in `crate::{a::B, c}`.
fn names_after(prefix: &str, code: &str) -> BTreeSet<String> {
    let first_name = |path: &str| -> String {
        path.trim_start()
            .chars()
            .take_while(|sign| sign.is_alphanumeric() || *sign == '_')
            .collect()
    };
    let mut names = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        let Some(group) = rest.strip_prefix('{') else {
            names.insert(first_name(rest));
            continue;
        };
        names.insert(first_name(group));
        let mut depth = 0;
        for (at, sign) in group.char_indices() {
            match sign {
                '{' => depth += 1,
                '}' if depth == 0 => break,
                '}' => depth -= 1,
                ',' if depth == 0 => drop(names.insert(first_name(&group[at + 1..]))),
                _ => {}
            }
        }
    }
    names.remove("");
    names
}

/// The modules that are on a circle, or import one that is.
fn entangled(mut graph: Graph) -> Vec<String> {
    loop {
        let is_free = |(module, imports): &(&String, &BTreeSet<String>)| {
            imports
                .iter()
                .all(|import| import == *module || !graph.contains_key(import))
        };
        let Some(free) = graph.iter().find(is_free).map(|(module, _)| module.clone()) else {
            return graph.into_keys().collect();
        };
        graph.remove(&free);
    }
}

/// Between the modules at the top of a crate.
fn top_level_graph(sources: &[Source]) -> Graph {
    let mut graph = Graph::new();
    for source in sources
        .iter()
        .filter(|source| source.path != Path::new("lib"))
    {
        let module = source.path.iter().next().unwrap().to_string_lossy();
        let imports = names_after("crate::", &source.code);
        graph
            .entry(module.into_owned())
            .or_default()
            .extend(imports);
    }
    graph
}

#[test]
fn the_checks_find_what_they_look_for() {
    let names = names_after("crate::", "use crate::{a::{X, y}, b::C};\ncrate::d::e()");
    assert_eq!(names.iter().collect_vec(), ["a", "b", "d"]);
    let graph = |edges: &[(&str, &str)]| {
        edges
            .iter()
            .map(|(from, to)| (from.to_string(), [to.to_string()].into()))
            .collect()
    };
    assert!(entangled(graph(&[("a", "b"), ("b", "c"), ("c", "c")])).is_empty());
    assert_eq!(
        entangled(graph(&[("a", "b"), ("b", "a"), ("c", "d")])),
        ["a", "b"]
    );
}

#[test]
fn no_top_level_modules_import_each_other() {
    for folder in [
        "src",
        "generators/src",
        "crates/core/src",
        "crates/query/src",
        "crates/io/src",
        "crates/harness/src",
    ] {
        assert_eq!(
            entangled(top_level_graph(&sources(folder))),
            [""; 0],
            "{folder}"
        );
    }
}

/// With the test above, this leaves no circle between any of its files.
#[test]
fn no_files_in_a_folder_of_the_harness_import_each_other() {
    let sources = sources("crates/harness/src");
    let by_folder = sources
        .iter()
        .into_group_map_by(|source| source.path.parent().unwrap());
    for (folder, files) in by_folder
        .iter()
        .filter(|(folder, _)| **folder != Path::new(""))
    {
        let mut graph = Graph::new();
        for file in files {
            let name = file.path.file_name().unwrap().to_string_lossy();
            let by_way_of_root =
                names_after("crate::", &file.code).contains(folder.to_str().unwrap());
            assert!(
                !by_way_of_root || file.code.contains("macro_rules!"),
                "{}",
                file.path.display()
            );
            graph.insert(name.into_owned(), names_after("super::", &file.code));
        }
        for import in graph.values().flatten() {
            assert!(
                graph.contains_key(import),
                "{}: import `{import}` from its own file",
                folder.display()
            );
        }
        assert_eq!(entangled(graph), [""; 0], "{}", folder.display());
    }
}

#[test]
fn analysis_knows_no_front_and_no_harness() {
    for source in sources("src/analysis") {
        let imports = names_after("crate::", &source.code);
        assert!(
            imports.iter().all(|module| module == "analysis"),
            "{}",
            source.path.display()
        );
        assert!(
            !source.code.contains("skywander_harness"),
            "{}",
            source.path.display()
        );
    }
}

#[test]
fn the_harness_names_no_problem() {
    for source in sources("crates/harness/src") {
        let code = source.code.to_lowercase();
        for word in [
            "skyline", "lens", "\"ranges", "\"join", "::join::", "walk", "loss\"",
        ] {
            assert!(!code.contains(word), "{} has {word}", source.path.display());
        }
    }
}

#[test]
fn no_library_names_a_flag() {
    let folders = [
        "src/analysis",
        "src/api",
        "src/problems",
        "crates/core/src",
        "crates/query/src",
        "crates/io/src",
        "crates/harness/src",
    ];
    for source in folders.into_iter().flat_map(sources) {
        // These are the options of Slurm's own commands.
        if source.path.iter().any(|part| part == "slurm") {
            continue;
        }
        let mut after_dashes = source.code.split("--").skip(1);
        let flag =
            after_dashes.find(|rest| rest.starts_with(|sign: char| sign.is_ascii_lowercase()));
        assert_eq!(
            flag.and_then(|rest| rest.split_whitespace().next()),
            None,
            "{}",
            source.path.display()
        );
    }
}
