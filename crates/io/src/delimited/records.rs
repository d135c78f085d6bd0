//! Splits text into records and cells.
//!
//! Only separators, quotes and line ends matter: the *marks*. They are found 64 bytes at a time, as
//! the bits of one word, and the parser steps from mark to mark.
//!
//! The `csv` crate, which the tests hold this against, is several times slower, and reads on past a
//! stray quote.

use std::borrow::Cow;

use skywander_query::table::cell::trim;

use crate::error::BadQuote;

/// A byte that UTF-8 never has, for a dialect without quotes or without a separator.
pub const NO_MARK: u8 = 0xff;

const WINDOW_BYTES: usize = u64::BITS as usize;

#[derive(Debug, Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    /// `"` or [`NO_MARK`].
    pub quote: u8,
}

/// Where a cell is in its text, with its quotes and spaces. The default is an empty cell.
#[derive(Debug, Clone, Copy, Default)]
pub struct Span {
    start: u32,
    end: u32,
}

/// The records of a text, which is shorter than 4 GiB.
pub struct Records<'a> {
    text: &'a [u8],
    dialect: Dialect,
    /// Where the next record starts. It is past the end after a last record with no line end.
    offset: usize,
    /// The line ends that have been passed.
    lines: usize,
    window_start: usize,
    /// One bit for each mark in the window that has not been passed.
    window_marks: u64,
}

#[derive(Clone, Copy)]
struct Mark {
    offset: usize,
    byte: u8,
}

impl<'a> Records<'a> {
    #[inline]
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        debug_assert!(u32::try_from(text.len()).is_ok());
        let text = text.as_bytes();
        Self {
            text,
            dialect,
            offset: 0,
            lines: 0,
            window_start: 0,
            window_marks: marks_in_window(text, dialect),
        }
    }

    #[inline]
    pub fn is_done(&self) -> bool {
        self.offset >= self.text.len()
    }

    /// Where the next record starts.
    #[inline]
    pub fn offset(&self) -> usize {
        self.offset.min(self.text.len())
    }

    /// The lines of the records that have been read.
    #[inline]
    pub fn lines(&self) -> usize {
        self.lines
    }

    /// Adds the next record's cells, of which there is at least one.
    #[inline(always)]
    pub fn read(&mut self, cells: &mut Vec<Span>) -> Result<(), BadQuote> {
        let mut cell_start = self.offset;
        loop {
            let mark = self.next_mark();
            if mark.byte == self.dialect.separator {
                cells.push(Span::new(cell_start, mark.offset));
                cell_start = mark.offset + 1;
            } else if mark.byte == b'"' {
                // A quote inside a cell, as in `5" nail`, is text.
                if self.are_spaces(cell_start, mark.offset) {
                    self.pass_quoted()?;
                }
            } else {
                cells.push(Span::new(cell_start, mark.offset));
                self.offset = self.pass_line_end(mark);
                return Ok(());
            }
        }
    }

    /// Goes on to the closing quote. Quotes that were not doubled, as in `"say "hi" now"`, pass if
    /// they pair up within one line.
    #[inline(always)]
    fn pass_quoted(&mut self) -> Result<(), BadQuote> {
        let first_line = self.lines;
        let mut has_inner_quotes = false;
        loop {
            let mark = self.next_mark();
            match mark.byte {
                b'"' if self.text.get(mark.offset + 1) == Some(&b'"') => {
                    self.next_mark();
                }
                b'"' => {
                    let next = self.peek_mark();
                    let is_inner = next.byte == b'"';
                    let ends_cell = !is_inner && self.are_spaces(mark.offset + 1, next.offset);
                    if !ends_cell && self.lines > first_line {
                        return Err(BadQuote::Stray);
                    }
                    if !is_inner {
                        return Ok(());
                    }
                    has_inner_quotes = true;
                    self.next_mark();
                }
                b'\n' | b'\r' if has_inner_quotes => return Err(BadQuote::Stray),
                b'\n' if mark.offset == self.text.len() => return Err(BadQuote::Unclosed),
                b'\n' | b'\r' => {
                    self.pass_line_end(mark);
                }
                _separator => {}
            }
        }
    }

    /// Returns where the next line starts.
    #[inline(always)]
    fn pass_line_end(&mut self, mark: Mark) -> usize {
        self.lines += 1;
        if mark.byte == b'\r' && self.text.get(mark.offset + 1) == Some(&b'\n') {
            self.next_mark().offset + 1
        } else {
            mark.offset + 1
        }
    }

    /// From the end, where a cell of many quotes soon shows that it is not all spaces.
    #[inline(always)]
    fn are_spaces(&self, start: usize, end: usize) -> bool {
        self.text[start..end].iter().rev().all(|byte| *byte == b' ')
    }

    #[inline(always)]
    fn next_mark(&mut self) -> Mark {
        let mark = self.peek_mark();
        // This clears the lowest bit.
        self.window_marks &= self.window_marks.wrapping_sub(1);
        mark
    }

    /// The end of the text counts as a line end.
    #[inline(always)]
    fn peek_mark(&mut self) -> Mark {
        while self.window_marks == 0 {
            if self.window_start + WINDOW_BYTES >= self.text.len() {
                return Mark {
                    offset: self.text.len(),
                    byte: b'\n',
                };
            }
            self.window_start += WINDOW_BYTES;
            self.window_marks = marks_in_window(&self.text[self.window_start..], self.dialect);
        }
        let offset = self.window_start + self.window_marks.trailing_zeros() as usize;
        Mark {
            offset,
            byte: self.text[offset],
        }
    }
}

