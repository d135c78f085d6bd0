//! Checks the counts in a column's page headers. polars allocates what they say, and an allocation that fails ends the
//! whole process.

use std::io::{BufRead, Read, Seek, SeekFrom};

/// Where one column of one row group starts, and how many values it claims.
pub struct Chunk {
    pub start: u64,
    pub values: i64,
}

/// The unpacked size of the chunk's pages, or `None` if a header is damaged.
pub fn unpacked_bytes(file: &mut (impl BufRead + Seek), chunk: &Chunk) -> Option<u64> {
    let (mut values, mut bytes) = (0, 0);
    file.seek(SeekFrom::Start(chunk.start)).ok()?;
    while values < chunk.values {
        let mut page = Page::default();
        page.read(file, &mut Vec::new())?;
        let counts = [page.unpacked, page.packed, page.values, page.words];
        if counts
            .iter()
            .any(|count| i32::try_from(*count).is_err() || *count < 0)
            || page.words > page.unpacked * 8 + 1
        {
            return None;
        }
        (values, bytes) = (values + page.values, bytes + page.unpacked as u64);
        file.seek_relative(page.packed).ok()?;
    }
    (values == chunk.values).then_some(bytes)
}

#[derive(Default)]
struct Page {
    unpacked: i64,
    packed: i64,
    values: i64,
    /// In a dictionary page.
    words: i64,
}

impl Page {
    /// Reads a struct in Thrift's compact protocol. `path` holds the numbers of the fields that it lies in.
    fn read(&mut self, file: &mut (impl BufRead + Seek), path: &mut Vec<i64>) -> Option<()> {
        let mut field = 0;
        loop {
            let head = byte(file)?;
            field = match head >> 4 {
                _ if head == 0 => return Some(()),
                0 => signed(file)?,
                step => i64::checked_add(field, step.into())?,
            };
            path.push(field);
            match (head & 15, &path[..]) {
                (1 | 2, _) => {}
                (4..=6, [2]) => self.unpacked = signed(file)?,
                (4..=6, [3]) => self.packed = signed(file)?,
                (4..=6, [5 | 8, 1]) => self.values = signed(file)?,
                (4..=6, [7, 1]) => self.words = signed(file)?,
                (4..=6, _) => _ = signed(file)?,
                (8, _) => {
                    let length = i32::try_from(unsigned(file)?).ok()?;
                    file.seek_relative(length.into()).ok()?;
                }
                (12, [_] | [_, _]) => self.read(file, path)?,
                _ => return None,
            }
            path.pop();
        }
    }
}

fn byte(file: &mut impl Read) -> Option<u8> {
    let mut byte = [0];
    file.read_exact(&mut byte).ok().map(|()| byte[0])
}

fn unsigned(file: &mut impl Read) -> Option<u64> {
    let mut value = 0;
    for shift in (0..64).step_by(7) {
        let byte = byte(file)?;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(value);
        }
    }
    None
}

fn signed(file: &mut impl Read) -> Option<i64> {
    unsigned(file).map(|zigzag| (zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))
}
