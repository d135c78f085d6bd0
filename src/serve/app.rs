//! What every route shares.

use std::path::PathBuf;

use super::store::Store;

pub struct App {
    pub store: Store,
    /// An output folder of `skywander figures`.
    pub results: PathBuf,
    pub seed: u64,
}
