//! Files that are either whole or absent, and checksums.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

/// Why a file cannot be read or written. The `cause` is a part of the message.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The file cannot be read.
    #[error("cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    CannotRead {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
    /// The file cannot be written. An ordinary file that was there is left as it was.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    CannotWrite {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
}

/// All of a file.
pub fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    fs::read(path).map_err(|cause| FileError::CannotRead {
        path: path.to_owned(),
        cause,
    })
}

/// As [`write_with`], for content that is at hand.
pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<(), FileError> {
    write_with(path, |out| out.write_all(content.as_ref()))
}

/// Writes beside `path` and renames, so that a crash or a full disk leaves the old file as it was.
pub fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
) -> Result<(), FileError> {
    replace(path, fill).map_err(|cause| FileError::CannotWrite {
        path: path.to_owned(),
        cause,
    })
}

fn replace(
    path: &Path,
    fill: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
) -> io::Result<()> {
    // Renaming over a device or a pipe, such as /dev/stdout, would replace it.
    if fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return fill(&mut File::options().write(true).open(path)?);
    }
    let folder = match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    fs::create_dir_all(folder)?;
    // `make_in` keeps the usual permissions, where a plain temporary file is private.
    let mut draft = tempfile::Builder::new()
        .prefix(".draft")
        .make_in(folder, |path| File::create_new(path))?;
    let mut out = BufWriter::new(draft.as_file_mut());
    fill(&mut out)?;
    out.into_inner()?;
    draft.persist(path)?;
    Ok(())
}

pub fn read_text(path: &Path) -> Result<String, FileError> {
    fs::read_to_string(path).map_err(|cause| cannot_read(path, cause))
}

/// SHA-256, in hexadecimal.
pub fn checksum(bytes: impl AsRef<[u8]>) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

/// The [`checksum`] of a file, which is never all in memory.
pub fn file_checksum(path: &Path) -> Result<String, FileError> {
    File::open(path)
        .and_then(stream_checksum)
        .map_err(|cause| cannot_read(path, cause))
}

fn stream_checksum(mut stream: impl Read) -> io::Result<String> {
    let mut hasher = Sha256::new();
    let mut buffer = vec![0; 1 << 16];
    loop {
        match stream.read(&mut buffer)? {
            0 => return Ok(hexadecimal(&hasher.finalize())),
            length => hasher.update(&buffer[..length]),
        }
    }
}

fn cannot_read(path: &Path, cause: io::Error) -> FileError {
    FileError::CannotRead {
        path: path.to_owned(),
        cause,
    }
}

/// Two digits in lower case for each byte.
pub(crate) fn hexadecimal(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut text = String::with_capacity(bytes.len() * 2);
    for byte in bytes {
        text.push(DIGITS[usize::from(byte >> 4)].into());
        text.push(DIGITS[usize::from(byte & 15)].into());
    }
    text
}
