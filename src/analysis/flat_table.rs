//! A result as one table, put together a column at a time.

use skywander_query::table::Column;

/// Columns of one length. No two have the same name.
#[derive(Default)]
pub struct FlatTable {
    pub columns: Vec<(String, Column)>,
}

impl FlatTable {
    /// A name that is taken gets `_2`, `_3` and so on, since a user's column may be called
    /// anything.
    pub fn add(&mut self, name: &str, column: Column) {
        let mut unique = name.to_owned();
        let mut copies = 1;
        while self.columns.iter().any(|(taken, _)| *taken == unique) {
            copies += 1;
            unique = format!("{name}_{copies}");
        }
        self.columns.push((unique, column));
    }
}