/// Bit i says whether byte i is a mark. Written so that the compiler compares vectors of bytes.
#[inline(always)]
fn marks_in_window(text: &[u8], dialect: Dialect) -> u64 {
    let is_mark = |byte: u8| {
        (byte == dialect.separator) | (byte == dialect.quote) | (byte == b'\n') | (byte == b'\r')
    };
    let mut marks = 0;
    let Some(window) = text.first_chunk::<WINDOW_BYTES>() else {
        for byte in text.iter().rev() {
            marks = marks << 1 | u64::from(is_mark(*byte));
        }
        return marks;
    };
    let mut flags = [0; WINDOW_BYTES];
    for (flag, byte) in flags.iter_mut().zip(window) {
        *flag = u8::from(is_mark(*byte));
    }
    let (eights, _) = flags.as_chunks();
    for eight in eights.iter().rev() {
        // The product gathers the lowest bits of eight bytes in its top byte.
        let bits = u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        marks = marks << 8 | bits;
    }
    marks
}

impl Span {
    #[inline(always)]
    fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The cell as it is written.
    #[inline(always)]
    pub fn bytes(self, text: &str) -> &[u8] {
        &text.as_bytes()[self.start as usize..self.end as usize]
    }

    /// What the cell says, without its quotes and spaces.
    #[inline(always)]
    pub fn content(self, text: &str, dialect: Dialect) -> Cow<'_, str> {
        let cell = &text[self.start as usize..self.end as usize];
        // Neither a quote nor padding is among these, so most cells need no closer look.
        let is_bare = |byte: &u8| (b'#'..=b'~').contains(byte);
        match cell.as_bytes() {
            [first, .., last] if !is_bare(first) || !is_bare(last) => unquoted(cell, dialect),
            [only] if !is_bare(only) => unquoted(cell, dialect),
            _ => Cow::Borrowed(cell),
        }
    }
}

/// Also makes single quotes of doubled ones, and `\n` of every line end.
fn unquoted(cell: &str, dialect: Dialect) -> Cow<'_, str> {
    let cell = trim(cell);
    // `="007"` is how exports keep Excel from dropping zeros.
    let quoted = cell.strip_prefix('=').unwrap_or(cell);
    let inner = match quoted.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
        Some(inner) if dialect.quote != NO_MARK => trim(inner),
        _ => return Cow::Borrowed(cell),
    };
    if !inner.bytes().any(|byte| byte == b'"' || byte == b'\r') {
        return Cow::Borrowed(inner);
    }
    let inner = inner.replace("\"\"", "\"");
    Cow::Owned(inner.replace("\r\n", "\n").replace('\r', "\n"))
}
