//! Cuts a file at line ends into blocks of UTF-8, which threads can parse side by side.

use encoding_rs::WINDOWS_1252;
use memchr::{memchr_iter, memrchr2};

use crate::limits;
use crate::storage::Storage;
use skywander_query::error::{Context, Error, Result, error};

/// Small enough for a block and its cells' places to stay in a core's own cache.
pub const BLOCK_BYTES: usize = 256 << 10;

pub struct Blocks<'a> {
    pub storage: &'a Storage,
    pub position: u64,
    pub size: usize,
}

pub struct Block {
    pub bytes: Vec<u8>,
    pub is_last: bool,
}

impl Iterator for Blocks<'_> {
    type Item = Result<Block>;

    fn next(&mut self) -> Option<Result<Block>> {
        let block = (self.position < self.storage.length()).then(|| self.read())?;
        self.position = block
            .as_ref()
            .map_or(u64::MAX, |block| self.position + block.bytes.len() as u64);
        Some(block)
    }
}

impl Blocks<'_> {
    fn read(&self) -> Result<Block> {
        let (left, mut size) = (self.storage.length() - self.position, self.size);
        loop {
            // The last block is never tiny, so that it holds the whole of a footer.
            let is_last = left <= (size + self.size / 16) as u64;
            let mut bytes = self
                .storage
                .bytes(self.position, if is_last { usize::MAX } else { size })
                .context("cannot read it")?;
            if let Some(end) = if is_last {
                Some(bytes.len())
            } else {
                likely_record_end(&bytes)
            } {
                bytes.truncate(end);
                return Ok(Block { bytes, is_last });
            }
            if size >= limits::ROW_BYTES {
                return Err(row_too_long());
            }
            size *= 2;
        }
    }
}

pub fn row_too_long() -> Error {
    let limit = limits::in_mebibytes(limits::ROW_BYTES as u64);
    error!(
        "a row or cell is longer than the limit of {limit}. Shorten it, or look for a quote that is never closed"
    )
}

/// The last line end that follows an even number of quotes. A wrong guess costs time, and nothing else.
fn likely_record_end(bytes: &[u8]) -> Option<usize> {
    // A last `\r` may be half of a line end.
    let last = memrchr2(b'\n', b'\r', bytes.strip_suffix(b"\r").unwrap_or(bytes))?;
    let quotes = |bytes: &[u8]| memchr_iter(b'"', bytes).count();
    let (mut end, mut before) = (last, quotes(&bytes[..last]));
    while before % 2 == 1 {
        let Some(earlier) = memrchr2(b'\n', b'\r', &bytes[..end]).filter(|at| *at > last / 2)
        else {
            return Some(last + 1);
        };
        (end, before) = (earlier, before - quotes(&bytes[earlier..end]));
    }
    Some(end + 1)
}

/// The text, and whether any line of it was not UTF-8. Such a line is read as Windows-1252.
pub fn decode(bytes: Vec<u8>) -> (String, bool) {
    match String::from_utf8(bytes) {
        Ok(text) => (text, false),
        Err(invalid) => {
            let lines = invalid
                .as_bytes()
                .split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
            let decoded = lines.map(|line| match str::from_utf8(line) {
                Ok(line) => line.into(),
                Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
            });
            (decoded.collect(), true)
        }
    }
}
