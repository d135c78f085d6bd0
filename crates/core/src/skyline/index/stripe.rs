//! Finds the rows of a run whose codes are all at least some given ones, by one AND per dimension.

use super::kd_order::code_bounds;
use super::{Bitmap, CODED_DIMENSIONS, Codes, Entry, Mask};
use crate::skyline::Bounds;

/// The most rows in a stripe. Its codes, and the bitmaps in use, stay in a core's own cache.
pub const STRIPE_ROWS: usize = 8192;

/// A run of neighbours in k-d order, with a bitmap of those at or above each code.
///
/// A dimension has a bitmap only for the codes above its smallest, and up to its largest. For the
/// others the answer is all rows, or none.
pub struct Stripe {
    bounds: Bounds<Codes>,
    /// By dimension, and then by rising code. Each bitmap takes `masks_per_bitmap`.
    bitmaps: Vec<Mask>,
    masks_per_bitmap: usize,
    /// By dimension: where its bitmaps begin.
    offsets: [usize; CODED_DIMENSIONS],
}

impl Stripe {
    pub fn new(entries: &[Entry]) -> Self {
        debug_assert!((1..=STRIPE_ROWS).contains(&entries.len()));
        let bounds @ Bounds { min, max } = code_bounds(entries);
        let masks_per_bitmap = entries.len().div_ceil(Mask::BITS);
        let masks_of =
            |dimension: usize| usize::from(max[dimension] - min[dimension]) * masks_per_bitmap;
        let offsets = std::array::from_fn(|dimension| (0..dimension).map(masks_of).sum());

        let mut bitmaps = vec![Mask::EMPTY; (0..CODED_DIMENSIONS).map(masks_of).sum()];
        for dimension in (0..CODED_DIMENSIONS).filter(|&dimension| masks_of(dimension) > 0) {
            let bitmaps = &mut bitmaps[offsets[dimension]..][..masks_of(dimension)];
            // Each row goes in the bitmap of its own code.
            for (position, entry) in entries.iter().enumerate() {
                if let Some(bitmap) = bitmap_for(entry.codes[dimension], min[dimension]) {
                    bitmaps.set_bit(bitmap * masks_per_bitmap * Mask::BITS + position);
                }
            }
            // From the top down, each bitmap then takes in the one above.
            for mask in (masks_per_bitmap..bitmaps.len()).rev() {
                let above = bitmaps[mask];
                bitmaps[mask - masks_per_bitmap] |= above;
            }
        }
        Self {
            bounds,
            bitmaps,
            masks_per_bitmap,
            offsets,
        }
    }

    /// False when no row here can be at or above `codes` in every dimension.
    #[inline(always)]
    pub fn reaches(&self, codes: &Codes) -> bool {
        // With no early exit, this is one comparison of vectors.
        let mut reaches = true;
        for (code, max) in codes.iter().zip(&self.bounds.max) {
            reaches &= code <= max;
        }
        reaches
    }

    /// Narrows a bitmap of the stripe's rows to those at or above `codes` in every dimension. The
    /// stripe must [reach](Self::reaches) them.
    #[inline(always)]
    pub fn keep_at_least(&self, codes: &Codes, rows: &mut [Mask]) {
        debug_assert!(self.reaches(codes) && rows.len() == self.masks_per_bitmap);
        for (dimension, &code) in codes.iter().enumerate() {
            if let Some(bitmap) = bitmap_for(code, self.bounds.min[dimension]) {
                let first_mask = self.offsets[dimension] + bitmap * self.masks_per_bitmap;
                for (rows, &at_least) in rows.iter_mut().zip(&self.bitmaps[first_mask..]) {
                    *rows &= at_least;
                }
            }
        }
    }
}

/// The number of the bitmap for `code`, in a dimension whose smallest code is `min`.
#[inline(always)]
fn bitmap_for(code: u8, min: u8) -> Option<usize> {
    code.checked_sub(min + 1).map(usize::from)
}
