//! Imports run one way, as docs/architecture.md draws them.

use std::path::{Path, PathBuf};

/// Everything may use these, and they use nothing else of ours.
const BASE: &[&str] = &["error", "files", "text"];

/// Each module, and the others that it may use.
const LAYERS: &[(&str, &[&str])] = &[
    ("skyline", &[]),
    ("ranges", &["skyline"]),
    ("lens", &["skyline"]),
    ("table", &[]),
    ("sql", &["table"]),
    ("join", &["table", "sql"]),
    (
        "analysis",
        &["skyline", "ranges", "lens", "table", "sql", "join"],
    ),
    (
        "protocol",
        &["skyline", "ranges", "table", "sql", "join", "analysis"],
    ),
    (
        "harness",
        &[
            "skyline", "ranges", "lens", "table", "sql", "join", "analysis", "protocol",
        ],
    ),
    (
        "plot",
        &[
            "skyline", "ranges", "lens", "table", "sql", "analysis", "harness",
        ],
    ),
    (
        "serve",
        &[
            "skyline", "ranges", "lens", "table", "sql", "join", "analysis", "harness",
        ],
    ),
    (
        "cli",
        &[
            "skyline", "ranges", "lens", "table", "sql", "join", "analysis", "protocol", "harness",
            "plot", "serve",
        ],
    ),
];

/// Libraries that stay inside one module, so that their types reach no public signature.
const CONFINED: &[(&str, &str)] = &[
    ("polars", "table"),
    ("calamine", "table"),
    ("plotters", "plot"),
    ("axum", "serve"),
];

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// Each source file outside tests: its module, its path, and its code without comments.
fn sources() -> Vec<(String, PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let source = |path: PathBuf| {
        let inside = path.strip_prefix(&root).unwrap().with_extension("");
        let module = inside.iter().next().unwrap().to_str().unwrap().to_owned();
        let is_test = inside
            .iter()
            .any(|part| part == "tests" || part == "testing");
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .lines();
        let code = lines
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect::<Vec<_>>()
            .join("\n");
        (!is_test && !["lib", "main"].contains(&module.as_str())).then_some((module, path, code))
    };
    files(&root)
        .into_iter()
        .filter(|path| path.extension().is_some_and(|ending| ending == "rs"))
        .filter_map(source)
        .collect()
}

/// The first name of each path that starts with `crate::`.
fn imports(code: &str) -> Vec<&str> {
    let paths = code
        .split("crate::")
        .skip(1)
        .flat_map(|rest| match rest.strip_prefix('{') {
            Some(group) => group.split('}').next().unwrap().split(',').collect(),
            None => vec![rest],
        });
    paths
        .filter_map(|path| {
            path.trim_start()
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .next()
        })
        .filter(|name| !name.is_empty())
        .collect()
}

#[test]
fn modules_use_only_the_layers_below_them() {
    assert_eq!(
        imports("use crate::{a, b::C};\ncrate::d::e()"),
        ["a", "b", "d"]
    );
    for (module, path, code) in sources() {
        let below = LAYERS
            .iter()
            .find(|(name, _)| *name == module)
            .map(|(_, below)| *below);
        assert!(
            below.is_some() || BASE.contains(&module.as_str()),
            "give `{module}` its place in LAYERS"
        );
        for used in imports(&code) {
            assert!(
                used == module || BASE.contains(&used) || below.unwrap_or_default().contains(&used),
                "{} uses `{used}`",
                path.display()
            );
        }
    }
}

#[test]
fn the_layers_have_no_cycle() {
    for (at, (module, below)) in LAYERS.iter().enumerate() {
        assert!(
            below
                .iter()
                .all(|name| LAYERS[..at].iter().any(|(earlier, _)| earlier == name)),
            "{module}"
        );
    }
}

#[test]
fn large_libraries_stay_in_their_module() {
    for ((module, path, code), (library, home)) in itertools::iproduct!(sources(), CONFINED) {
        assert!(
            module == *home || !code.contains(&format!("{library}::")),
            "{} uses {library}",
            path.display()
        );
    }
}
