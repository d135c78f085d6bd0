//! What a file's table is called.

use std::path::Path;

use skywander_query::text::printable;

/// A glob is called by its folder, since `*.csv` makes no name.
pub fn table_name(path: &Path) -> String {
    let is_pattern = |it: &Path| !it.exists() && it.to_string_lossy().contains(['*', '?', '[']);
    let named = path.ancestors().find(|it| !is_pattern(it));
    file_name(named.filter(|it| it.file_name().is_some()).unwrap_or(path))
}

pub fn file_name(path: &Path) -> String {
    printable(&path.file_name().unwrap_or_default().to_string_lossy())
}

/// `NBA 2010-11.csv.gz` as `nba_2010_11`.
pub fn identifier(file: &str) -> String {
    let stem = file.split('.').next().unwrap_or_default().to_lowercase();
    let words: Vec<&str> = stem
        .split(|sign: char| !sign.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    match words.first() {
        None => "data".to_owned(),
        Some(first) if first.starts_with(char::is_numeric) => format!("data_{}", words.join("_")),
        Some(_) => words.join("_"),
    }
}
