//! A table in several files, its *parts*, which a folder or a glob names.
//!
//! A `search` finds the files, and the `listing` has those that are tables, in their order. Folders
//! such as `year=2024` are `partitions`, and become columns. Each part is read as any file is, and
//! the pieces of a column are joined (`join`, `join_exact`) before the column gets its type.
//! `read` gives columns, and `rows` gives whole rows.

mod join;
mod join_exact;
mod listing;
mod measure;
mod notes;
mod open;
mod partitions;
mod passes;
mod read;
mod rows;
mod search;
mod widening;

pub use listing::{Listing, shown};
pub use open::Parts;
pub use search::Search;
