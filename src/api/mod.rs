//! The public API: a front on `analysis`, as the command line and the server are.
//!
//! All that is public here stays compatible. So each type wraps its inner counterpart, or copies
//! from it, and the items of the inner crates are re-exported one by one.

pub mod bench;
pub mod binding;
mod description;
mod error;
mod frame;
pub mod join;
mod options;
pub mod query;
pub mod ranges;
mod registry;
pub mod skyline;
mod source;
pub mod store;
mod table;
mod value;
mod vocabulary;
mod warning;

pub use description::{ColumnDescription, Decision, Description};
pub use error::{Error, ErrorKind};
pub use options::ReadOptions;
pub use registry::Registry;
pub use source::Source;
pub use table::Table;
pub use value::Value;
pub use warning::Warning;
