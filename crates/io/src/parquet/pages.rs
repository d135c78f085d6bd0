//! Checks the counts in a column's page headers. polars allocates what they say, and an allocation
//! that fails ends the whole process.
//!
//! A header is a struct in Thrift's compact protocol. Only as much of that is read here as a page
//! header needs.

use std::io::{BufRead, Read, Seek, SeekFrom};

/// One column of one row group.
pub struct Chunk {
    /// The offset of its first page.
    pub start: u64,
    /// How many values the footer says that it has.
    pub values: i64,
}

impl Chunk {
    /// The unpacked size of its pages, or `None` if a header is damaged.
    pub fn unpacked_bytes(&self, file: &mut (impl BufRead + Seek)) -> Option<u64> {
        let mut values = 0;
        let mut bytes = 0;
        file.seek(SeekFrom::Start(self.start)).ok()?;
        while values < self.values {
            let page = PageHeader::read(file).filter(PageHeader::is_plausible)?;
            values += page.values;
            bytes += page.unpacked_bytes as u64;
            file.seek_relative(page.packed_bytes).ok()?;
        }
        (values == self.values).then_some(bytes)
    }
}

#[derive(Default)]
struct PageHeader {
    unpacked_bytes: i64,
    packed_bytes: i64,
    /// Of a data page.
    values: i64,
    /// Of a dictionary page.
    dictionary_entries: i64,
}

/// Thrift's codes for the types of fields.
mod types {
    pub const TRUE: u8 = 1;
    pub const FALSE: u8 = 2;
    pub const I16: u8 = 4;
    pub const I32: u8 = 5;
    pub const I64: u8 = 6;
    pub const BINARY: u8 = 8;
    pub const STRUCT: u8 = 12;
}

/// Parquet's numbers for the fields of a page header.
mod fields {
    pub const UNPACKED_BYTES: i64 = 2;
    pub const PACKED_BYTES: i64 = 3;
    pub const DATA_PAGE: i64 = 5;
    pub const DICTIONARY_PAGE: i64 = 7;
    pub const DATA_PAGE_V2: i64 = 8;
    /// Within each of those three.
    pub const COUNT: i64 = 1;
}

/// A header holds the struct of its kind of page, which holds its statistics.
const MAX_NESTING: usize = 2;

impl PageHeader {
    fn read(file: &mut (impl BufRead + Seek)) -> Option<Self> {
        let mut header = Self::default();
        header.read_struct(file, &mut Vec::new())?;
        Some(header)
    }

    /// Each count has 31 bits, and each entry of a dictionary but one takes a bit at least.
    fn is_plausible(&self) -> bool {
        let counts = [
            self.unpacked_bytes,
            self.packed_bytes,
            self.values,
            self.dictionary_entries,
        ];
        let is_count = |count: &i64| (0..=i64::from(i32::MAX)).contains(count);
        counts.iter().all(is_count) && self.dictionary_entries <= self.unpacked_bytes * 8 + 1
    }

    /// `path` holds the numbers of the fields that the struct lies in.
    fn read_struct(&mut self, file: &mut (impl BufRead + Seek), path: &mut Vec<i64>) -> Option<()> {
        let mut field: i64 = 0;
        loop {
            // Its high half is the step from the last field's number, and its low half the type.
            let head = read_byte(file)?;
            if head == 0 {
                return Some(());
            }
            field = match head >> 4 {
                0 => read_zigzag(file)?,
                step => field.checked_add(step.into())?,
            };
            path.push(field);
            match head & 15 {
                types::TRUE | types::FALSE => {}
                types::I16 | types::I32 | types::I64 => self.set(path, read_zigzag(file)?),
                types::BINARY => {
                    let length = i32::try_from(read_varint(file)?).ok()?;
                    file.seek_relative(length.into()).ok()?;
                }
                types::STRUCT if path.len() <= MAX_NESTING => self.read_struct(file, path)?,
                _ => return None,
            }
            path.pop();
        }
    }

    fn set(&mut self, path: &[i64], value: i64) {
        match *path {
            [fields::UNPACKED_BYTES] => self.unpacked_bytes = value,
            [fields::PACKED_BYTES] => self.packed_bytes = value,
            [fields::DATA_PAGE | fields::DATA_PAGE_V2, fields::COUNT] => self.values = value,
            [fields::DICTIONARY_PAGE, fields::COUNT] => self.dictionary_entries = value,
            _ => {}
        }
    }
}

fn read_byte(file: &mut impl Read) -> Option<u8> {
    let mut byte = [0];
    file.read_exact(&mut byte).ok()?;
    Some(byte[0])
}

/// Seven bits to a byte, lowest first. The top bit says that more follow.
fn read_varint(file: &mut impl Read) -> Option<u64> {
    let mut value = 0;
    for shift in (0..64).step_by(7) {
        let byte = read_byte(file)?;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(value);
        }
    }
    None
}

/// A varint whose lowest bit is the sign.
fn read_zigzag(file: &mut impl Read) -> Option<i64> {
    let zigzag = read_varint(file)?;
    Some((zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))
}
