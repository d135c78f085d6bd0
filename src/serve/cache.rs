//! The last few things that were computed, so that a follow-up request need not start over.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::failure::Reply;

/// A value that is computed once, by whoever asks first. A failure is not kept.
pub struct Slot<V>(Mutex<Option<Arc<V>>>);

impl<V> Default for Slot<V> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<V> Slot<V> {
    pub fn holding(value: V) -> Self {
        Self(Mutex::new(Some(Arc::new(value))))
    }

    pub fn get(&self, compute: impl FnOnce() -> Reply<V>) -> Reply<Arc<V>> {
        let mut value = lock(&self.0);
        match &*value {
            Some(known) => Ok(known.clone()),
            None => Ok(value.insert(Arc::new(compute()?)).clone()),
        }
    }
}

pub struct Cache<K, V> {
    capacity: usize,
    /// The most recently used comes last.
    slots: Mutex<Vec<(K, Arc<Slot<V>>)>>,
}

impl<K: PartialEq + Clone, V> Cache<K, V> {
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity,
            slots: Mutex::default(),
        }
    }

    pub fn get(&self, key: &K, compute: impl FnOnce() -> Reply<V>) -> Reply<Arc<V>> {
        let mut slots = lock(&self.slots);
        let known = slots.iter().position(|(other, _)| other == key);
        let slot = known.map(|at| slots.remove(at).1).unwrap_or_default();
        if slots.len() == self.capacity {
            slots.remove(0);
        }
        slots.push((key.clone(), slot.clone()));
        drop(slots);
        slot.get(compute)
    }
}

/// One request's crash must not take the later ones with it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::serve::failure::Failure;

    #[test]
    fn keeps_the_most_recently_used_and_no_failure() {
        let cache = Cache::new(2);
        let get = |key: char, value: i32| *cache.get(&key, || Ok(value)).unwrap();
        assert_eq!(
            [
                get('a', 1),
                get('b', 2),
                get('a', 3),
                get('c', 4),
                get('a', 5),
                get('b', 6)
            ],
            [1, 2, 1, 4, 1, 6]
        );
        assert!(cache.get(&'d', || Err(Failure::not_found("none"))).is_err());
        assert_eq!(get('d', 7), 7);
    }
}
