//! Differences between skyline points, in standard deviations. Setting them up takes O(d s).
//!
//! The δ and Δ of Zhao et al., "SkyLens" (section 6.2). The paper's formula for its bars has the
//! opposite sign to its matrix. Here a difference is always the other point minus this one, and
//! more is better.

use crate::skyline::{Bounds, Rows};

/// Each value as its distance from the skyline's mean, in population standard deviations, with more
/// being better. An attribute that is constant is 0.
pub struct Standardised {
    /// Point after point.
    values: Vec<f64>,
    attributes: usize,
}

impl Standardised {
    pub fn new(skyline: Rows) -> Self {
        let attributes = skyline.dimensions();
        let mut values = vec![0.0; skyline.len() * attributes];
        for (attribute, bounds) in skyline.bounds(0..skyline.len()).into_iter().enumerate() {
            if !bounds.has_width() {
                continue;
            }
            // Shares of the range can be squared without overflow, whatever the units.
            let shares = skyline.iter().map(|row| share_of(bounds, row[attribute]));
            let mean = mean_of(shares.clone());
            let deviation = mean_of(shares.clone().map(|share| (share - mean).powi(2))).sqrt();
            for (point, share) in values.chunks_exact_mut(attributes).zip(shares) {
                // In `skyline`, less is better.
                point[attribute] = (mean - share) / deviation;
            }
        }
        Self { values, attributes }
    }

    /// The standardised values of the skyline's row at `index`.
    #[inline]
    pub fn point(&self, index: usize) -> &[f64] {
        self.rows().row(index)
    }

    /// How far `other` is ahead of `this` in one attribute (δ).
    #[inline]
    pub fn difference(&self, this: usize, other: usize, attribute: usize) -> f64 {
        self.point(other)[attribute] - self.point(this)[attribute]
    }

    /// How far `other` is ahead of `this` in all attributes together (Δ), or in all but one.
    pub fn overall(&self, this: usize, other: usize, without: Option<usize>) -> f64 {
        let mut sum = 0.0;
        for attribute in 0..self.attributes {
            if Some(attribute) != without {
                sum += self.difference(this, other, attribute);
            }
        }
        sum
    }

    #[inline]
    pub(super) fn rows(&self) -> Rows<'_> {
        Rows::trusted(&self.values, self.attributes)
    }
}

/// Where `value` lies within `bounds`, from 0 to 1.
#[inline]
fn share_of(bounds: Bounds, value: f64) -> f64 {
    // Halves, if the whole range overflows.
    let unit = if bounds.width().is_finite() { 1.0 } else { 2.0 };
    (value / unit - bounds.min / unit) / (bounds.max / unit - bounds.min / unit)
}

#[inline]
fn mean_of(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len();
    values.sum::<f64>() / count as f64
}
