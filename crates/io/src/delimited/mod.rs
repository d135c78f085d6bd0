//! CSV and its relatives, read in place and in parallel. A workbook's sheet comes here as CSV too.
//!
//! A *record* is one line, or several if a quoted cell holds line ends. A *row* is a record that is
//! data. A *field* is a place in a record, and a *column* is a field that is in use.
//!
//! Opening a file infers its `layout` from a `sample` of its first records: the `separator`, and
//! the `header`. Each pass over it is then a `scan`, which cuts it into `blocks`, and splits each
//! into `records`. The `rows` are the plain records, and those `irregular` ones that prove to be
//! data, and not `comments` or the `next_table`. A table lined up with `spaces` gets tabs first. Each `column` is collected from them. Rows of `totals` take passes of their own.

mod blocks;
mod column;
mod comments;
mod file;
mod header;
mod irregular;
mod layout;
mod next_table;
mod odd_lines;
mod records;
mod rows;
mod sample;
mod scan;
mod separator;
mod spaces;
mod totals;

pub use blocks::{BLOCK_BYTES, Block, Blocks};
pub use file::Delimited;
