//! The small file that vouches for a part: a line with a digest, and then the JSON that has it.

use std::fs;
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::recipe::{SourceFile, digest};
use crate::stamp::Stamp;

#[derive(Serialize, Deserialize)]
pub struct Seal<Facts> {
    /// So that it vouches for no other part if it is renamed.
    pub name: String,
    pub label: String,
    /// That of the program which wrote it.
    pub version: String,
    pub sources: Vec<SourceFile>,
    /// `None` for an empty array, which has no file.
    pub data: Option<Stamp>,
    pub facts: Facts,
}

impl<Facts> Seal<Facts> {
    /// `None` if it is missing or damaged.
    pub fn read(path: &Path) -> Option<Self>
    where
        Facts: DeserializeOwned,
    {
        let text = fs::read_to_string(path).ok()?;
        let (written_digest, json) = text.split_once('\n')?;
        (digest([json]) == written_digest).then(|| serde_json::from_str(json).ok())?
    }

    pub fn to_text(&self) -> serde_json::Result<String>
    where
        Facts: Serialize,
    {
        let json = serde_json::to_string(self)?;
        Ok(format!("{}\n{json}", digest([&json])))
    }
}
