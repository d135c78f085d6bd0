//! Remembers the last few costly inputs, which neighbouring points of an experiment share.

use std::any::Any;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use skywander_query::error::{Result, error};

type Slot = OnceLock<Result<Arc<dyn Any + Send + Sync>>>;

#[derive(Default)]
pub struct Memo {
    recent: Mutex<VecDeque<(String, Arc<Slot>)>>,
}

impl Memo {
    const CAPACITY: usize = 8;

    /// Threads that ask for one key at once wait for the first of them.
    pub fn get<T: Any + Send + Sync>(
        &self,
        key: String,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let slot = {
            let mut recent = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
            let known = recent
                .iter()
                .position(|(known, _)| *known == key)
                .and_then(|at| recent.remove(at));
            let (key, slot) = known.unwrap_or_else(|| (key.clone(), Arc::default()));
            recent.truncate(Self::CAPACITY - 1);
            recent.push_front((key, slot.clone()));
            slot
        };
        let value = slot.get_or_init(|| Ok(Arc::new(make()?))).clone()?;
        value
            .downcast()
            .map_err(|_| error!("two kinds of input share the name {key}"))
    }
}
