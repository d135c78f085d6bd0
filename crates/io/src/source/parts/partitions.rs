//! Hive's partitions: a folder called `city=New%20York` gives that value to the rows inside it.

use std::ffi::OsStr;
use std::path::Path;

use percent_encoding::percent_decode;
use skywander_query::table::cell::plain;
use skywander_query::table::{Column, NULL_INTEGER, Text};

const NULL: &str = "__HIVE_DEFAULT_PARTITION__";

pub struct Partition {
    pub name: String,
    pub value: Option<String>,
}

/// Those that a file lies in, outermost first: all below the `base`, and those that it ends in.
pub fn partitions(base: &Path, file: &Path) -> Vec<Partition> {
    let mut found = Vec::from_iter(base.iter().rev().map_while(partition));
    found.reverse();
    let folders = file.strip_prefix(base).ok().and_then(Path::parent);
    found.extend(folders.into_iter().flatten().filter_map(partition));
    found
}

fn partition(folder: &OsStr) -> Option<Partition> {
    let (name, value) = folder.to_str()?.split_once('=')?;
    // A `%` that was never an escape may give bytes that are no text.
    let decoded = |text: &str| match percent_decode(text.as_bytes()).decode_utf8() {
        Ok(decoded) => decoded.into_owned(),
        Err(_) => text.to_owned(),
    };
    (!name.is_empty()).then(|| Partition {
        name: decoded(name),
        value: (!value.is_empty() && value != NULL).then(|| decoded(value)),
    })
}

/// Numbers, if each is spelt as a program prints it. Not so `01` or `1.10`.
pub fn typed(values: Text) -> Column {
    let words = || values.words.iter();
    if let Some(all) = words()
        .map(|it| plain::integer(it.as_bytes()))
        .collect::<Option<Vec<_>>>()
    {
        return Column::Integer(values.spread(&all, NULL_INTEGER));
    }
    let number = |word: &String| {
        let is_padded = word.contains('.') && word.ends_with('0') && !word.ends_with(".0");
        let is_code = word.contains(['e', 'E']) && !word.contains(['.', '+', '-']);
        plain::number(word.as_bytes(), b'.').filter(|_| !is_padded && !is_code)
    };
    match words().map(number).collect::<Option<Vec<_>>>() {
        Some(all) => Column::Number(values.spread(&all, f64::NAN)),
        None => Column::Text(values),
    }
}
