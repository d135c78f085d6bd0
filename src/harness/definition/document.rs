//! A TOML file whose errors name the file and the line.

use std::fmt::Display;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use skywander_query::error::{Error, Result, error};

#[derive(Debug, Clone, Default)]
pub struct Document {
    pub name: String,
    pub text: String,
}

impl Document {
    /// `newest` is the latest format that this program reads. A file without one has format 1.
    pub fn parse<T: DeserializeOwned>(&self, newest: u32) -> Result<T> {
        #[derive(Deserialize)]
        struct Header {
            format: Option<Spanned<u32>>,
        }
        // The format comes first: a later one may have keys that are unknown here.
        if let Some(format) = self
            .read::<Header>()?
            .format
            .filter(|format| !(1..=newest).contains(format.get_ref()))
        {
            return Err(self.error(
                &format,
                format!(
                    "format {} is unknown: this skywander reads up to format {newest}. Use a newer one",
                    format.get_ref()
                ),
            ));
        }
        self.read()
    }

    pub fn error<T>(&self, place: &Spanned<T>, message: impl Display) -> Error {
        self.error_at(place.span().start, message)
    }

    fn read<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|cause| {
            self.error_at(cause.span().map_or(0, |span| span.start), cause.message())
        })
    }

    fn error_at(&self, offset: usize, message: impl Display) -> Error {
        let line = self
            .text
            .bytes()
            .take(offset)
            .filter(|byte| *byte == b'\n')
            .count()
            + 1;
        error!("{}:{line}: {message}", self.name)
    }
}
