//! The layers that a table may be wrapped in, from the outside: gzip, zip, and an encoding.

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::archive::{Zip, gunzip, unzip};
use super::signatures::{self, GZIP, ZIP};
use crate::error::{Fault, IoStep, Unsupported};
use crate::limits::{MAX_COPY_BYTES, max_unpacked_bytes};
use crate::storage::Storage;

pub struct Unpacked {
    pub storage: Storage,
    pub content: Content,
    /// The innermost: `gzip` or `zip`.
    pub compression: Option<&'static str>,
}

pub enum Content {
    /// It has been turned from this encoding into UTF-8. Without a known encoding it is untouched,
    /// and may be in Windows-1252.
    Text(Option<&'static Encoding>),
    /// As for text, but never in Windows-1252.
    JsonLines,
    Parquet,
    Arrow,
    Workbook {
        /// The limit on the size of its sheet.
        max_bytes: u64,
    },
}

/// A byte-order mark counts for more than the `stated` encoding.
pub fn unpack(mut storage: Storage, stated: Option<&'static Encoding>) -> Result<Unpacked, Fault> {
    let max_bytes = max_unpacked_bytes(storage.length());
    let mut compression = None;
    if head(&storage)?.starts_with(GZIP) {
        storage = gunzip(&storage, max_bytes)?;
        compression = Some("gzip");
    }
    if head(&storage)?.starts_with(ZIP) {
        let Zip::OneFile(file) = unzip(&storage, max_bytes)? else {
            let content = Content::Workbook { max_bytes };
            return Ok(Unpacked {
                storage,
                content,
                compression,
            });
        };
        storage = file;
        compression = Some("zip");
    }
    let content = if signatures::is_parquet(&head(&storage)?) {
        Content::Parquet
    } else if signatures::is_arrow(&head(&storage)?) {
        Content::Arrow
    } else {
        let encoding = decode_text(&mut storage, stated)?;
        match head(&storage)? {
            text if signatures::is_json_object(&text) => Content::JsonLines,
            text if signatures::is_json_list(&text) => {
                return Err(Fault::Unsupported(Unsupported::JsonDocument));
            }
            _ => Content::Text(encoding),
        }
    };
    Ok(Unpacked {
        storage,
        content,
        compression,
    })
}

/// Turns text into UTF-8 if its encoding is known, and returns that. Refuses what is no table.
fn decode_text(
    storage: &mut Storage,
    stated: Option<&'static Encoding>,
) -> Result<Option<&'static Encoding>, Fault> {
    let encoded = head(storage)?;
    if let Some(format) = signatures::other_binary_format(&encoded) {
        return Err(Fault::Unsupported(Unsupported::Format(format)));
    }
    let marked = Encoding::for_bom(&encoded).map(|(encoding, _)| encoding);
    let encoding = marked
        .or(stated)
        .or_else(|| signatures::unmarked_utf16(&encoded));
    if encoding.is_some_and(|encoding| encoding != UTF_8) {
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(encoding)
            .build(storage.reader());
        *storage = Storage::copy_of(decoder, MAX_COPY_BYTES)
            .map_err(|cause| Fault::Io(IoStep::Decode, cause))?;
    }
    match signatures::other_text_format(&head(storage)?) {
        Some(format) => Err(Fault::Unsupported(Unsupported::Format(format))),
        None => Ok(encoding),
    }
}

/// The first bytes, which are enough to tell a format.
fn head(storage: &Storage) -> Result<Vec<u8>, Fault> {
    storage.bytes(0, 1024).map_err(Fault::while_reading)
}
