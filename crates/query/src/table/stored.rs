//! A table as the parts of a store: one for its heading, and one or two for each column.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use skywander_store::{Array, Kept, Pod, Recipe, StoreError};

use super::builder::{RawTable, TableBuilder, Wanted};
use super::column::{Column, Text};
use super::file_note::FileNote;
use super::infer::{Conventions, FileDecimal, Notes};
use super::loaded::{LoadedColumn, Slot, Table};
use super::names::DistinctNames;

/// All that reading a file gives, but for its columns.
#[derive(Serialize, Deserialize)]
pub struct Heading {
    names: DistinctNames,
    header_line: Option<usize>,
    decimal: FileDecimal,
    declares_types: bool,
    rows: usize,
    notes: Vec<FileNote>,
    #[serde(default)]
    parts: Vec<(String, usize)>,
}

impl Heading {
    pub fn of(builder: &TableBuilder, raw: &RawTable) -> Self {
        Self {
            names: builder.names.clone(),
            header_line: builder.header_line,
            decimal: builder.conventions.decimal,
            declares_types: builder.declares_types,
            rows: raw.rows,
            notes: raw.notes.clone(),
            parts: raw.parts.clone(),
        }
    }

    /// The file's builder, and what it would have found if no column was wanted.
    pub fn unfold(
        self,
        origin: &str,
        conventions: impl FnOnce(FileDecimal) -> Conventions,
    ) -> (TableBuilder, RawTable) {
        let builder = TableBuilder {
            origin: origin.to_owned(),
            names: self.names,
            header_line: self.header_line,
            conventions: conventions(self.decimal),
            declares_types: self.declares_types,
        };
        let raw = RawTable {
            rows: self.rows,
            notes: self.notes,
            parts: self.parts,
            ..RawTable::default()
        };
        (builder, raw)
    }
}

/// Some columns of a file, as far as a store has them.
pub struct FoundColumns(Vec<(Wanted, Recipe, Option<LoadedColumn>)>);

impl FoundColumns {
    /// `table` is the recipe of the file, as it is read.
    pub fn find(table: &Recipe, builder: &TableBuilder, wanted: &[Wanted]) -> Self {
        let find = |&wanted: &Wanted| {
            let label = &builder.names()[wanted.position];
            let recipe = table.then(&format!("{wanted:?}")).called(label);
            let found = find_column(&recipe);
            (wanted, recipe, found)
        };
        Self(wanted.iter().map(find).collect())
    }

    pub fn missing(&self) -> Vec<Wanted> {
        let missing = self.0.iter().filter(|(_, _, found)| found.is_none());
        missing.map(|&(wanted, ..)| wanted).collect()
    }

    /// Adds those that were found to a table of the missing ones, and stores these.
    pub fn complete(self, mut table: Table) -> Result<Table, StoreError> {
        for (wanted, recipe, found) in self.0 {
            let slot = &mut table.slots[wanted.position];
            if let Some(found) = found {
                *slot = Slot::Loaded(found);
            } else if let Slot::Loaded(loaded) = slot {
                recipe.showing_progress(|_| keep_column(&recipe, loaded))?;
            }
        }
        Ok(table)
    }
}

#[derive(Serialize, Deserialize)]
struct Facts {
    layout: Layout,
    notes: Notes,
    stays_text: bool,
}

#[derive(Serialize, Deserialize)]
enum Layout {
    Integer,
    Number,
    Time,
    Text,
}

fn find_column(recipe: &Recipe) -> Option<LoadedColumn> {
    fn values<T: Pod>(recipe: &Recipe) -> Option<Array<T>> {
        recipe.find::<T, Facts>().map(|kept| kept.array)
    }
    let facts = recipe.find::<u8, Facts>()?.facts;
    let column = match facts.layout {
        Layout::Integer => Column::Integer(values(recipe)?),
        Layout::Number => Column::Number(values(recipe)?),
        Layout::Time => Column::Time(values(recipe)?),
        Layout::Text => Column::Text(Text {
            codes: values(recipe)?,
            words: split_words(&recipe.then("words").find::<u8, ()>()?.array)?,
        }),
    };
    Some(LoadedColumn {
        column: Arc::new(column),
        notes: facts.notes,
        stays_text: facts.stays_text,
        recipe: Some(recipe.clone()),
    })
}

fn keep_column(recipe: &Recipe, loaded: &mut LoadedColumn) -> Result<(), StoreError> {
    fn keep<T: Pod>(
        recipe: &Recipe,
        values: &mut Array<T>,
        facts: Facts,
    ) -> Result<(), StoreError> {
        let array = std::mem::take(values);
        *values = recipe.keep(Kept { array, facts })?.array;
        Ok(())
    }
    let facts = |layout| Facts {
        layout,
        notes: loaded.notes.clone(),
        stays_text: loaded.stays_text,
    };
    match Arc::make_mut(&mut loaded.column) {
        Column::Integer(values) => keep(recipe, values, facts(Layout::Integer))?,
        Column::Number(values) => keep(recipe, values, facts(Layout::Number))?,
        Column::Time(values) => keep(recipe, values, facts(Layout::Time))?,
        Column::Text(text) => {
            recipe
                .then("words")
                .keep(joined_words(&text.words).into())?;
            keep(recipe, &mut text.codes, facts(Layout::Text))?;
        }
    }
    loaded.recipe = Some(recipe.clone());
    Ok(())
}

/// UTF-8 never has this byte.
const END_OF_WORD: u8 = 0xff;

fn joined_words(words: &[String]) -> Array<u8> {
    let words = words.iter();
    words
        .flat_map(|word| word.bytes().chain([END_OF_WORD]))
        .collect()
}

fn split_words(bytes: &[u8]) -> Option<Vec<String>> {
    let word = |ended: &[u8]| String::from_utf8(ended[..ended.len() - 1].to_vec()).ok();
    let words = bytes.split_inclusive(|&byte| byte == END_OF_WORD);
    words.map(word).collect()
}

/// Those of some columns that are in a store. What is made of such columns can be stored too.
///
/// A column is known by its address, so one that was converted or padded has none.
#[derive(Debug, Clone, Default)]
pub struct Recipes(Vec<(Arc<Column>, Recipe)>);

impl Recipes {
    pub fn of_tables<'a>(tables: impl IntoIterator<Item = &'a Table>) -> Self {
        let stored = |slot: &Slot| match slot {
            Slot::Loaded(loaded) => Some((loaded.column.clone(), loaded.recipe.clone()?)),
            _ => None,
        };
        let slots = tables.into_iter().flat_map(|table| &table.slots);
        Self(slots.filter_map(stored).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether each column is in the store as it was written, and its file is as it was read.
    pub fn are_up_to_date(&self) -> bool {
        (self.0.iter()).all(|(_, recipe)| recipe.is_kept() && recipe.is_current())
    }

    pub(crate) fn add(&mut self, column: Arc<Column>, recipe: Recipe) {
        self.0.push((column, recipe));
    }

    pub(crate) fn of(&self, column: &Arc<Column>) -> Option<&Recipe> {
        let found = self.0.iter().find(|(it, _)| Arc::ptr_eq(it, column));
        found.map(|(_, recipe)| recipe)
    }

    /// That of several columns together, in their order, and under the first one's label.
    pub(crate) fn of_all<'a>(
        &self,
        columns: impl IntoIterator<Item = &'a Arc<Column>>,
    ) -> Option<Recipe> {
        let mut recipes = columns.into_iter().map(|column| self.of(column));
        let first = recipes.next()??.clone();
        recipes.try_fold(first, |all, next| Some(all.with(next?)))
    }
}
