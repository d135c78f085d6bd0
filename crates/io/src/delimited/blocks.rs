//! Cuts a file at line ends into blocks of UTF-8, which threads can parse side by side.

use encoding_rs::WINDOWS_1252;
use memchr::{memchr_iter, memrchr2};

use crate::error::Fault;
use crate::limits::{Limit, MAX_ROW_BYTES};
use crate::storage::Storage;

/// Small enough for a block and its cells' spans to stay in a core's own cache.
pub const BLOCK_BYTES: usize = 256 << 10;

/// The blocks from some offset on. They end after the first error.
pub struct Blocks<'a> {
    storage: &'a Storage,
    offset: u64,
    usual_bytes: usize,
}

pub struct Block {
    pub bytes: Vec<u8>,
    pub is_last: bool,
}

impl Iterator for Blocks<'_> {
    type Item = Result<Block, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.offset >= self.storage.length() {
            return None;
        }
        let block = self.read();
        match &block {
            Ok(block) => self.offset += block.bytes.len() as u64,
            Err(_) => self.offset = self.storage.length(),
        }
        Some(block)
    }
}

impl<'a> Blocks<'a> {
    pub fn new(storage: &'a Storage, offset: u64, usual_bytes: usize) -> Self {
        Self {
            storage,
            offset,
            usual_bytes,
        }
    }

    /// A block grows until it holds a line end.
    fn read(&self) -> Result<Block, Fault> {
        let read = |size| {
            self.storage
                .bytes(self.offset, size)
                .map_err(Fault::while_reading)
        };
        let remaining = self.storage.length() - self.offset;
        // The last block is never tiny, so that it holds the whole of a footer.
        let min_last_block = self.usual_bytes / 16;
        let mut size = self.usual_bytes;
        while remaining > (size + min_last_block) as u64 {
            let mut bytes = read(size)?;
            if let Some(end) = likely_record_end(&bytes) {
                bytes.truncate(end);
                return Ok(Block {
                    bytes,
                    is_last: false,
                });
            }
            if size >= MAX_ROW_BYTES {
                return Err(Fault::TooLarge(Limit::RowBytes));
            }
            size *= 2;
        }
        let bytes = read(usize::MAX)?;
        Ok(Block {
            bytes,
            is_last: true,
        })
    }
}

/// Just after the last line end that follows an even number of quotes. If the second half has none,
/// after the last line end of all. A wrong guess costs time, and nothing else.
fn likely_record_end(bytes: &[u8]) -> Option<usize> {
    let last_line_end = |bytes| memrchr2(b'\n', b'\r', bytes);
    let count_quotes = |bytes| memchr_iter(b'"', bytes).count();
    // A last `\r` may be half of a line end.
    let last = last_line_end(bytes.strip_suffix(b"\r").unwrap_or(bytes))?;
    let mut end = last;
    let mut quotes_before = count_quotes(&bytes[..end]);
    while quotes_before % 2 == 1 {
        let Some(earlier) = last_line_end(&bytes[..end]).filter(|it| *it > last / 2) else {
            return Some(last + 1);
        };
        quotes_before -= count_quotes(&bytes[earlier..end]);
        end = earlier;
    }
    Some(end + 1)
}

pub struct Decoded {
    pub text: String,
    pub has_windows_1252: bool,
}

/// A line that is not UTF-8 is read as Windows-1252.
pub fn decode(bytes: Vec<u8>) -> Decoded {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => {
            return Decoded {
                text,
                has_windows_1252: false,
            };
        }
        Err(invalid) => invalid.into_bytes(),
    };
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0),
        }
    }
    Decoded {
        text,
        has_windows_1252: true,
    }
}
