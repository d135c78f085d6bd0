//! Why a table cannot be read.
//!
//! The readers do not know their file's name. They fail with a [`Fault`], and whoever knows the
//! name makes a [`ReadError`] of it. The finer causes in both are in `causes`.

mod causes;
mod fault;
mod read_error;

pub use causes::{
    BadQuote, ColumnFault, Damage, Expected, IoStep, MissingHeader, RowFault, Unsupported,
};
pub use fault::Fault;
pub use read_error::ReadError;
