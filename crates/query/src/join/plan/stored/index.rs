//! An index of a whole table in a store, and copies of the table's columns in its order.
//!
//! Building one takes memory for each bucket, and none for each row.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use skywander_store::{Array, Growing, Kept, Pod, Recipe};

use super::arrange::{NO_SLOT, arrange};
use crate::join::batch::{integers, pieces};
use crate::join::error::Result;
use crate::join::plan::codes::Codes;
use crate::join::plan::directory::Directory;
use crate::join::plan::index::Index;
use crate::join::plan::indexing::{Selection, is_sorted, key_range};
use crate::join::plan::keys::JoinKeys;
use crate::join::plan::order::Equality;
use crate::join::plan::sort::counts_to_starts;
use crate::table::{Column, NULL_INTEGER, Recipes, Text};

const ROWS_PER_PIECE: usize = 1 << 14;

/// One side of some equalities, as in [`JoinKeys`].
#[derive(Clone)]
pub struct StoredKeys {
    pub values: Array<i64>,
    pub recipe: Recipe,
}

impl StoredKeys {
    /// The parent's, and the child's. Each column must be among `recipes`.
    pub fn of(equalities: &[Equality], recipes: &Recipes) -> Result<(Self, Self)> {
        let parent = recipes.of_all(equalities.iter().map(|it| &it.parent));
        let child = recipes.of_all(equalities.iter().map(|it| &it.child));
        let (parent, child) = parent.zip(child).expect("the query's columns are stored");
        let build = || {
            let keys = JoinKeys::new(equalities);
            (keys.parent.into_array(), keys.child.into_array())
        };
        let of = |values, recipe| Self { values, recipe };
        if let [only] = equalities
            && integers(&only.parent).and(integers(&only.child)).is_some()
        {
            // Such columns are their own keys.
            let (of_parent, of_child) = build();
            return Ok((of(of_parent, parent), of(of_child, child)));
        }
        let label = format!("keys of {} for {}", child.label(), parent.label());
        let both = child.with(&parent).then("keys").called(label);
        let (of_parent, of_child) = both.find_or_build_pair(|_| {
            let (of_parent, of_child) = build();
            (Kept::from(of_parent), of_child)
        })?;
        let side = |own: Recipe, side: &str| own.with(&both).then(side);
        Ok((
            of(of_parent.array, side(parent, "parent")),
            of(of_child, side(child, "child")),
        ))
    }
}

pub struct StoredIndex {
    /// Until [`Self::list_rows`], its slots are the rows of the copies.
    pub index: Index,
    pub recipe: Recipe,
    /// Whether each row is in the slot of its own number.
    pub is_in_order: bool,
    /// What the key is called.
    key_label: String,
    keys: Keys,
    slot_of_row: OnceCell<Array<u32>>,
}

enum Keys {
    Join(Array<i64>),
    Strata(Array<u32>),
}

#[derive(Serialize, Deserialize)]
struct Facts {
    directory: Directory,
    slots: usize,
    max_bucket_len: u32,
    is_in_order: bool,
}

impl Keys {
    fn len(&self) -> usize {
        match self {
            Self::Join(keys) => keys.len(),
            Self::Strata(codes) => codes.len(),
        }
    }

    fn buckets(&self, directory: &Directory, rows: Range<u32>) -> Vec<u32> {
        let rows = rows.start as usize..rows.end as usize;
        match self {
            Self::Join(keys) => directory.buckets_of(keys[rows].iter().copied()),
            Self::Strata(codes) => codes[rows].to_vec(),
        }
    }

    /// An index's `starts`, and its facts.
    fn count(&self, directory: Directory, advanced: &dyn Fn(f64)) -> Kept<u32, Facts> {
        let buckets = directory.buckets as usize;
        let mut starts = vec![0u32; buckets + 2];
        for rows in pieces(self.len(), ROWS_PER_PIECE) {
            advanced(f64::from(rows.start) / self.len() as f64);
            for bucket in self.buckets(&directory, rows) {
                starts[bucket as usize] += 1;
            }
        }
        // NULL is in no bucket.
        starts[buckets] = 0;
        let max_bucket_len = starts.iter().copied().max().unwrap_or(0);
        counts_to_starts(&mut starts);
        let facts = Facts {
            directory,
            slots: starts[buckets] as usize,
            max_bucket_len,
            is_in_order: false,
        };
        let array = starts.into();
        Kept { array, facts }
    }
}

impl StoredIndex {
    pub fn by_key(StoredKeys { values, recipe }: StoredKeys) -> Result<Self> {
        let keys = Keys::Join(values.clone());
        Self::find_or_build(keys, &recipe, |keys, advanced| {
            if values.first() != Some(&NULL_INTEGER) && is_sorted(&values) {
                let index = Index::by_key(&values, Selection::default());
                let facts = Facts {
                    directory: index.directory,
                    slots: index.slots,
                    max_bucket_len: index.max_bucket_len,
                    is_in_order: true,
                };
                let array = index.starts;
                return Kept { array, facts };
            }
            let range = key_range(&values, |key| key != NULL_INTEGER);
            let present = values.iter().copied().filter(|&key| key != NULL_INTEGER);
            let directory = if range.least > range.greatest {
                Directory::direct(0, 0)
            } else {
                Directory::of_keys(present, values.len(), range)
            };
            keys.count(directory, advanced)
        })
    }

