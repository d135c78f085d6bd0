//! A table that has been opened: one file of any format, or the `parts` of a folder or a glob.

mod open;
mod parts;
mod stamps;
mod whole_rows;

pub(crate) use open::{Format, split_off_sheet};
pub use open::{Source, is_read_by};
pub(crate) use parts::{Listing, Search, shown};
pub use stamps::FileStamps;
