//! Puts tables that were made in memory into a store.

use std::path::Path;

use skywander_store::{Silent, Store};

use crate::table::Table;
use crate::table::build::{Conventions, FoundColumns, TableBuilder};

fn open(folder: &Path) -> Store {
    Store::open(&folder.join("store"), "test", Silent).unwrap()
}

pub fn store_tables<'a>(folder: &Path, tables: impl IntoIterator<Item = &'a mut (String, Table)>) {
    let source = folder.join("source");
    std::fs::write(&source, "tables").unwrap();
    let file = open(folder).recipe_of_file(&source).unwrap();
    for (number, (name, table)) in tables.into_iter().enumerate() {
        let mut names = table.names.clone();
        names.iter_mut().for_each(|it| *it += &number.to_string());
        let builder = TableBuilder::for_typed(name, &names, Conventions::default());
        let recipe = file.then(&number.to_string());
        let found = FoundColumns::find(&recipe, &builder, &builder.all_columns());
        *table = found.complete(table.share()).unwrap();
    }
}

pub fn count_parts(folder: &Path, kind: &str) -> usize {
    let parts = open(folder).contents().unwrap().parts;
    parts.iter().filter(|it| it.name.contains(kind)).count()
}
