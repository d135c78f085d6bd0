//! BSkyTree-P (Lee and Hwang, "Scalable Skyline Computation Using a Balanced Pivot Selection
//! Technique"), in O(n²) at worst and far less in practice.
//!
//! A skyline row near the diagonal splits space into regions, each named by a bit per dimension. A
//! region can hold a dominator of another's row only if its bits are among the other's. Regions are
//! split in turn, which makes a tree of the skyline. Rows equal to a pivot stay with it. Masks cover
//! the first 64 dimensions, and below a depth that balanced pivots never reach, sort-filter takes over.

use super::dominance::at_least_mask;
use super::{Rows, Work, sfs};

const MOST_DEPTH: usize = 100;

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    let everywhere = u64::MAX >> (64 - rows.dimensions().min(64));
    let mut tree = Tree {
        rows,
        everywhere,
        pivots: Vec::new(),
        children: Vec::new(),
        skyline: Vec::new(),
    };
    if !rows.is_empty() {
        tree.grow((0..rows.len()).collect(), 0, work);
    }
    tree.skyline
}

struct Tree<'a> {
    rows: Rows<'a>,
    /// The mask of the region behind a pivot.
    everywhere: u64,
    /// Each node's values, one after another.
    pivots: Vec<f64>,
    /// For each node, the mask and the node of each region, by rising mask.
    children: Vec<Vec<(u64, usize)>>,
    skyline: Vec<usize>,
}

impl Tree<'_> {
    /// Adds the skyline of `region`, whose rows nothing outside it dominates, and returns its node.
    fn grow(&mut self, region: Vec<usize>, depth: usize, work: &mut Work) -> usize {
        let rows = self.rows;
        let pivot = rows.row(balanced_pivot(rows, &region, work));
        let node = self.add_node(pivot);
        let mut mapped = Vec::new();
        work.dominance_tests += region.len() as u64;
        for index in region {
            let (row, mask) = (rows.row(index), at_least_mask(rows.row(index), pivot));
            if mask == self.everywhere && row == pivot {
                self.skyline.push(index);
            } else if mask != self.everywhere || (row.len() > 64 && !super::dominates(pivot, row)) {
                mapped.push((mask, index));
            }
        }
        if depth == MOST_DEPTH {
            for index in sfs::among(rows, mapped.iter().map(|&(_, index)| index), work) {
                let leaf = self.add_node(rows.row(index));
                self.children[node].push((0, leaf));
                self.skyline.push(index);
            }
            return node;
        }
        mapped.sort_by_key(|&(mask, _)| mask);
        for members in mapped.chunk_by(|a, b| a.0 == b.0) {
            let mask = members[0].0;
            work.mask_tests += self.children[node].len() as u64;
            let rivals: Vec<usize> = self.children[node]
                .iter()
                .filter(|child| child.0 & !mask == 0)
                .map(|child| child.1)
                .collect();
            let mut left: Vec<usize> = members.iter().map(|&(_, index)| index).collect();
            for rival in rivals {
                left.retain(|&index| !self.holds_dominator(rival, rows.row(index), work));
            }
            if !left.is_empty() {
                let child = self.grow(left, depth + 1, work);
                self.children[node].push((mask, child));
            }
        }
        node
    }

    fn add_node(&mut self, pivot: &[f64]) -> usize {
        self.pivots.extend_from_slice(pivot);
        self.children.push(Vec::new());
        self.children.len() - 1
    }

    fn holds_dominator(&self, node: usize, row: &[f64], work: &mut Work) -> bool {
        let pivot = &self.pivots[node * row.len()..][..row.len()];
        let mask = at_least_mask(row, pivot);
        work.dominance_tests += 1;
        if mask == self.everywhere && super::dominates(pivot, row) {
            return true;
        }
        self.children[node]
            .iter()
            .take_while(|child| child.0 <= mask)
            .any(|&(region, child)| {
                work.mask_tests += 1;
                region & !mask == 0 && self.holds_dominator(child, row, work)
            })
    }
}

/// The row whose values differ least once scaled to the region, or a skyline row that dominates it.
fn balanced_pivot(rows: Rows, region: &[usize], work: &mut Work) -> usize {
    if let [only] = region {
        return *only;
    }
    let bounds = rows.bounds(region.iter().copied());
    let scales: Vec<_> = bounds
        .iter()
        .enumerate()
        .filter(|(_, (least, most))| least < most)
        .map(|(at, (least, most))| (at, least, 1.0 / (most - least)))
        .collect();
    let imbalance = |index: usize| {
        let row = rows.row(index);
        let scaled = scales
            .iter()
            .map(|&(at, least, scale)| (row[at] - least) * scale);
        let (least, most) = scaled.fold((1.0, 0.0), |(least, most), value| {
            (
                if value < least { value } else { least },
                if value > most { value } else { most },
            )
        });
        most - least
    };
    let balanced = region
        .iter()
        .map(|&index| (imbalance(index), index))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(region[0], |best| best.1);
    region.iter().fold(balanced, |pivot, &index| {
        if work.dominates(rows.row(index), rows.row(pivot)) {
            index
        } else {
            pivot
        }
    })
}
