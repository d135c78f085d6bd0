//! Results to figures, and the report that has every figure beside its claims.

mod contents;
mod figure;
mod files;
mod html;
mod key;
mod latex;
mod layout;
mod markdown;
mod notes;
mod panels;
mod print;

pub use contents::{caption, caveat, reasons, test_in_words, warnings};
pub use files::{Format, check_style, write_figure, write_report};
pub use markdown::table as markdown_table;
