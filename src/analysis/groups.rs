//! Rows split into groups by the values of some columns.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use skywander_query::table::{Column, Table, Value};
use skywander_query::text::shortened;

use super::{QuestionSetting, Result};

/// A longer value is cut short in a label.
const MAX_LABEL_CHARS: usize = 60;

/// Groups count from 0 in the order of their keys. An empty cell is a value too, and comes last.
/// Without columns, all rows are one group.
pub struct Groups {
    /// With each name spelt as in the file.
    pub columns: Vec<(String, Arc<Column>)>,
    /// The group of each of the rows that were split, in their order.
    pub of_row: Vec<u32>,
    /// By group: the first of its rows in the table.
    pub first_rows: Vec<usize>,
}

impl Groups {
    /// Splits `rows` of the table. A column that is named twice counts once.
    pub fn of(table: &Table, columns: &[String], rows: &[usize]) -> Result<Self> {
        let blame = |cause| QuestionSetting::GroupBy.blame(cause);
        let mut groups = Self {
            columns: Vec::new(),
            of_row: vec![0; rows.len()],
            first_rows: rows.first().copied().into_iter().collect(),
        };
        let positions = columns.iter().map(|name| table.position(name));
        let positions: Vec<usize> = positions.try_collect().map_err(blame)?;
        let mut orders = Vec::new();
        for position in positions.into_iter().unique() {
            let column = table.column(position).map_err(blame)?;
            groups.split_by(&column, rows);
            orders.push(match table.declared_order(position) {
                Some(_) => table.column_to_order_by(position).map_err(blame)?,
                None => column.clone(),
            });
            groups.columns.push((table.names[position].clone(), column));
        }
        groups.sort(&orders);
        Ok(groups)
    }

    pub fn count(&self) -> usize {
        self.first_rows.len()
    }

    /// A value for each column.
    pub fn key(&self, group: usize) -> Vec<Value<'_>> {
        let row = self.first_rows[group];
        self.columns.iter().map(|(_, it)| it.value(row)).collect()
    }

    /// With empty text for an empty cell.
    pub fn key_as_text(&self, group: usize) -> Vec<String> {
        self.key(group).iter().map(Value::to_string).collect()
    }

    /// The key for people: `Delhi, Mumbai`.
    pub fn label(&self, group: usize) -> String {
        let spelt = |value: Value| match value {
            Value::Null => "(empty)".to_owned(),
            value => shortened(&value.to_string(), MAX_LABEL_CHARS),
        };
        self.key(group).into_iter().map(spelt).join(", ")
    }

    fn split_by(&mut self, column: &Column, rows: &[usize]) {
        match column {
            Column::Integer(values) | Column::Time(values) => {
                self.split(values, rows, |it| it as u64)
            }
            Column::Text(text) => self.split(&text.codes, rows, u64::from),
            // Adding 0 makes -0 into 0.
            Column::Number(values) => self.split(values, rows, |it| {
                if it.is_nan() {
                    u64::MAX
                } else {
                    (it + 0.0).to_bits()
                }
            }),
        }
    }

    /// Two cells have one `identity` exactly if they are equal, or are both empty.
    fn split<T: Copy>(&mut self, cells: &[T], rows: &[usize], identity: impl Fn(T) -> u64) {
        // Words and small whole numbers can be looked up without hashing, within the first column.
        let small = if self.count() == 1 { rows.len() } else { 0 };
        let mut by_small_identity: Vec<u32> = vec![0; small];
        let mut others = FxHashMap::default();
        self.renumber(rows, |group, row, unused| {
            let identity = identity(cells[row]);
            // Numbers are stored from 1, so that 0 can mean none.
            let stored = match by_small_identity.get_mut(identity as usize) {
                Some(stored) => stored,
                None => others.entry((group, identity)).or_insert(0),
            };
            if *stored == 0 {
                *stored = unused + 1;
            }
            *stored - 1
        });
    }

    /// `number_of` gets a row's group so far, the row, and the number to give to a new group.
    fn renumber(&mut self, rows: &[usize], mut number_of: impl FnMut(u32, usize, u32) -> u32) {
        self.first_rows.clear();
        for (group, &row) in self.of_row.iter_mut().zip(rows) {
            let unused = self.first_rows.len() as u32;
            *group = number_of(*group, row, unused);
            if *group == unused {
                self.first_rows.push(row);
            }
        }
    }

    /// `orders` has a column to sort by for each of the key's.
    fn sort(&mut self, orders: &[Arc<Column>]) {
        if self.count() < 2 {
            return;
        }
        let by_key = |&a: &usize, &b: &usize| {
            let [a, b] = [a, b].map(|group| self.first_rows[group]);
            let mut by_column = orders.iter().map(|it| it.value(a).order(it.value(b)));
            by_column.find(|it| it.is_ne()).unwrap_or(Ordering::Equal)
        };
        let sorted = (0..self.count()).sorted_by(by_key).collect_vec();
        let mut new_numbers = vec![0; sorted.len()];
        for (&old, new) in sorted.iter().zip(0..) {
            new_numbers[old] = new;
        }
        for group in &mut self.of_row {
            *group = new_numbers[*group as usize];
        }
        self.first_rows = sorted.iter().map(|&old| self.first_rows[old]).collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table() -> Table {
        let cities = [Some("Rome"), None, Some("Bonn"), Some("Rome"), Some("Rome")];
        let floors = vec![0.0, 1.0, f64::NAN, -f64::NAN, -0.0];
        let columns = vec![
            (
                "City".to_owned(),
                Column::Text(cities.into_iter().collect()),
            ),
            ("floor".to_owned(), Column::Number(floors.into())),
        ];
        Table::new("flats", columns)
    }

    fn split(columns: &[&str], rows: &[usize]) -> Vec<(String, Vec<usize>)> {
        let columns = columns.iter().map(|it| it.to_string()).collect_vec();
        let groups = Groups::of(&table(), &columns, rows).unwrap();
        let labels = (0..groups.count()).map(|group| groups.label(group));
        let members = |group| groups.of_row.iter().positions(|&it| it == group).collect();
        labels.zip((0..).map(members)).collect()
    }

    #[test]
    fn groups_follow_their_keys_with_empty_cells_last() {
        let expected = [
            ("Bonn, (empty)".to_owned(), vec![2]),
            ("Rome, 0".to_owned(), vec![0, 4]),
            ("Rome, (empty)".to_owned(), vec![3]),
            ("(empty), 1".to_owned(), vec![1]),
        ];
        assert_eq!(
            split(&["city", "floor", "City"], &[0, 1, 2, 3, 4]),
            expected
        );
    }

    #[test]
    fn without_columns_the_rows_are_one_group() {
        assert_eq!(split(&[], &[1, 3]), [(String::new(), vec![0, 1])]);
        assert_eq!(split(&[], &[]), []);
    }

    #[test]
    fn words_that_need_no_hashing_are_split_alike() {
        let expected = [
            ("Bonn".to_owned(), vec![1]),
            ("Rome".to_owned(), vec![0, 2, 3]),
        ];
        assert_eq!(split(&["city"], &[0, 2, 3, 4]), expected);
    }
}
