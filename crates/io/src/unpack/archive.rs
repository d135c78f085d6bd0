//! gzip and zip, unpacked within a limit.

use std::io::{self, ErrorKind, Read, Seek};

use flate2::bufread::MultiGzDecoder;
use itertools::Itertools;
use zip::ZipArchive;
use zip::result::ZipError;

use crate::error::{Damage, Fault, Unsupported};
use crate::limits::Limit;
use crate::storage::Storage;

/// What a zip archive holds.
pub enum Zip {
    OneFile(Storage),
    /// The parts of an xlsx workbook, which stay packed.
    Workbook,
}

/// A damaged archive may have been either.
const ZIP_OR_XLSX: &str = "zip or xlsx";

pub fn gunzip(storage: &Storage, max_bytes: u64) -> Result<Storage, Fault> {
    Storage::copy_of(MultiGzDecoder::new(storage.reader()), max_bytes)
        .map_err(|cause| while_unpacking("gzip", cause))
}

pub fn unzip(storage: &Storage, max_bytes: u64) -> Result<Zip, Fault> {
    let mut archive = ZipArchive::new(storage.reader()).map_err(damaged_zip)?;
    let names: Vec<String> = archive
        .file_names_raw()
        .map(|name| String::from_utf8_lossy(name).into())
        .collect();
    let has = |ending| {
        names
            .iter()
            .any(|it| it.to_ascii_lowercase().ends_with(ending))
    };
    if has("workbook.bin") || has("meta-inf/manifest.xml") || has(".iwa") {
        let format = "a workbook in another format than xlsx (xlsb, ods or Numbers)";
        return Err(Fault::Unsupported(Unsupported::Format(format)));
    }
    if has("[content_types].xml") {
        require_size_within(&mut archive, max_bytes)?;
        return Ok(Zip::Workbook);
    }
    let is_file = |name: &String| !name.ends_with('/') && !name.starts_with("__MACOSX");
    let files: Vec<usize> = names.iter().positions(is_file).collect();
    let [only] = files[..] else {
        let files = files.len();
        return Err(Fault::Unsupported(Unsupported::Archive { files }));
    };
    let file = archive.by_index(only).map_err(damaged_zip)?;
    Storage::copy_of(file, max_bytes)
        .map(Zip::OneFile)
        .map_err(|cause| while_unpacking(ZIP_OR_XLSX, cause))
}

/// The sizes that an archive states may be false, so its bytes are counted.
fn require_size_within(
    archive: &mut ZipArchive<impl Read + Seek>,
    max_bytes: u64,
) -> Result<(), Fault> {
    let mut room = max_bytes;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged_zip)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink())
            .map_err(|cause| while_unpacking(ZIP_OR_XLSX, cause))?;
        if size > room {
            return Err(Fault::TooLarge(Limit::UnpackedBytes { max_bytes }));
        }
        room -= size;
    }
    Ok(())
}

/// Tells a fault of the archive from one of the copy that is being written.
fn while_unpacking(format: &'static str, cause: io::Error) -> Fault {
    match cause.kind() {
        ErrorKind::UnexpectedEof | ErrorKind::InvalidInput | ErrorKind::InvalidData => {
            Fault::Damaged(Damage::Archive {
                format,
                report: cause,
            })
        }
        _ => Fault::while_copying(cause),
    }
}

fn damaged_zip(cause: ZipError) -> Fault {
    while_unpacking(ZIP_OR_XLSX, io::Error::new(ErrorKind::InvalidData, cause))
}
