//! A result as one table, put together a column at a time.

use skywander_io::ExactColumn;
use skywander_query::table::Column;

/// Columns of one length. No two have the same name.
#[derive(Default)]
pub struct FlatTable {
    pub columns: Vec<(String, Column)>,
}

impl FlatTable {
    /// Under its [`Self::free_name`].
    pub fn add(&mut self, name: &str, column: Column) {
        let taken = self.columns.iter().map(|(name, _)| name.as_str());
        self.columns.push((Self::free_name(name, taken), column));
    }

    /// As they are written to a file.
    pub fn exact_columns(&self) -> Vec<ExactColumn> {
        let exact = |(name, column): &(String, Column)| ExactColumn::of_result(name, column);
        self.columns.iter().map(exact).collect()
    }

    /// A name that is taken gets `_2`, `_3` and so on, since a user's column may be called
    /// anything.
    pub fn free_name<'a>(name: &str, taken: impl Iterator<Item = &'a str> + Clone) -> String {
        let mut free = name.to_owned();
        let mut copies = 1;
        while taken.clone().any(|other| other == free) {
            copies += 1;
            free = format!("{name}_{copies}");
        }
        free
    }
}