    /// One bucket for each of the codes, which must be stored.
    pub fn by_code(codes: &Codes) -> Result<Self> {
        let recipe = codes.recipe.as_ref().expect("the codes are stored");
        let directory = Directory::direct(0, codes.count() as usize);
        let keys = Keys::Strata(codes.by_row.clone());
        Self::find_or_build(keys, recipe, |keys, advanced| {
            keys.count(directory, advanced)
        })
    }

    fn find_or_build(
        keys: Keys,
        of_keys: &Recipe,
        build: impl FnOnce(&Keys, &dyn Fn(f64)) -> Kept<u32, Facts>,
    ) -> Result<Self> {
        let key_label = of_keys.label().to_owned();
        let recipe = of_keys
            .then("index")
            .called(format!("index of {key_label}"));
        let (Kept { array, mut facts }, table) = recipe.find_or_build_pair(|advanced| {
            let mut built = build(&keys, advanced);
            let table = std::mem::take(&mut built.facts.directory.table);
            (built, table)
        })?;
        facts.directory.table = table;
        let index = Index {
            directory: facts.directory,
            starts: array,
            rows: Array::default(),
            cumulative_counts: Array::default(),
            has_dead_rows: false,
            is_pruned: false,
            slots: facts.slots,
            is_partial: facts.slots < keys.len(),
            max_bucket_len: facts.max_bucket_len,
        };
        Ok(Self {
            index,
            recipe,
            is_in_order: facts.is_in_order,
            key_label,
            keys,
            slot_of_row: OnceCell::new(),
        })
    }

    /// Makes it an index of the table as it is, with the row of each slot.
    pub fn list_rows(&mut self) -> Result<()> {
        let listed = self.recipe.then("rows").find_or_build(|advanced| {
            let rows: Array<u32> = (0..self.keys.len() as u32).collect();
            Kept::from(self.arranged(&rows, advanced))
        });
        self.index.rows = listed?.array;
        self.forget_slots();
        Ok(())
    }

    /// From a value for each row to one for each slot, with the recipe of those.
    pub fn in_order<T: Pod + Send + Sync>(
        &self,
        values: &[T],
        of_values: &Recipe,
    ) -> Result<(Array<T>, Recipe)> {
        let recipe = self.recipe_in_order(of_values);
        let kept = recipe.find_or_build(|advanced| Kept::from(self.arranged(values, advanced)))?;
        Ok((kept.array, recipe))
    }

    fn recipe_in_order(&self, of_values: &Recipe) -> Recipe {
        let label = format!("{} in the order of {}", of_values.label(), self.key_label);
        of_values.with(&self.recipe).then("in order").called(label)
    }

    /// As [`Self::in_order`], for a column among `recipes`, to which the copy is added.
    pub fn copy_in_order(
        &self,
        column: &Arc<Column>,
        recipes: &mut Recipes,
    ) -> Result<Arc<Column>> {
        let recipe = recipes.of(column).expect("the column is stored").clone();
        let copy = Arc::new(match &**column {
            Column::Integer(values) => Column::Integer(self.in_order(values, &recipe)?.0),
            Column::Number(values) => Column::Number(self.in_order(values, &recipe)?.0),
            Column::Time(values) => Column::Time(self.in_order(values, &recipe)?.0),
            Column::Text(text) => Column::Text(Text {
                codes: self.in_order(&text.codes, &recipe)?.0,
                words: text.words.clone(),
            }),
        });
        recipes.add(copy.clone(), self.recipe_in_order(&recipe));
        Ok(copy)
    }

    /// Frees what only building needs.
    pub fn forget_slots(&mut self) {
        self.slot_of_row.take();
    }

    fn arranged<T: Pod + Send + Sync>(&self, values: &[T], advanced: &dyn Fn(f64)) -> Array<T> {
        let slot_of_row = self.slot_of_row.get_or_init(|| self.slot_of_each_row());
        arrange(values, slot_of_row, self.index.slots, advanced)
    }

    fn slot_of_each_row(&self) -> Array<u32> {
        let directory = &self.index.directory;
        let mut next_slots = self.index.starts[..directory.buckets as usize].to_vec();
        let mut slots = Growing::with_capacity(self.keys.len());
        for rows in pieces(self.keys.len(), ROWS_PER_PIECE) {
            let take_slot = |bucket: u32| match next_slots.get_mut(bucket as usize) {
                Some(next) => std::mem::replace(next, *next + 1),
                None => NO_SLOT,
            };
            slots.extend(
                self.keys
                    .buckets(directory, rows)
                    .into_iter()
                    .map(take_slot),
            );
        }
        slots.finish()
    }
}
