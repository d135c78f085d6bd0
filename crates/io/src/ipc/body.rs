//! The body of a batch, which reads as if it were not compressed.
//!
//! polars allocates whatever size a buffer states, and a failed allocation ends the process. So each
//! size is checked here first. A buffer is unpacked only when it is read, which spares those of
//! other columns.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use polars_arrow::io::ipc::format::ipc::{CompressionType, RecordBatch};

use super::messages::{bytes_at, damaged};
use crate::error::Fault;
use crate::limits::{Limit, max_typed_column_bytes};
use crate::storage::Storage;

/// A compressed buffer starts with its unpacked length, or with -1 if it was left as it was.
const PREFIX_BYTES: u64 = 8;

/// Those that are not empty. Unpacked, they lie end to end from 0 on.
pub struct Buffers(Vec<Buffer>);

struct Buffer {
    in_file: Range<u64>,
    unpacked: Range<u64>,
    codec: Option<CompressionType>,
}

impl Buffers {
    /// Also rewrites the batch, so that it describes them unpacked. `body` is its place in the file.
    pub fn unpacking(
        batch: &mut RecordBatch,
        storage: &Storage,
        body: Range<u64>,
    ) -> Result<Self, Fault> {
        let max_bytes = max_typed_column_bytes(storage.length());
        let codec = batch.compression.take().map(|it| it.codec);
        let mut buffers = Vec::new();
        let mut end = 0;
        for stated in batch
            .buffers
            .iter_mut()
            .flatten()
            .filter(|it| it.length != 0)
        {
            let start = body.start.saturating_add(stated.offset.cast_unsigned());
            let mut in_file = start..start.saturating_add(stated.length.cast_unsigned());
            if codec.is_some() {
                in_file.start = start.saturating_add(PREFIX_BYTES);
            }
            if in_file.start > in_file.end || in_file.end > body.end {
                return Err(damaged("a buffer lies outside its batch"));
            }
            let prefix = codec
                .map(|_| bytes_at(storage, start, PREFIX_BYTES))
                .transpose()?;
            let (length, codec) = match prefix.map(|it| u64::from_le_bytes(it.as_chunks().0[0])) {
                None | Some(u64::MAX) => (in_file.end - in_file.start, None),
                Some(length) => (length, codec),
            };
            if length > max_bytes {
                return Err(Fault::TooLarge(Limit::UnpackedBytes { max_bytes }));
            }
            stated.offset = end as i64;
            stated.length = length as i64;
            let unpacked = end..end + length;
            end = unpacked.end;
            buffers.push(Buffer {
                in_file,
                unpacked,
                codec,
            });
        }
        Ok(Self(buffers))
    }

    pub fn body<'a>(&'a self, storage: &'a Storage) -> Body<'a> {
        Body {
            storage,
            buffers: &self.0,
            position: 0,
            latest: None,
            unpacked_bytes: 0,
        }
    }
}

pub struct Body<'a> {
    storage: &'a Storage,
    buffers: &'a [Buffer],
    position: u64,
    /// The buffer that was read last, with its index.
    latest: Option<(usize, Vec<u8>)>,
    /// Of all the buffers that were read.
    pub unpacked_bytes: u64,
}

impl Buffer {
    fn unpack(&self, storage: &Storage) -> io::Result<Vec<u8>> {
        let packed_length = (self.in_file.end - self.in_file.start) as usize;
        let packed = storage.bytes(self.in_file.start, packed_length)?;
        let decoder: Box<dyn Read> = match self.codec {
            None => return Ok(packed),
            Some(CompressionType::Lz4Frame) => Box::new(lz4::Decoder::new(&packed[..])?),
            Some(CompressionType::Zstd) => Box::new(zstd::Decoder::with_buffer(&packed[..])?),
        };
        let length = self.unpacked.end - self.unpacked.start;
        let mut bytes = Vec::new();
        if (decoder.take(length).read_to_end(&mut bytes)? as u64) < length {
            return Err(io::Error::other("a buffer is shorter than it says"));
        }
        Ok(bytes)
    }
}

impl Read for Body<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let index = (self.buffers).partition_point(|it| it.unpacked.end <= self.position);
        let Some(buffer) = self.buffers.get(index).filter(|_| !out.is_empty()) else {
            return Ok(0);
        };
        let bytes = match &mut self.latest {
            Some((latest, bytes)) if *latest == index => bytes,
            latest => {
                self.unpacked_bytes += buffer.unpacked.end - buffer.unpacked.start;
                &mut latest.insert((index, buffer.unpack(self.storage)?)).1
            }
        };
        let count = (&bytes[(self.position - buffer.unpacked.start) as usize..]).read(out)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Body<'_> {
    /// polars goes to each buffer by its offset.
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let SeekFrom::Start(position) = to else {
            return Err(io::ErrorKind::Unsupported.into());
        };
        self.position = position;
        Ok(position)
    }
}
