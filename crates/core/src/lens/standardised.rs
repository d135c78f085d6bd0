//! Differences between skyline points, in standard deviations.
//!
//! The paper's formula for its bars has the opposite sign to its matrix. Here a difference is
//! always the other point minus this one, and more is better.

use crate::skyline::Rows;

/// Each value as its distance from the skyline's mean, in population standard deviations, with more
/// being better. An attribute that is constant is 0.
pub struct Standardised {
    values: Vec<f64>,
    attributes: usize,
}

impl Standardised {
    pub fn new(skyline: Rows) -> Self {
        let (attributes, count) = (skyline.dimensions(), skyline.len() as f64);
        let mut values = vec![0.0; skyline.len() * attributes];
        for (attribute, (least, most)) in skyline
            .bounds(0..skyline.len())
            .into_iter()
            .enumerate()
            .filter(|(_, (least, most))| least < most)
        {
            // Shares of the range can be squared without overflow, whatever the units.
            let unit = if (most - least).is_finite() { 1.0 } else { 2.0 };
            let shares = skyline
                .iter()
                .map(|row| (row[attribute] / unit - least / unit) / (most / unit - least / unit));
            let mean = shares.clone().sum::<f64>() / count;
            let deviation = (shares
                .clone()
                .map(|share| (share - mean).powi(2))
                .sum::<f64>()
                / count)
                .sqrt();
            for (value, share) in values[attribute..]
                .iter_mut()
                .step_by(attributes)
                .zip(shares)
            {
                *value = (mean - share) / deviation;
            }
        }
        Self { values, attributes }
    }

    pub fn point(&self, place: usize) -> &[f64] {
        self.rows().row(place)
    }

    /// How far `other` is ahead of `this` in one attribute (δ).
    pub fn difference(&self, this: usize, other: usize, attribute: usize) -> f64 {
        self.point(other)[attribute] - self.point(this)[attribute]
    }

    /// How far `other` is ahead of `this` in all attributes together (Δ), or in all but one.
    pub fn overall(&self, this: usize, other: usize, without: Option<usize>) -> f64 {
        let attributes = (0..self.attributes).filter(|&attribute| Some(attribute) != without);
        attributes.fold(0.0, |sum, attribute| {
            sum + self.difference(this, other, attribute)
        })
    }

    pub(super) fn rows(&self) -> Rows<'_> {
        Rows::trusted(&self.values, self.attributes)
    }
}
