//! Real data: shipped in the program, looked for in a folder, or a user's own file.

mod doubts;
mod manifest;
mod memo;
mod open;

pub use manifest::{Availability, Credit, Dataset, Manifest, data_folder};
pub use memo::Memo;
pub use open::{DatasetError, OpenDataset, content_checksum};
