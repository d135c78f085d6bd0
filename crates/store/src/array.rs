//! A list of plain values, in memory or in a file.

use std::fmt;
use std::fs::File;
use std::io;
use std::ops::Deref;
use std::sync::Arc;

use bytemuck::Pod;
use memmap2::Mmap;

use crate::growing::Growing;
use crate::system;

/// It reads as a slice. One that is collected from an iterator may [spill](Growing) into a file.
#[derive(Clone)]
pub struct Array<T>(Place<T>);

#[derive(Clone)]
enum Place<T> {
    Memory(Vec<T>),
    File(Arc<Mapping>),
}

struct Mapping {
    bytes: Mmap,
    /// The file, if it has no name, and so can become a part without being copied.
    spill: Option<File>,
}

impl<T: Pod> Array<T> {
    /// The values of a part's data file.
    pub(crate) fn of_part(file: &File) -> io::Result<Self> {
        Self::mapped(map::<T>(file)?, None)
    }

    pub(crate) fn of_spill(file: File) -> io::Result<Self> {
        Self::mapped(map::<T>(&file)?, Some(file))
    }

    fn mapped(bytes: Mmap, spill: Option<File>) -> io::Result<Self> {
        if bytes.is_empty() {
            return Ok(Self::default());
        }
        Ok(Self(Place::File(Arc::new(Mapping { bytes, spill }))))
    }

    pub(crate) fn spill(&self) -> Option<&File> {
        match &self.0 {
            Place::File(mapping) => mapping.spill.as_ref(),
            Place::Memory(_) => None,
        }
    }

    /// The values to change, which are first copied if they are in a file.
    pub fn to_mut(&mut self) -> &mut Vec<T> {
        if let Place::File(_) = self.0 {
            *self = self.to_vec().into();
        }
        match &mut self.0 {
            Place::Memory(values) => values,
            Place::File(_) => unreachable!("it was just copied"),
        }
    }

    /// The room that it takes, wherever it is.
    pub fn bytes(&self) -> usize {
        match &self.0 {
            Place::Memory(values) => values.capacity() * size_of::<T>(),
            Place::File(mapping) => mapping.bytes.len(),
        }
    }
}

fn map<T>(file: &File) -> io::Result<Mmap> {
    // SAFETY: we never change a file once it is mapped. A part is read-only, and is replaced by
    // renaming, which leaves the old file to those who have it open.
    let bytes = unsafe { Mmap::map(file)? };
    if !bytes.len().is_multiple_of(size_of::<T>()) {
        return Err(io::ErrorKind::InvalidData.into());
    }
    system::read_in_huge_pages(&bytes);
    Ok(bytes)
}

impl<T: Pod> Deref for Array<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Place::Memory(values) => values,
            Place::File(mapping) => bytemuck::cast_slice(&mapping.bytes),
        }
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(values: Vec<T>) -> Self {
        Self(Place::Memory(values))
    }
}

impl<T: Pod> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let values = values.into_iter();
        let mut all = Growing::with_capacity(values.size_hint().0);
        all.extend(values);
        all.finish()
    }
}

impl<'a, T: Pod> IntoIterator for &'a Array<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Pod + PartialEq> PartialEq for Array<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Pod + fmt::Debug> fmt::Debug for Array<T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        (**self).fmt(out)
    }
}
