//! A TOML file whose errors name the file and the line.

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use skywander_io::files;
use toml::Spanned;

use crate::error::{Error, Mistake, Result};

#[derive(Debug, Clone)]
pub struct Document {
    /// What messages call it.
    pub name: String,
    pub text: String,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            name: path.display().to_string(),
            text: files::read_text(path)?,
        })
    }

    /// `newest` is the latest format that this program reads. A file without one has format 1.
    pub fn parse<T: DeserializeOwned>(&self, newest: u32) -> Result<T> {
        #[derive(Deserialize)]
        struct Header {
            format: Option<Spanned<u32>>,
        }
        // The format comes first: a later one may have keys that are unknown here.
        if let Some(written) = self.deserialize::<Header>()?.format {
            let format = *written.get_ref();
            if !(1..=newest).contains(&format) {
                return Err(self.error(&written, Mistake::NewerFormat { format, newest }));
            }
        }
        self.deserialize()
    }

    pub fn error<T>(&self, place: &Spanned<T>, mistake: Mistake) -> Error {
        self.error_at(place.span().start, mistake)
    }

    fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|cause| {
            let offset = cause.span().map_or(0, |span| span.start);
            self.error_at(offset, Mistake::Syntax(Box::new(cause)))
        })
    }

    fn error_at(&self, offset: usize, mistake: Mistake) -> Error {
        let before = self.text.bytes().take(offset);
        Error::Mistake {
            file: self.name.clone(),
            line: 1 + before.filter(|byte| *byte == b'\n').count(),
            mistake: Box::new(mistake),
        }
    }
}
