//! What a file's first bytes, its `head`, say of its format.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use itertools::Itertools;

pub const GZIP: &[u8] = b"\x1f\x8b";
pub const ZIP: &[u8] = b"PK\x03\x04";

/// Formats that we do not read, each with its first bytes and what a message calls it.
const OTHER_FORMATS: &[(&[u8], &str)] = &[
    (
        b"\xd0\xcf\x11\xe0",
        "an old Excel workbook (xls), or one with a password",
    ),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"FEA1\0", "a Feather file of version 1"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd"),
    (b"\xfd7zXZ", "packed with xz"),
    (b"BZh91AY", "packed with bzip2"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (GZIP, "packed with gzip twice"),
    (b"\xff\xfe\0\0", "UTF-32 text"),
    (b"\0\0\xfe\xff", "UTF-32 text"),
    (b"version https://git-lfs", "a Git LFS pointer"),
];

/// A column of a text file may be called `PAR1` too, but no control character follows it there.
pub fn is_parquet(head: &[u8]) -> bool {
    matches!(head, [b'P', b'A', b'R', b'1', next, ..] if next.is_ascii_control() && *next > b'\r')
}

/// A file has a name for itself. A stream has only the mark before each message, and then the length
/// of its schema, which is a multiple of 8.
pub fn is_arrow(head: &[u8]) -> bool {
    head.starts_with(b"ARROW1\0")
        || matches!(head, [0xff, 0xff, 0xff, 0xff, low, _, _, 0, ..] if low % 8 == 0)
}

/// The start of decoded text, without its spaces and in lower case.
fn opening(head: &[u8]) -> Vec<u8> {
    let unmarked = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head);
    (unmarked.iter())
        .filter(|byte| !byte.is_ascii_whitespace())
        .map(u8::to_ascii_lowercase)
        .collect()
}

/// Whether decoded text starts with an object. Its lines show whether it is JSON Lines.
pub fn is_json_object(head: &[u8]) -> bool {
    // A comment or Python's quotes are then an error with its line, and make no table of CSV.
    let is_comment =
        |line: &&[u8]| matches!(opening(line)[..], [] | [b'#' | b'`', ..] | [b'/', b'/', ..]);
    let lines = head.split_inclusive(|byte| *byte == b'\n');
    let start: usize = lines.take_while(is_comment).map(<[u8]>::len).sum();
    let first = opening(&head[start..]);
    // Under a header such as `#tags,n`, a cell of CSV may be Python's `{'a'}`, but has no bare `"`.
    matches!(first[..], [b'{', b'"', ..] | [b'{', b'}', b'{', ..])
        || (start == 0 && first.starts_with(b"{'"))
}

pub fn is_json_list(head: &[u8]) -> bool {
    matches!(opening(head)[..], [b'[', b'{' | b'[', ..])
}

pub fn other_binary_format(head: &[u8]) -> Option<&'static str> {
    let (_, format) = OTHER_FORMATS
        .iter()
        .find(|(start, _)| head.starts_with(start))?;
    Some(format)
}

/// In UTF-16, digits and separators have a zero byte on one side.
pub fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros_from = |first: usize| {
        let side = head.iter().skip(first).step_by(2);
        side.filter(|byte| **byte == 0).count()
    };
    let even = zeros_from(0);
    let odd = zeros_from(1);
    let stand_out = |zeros: usize, others: usize| zeros * 6 > head.len() && others * 10 < zeros;
    if stand_out(odd, even) {
        Some(UTF_16LE)
    } else if stand_out(even, odd) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// What decoded text is, if it is plainly no table.
pub fn other_text_format(head: &[u8]) -> Option<&'static str> {
    let opening = opening(head);
    let opens_with = |starts: &[&[u8]]| starts.iter().any(|start| opening.starts_with(start));
    if has_many_control_bytes(head) || opens_with(&[b"\0"]) {
        Some("binary data")
    } else if opens_with(&[b"<?xml", b"<!doctype", b"<html", b"<table"]) {
        Some("HTML or XML")
    } else {
        None
    }
}

/// They must be of several kinds, since one control character may be a separator.
fn has_many_control_bytes(head: &[u8]) -> bool {
    let unusual = head.iter().filter(|byte| matches!(byte, 1..=8 | 14..=26));
    let kinds = head.iter().filter(|byte| **byte < b' ').unique();
    unusual.count() * 25 > head.len() && kinds.count() > 4
}
