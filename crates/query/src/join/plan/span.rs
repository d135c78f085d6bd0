//! A run of neighbouring slots of an index.

use std::ops::Range;

/// The slots of one bucket, or some of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub len: u32,
}

impl Span {
    #[inline]
    pub fn slots(self) -> Range<u32> {
        self.start..self.start + self.len
    }

    /// Gives up its first slots, at most `max_len` of them.
    #[inline]
    pub fn split_off_front(&mut self, max_len: usize) -> Self {
        let front = Self {
            start: self.start,
            len: max_len.min(self.len as usize) as u32,
        };
        self.start += front.len;
        self.len -= front.len;
        front
    }

    /// Its part of an array that has one entry for each slot.
    #[inline]
    pub fn of<T>(self, by_slot: &[T]) -> &[T] {
        &by_slot[self.start as usize..][..self.len as usize]
    }

    /// It must not be empty.
    #[inline]
    pub fn last_slot(self) -> usize {
        debug_assert!(self.len > 0);
        (self.start + self.len - 1) as usize
    }

    /// Turns random bits into a number below its length.
    #[inline]
    pub fn uniform_offset(self, random: u64) -> u32 {
        ((u128::from(random) * u128::from(self.len)) >> 64) as u32
    }
}
