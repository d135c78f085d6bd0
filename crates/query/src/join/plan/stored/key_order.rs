//! Replaces each table that is looked up by its copy in key order.
//!
//! Slots are then rows, and the matches of a key lie on one page of each column. All that is read by
//! a table's rows must move alike: its columns, its codes, and the keys that lead on from it.

use std::slice;
use std::sync::Arc;

use itertools::Itertools;

use super::index::{StoredIndex, StoredKeys};
use crate::join::error::Result;
use crate::join::plan::cycle::{Closing, indexed_conditions};
use crate::join::plan::groups::Groups;
use crate::join::plan::order::Link;
use crate::sql::{ColumnRef, Condition, Query};
use crate::table::Column;

/// A query on the copies.
pub struct InKeyOrder {
    /// Without the equalities that the indexes see to.
    pub query: Query,
    pub groups: Groups,
    /// For each step after the first.
    pub lookups: Vec<Lookup>,
}

/// How a step is reached.
pub struct Lookup {
    pub parent_keys: StoredKeys,
    pub index: StoredIndex,
    /// As a step has them.
    pub neighbours: Option<StoredKeys>,
}

/// The keys of each row of one table, beside that by which it is being ordered.
type RowKeys<'a> = Vec<&'a mut StoredKeys>;

impl InKeyOrder {
    /// The tables of a `closing` must be ones that [`can_be_copied`].
    pub fn new(
        query: &Query,
        groups: Groups,
        links: &[Link],
        closing: Option<&Closing>,
    ) -> Result<Self> {
        let recipes = &query.recipes;
        let of_link = |link: &Link| StoredKeys::of(&link.equalities, recipes);
        let mut keys: Vec<_> = links[1..].iter().map(of_link).try_collect()?;
        let of_closing = closing.map(|it| StoredKeys::of(slice::from_ref(&it.equality), recipes));
        let mut of_closing = of_closing.transpose()?.into_iter().flat_map(<[_; 2]>::from);
        let mut ordered = Self {
            query: without_indexed_equalities(query, links, closing),
            groups,
            lookups: Vec::new(),
        };
        for (position, link) in links.iter().enumerate().skip(1) {
            let (parent_keys, mut own_keys) = keys.remove(0);
            let later = keys.iter_mut().zip(&links[position + 1..]);
            let of_children = later.filter(|(_, link)| link.parent == position);
            let mut row_keys: RowKeys = of_children.map(|((parent, _), _)| parent).collect();
            let closes = closing.is_some_and(|it| it.positions().contains(&position));
            let mut neighbours = closes.then(|| of_closing.next()).flatten();
            if let Some(neighbours) = &mut neighbours {
                // Ordering is stable, so each bucket of the next order is then sorted by these.
                let mut index = StoredIndex::by_key(neighbours.clone())?;
                row_keys.push(neighbours);
                let all = row_keys
                    .iter_mut()
                    .map(|it| &mut **it)
                    .chain([&mut own_keys]);
                ordered.order_table(link.table, &mut index, all.collect())?;
            }
            let mut index = StoredIndex::by_key(own_keys)?;
            ordered.order_table(link.table, &mut index, row_keys)?;
            ordered.lookups.push(Lookup {
                parent_keys,
                index,
                neighbours,
            });
        }
        Ok(ordered)
    }

    fn order_table(&mut self, table: usize, index: &mut StoredIndex, keys: RowKeys) -> Result<()> {
        if index.is_in_order {
            return Ok(());
        }
        if !can_be_copied(&self.query, table) {
            return index.list_rows();
        }
        let reads = self.query.columns_on_paths().into_iter();
        let own = reads.filter(|read| read.table == table).map(|it| it.column);
        let own = own.unique_by(|it| Arc::as_ptr(it)).cloned().collect_vec();
        let copy = |column| index.copy_in_order(column, &mut self.query.recipes);
        let copies: Vec<_> = own.iter().map(copy).try_collect()?;
        let copy_of = |column: &Arc<Column>| {
            let earlier = own.iter().take_while(|it| !Arc::ptr_eq(it, column));
            copies[earlier.count()].clone()
        };
        self.query = on_copies(&self.query, table, copy_of).expect("the table can be copied");

        if let Some(codes) = self.groups.later_codes_mut(table) {
            let recipe = codes
                .recipe
                .as_mut()
                .expect("each key reads one stored column");
            (codes.by_row, *recipe) = index.in_order(&codes.by_row, recipe)?;
        }
        for StoredKeys { values, recipe } in keys {
            (*values, *recipe) = index.in_order(values, recipe)?;
        }
        index.forget_slots();
        Ok(())
    }
}

/// Not if a subquery reads it. Its index then lists the rows instead.
pub fn can_be_copied(query: &Query, table: usize) -> bool {
    let other = Arc::new(Column::Integer(Vec::new().into()));
    on_copies(query, table, |_| other.clone()).is_some()
}

fn on_copies(
    query: &Query,
    table: usize,
    copy_of: impl Fn(&Arc<Column>) -> Arc<Column>,
) -> Option<Query> {
    query.on_copies(&|read: ColumnRef| {
        if read.table == table {
            copy_of(read.column)
        } else {
            read.column.clone()
        }
    })
}

/// Their columns need no copies. The other conditions keep their positions.
fn without_indexed_equalities(query: &Query, links: &[Link], closing: Option<&Closing>) -> Query {
    let mut query = query.clone();
    for number in indexed_conditions(links, closing) {
        query.conditions[number] = Condition::Constant(Some(true));
    }
    query
}
