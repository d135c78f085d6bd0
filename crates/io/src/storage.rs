//! Bytes that can be read many times and by many threads, without holding a large file in memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};

use parking_lot::Mutex;

use crate::limits::{Limit, MAX_COPY_BYTES};

/// A larger copy goes to a temporary file.
const MAX_BYTES_IN_MEMORY: usize = 32 << 20;

pub enum Storage {
    Memory(Vec<u8>),
    /// A file has one position, so whoever reads it holds the lock from seeking to the end.
    File {
        file: Mutex<File>,
        length: u64,
    },
}

#[derive(Debug, thiserror::Error)]
enum StorageError {
    #[error("the file shrank while it was being read")]
    Shrank,
    #[error("there is no place for a temporary copy ({0}). Set TMPDIR to a folder")]
    NoTemporaryFile(io::Error),
}

impl Storage {
    /// A pipe or a device can be read only once, so it is copied.
    pub fn of_file(file: File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        if metadata.is_file() && metadata.len() > 0 {
            return Ok(Self::File {
                file: Mutex::new(file),
                length: metadata.len(),
            });
        }
        Self::copy_of(file, MAX_COPY_BYTES)
    }

    pub fn copy_of(mut reader: impl Read, max_bytes: u64) -> io::Result<Self> {
        let mut spool = Spool::new(max_bytes);
        io::copy(&mut reader, &mut spool)?;
        spool.finish()
    }

    pub fn length(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::File { length, .. } => *length,
        }
    }

    /// `max_bytes` bytes from `start` on, or as many as there are.
    pub fn bytes(&self, start: u64, max_bytes: usize) -> io::Result<Vec<u8>> {
        let start = start.min(self.length());
        let count = (self.length() - start).min(max_bytes as u64) as usize;
        match self {
            Self::Memory(bytes) => Ok(bytes[start as usize..][..count].to_vec()),
            Self::File { file, .. } => {
                let mut file = &*file.lock();
                let mut bytes = Vec::with_capacity(count);
                file.seek(SeekFrom::Start(start))?;
                if file.take(count as u64).read_to_end(&mut bytes)? < count {
                    return Err(io::Error::other(StorageError::Shrank));
                }
                Ok(bytes)
            }
        }
    }

    /// With a position of its own, which starts at 0.
    pub fn reader(&self) -> impl BufRead + Seek + Send + '_ {
        let cursor = Cursor {
            storage: self,
            position: 0,
        };
        BufReader::with_capacity(1 << 16, cursor)
    }
}

struct Cursor<'a> {
    storage: &'a Storage,
    position: u64,
}

impl Read for Cursor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.storage.bytes(self.position, buffer.len())?;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        self.position += bytes.len() as u64;
        Ok(bytes.len())
    }
}

impl Seek for Cursor<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.storage.length().checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// A [`Storage`] that is being written. Once it has a file, all its bytes go there.
pub struct Spool {
    memory: Vec<u8>,
    file: Option<BufWriter<File>>,
    length: u64,
    max_bytes: u64,
}

impl Spool {
    pub fn new(max_bytes: u64) -> Self {
        Self {
            memory: Vec::new(),
            file: None,
            length: 0,
            max_bytes,
        }
    }

    pub fn finish(self) -> io::Result<Storage> {
        Ok(match self.file {
            Some(file) => Storage::File {
                file: Mutex::new(file.into_inner()?),
                length: self.length,
            },
            None => Storage::Memory(self.memory),
        })
    }

    fn move_to_file(&mut self) -> io::Result<()> {
        debug_assert!(self.file.is_none());
        // Endless input such as /dev/zero should not fill the disk first.
        if memchr::memchr2(b'\n', b'\r', &self.memory).is_none() {
            return Err(Limit::FirstLineBytes.into());
        }
        let file = tempfile::tempfile()
            .map_err(|cause| io::Error::other(StorageError::NoTemporaryFile(cause)))?;
        let file = self.file.insert(BufWriter::with_capacity(1 << 18, file));
        file.write_all(&std::mem::take(&mut self.memory))
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.length += bytes.len() as u64;
        if self.length > self.max_bytes {
            let max_bytes = self.max_bytes;
            return Err(Limit::UnpackedBytes { max_bytes }.into());
        }
        if self.memory.len() > MAX_BYTES_IN_MEMORY {
            self.move_to_file()?;
        }
        match &mut self.file {
            Some(file) => file.write_all(bytes)?,
            None => self.memory.extend_from_slice(bytes),
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
