//! Files that are either whole or absent, and checksums.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use sha2::{Digest, Sha256};

use skywander_query::error::{Context, Result};

pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    write_with(path, |out| out.write_all(content.as_ref()))
}

/// Writes beside `path` and renames, so that a crash or a full disk leaves the old file as it was.
pub fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
) -> Result<()> {
    let attempt = || {
        // Renaming over a device or a pipe, such as /dev/stdout, would replace it.
        if fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            return fill(&mut File::options().write(true).open(path)?);
        }
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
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
    };
    attempt().context(format_args!("cannot write {}", path.display()))
}

pub fn read_text(path: &Path) -> Result<String> {
    fs::read_to_string(path).context(format_args!("cannot read {}", path.display()))
}

/// SHA-256, in hexadecimal.
pub fn checksum(bytes: impl AsRef<[u8]>) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

pub fn file_checksum(path: &Path) -> Result<String> {
    let attempt = || -> io::Result<String> {
        let (mut file, mut hasher, mut buffer) =
            (File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
        loop {
            match file.read(&mut buffer)? {
                0 => return Ok(hexadecimal(&hasher.finalize())),
                length => hasher.update(&buffer[..length]),
            }
        }
    };
    attempt().context(format_args!("cannot read {}", path.display()))
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
