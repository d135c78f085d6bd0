//! A skyline for each group of rows.

use rayon::prelude::*;

use super::small::{self, SmallGroup};
use super::{AUTO, Algorithm, Builtin, Rows, Work};

/// The rows of one group, and their skyline.
pub struct Group {
    /// Their indices among all rows, ascending.
    pub indices: Vec<u32>,
    /// The skyline, as places in `indices`, ascending.
    pub members: Vec<usize>,
}

/// Splits the rows into `count` groups, by the number that each has in `group_of_row`, and finds
/// their skylines side by side. `auto` has a way of its own for small groups.
pub fn group_skylines(
    rows: Rows<'_>,
    group_of_row: &[u32],
    count: usize,
    algorithm: &Builtin,
) -> Vec<Group> {
    debug_assert_eq!(rows.len(), group_of_row.len());
    let mut sizes = vec![0; count];
    for &group in group_of_row {
        sizes[group as usize] += 1;
    }
    let mut indices: Vec<Vec<u32>> = sizes.into_iter().map(Vec::with_capacity).collect();
    for (&group, index) in group_of_row.iter().zip(0..) {
        indices[group as usize].push(index);
    }
    let is_auto = algorithm.name == AUTO.name;
    let solve = |room: &mut SmallGroup, (group, own): (usize, &Vec<u32>)| {
        if is_auto && own.len() <= small::MAX_ROWS {
            let next = indices.get(group + 1).map_or(&[][..], Vec::as_slice);
            return room.skyline(rows, own, next, &mut Work::default());
        }
        let values = rows.gather(own.iter().map(|&index| index as usize));
        algorithm.skyline(
            Rows::trusted(&values, rows.dimensions()),
            &mut Work::default(),
        )
    };
    let numbered = indices.par_iter().enumerate();
    let skylines: Vec<Vec<usize>> = numbered.map_init(SmallGroup::default, solve).collect();
    let groups = indices.into_iter().zip(skylines);
    groups
        .map(|(indices, members)| Group { indices, members })
        .collect()
}
