//! A home for the text that a function makes, since a value can only borrow its text.

use parking_lot::RwLock;
use rustc_hash::FxHashMap;

/// Each text is kept once, for as long as its expression.
#[derive(Debug, Default)]
pub(super) struct NewTexts {
    texts: boxcar::Vec<String>,
    positions: RwLock<FxHashMap<String, usize>>,
}

impl NewTexts {
    pub fn keep(&self, text: String) -> &str {
        let known = self.positions.read().get(&text).copied();
        let position = known.unwrap_or_else(|| {
            let mut positions = self.positions.write();
            *(positions.entry(text)).or_insert_with_key(|text| self.texts.push(text.clone()))
        });
        &self.texts[position]
    }
}
