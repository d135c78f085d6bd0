//! Splits text into records and cells.
//!
//! The `csv` crate, which the tests hold this against, is several times slower, and reads on past a stray quote.

use std::borrow::Cow;

use skywander_query::table::cell::trim;

/// A byte that UTF-8 never has, for a dialect without quotes or without a separator.
pub const NONE: u8 = 0xff;

#[derive(Debug, Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    pub quote: u8,
}

/// Where a cell is in its text, with its quotes and spaces.
#[derive(Debug, Clone, Copy, Default)]
pub struct Span(u32, u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BadQuote {
    /// The text ends inside quotes.
    Unclosed,
    /// A line ends inside a cell whose quotes do not pair.
    Stray,
}

pub struct Records<'a> {
    text: &'a [u8],
    dialect: Dialect,
    /// Where the next record starts.
    pub position: usize,
    /// The line ends before `position`.
    pub lines: usize,
    /// One bit for each separator, quote and line end yet to be seen in the 64 bytes from `base` on.
    marks: u64,
    base: usize,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        let text = text.as_bytes();
        Self {
            text,
            dialect,
            position: 0,
            lines: 0,
            marks: marks(text, dialect),
            base: 0,
        }
    }

    pub fn is_done(&self) -> bool {
        self.position >= self.text.len()
    }

    /// Adds the next record's cells.
    #[inline(always)]
    pub fn read(&mut self, cells: &mut Vec<Span>) -> Result<(), BadQuote> {
        let mut start = self.position;
        loop {
            let (at, byte) = self.next_mark();
            if byte == self.dialect.separator {
                cells.push(Span(start as u32, at as u32));
                start = at + 1;
            } else if byte == b'"' {
                if self.text[start..at].iter().rev().all(|byte| *byte == b' ') {
                    self.pass_quoted()?;
                }
            } else {
                cells.push(Span(start as u32, at as u32));
                self.position = self.end_line(at, byte);
                return Ok(());
            }
        }
    }

    /// The end of the text counts as a line end.
    #[inline(always)]
    fn next_mark(&mut self) -> (usize, u8) {
        let mark = self.peek_mark();
        self.marks &= self.marks.wrapping_sub(1);
        mark
    }

    #[inline(always)]
    fn peek_mark(&mut self) -> (usize, u8) {
        while self.marks == 0 {
            if self.base + 64 >= self.text.len() {
                return (self.text.len(), b'\n');
            }
            self.base += 64;
            self.marks = marks(&self.text[self.base..], self.dialect);
        }
        let at = self.base + self.marks.trailing_zeros() as usize;
        (at, self.text[at])
    }

    /// Returns where the next line starts.
    #[inline(always)]
    fn end_line(&mut self, at: usize, byte: u8) -> usize {
        self.lines += 1;
        if byte == b'\r' && self.text.get(at + 1) == Some(&b'\n') {
            self.next_mark().0 + 1
        } else {
            at + 1
        }
    }

    /// Quotes that were not doubled, as in `"say "hi" now"`, pass if they pair up within one line.
    #[inline(always)]
    fn pass_quoted(&mut self) -> Result<(), BadQuote> {
        let (first_line, mut irregular) = (self.lines, false);
        loop {
            match self.next_mark() {
                (at, b'"') if self.text.get(at + 1) == Some(&b'"') => _ = self.next_mark(),
                (at, b'"') => {
                    let (next, byte) = self.peek_mark();
                    let ends_cell =
                        byte != b'"' && self.text[at + 1..next].iter().all(|byte| *byte == b' ');
                    if !ends_cell && self.lines > first_line {
                        return Err(BadQuote::Stray);
                    }
                    if byte != b'"' {
                        return Ok(());
                    }
                    irregular = true;
                    self.next_mark();
                }
                (_, b'\n' | b'\r') if irregular => return Err(BadQuote::Stray),
                (at, _) if at == self.text.len() => return Err(BadQuote::Unclosed),
                (at, byte @ (b'\n' | b'\r')) => _ = self.end_line(at, byte),
                _ => {}
            }
        }
    }
}

/// Written so that the compiler makes vector comparisons of it.
#[inline(always)]
fn marks(text: &[u8], dialect: Dialect) -> u64 {
    let is_mark = |byte: u8| {
        (byte == dialect.separator) | (byte == dialect.quote) | (byte == b'\n') | (byte == b'\r')
    };
    let Some(bytes) = text.first_chunk::<64>() else {
        return text
            .iter()
            .rev()
            .fold(0, |marks, byte| marks << 1 | u64::from(is_mark(*byte)));
    };
    let mut flags = [0; 64];
    flags
        .iter_mut()
        .zip(bytes)
        .for_each(|(flag, byte)| *flag = u8::from(is_mark(*byte)));
    // The product gathers the lowest bits of eight bytes in its top byte.
    let gather =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags
        .as_chunks()
        .0
        .iter()
        .rev()
        .fold(0, |marks, eight| marks << 8 | gather(eight))
}

impl Span {
    #[inline(always)]
    pub fn bytes(self, text: &str) -> &[u8] {
        &text.as_bytes()[self.0 as usize..self.1 as usize]
    }

    /// What the cell says.
    #[inline(always)]
    pub fn content(self, text: &str, dialect: Dialect) -> Cow<'_, str> {
        let cell = &text[self.0 as usize..self.1 as usize];
        let is_bare = |byte: &u8| (b'#'..=b'~').contains(byte);
        match cell.as_bytes() {
            [first, .., last] if !is_bare(first) || !is_bare(last) => unwrapped(cell, dialect),
            [only] if !is_bare(only) => unwrapped(cell, dialect),
            _ => cell.into(),
        }
    }
}

fn unwrapped(cell: &str, dialect: Dialect) -> Cow<'_, str> {
    let cell = trim(cell);
    // `="007"` is how exports keep Excel from dropping zeros.
    let inner = cell
        .strip_prefix('=')
        .unwrap_or(cell)
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    match inner.filter(|_| dialect.quote != NONE).map(trim) {
        Some(inner) if inner.bytes().any(|byte| byte == b'"' || byte == b'\r') => inner
            .replace("\"\"", "\"")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .into(),
        inner => inner.unwrap_or(cell).into(),
    }
}
