//! Bytes that can be read many times and by many threads, without holding a large file in memory.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, PoisonError};

use super::limits;

/// A larger copy goes to a temporary file.
const MOST_IN_MEMORY: usize = 32 << 20;

pub enum Storage {
    Memory(Vec<u8>),
    File { file: Mutex<File>, length: u64 },
}

impl Storage {
    /// A pipe or a device can be read only once, so it is copied.
    pub fn of_file(file: File) -> io::Result<Self> {
        let found = file.metadata()?;
        if found.is_file() && found.len() > 0 {
            return Ok(Self::File {
                file: Mutex::new(file),
                length: found.len(),
            });
        }
        Self::copy_of(file, limits::COPY_BYTES)
    }

    pub fn copy_of(mut reader: impl Read, most_bytes: u64) -> io::Result<Self> {
        let mut spool = Spool::new(most_bytes);
        io::copy(&mut reader, &mut spool)?;
        spool.finish()
    }

    pub fn length(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::File { length, .. } => *length,
        }
    }

    /// `most` bytes from `start` on, or as many as there are.
    pub fn bytes(&self, start: u64, most: usize) -> io::Result<Vec<u8>> {
        let wanted = self.length().saturating_sub(start).min(most as u64) as usize;
        match self {
            Self::Memory(bytes) => Ok(bytes[bytes.len().min(start as usize)..][..wanted].to_vec()),
            Self::File { file, .. } => {
                let mut file = &*file.lock().unwrap_or_else(PoisonError::into_inner);
                let mut bytes = Vec::with_capacity(wanted);
                file.seek(SeekFrom::Start(start))?;
                if file.take(wanted as u64).read_to_end(&mut bytes)? < wanted {
                    return Err(io::Error::other("the file shrank while it was being read"));
                }
                Ok(bytes)
            }
        }
    }

    pub fn reader(&self) -> impl io::BufRead + Seek + Send + '_ {
        io::BufReader::with_capacity(
            1 << 16,
            Cursor {
                storage: self,
                position: 0,
            },
        )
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

/// A [`Storage`] that is being written.
pub struct Spool {
    memory: Vec<u8>,
    file: Option<BufWriter<File>>,
    length: u64,
    most_bytes: u64,
}

impl Spool {
    pub fn new(most_bytes: u64) -> Self {
        Self {
            memory: Vec::new(),
            file: None,
            length: 0,
            most_bytes,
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

    fn spill(&mut self) -> io::Result<()> {
        // Endless input such as /dev/zero should not fill the disk first.
        if memchr::memchr2(b'\n', b'\r', &self.memory).is_none() {
            let limit = limits::in_mebibytes(limits::ROW_BYTES as u64);
            return Err(io::Error::other(format!(
                "its first line is longer than the limit of {limit}"
            )));
        }
        let file = tempfile::tempfile().map_err(|cause| {
            io::Error::other(format!(
                "there is no place for a temporary copy ({cause}). Set TMPDIR to a folder"
            ))
        })?;
        self.file
            .insert(BufWriter::with_capacity(1 << 18, file))
            .write_all(&std::mem::take(&mut self.memory))
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.length += bytes.len() as u64;
        if self.length > self.most_bytes {
            return Err(too_large(self.most_bytes));
        }
        if self.memory.len() > MOST_IN_MEMORY {
            self.spill()?;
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

pub fn too_large(most_bytes: u64) -> io::Error {
    let limit = limits::in_mebibytes(most_bytes);
    io::Error::new(
        io::ErrorKind::FileTooLarge,
        format!(
            "its unpacked size is over the limit of {limit}. Save it as a plain CSV file, which has no limit"
        ),
    )
}
