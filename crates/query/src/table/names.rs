//! Columns' names, made distinct and matched as people type them.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::cell::composed;

/// Whether two names differ at most in letter case.
pub fn same_name(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() {
        return a.eq_ignore_ascii_case(b);
    }
    let folded = |name: &str| composed(name).to_uppercase().to_lowercase();
    folded(a) == folded(b)
}

/// A column's name as its file gives it. It may be empty, or the same as another's.
#[derive(Debug, Clone, Copy)]
pub struct WrittenName<'a> {
    /// The column's place in a row of the file, from 0. Columns that are passed over count too.
    pub field: usize,
    pub name: &'a str,
}

/// One name for each column. No two are the same, and none is empty.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct DistinctNames {
    pub names: Vec<String>,
    /// For the first of several columns that were written alike, the position of the second.
    pub namesakes: Vec<Option<usize>>,
}

/// The columns so far that were written with one name.
struct Namesakes {
    first_position: usize,
    last_number: usize,
}

impl DistinctNames {
    /// A third column without a name is called `column_3`, and a second `price` is `price_2`.
    pub fn of(written: &[WrittenName]) -> Self {
        let tidied: Vec<String> = written.iter().map(|it| on_one_line(it.name)).collect();
        let mut taken: FxHashSet<String> = tidied.iter().cloned().collect();
        let mut seen: FxHashMap<&str, Namesakes> = FxHashMap::default();
        let mut last_unnamed = 0;
        let mut names = Vec::new();
        let mut namesakes = vec![None; written.len()];
        for (position, name) in tidied.iter().enumerate() {
            if name.is_empty() {
                last_unnamed = last_unnamed.max(written[position].field);
                names.push(numbered("column", &mut last_unnamed, &mut taken));
            } else if let Some(earlier) = seen.get_mut(name.as_str()) {
                namesakes[earlier.first_position].get_or_insert(position);
                names.push(numbered(name, &mut earlier.last_number, &mut taken));
            } else {
                let first = Namesakes {
                    first_position: position,
                    last_number: 1,
                };
                seen.insert(name, first);
                names.push(name.clone());
            }
        }
        Self { names, namesakes }
    }
}

/// Takes the first free name of `stem` and a number after `last_number`.
fn numbered(stem: &str, last_number: &mut usize, taken: &mut FxHashSet<String>) -> String {
    loop {
        *last_number += 1;
        let name = format!("{stem}_{last_number}");
        if taken.insert(name.clone()) {
            return name;
        }
    }
}

/// A name that is wrapped in its cell is typed on one line, with plain spaces.
fn on_one_line(name: &str) -> String {
    let name = composed(name);
    let mut lines = name.split(['\n', '\r']).map(str::trim);
    lines.join(" ").replace('\u{a0}', " ")
}
