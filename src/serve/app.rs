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
        return_freed_memory();
    }
}

/// glibc keeps what is freed in the middle of a heap, which after a few tables is most of it.
fn return_freed_memory() {
    // SAFETY: it takes the allocator's own locks, and touches no block that is in use.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}
