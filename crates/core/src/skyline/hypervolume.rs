//! The length, area or volume that rows dominate up to a reference point, in O(n log n).
//!
//! It sweeps the first dimension, and keeps the area of the cross-section up to date, as in Beume et
//! al., "On the Complexity of Computing the Hypervolume Indicator". Every term is a product of
//! distances that are not negative, so nothing cancels.

use itertools::Itertools;

use super::{CrossSection, Rows};

/// In more dimensions the sweep would need a cross-section that is a volume itself.
pub const MAX_HYPERVOLUME_DIMENSIONS: usize = 3;

/// A row at or beyond the `reference` in some dimension covers nothing. `None` if there are more
/// than [`MAX_HYPERVOLUME_DIMENSIONS`].
pub fn hypervolume(rows: Rows<'_>, reference: &[f64]) -> Option<f64> {
    debug_assert_eq!(reference.len(), rows.dimensions());
    if rows.dimensions() > MAX_HYPERVOLUME_DIMENSIONS {
        return None;
    }
    // A dimension that is lacking reaches from 0 to 1.
    let padded = |values: &[f64], padding: f64| -> [f64; 3] {
        std::array::from_fn(|it| values.get(it).copied().unwrap_or(padding))
    };
    let reference @ [max_x, max_y, max_z] = padded(reference, 1.0);
    let points = rows.iter().map(|row| padded(row, 0.0));
    let inside = points.filter(|point| point.iter().zip(reference).all(|(it, max)| *it < max));
    let points = inside.sorted_by(|a, b| a[0].total_cmp(&b[0])).collect_vec();

    let mut section = CrossSection::default();
    let mut area = 0.0;
    let mut volume = 0.0;
    for (position, &[x, y, z]) in points.iter().enumerate() {
        section.insert_with([y, z], [max_y, max_z], |low, high| {
            area += (high[0] - low[0]) * (high[1] - low[1]);
        });
        let next_x = points.get(position + 1).map_or(max_x, |next| next[0]);
        volume += area * (next_x - x);
    }
    Some(volume)
}
