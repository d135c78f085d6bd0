//! Takes off a file's compression and encoding, and tells its format from its content.

mod archive;
mod layers;
mod signatures;

pub use layers::{Content, unpack};
