//! Columns' names, made distinct and matched as people type them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::composed;

/// Whether two names differ at most in letter case.
pub fn same_name(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() {
        return a.eq_ignore_ascii_case(b);
    }
    let folded = |name: &str| composed(name).to_uppercase().to_lowercase();
    folded(a) == folded(b)
}

/// From each column's place in the file and its name there. A column without a name is called `column_3`, and a
/// second `price` is called `price_2`. Also gives, for each column whose name others share, a warning.
pub fn distinct<'a>(
    written: impl Iterator<Item = (usize, &'a str)>,
) -> (Vec<String>, Vec<Option<String>>) {
    // A name that is wrapped in its cell is typed on one line.
    let tidy = |name: &str| {
        composed(name)
            .split(['\n', '\r'])
            .map(str::trim)
            .collect::<Vec<_>>()
            .join(" ")
            .replace('\u{a0}', " ")
    };
    let written: Vec<(usize, String)> = written.map(|(place, name)| (place, tidy(name))).collect();
    let mut taken: FxHashSet<String> = written.iter().map(|(_, name)| name.clone()).collect();
    // For each name, its first column and the last number that it was given.
    let mut seen: FxHashMap<&str, (usize, usize)> = FxHashMap::default();
    let (mut names, mut warnings) = (Vec::new(), vec![None; written.len()]);
    for (at, (place, name)) in written.iter().enumerate() {
        let (first, number) = seen.entry(name).or_insert((at, 1));
        if *first == at && !name.is_empty() {
            names.push(name.clone());
            continue;
        }
        let stem = if name.is_empty() { "column" } else { name };
        *number = if name.is_empty() {
            (*place).max(*number - 1)
        } else {
            *number
        };
        names.push(loop {
            *number += 1;
            let candidate = format!("{stem}_{number}");
            if taken.insert(candidate.clone()) {
                break candidate;
            }
        });
        if !name.is_empty() {
            let other = crate::text::shortened(&names[at], 60);
            warnings[*first].get_or_insert(format!(
                "several columns have this name. The first is used, and the next is `{other}`"
            ));
        }
    }
    (names, warnings)
}
