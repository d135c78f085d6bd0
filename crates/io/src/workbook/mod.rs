//! One sheet of an xlsx workbook, turned into CSV so that both formats follow the same rules.

mod cell_text;
mod codes;
mod csv;
mod formulas;
mod merges;
mod sheet;
mod write;

pub use write::write;

pub use sheet::{Sheet, sheet_as_csv};
