//! Layers in two and three dimensions, of distinct rows in lexical order.
//!
//! No earlier row is larger in the first dimension, so the others decide whether it dominates. If
//! a layer has a dominator of a row, so has each layer before it. A binary search therefore finds
//! the first one that has none, which is the row's own.

use crate::skyline::{CrossSection, Point, Rows, Staircase};

pub(super) fn two_dimensions(sorted: Rows) -> Vec<u32> {
    let mut min_y_by_layer: Vec<f64> = Vec::new();
    let place = |row: &[f64]| {
        let y = row[1];
        let layers_before = min_y_by_layer.partition_point(|&min_y| min_y <= y);
        match min_y_by_layer.get_mut(layers_before) {
            Some(min_y) => *min_y = y,
            None => min_y_by_layer.push(y),
        }
        layers_before as u32 + 1
    };
    sorted.iter().map(place).collect()
}

pub(super) fn three_dimensions(sorted: Rows) -> Vec<u32> {
    let mut sections: Vec<Section> = Vec::new();
    let place = |row: &[f64]| {
        let point = [row[1], row[2]];
        let layers_before = sections.partition_point(|layer| layer.covers(point));
        if layers_before == sections.len() {
            sections.push(Section::Short(Staircase::default()));
        }
        sections[layers_before].insert(point);
        layers_before as u32 + 1
    };
    sorted.iter().map(place).collect()
}

/// One layer so far, without its first dimension.
enum Section {
    /// An array is quicker to search than a tree, but each insertion moves half of it.
    Short(Staircase),
    Long(CrossSection),
}

impl Section {
    const MAX_SHORT_STEPS: usize = 1024;

    #[inline]
    fn covers(&self, [y, z]: Point) -> bool {
        match self {
            Self::Short(staircase) => {
                let steps = staircase.points();
                let up_to_y = &steps[..steps.partition_point(|step| step[0] <= y)];
                up_to_y.last().is_some_and(|step| step[1] <= z)
            }
            Self::Long(tree) => tree.covers([y, z]),
        }
    }

    fn insert(&mut self, point: Point) {
        match self {
            Self::Long(tree) => _ = tree.insert(point),
            Self::Short(staircase) => {
                staircase.insert(point);
                if staircase.points().len() > Self::MAX_SHORT_STEPS {
                    let steps = std::mem::take(staircase);
                    *self = Self::Long(CrossSection::default());
                    steps.points().iter().for_each(|&step| self.insert(step));
                }
            }
        }
    }
}
