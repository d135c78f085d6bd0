//! The input of every skyline algorithm.

use std::cmp::Ordering;

/// Rows of finite values, one after another. Smaller is better in every dimension.
#[derive(Debug, Clone, Copy)]
pub struct Rows<'a> {
    values: &'a [f64],
    dimensions: usize,
}

/// Why values cannot be [`Rows`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InvalidRows(String);

impl<'a> Rows<'a> {
    /// Reads `values` as rows of `dimensions` values each.
    ///
    /// # Errors
    /// If there is no dimension, the last row is short, a value is not finite, or there are 2³² rows or more.
    pub fn new(values: &'a [f64], dimensions: usize) -> Result<Self, InvalidRows> {
        let objection = if dimensions == 0 {
            "rows need at least one dimension".to_owned()
        } else if !values.len().is_multiple_of(dimensions) {
            format!(
                "{} values do not make whole rows of {dimensions}",
                values.len()
            )
        } else if u32::try_from(values.len() / dimensions).is_err() {
            format!("there are more than the limit of {} rows", u32::MAX)
        } else if let Some(at) = values.iter().position(|value| !value.is_finite()) {
            format!(
                "the row at index {} holds {}. Leave it out",
                at / dimensions,
                values[at]
            )
        } else {
            return Ok(Self { values, dimensions });
        };
        Err(InvalidRows(objection))
    }

    /// For values that were taken from other [`Rows`].
    #[doc(hidden)]
    pub fn trusted(values: &'a [f64], dimensions: usize) -> Self {
        Self { values, dimensions }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.values.len() / self.dimensions
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The number of values in a row.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The row at `index`, from 0. Panics if there is none.
    #[inline(always)]
    pub fn row(&self, index: usize) -> &'a [f64] {
        &self.values[index * self.dimensions..][..self.dimensions]
    }

    /// Every row, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &'a [f64]> + Clone + use<'a> {
        self.values.chunks_exact(self.dimensions)
    }

    #[doc(hidden)]
    pub fn values(&self) -> &'a [f64] {
        self.values
    }

    /// The values of some rows, one after another.
    #[doc(hidden)]
    pub fn gather(&self, indices: impl IntoIterator<Item = usize>) -> Vec<f64> {
        let indices = indices.into_iter();
        let mut values = Vec::with_capacity(indices.size_hint().0 * self.dimensions);
        indices.for_each(|index| values.extend_from_slice(self.row(index)));
        values
    }

    /// Each row's rank in one dimension: 1 for the smallest value. Equal values share a rank.
    #[doc(hidden)]
    pub fn ranks(&self, dimension: usize) -> Vec<usize> {
        let mut sorted: Vec<(f64, usize)> =
            self.iter().map(|row| row[dimension]).zip(0..).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut ranks, mut rank) = (vec![0; sorted.len()], 1);
        for equal in sorted.chunk_by(|a, b| a.0 == b.0) {
            equal.iter().for_each(|&(_, index)| ranks[index] = rank);
            rank += equal.len();
        }
        ranks
    }

    /// By the first value that differs. A row comes after all that dominate it.
    pub(super) fn lexical_order(&self, a: usize, b: usize) -> Ordering {
        self.row(a)
            .partial_cmp(self.row(b))
            .unwrap_or(Ordering::Equal)
    }

    /// The least and the most value in each dimension.
    #[doc(hidden)]
    pub fn bounds(&self, indices: impl IntoIterator<Item = usize>) -> Vec<(f64, f64)> {
        let mut bounds = vec![(f64::INFINITY, f64::NEG_INFINITY); self.dimensions];
        for index in indices {
            for ((least, most), &value) in bounds.iter_mut().zip(self.row(index)) {
                *least = if value < *least { value } else { *least };
                *most = if value > *most { value } else { *most };
            }
        }
        bounds
    }
}
