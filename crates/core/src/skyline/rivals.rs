//! How far one value of a row is from changing whether the row is in the skyline.

use super::Rows;

/// For each dimension, the row's *rival*: of the other rows that are no larger in all the other
/// dimensions, the first of those that are smallest in this one.
///
/// With its other values unchanged, the row is in the skyline while it is smaller than its rival,
/// and dominated while it is larger. Without a rival it is in the skyline at any value.
pub fn rivals(rows: Rows<'_>, index: usize) -> Vec<Option<usize>> {
    let own = rows.row(index);
    let mut rivals: Vec<Option<usize>> = vec![None; rows.dimensions()];
    for (other, row) in rows.iter().enumerate().filter(|&(other, _)| other != index) {
        let mut larger = (0..own.len()).filter(|&it| row[it] > own[it]);
        let contested = match (larger.next(), larger.next()) {
            (None, _) => 0..own.len(),
            (Some(only), None) => only..only + 1,
            _ => continue,
        };
        for dimension in contested {
            let rival = &mut rivals[dimension];
            if rival.is_none_or(|it| row[dimension] < rows.row(it)[dimension]) {
                *rival = Some(other);
            }
        }
    }
    rivals
}
