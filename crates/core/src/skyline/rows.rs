//! The input of every skyline algorithm.

use std::cmp::Ordering;

use prefetch_index::prefetch_index;

use crate::keyed::Keyed;
use crate::simd;

/// How many rows ahead to [`prefetch`](Rows::prefetch), when they are scattered.
pub(super) const PREFETCH_DISTANCE: usize = 16;

/// Rows of finite values, one after another. Smaller is better in every dimension.
#[derive(Debug, Clone, Copy)]
pub struct Rows<'a> {
    /// Whole rows only, and fewer than 2³², so that an index fits in a `u32`.
    values: &'a [f64],
    /// At least 1.
    dimensions: usize,
}

/// Why values cannot be [`Rows`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InvalidRows(String);

/// The smallest and the largest of some values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bounds<T = f64> {
    pub min: T,
    pub max: T,
}

impl Bounds {
    /// Those of no values.
    pub const EMPTY: Self = Self {
        min: f64::INFINITY,
        max: f64::NEG_INFINITY,
    };

    #[inline(always)]
    pub fn include(&mut self, value: f64) {
        self.min = simd::min(value, self.min);
        self.max = simd::max(value, self.max);
    }

    /// Whether the values are not all equal.
    #[inline]
    pub fn has_width(self) -> bool {
        self.min < self.max
    }

    #[inline]
    pub fn width(self) -> f64 {
        self.max - self.min
    }
}

/// With no early exit, so that it takes several values at a time.
fn are_finite(values: &[f64]) -> bool {
    simd::dispatch(
        #[inline(always)]
        || {
            values
                .iter()
                .fold(true, |all, it| all & (it.abs() < f64::INFINITY))
        },
    )
}

impl<'a> Rows<'a> {
    /// Reads `values` as rows of `dimensions` values each.
    ///
    /// # Errors
    /// If there is no dimension, the last row is short, a value is not finite, or there are 2³²
    /// rows or more.
    pub fn new(values: &'a [f64], dimensions: usize) -> Result<Self, InvalidRows> {
        let refuse = |reason| Err(InvalidRows(reason));
        let count = values.len();
        if dimensions == 0 {
            return refuse("rows need at least one dimension".to_owned());
        }
        if !count.is_multiple_of(dimensions) {
            return refuse(format!(
                "{count} values do not make whole rows of {dimensions}"
            ));
        }
        if u32::try_from(count / dimensions).is_err() {
            let limit = u32::MAX;
            return refuse(format!("there are more than the limit of {limit} rows"));
        }
        if !are_finite(values)
            && let Some(position) = values.iter().position(|value| !value.is_finite())
        {
            let index = position / dimensions;
            let value = values[position];
            return refuse(format!(
                "the row at index {index} holds {value}. Leave it out"
            ));
        }
        Ok(Self { values, dimensions })
    }

    /// Skips the checks of [`new`](Self::new), for values that were taken from other [`Rows`].
    #[doc(hidden)]
    #[inline]
    pub fn trusted(values: &'a [f64], dimensions: usize) -> Self {
        debug_assert!(values.len().is_multiple_of(dimensions));
        Self { values, dimensions }
    }

    /// The number of rows.
    #[inline]
    pub fn len(&self) -> usize {
        self.values.len() / self.dimensions
    }

    /// Whether there is no row.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The number of values in a row.
    #[inline]
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The row at `index`, from 0. Panics if there is none.
    #[inline(always)]
    pub fn row(&self, index: usize) -> &'a [f64] {
        &self.values[index * self.dimensions..][..self.dimensions]
    }

    /// Every row, in order.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &'a [f64]> + Clone + use<'a> {
        self.values.chunks_exact(self.dimensions)
    }

    /// All values, row after row.
    #[doc(hidden)]
    #[inline]
    pub fn values(&self) -> &'a [f64] {
        self.values
    }

    /// The values of some rows, one after another.
    #[doc(hidden)]
    #[inline]
    pub fn gather(&self, indices: impl IntoIterator<Item = usize>) -> Vec<f64> {
        let indices = indices.into_iter();
        let mut values = Vec::with_capacity(indices.size_hint().0 * self.dimensions);
        for index in indices {
            values.extend_from_slice(self.row(index));
        }
        values
    }

    /// Each row's rank in one dimension: 1 for the smallest value. Equal values share a rank.
    #[doc(hidden)]
    pub fn ranks(&self, dimension: usize) -> Vec<usize> {
        let mut ranks = vec![0; self.len()];
        let mut rank = 1;
        for equal in self.sorted_by(dimension).chunk_by(|a, b| a.key == b.key) {
            for row in equal {
                ranks[row.index] = rank;
            }
            rank += equal.len();
        }
        ranks
    }

    /// Each row's index with its value in one dimension, by rising value.
    pub(super) fn sorted_by(&self, dimension: usize) -> Vec<Keyed> {
        let keyed = |(index, row): (usize, &[f64])| Keyed::new(row[dimension], index);
        let mut sorted: Vec<Keyed> = self.iter().enumerate().map(keyed).collect();
        sorted.sort_unstable_by(Keyed::by_key);
        sorted
    }

    /// By the first value that differs. A row comes after all that dominate it.
    #[inline]
    pub(super) fn lexical_order(&self, a: usize, b: usize) -> Ordering {
        self.row(a)
            .partial_cmp(self.row(b))
            .unwrap_or(Ordering::Equal)
    }

    /// The bounds of some rows in each dimension.
    #[inline]
    pub(crate) fn bounds(&self, indices: impl IntoIterator<Item = usize>) -> Vec<Bounds> {
        let mut bounds = vec![Bounds::EMPTY; self.dimensions];
        for index in indices {
            for (bounds, &value) in bounds.iter_mut().zip(self.row(index)) {
                bounds.include(value);
            }
        }
        bounds
    }

    /// Starts to fetch a row that will be read soon. Its two ends may lie in different cache lines.
    #[inline(always)]
    pub(super) fn prefetch(&self, index: usize) {
        let first = index * self.dimensions;
        prefetch_index(self.values, first);
        prefetch_index(self.values, first + self.dimensions - 1);
    }
}
