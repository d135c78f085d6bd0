//! An array that is being collected, and that *spills* into a file once it is large.
//!
//! Where to spill is a setting of the whole process, as the allocator is. So code that makes a value
//! for each row needs to know of no store to run in bounded memory.

use std::alloc::{Layout, handle_alloc_error};
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bytemuck::Pod;
use parking_lot::RwLock;

use crate::array::Array;
use crate::system::{self, HUGE_PAGE};

/// What an array may hold in memory, if there is a folder to spill into. A file that is written in
/// such pieces is cached in huge pages, which are far quicker to map.
pub(crate) const MAX_HELD_BYTES: usize = 4 * HUGE_PAGE;

static SPILL_FOLDER: RwLock<Option<PathBuf>> = RwLock::new(None);

pub(crate) fn spill_into(folder: &Path) {
    *SPILL_FOLDER.write() = Some(folder.to_owned());
}

/// It cannot fail: if the file takes no more, the values go back into memory.
pub struct Growing<T> {
    /// The first `spilled` values. It has no name, so nothing is left of it if the process dies.
    file: Option<File>,
    spilled: usize,
    /// Those after them.
    held: Vec<T>,
    /// `usize::MAX` if it cannot spill.
    max_held: usize,
}

impl<T: Pod> Default for Growing<T> {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl<T: Pod> From<Vec<T>> for Growing<T> {
    fn from(held: Vec<T>) -> Self {
        Self {
            held,
            ..Self::default()
        }
    }
}

impl<T: Pod> Growing<T> {
    pub fn with_capacity(expected: usize) -> Self {
        let max_held = match *SPILL_FOLDER.read() {
            Some(_) => MAX_HELD_BYTES / size_of::<T>(),
            None => usize::MAX,
        };
        let mut held = Vec::with_capacity(expected.min(max_held));
        system::ask_for_huge_pages(held.spare_capacity_mut());
        Self {
            file: None,
            spilled: 0,
            held,
            max_held,
        }
    }

    pub fn len(&self) -> usize {
        self.spilled + self.held.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn append(&mut self, other: Self) {
        self.extend_from_slice(&other.finish());
    }

    pub fn extend_from_slice(&mut self, mut values: &[T]) {
        while !values.is_empty() {
            let (fitting, rest) = values.split_at(self.make_room().min(values.len()));
            self.held.extend_from_slice(fitting);
            values = rest;
        }
    }

    #[inline]
    pub fn extend(&mut self, values: impl IntoIterator<Item = T>) {
        let mut values = values.into_iter();
        loop {
            let room = self.make_room();
            if values.size_hint().1.is_some_and(|most| most <= room) {
                return self.held.extend(values);
            }
            self.held.extend(values.by_ref().take(room));
            if self.held.len() < self.max_held {
                return;
            }
        }
    }

    pub fn finish(mut self) -> Array<T> {
        if self.file.is_some() {
            self.spill();
        }
        match self.file {
            Some(file) => mapped(file),
            None => self.held.into(),
        }
    }

    /// Returns how many more values can be held, which is at least 1.
    fn make_room(&mut self) -> usize {
        if self.held.len() >= self.max_held {
            self.spill();
        }
        self.max_held - self.held.len()
    }

    #[cold]
    fn spill(&mut self) {
        if self.write_held().is_ok() {
            self.spilled += self.held.len();
            self.held.clear();
            return;
        }
        if let Some(file) = self.file.take() {
            let written = mapped::<u8>(file);
            let whole = &written[..self.spilled * size_of::<T>()];
            let earlier: &[T] = bytemuck::try_cast_slice(whole).unwrap_or_default();
            self.held = [earlier, &self.held].concat();
        }
        (self.spilled, self.max_held) = (0, usize::MAX);
    }

    fn write_held(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => {
                let folder = SPILL_FOLDER.read().clone();
                none.insert(system::nameless_file(
                    &folder.ok_or(io::ErrorKind::NotFound)?,
                )?)
            }
        };
        file.write_all(bytemuck::cast_slice(&self.held))
    }
}

/// To have no addresses left for a file is to be out of memory.
fn mapped<T: Pod>(file: File) -> Array<T> {
    Array::of_spill(file).unwrap_or_else(|_| handle_alloc_error(Layout::new::<[u8; HUGE_PAGE]>()))
}
