//! What every route shares.

use std::path::PathBuf;
use std::sync::Arc;

use skywander_harness::registry::Registry;

use super::catalog::Catalog;
use super::work::Workers;

/// Drops what a route has cached of tables that are gone.
pub type Sweeper = Box<dyn Fn() + Send + Sync>;

pub struct App {
    pub catalog: Catalog,
    /// An output folder of `skywander figures`.
    pub results: PathBuf,
    pub registry: Arc<Registry>,
    pub seed: u64,
    pub workers: Workers,
    pub sweepers: Vec<Sweeper>,
}

impl App {
    /// Call it once a table has been replaced or removed, so that its memory is freed.
    pub fn sweep_caches(&self) {
        for sweep in &self.sweepers {
            sweep();
        }
    }
}
