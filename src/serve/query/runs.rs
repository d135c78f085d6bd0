//! The runs that clients have started and not yet ended.

use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex};

use crate::analysis::query::Running;
use crate::serve::cache::lock;

/// Frees the indexes of clients that vanish without ending their runs.
const MOST_RUNS: usize = 32;

type Shared = Arc<Mutex<Running>>;

/// The most recently used comes last.
#[derive(Default)]
pub struct Runs(Mutex<Vec<(String, Shared)>>);

impl Runs {
    /// The id is random, so that a tab which outlives its server cannot steer another's run.
    pub fn add(&self, run: Running) -> String {
        let id = format!("{:016x}", RandomState::new().hash_one(()));
        let mut runs = lock(&self.0);
        if runs.len() == MOST_RUNS {
            runs.remove(0);
        }
        runs.push((id.clone(), Arc::new(Mutex::new(run))));
        id
    }

    pub fn get(&self, id: &str) -> Option<Shared> {
        let mut runs = lock(&self.0);
        let at = runs.iter().position(|(known, _)| known == id)?;
        runs[at..].rotate_left(1);
        runs.last().map(|(_, run)| run.clone())
    }

    pub fn remove(&self, id: &str) {
        lock(&self.0).retain(|(known, _)| known != id);
    }
}
