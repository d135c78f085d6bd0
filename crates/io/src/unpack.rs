//! Takes off a file's wrapping, and tells its format from its content.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use zip::ZipArchive;

use super::limits;
use super::storage::{Storage, too_large};
use skywander_query::error::{Context, Error, Result, error, fail};

pub struct Unpacked {
    pub storage: Storage,
    pub content: Content,
    pub compression: Option<&'static str>,
}

pub enum Content {
    /// It is now in UTF-8. Without a known encoding it is as it was, and may be in Windows-1252.
    Text(Option<&'static Encoding>),
    Parquet,
    /// With the limit on the size of its sheet.
    Workbook(u64),
}

/// Formats that we do not read, by their first bytes.
const FOREIGN: &[(&[u8], &str)] = &[
    (
        b"\xd0\xcf\x11\xe0",
        "an old Excel workbook (xls), or one with a password",
    ),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"ARROW1\0", "an Arrow file"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd"),
    (b"\xfd7zXZ", "packed with xz"),
    (b"BZh91AY", "packed with bzip2"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"\x1f\x8b", "packed with gzip twice"),
    (b"\xff\xfe\0\0", "UTF-32 text"),
    (b"\0\0\xfe\xff", "UTF-32 text"),
    (b"version https://git-lfs", "a Git LFS pointer"),
];

pub fn unpack(mut storage: Storage, encoding: Option<&'static Encoding>) -> Result<Unpacked> {
    let (most_bytes, mut compression) = (limits::unpacked_bytes(storage.length()), None);
    let head = |storage: &Storage| storage.bytes(0, 1024).context("cannot read it");
    if head(&storage)?.starts_with(b"\x1f\x8b") {
        let unpacked = Storage::copy_of(
            flate2::bufread::MultiGzDecoder::new(storage.reader()),
            most_bytes,
        );
        (storage, compression) = (
            unpacked.map_err(|cause| broken("gzip", cause))?,
            Some("gzip"),
        );
    }
    if head(&storage)?.starts_with(b"PK\x03\x04") {
        match unzip(&storage, most_bytes)? {
            Some(only_file) => (storage, compression) = (only_file, Some("zip")),
            None => {
                return Ok(Unpacked {
                    storage,
                    content: Content::Workbook(most_bytes),
                    compression,
                });
            }
        }
    }
    let first = head(&storage)?;
    if first.starts_with(b"PAR1")
        && first
            .get(4)
            .is_some_and(|byte| byte.is_ascii_control() && *byte > b'\r')
    {
        return Ok(Unpacked {
            storage,
            content: Content::Parquet,
            compression,
        });
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| first.starts_with(magic)) {
        return Err(foreign(what));
    }
    let encoding = Encoding::for_bom(&first)
        .map(|(marked, _)| marked)
        .or(encoding)
        .or_else(|| bare_utf16(&first));
    if encoding.is_some_and(|encoding| encoding != UTF_8) {
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(encoding)
            .build(storage.reader());
        storage = Storage::copy_of(decoder, limits::COPY_BYTES).context("cannot decode it")?;
    }
    match not_a_table(&head(&storage)?) {
        Some(what) => Err(foreign(what)),
        None => Ok(Unpacked {
            storage,
            content: Content::Text(encoding),
            compression,
        }),
    }
}

fn foreign(what: &str) -> Error {
    error!(
        "it is {what}, which cannot be read. Save the table as CSV in UTF-8, as xlsx or as Parquet"
    )
}

fn broken(wrapping: &str, cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            error!(
                "it is a {wrapping} file that is damaged or cut short ({cause}). Fetch or save it again"
            )
        }
        _ => error!("{cause}"),
    }
}

/// The one file in an archive, or `None` for a workbook.
fn unzip(storage: &Storage, most_bytes: u64) -> Result<Option<Storage>> {
    let broken = |cause: io::Error| broken("zip or xlsx", cause);
    let damaged =
        |cause: zip::result::ZipError| broken(io::Error::new(io::ErrorKind::InvalidData, cause));
    let mut archive = ZipArchive::new(storage.reader()).map_err(damaged)?;
    let names: Vec<String> = archive
        .file_names_raw()
        .map(|name| String::from_utf8_lossy(name).into())
        .collect();
    let has = |ending: &str| {
        names
            .iter()
            .any(|name| name.to_ascii_lowercase().ends_with(ending))
    };
    if has("workbook.bin") || has("meta-inf/manifest.xml") || has(".iwa") {
        return Err(foreign(
            "a workbook in another format than xlsx (xlsb, ods or Numbers)",
        ));
    }
    if has("[content_types].xml") {
        // The sizes that an archive states may be false, so they are counted.
        let mut left = most_bytes;
        for index in 0..names.len() {
            let mut part = archive.by_index(index).map_err(damaged)?.take(left + 1);
            let size = io::copy(&mut part, &mut io::sink()).map_err(broken)?;
            left = left
                .checked_sub(size)
                .ok_or_else(|| broken(too_large(most_bytes)))?;
        }
        return Ok(None);
    }
    let is_file = |name: &String| !name.ends_with('/') && !name.starts_with("__MACOSX");
    match (0..names.len())
        .filter(|&index| is_file(&names[index]))
        .collect::<Vec<_>>()[..]
    {
        [only] => Storage::copy_of(archive.by_index(only).map_err(damaged)?, most_bytes)
            .map(Some)
            .map_err(broken),
        ref files => fail!(
            "it is a zip archive of {} files. Unpack it, and name the table to read",
            files.len()
        ),
    }
}

/// In UTF-16, digits and separators have a zero byte on one side.
fn bare_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |side: usize| {
        head.iter()
            .skip(side)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    let wins = |side: usize| zeros(side) * 6 > head.len() && zeros(1 - side) * 10 < zeros(side);
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(side, encoding)| wins(side).then_some(encoding))
}

fn not_a_table(head: &[u8]) -> Option<&'static str> {
    let controls = head
        .iter()
        .filter(|byte| matches!(byte, 1..=8 | 14..=26))
        .count();
    let unmarked = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head);
    let opening: Vec<u8> = unmarked
        .iter()
        .filter(|byte| !byte.is_ascii_whitespace())
        .take(12)
        .copied()
        .collect();
    let opens = |starts: &[&[u8]]| {
        starts
            .iter()
            .any(|start| opening.to_ascii_lowercase().starts_with(start))
    };
    let mut kinds = head.iter().filter(|byte| **byte < b' ').collect::<Vec<_>>();
    kinds.sort_unstable();
    kinds.dedup();
    if (controls * 25 > head.len() && kinds.len() > 4) || opens(&[b"\0"]) {
        Some("binary data")
    } else if opens(&[b"{\"", b"[{", b"[["]) {
        Some("JSON")
    } else {
        opens(&[b"<?xml", b"<!doctype", b"<html", b"<table"]).then_some("HTML or XML")
    }
}
