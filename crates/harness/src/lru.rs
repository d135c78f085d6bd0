//! Costly values that are computed once, and kept while they are among the most recently used.

use std::sync::Arc;

use parking_lot::Mutex;

/// A value that is computed by whoever asks first. Others wait for it. A failure is not kept.
pub struct Lazy<V>(Mutex<Option<Arc<V>>>);

impl<V> Default for Lazy<V> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<V> Lazy<V> {
    pub fn holding(value: V) -> Self {
        Self(Mutex::new(Some(Arc::new(value))))
    }

    pub fn set(&self, value: V) {
        *self.0.lock() = Some(Arc::new(value));
    }

    pub fn forget_if(&self, is_stale: impl FnOnce(&V) -> bool) {
        self.0.lock().take_if(|value| is_stale(value));
    }

    pub fn get_or_compute<E>(&self, compute: impl FnOnce() -> Result<V, E>) -> Result<Arc<V>, E> {
        let mut value = self.0.lock();
        match &*value {
            Some(known) => Ok(known.clone()),
            None => Ok(value.insert(Arc::new(compute()?)).clone()),
        }
    }
}

/// A small cache that forgets the least recently used. Keys need no hash, since they are few.
pub struct Lru<K, V> {
    capacity: usize,
    /// At most `capacity`, with distinct keys. The most recently used comes last.
    entries: Mutex<Vec<(K, Arc<Lazy<V>>)>>,
}

impl<K: PartialEq + Clone, V> Lru<K, V> {
    pub fn new(capacity: usize) -> Self {
        debug_assert!(capacity > 0);
        Self {
            capacity,
            entries: Mutex::default(),
        }
    }

    /// The cache is not locked while `compute` runs, so that may ask for other keys.
    pub fn get_or_compute<E>(
        &self,
        key: &K,
        compute: impl FnOnce() -> Result<V, E>,
    ) -> Result<Arc<V>, E> {
        self.entry(key).get_or_compute(compute)
    }

    pub fn insert(&self, key: &K, value: V) {
        self.entry(key).set(value);
    }

    /// An unknown key takes no other's place.
    pub fn get(&self, key: &K) -> Option<Arc<V>> {
        let entry = Self::touch(&mut self.entries.lock(), key)?;
        entry.0.lock().clone()
    }

    pub fn remove(&self, key: &K) {
        self.forget_if(|known| known == key);
    }

    pub fn forget_if(&self, is_stale: impl Fn(&K) -> bool) {
        self.entries.lock().retain(|(known, _)| !is_stale(known));
    }

    fn entry(&self, key: &K) -> Arc<Lazy<V>> {
        let mut entries = self.entries.lock();
        if let Some(known) = Self::touch(&mut entries, key) {
            return known;
        }
        if entries.len() == self.capacity {
            entries.remove(0);
        }
        let entry = Arc::new(Lazy::default());
        entries.push((key.clone(), entry.clone()));
        entry
    }

    /// Makes the key's entry the most recently used.
    fn touch(entries: &mut [(K, Arc<Lazy<V>>)], key: &K) -> Option<Arc<Lazy<V>>> {
        let position = entries.iter().position(|(known, _)| known == key)?;
        entries[position..].rotate_left(1);
        entries.last().map(|(_, entry)| entry.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_the_most_recently_used_and_no_failure() {
        let cache = Lru::new(2);
        let get =
            |key: char, value: i32| *cache.get_or_compute(&key, || Ok::<_, ()>(value)).unwrap();
        let asked = [('a', 1), ('b', 2), ('a', 3), ('c', 4), ('a', 5), ('b', 6)];
        assert_eq!(
            asked.map(|(key, value)| get(key, value)),
            [1, 2, 1, 4, 1, 6]
        );
        assert!(cache.get_or_compute(&'d', || Err(())).is_err());
        assert_eq!(get('d', 7), 7);
    }

    #[test]
    fn looking_for_an_unknown_key_evicts_nothing() {
        let cache = Lru::new(1);
        cache.insert(&'a', 1);
        assert_eq!(cache.get(&'b'), None);
        assert_eq!(cache.get(&'a').as_deref(), Some(&1));
        cache.remove(&'a');
        assert_eq!(cache.get(&'a'), None);
    }
}
