//! What every route shares.

use std::path::PathBuf;

use super::catalog::Catalog;

pub struct App {
    pub catalog: Catalog,
    /// An output folder of `skywander figures`.
    pub results: PathBuf,
    pub seed: u64,
}
