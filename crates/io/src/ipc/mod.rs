//! Arrow's IPC format, as a file (which is also Feather 2) or as a stream.
//!
//! We find the `messages`, and check and unpack the buffers in each one's `body`. polars makes
//! arrays of them, which are converted as those of any data frame are. So are arrays that
//! another library has `held` in memory all along.

mod body;
mod columns;
mod dictionaries;
mod held;
mod messages;
mod read;

pub use held::{ArrowColumn, FetchColumn, Held};
pub use read::Ipc;
