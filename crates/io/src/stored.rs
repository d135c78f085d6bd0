//! Reads a table by way of a store. The file is opened only for what the store lacks.

use std::path::Path;

use itertools::Itertools;
use skywander_query::table::Table;
use skywander_query::table::build::{FoundColumns, Heading, TableBuilder, Wanted};
use skywander_store::{Kept, Recipe, Store, StoreError};

use crate::error::{Fault, ReadError};
use crate::options::ReadOptions;
use crate::source::{Listing, Search, Source, shown, split_off_sheet};

/// The columns to load.
#[derive(Clone, Copy)]
pub enum Choice<'a> {
    All,
    /// As for [`Source::read`].
    Named(&'a [String]),
}

#[derive(Debug, thiserror::Error)]
pub enum StoredReadError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Store(#[from] StoreError),
}

impl Choice<'_> {
    fn among(self, builder: &TableBuilder) -> Vec<Wanted> {
        match self {
            Self::All => builder.all_columns(),
            Self::Named(names) => builder.named_columns(names, &[] as &[&str]),
        }
    }
}

/// The table that [`Source::open`] leads to, with the same warnings. A pipe is never stored.
pub fn read_with_store(
    store: &Store,
    path: &Path,
    options: &ReadOptions,
    choice: Choice,
) -> Result<Table, StoredReadError> {
    let Some((recipe, listing)) = recipe_of(store, path, options) else {
        let source = Source::open(path, options)?;
        return Ok(source.load(&choice.among(&source.builder))?);
    };
    let origin = shown(path);
    let of_heading = recipe.then("heading").called("names of the columns");
    if let Some(kept) = of_heading.find::<u8, Heading>() {
        let (builder, raw) = (kept.facts).unfold(&origin, |it| options.conventions(it));
        let found = FoundColumns::find(&recipe, &builder, &choice.among(&builder));
        if found.missing().is_empty() {
            return Ok(found.complete(builder.build(&[], raw))?);
        }
    }

    store.tidy();
    let source = Source::open(path, options)?;
    let found = FoundColumns::find(&recipe, &source.builder, &choice.among(&source.builder));
    let mut missing = found.missing();
    let raw = recipe.showing_progress(|advanced| source.load_raw(&mut missing, advanced))?;
    if !recipe.is_current() || source.listing() != listing.as_ref() {
        return Err(Fault::Changed.in_file(&origin).into());
    }
    of_heading.keep(Kept::only(Heading::of(&source.builder, &raw)))?;
    Ok(found.complete(source.builder.build(&missing, raw))?)
}

/// With the files of a folder or a glob. One more of them, or one less, makes another recipe.
fn recipe_of(
    store: &Store,
    path: &Path,
    options: &ReadOptions,
) -> Option<(Recipe, Option<Listing>)> {
    let (file, sheet) = match split_off_sheet(path) {
        Some((workbook, sheet)) => (Path::new(workbook), Some(sheet)),
        None if path == Path::new("-") => return None,
        None => (path, None),
    };
    // `Debug` shows every option, also one that is added later.
    let reading = format!("{sheet:?} {options:?}");
    let Some(search) = Search::of(file) else {
        return Some((store.recipe_of_file(file)?.then(&reading), None));
    };
    let listing = Listing::of(&search, "").ok()?;
    let parts = listing.files.iter().map(|part| store.recipe_of_file(part));
    let all = parts.tree_reduce(|earlier, later| Some(earlier?.with(&later?)))??;
    // The paths hold the partitions, and warnings name them as they are spelt.
    let paths = format!("{:?} {listing:?}", search.base);
    Some((
        all.then(&paths).then(&reading).called(shown(file)),
        Some(listing),
    ))
}
