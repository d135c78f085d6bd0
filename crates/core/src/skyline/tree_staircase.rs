//! The cross-section that a sweep through three dimensions keeps, at O(log n) for each step.

use std::collections::BTreeMap;

/// Points of which none covers another, so z falls as y rises. It can be long, so unlike a
/// [`Staircase`](super::Staircase) it is a tree. Its values are [`sort_key`](crate::keyed::sort_key)s.
#[derive(Default)]
pub(super) struct TreeStaircase {
    z_by_y: BTreeMap<i64, i64>,
}

impl TreeStaircase {
    /// Whether some step is no larger in y and in z.
    #[inline]
    pub fn covers(&self, y: i64, z: i64) -> bool {
        self.height_at(y).is_some_and(|step_z| step_z <= z)
    }

    /// The z of the last step at or before `y`.
    #[inline]
    pub fn height_at(&self, y: i64) -> Option<i64> {
        self.z_by_y.range(..=y).next_back().map(|(_, &z)| z)
    }

    /// The steps at or after `y`, by rising y.
    pub fn steps_from(&self, y: i64) -> impl Iterator<Item = [i64; 2]> {
        self.z_by_y.range(y..).map(|(&y, &z)| [y, z])
    }

    /// Adds a point unless it is covered already, and says whether it was added.
    #[inline]
    pub fn insert(&mut self, y: i64, z: i64) -> bool {
        if self.covers(y, z) {
            return false;
        }
        while let Some((&step_y, &step_z)) = self.z_by_y.range(y..).next()
            && step_z >= z
        {
            self.z_by_y.remove(&step_y);
        }
        self.z_by_y.insert(y, z);
        true
    }
}
