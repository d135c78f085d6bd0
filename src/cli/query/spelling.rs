//! The arguments of a query that an experiment wants to time as a whole command.

use std::ffi::OsString;
use std::path::Path;

use crate::problems::join::QueryCommand;

pub fn spelling(query: QueryCommand) -> Vec<OsString> {
    let target = query.target;
    let mut flags = vec![
        format!("--algorithm={}", query.algorithm),
        format!("--error={}", target.error),
        format!("--confidence={}", target.confidence),
        format!("--threads={}", query.threads),
        format!("--seed={}", query.seed),
    ];
    flags.extend(target.max_walks.map(|walks| format!("--max-walks={walks}")));
    flags.extend(query.prints_json.then(|| "--json".to_owned()));

    let mut words = vec![OsString::from("query")];
    words.extend(flags.into_iter().map(OsString::from));
    let tables = query.tables.iter();
    words.extend(tables.map(|(name, file)| with_path(format!("--table={name}="), file)));
    words.extend(
        query
            .store
            .map(|folder| with_path("--store=".to_owned(), folder)),
    );
    words.extend(["--", query.sql].map(OsString::from));
    words
}

fn with_path(start: String, path: &Path) -> OsString {
    let mut word = OsString::from(start);
    word.push(path);
    word
}
