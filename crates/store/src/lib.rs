//! Arrays in memory-mapped files, which later processes find again.
//!
//! | term | meaning |
//! | --- | --- |
//! | [`Store`] | A folder of parts. It is a cache: any part can be built again. |
//! | part | One [`Array`] and a few facts about it, in a data file and a seal. |
//! | [`Recipe`] | All that decides a part's content. Its digest is the part's name. |
//! | stamp | What the file system says of a file, and changes whenever the file is written. |
//! | seal | A part's facts, with the stamps of its data file and of the user's files behind it. |
//!
//! No file is ever changed in place, and a part counts only once its seal is there and fits. So
//! processes take no turns, and one may die at any moment. Two that miss a part both build it.
//!
//! This is a part of skywander. Only what the `skywander` crate re-exports stays compatible.

mod array;
mod error;
mod folder;
mod growing;
#[cfg(target_os = "linux")]
mod memory;
mod part;
mod progress;
mod recipe;
mod seal;
mod stamp;
mod system;
#[cfg(test)]
mod tests;
mod upkeep;

pub use array::Array;
pub use bytemuck::Pod;
pub use error::StoreError;
pub use folder::Store;
pub use growing::Growing;
pub use part::Kept;
pub use progress::{Progress, Silent};
pub use recipe::Recipe;
pub use stamp::Stamp;
pub use upkeep::{Contents, Holding};
