//! BSkyTree-P, in O(n²) at worst and far less in practice.
//!
//! Lee and Hwang, "Scalable Skyline Computation Using a Balanced Pivot Selection Technique". A
//! skyline row near the diagonal, the *pivot*, splits space into *regions*. Each is named by a
//! mask, with a bit for each dimension in which its rows are at least the pivot. A region can hold
//! a dominator of another's row only if its bits are among the other's. Regions are split in turn,
//! which makes a tree of the skyline.
//!
//! Here rows equal to a pivot stay with it, and masks cover the first 64 dimensions. Below a depth
//! that balanced pivots never reach, sort-filter takes over.

use super::dominance::{MAX_MASKED_DIMENSIONS, at_least_mask};
use super::{Bounds, Rows, Work, dominates, sfs};
use crate::interrupt::checkpoint;
use crate::keyed::Keyed;

const MAX_DEPTH: usize = 100;

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    let masked_dimensions = rows.dimensions().min(MAX_MASKED_DIMENSIONS);
    let mut tree = Tree {
        rows,
        behind_pivot: u64::MAX >> (MAX_MASKED_DIMENSIONS - masked_dimensions),
        pivots: Vec::new(),
        children: Vec::new(),
        skyline: Vec::new(),
    };
    if !rows.is_empty() {
        tree.grow((0..rows.len()).collect(), 0, work);
    }
    tree.skyline
}

/// The skyline so far. Nodes are numbered in the order in which they were added.
struct Tree<'a> {
    rows: Rows<'a>,
    /// The region with every bit set.
    behind_pivot: u64,
    /// By node: its pivot's values, one row after another.
    pivots: Vec<f64>,
    /// By node, and then by rising region: each comes after all whose bits are among its own.
    children: Vec<Vec<Child>>,
    skyline: Vec<usize>,
}

/// The subtree for one region round a pivot.
#[derive(Clone, Copy)]
struct Child {
    region: u64,
    node: usize,
}

impl Child {
    /// Whether a row of it could dominate a row of `region`.
    #[inline(always)]
    fn may_dominate(self, region: u64) -> bool {
        self.region & !region == 0
    }
}

/// A row, and the region round a pivot that it lies in.
#[derive(Clone, Copy)]
struct Located {
    region: u64,
    index: usize,
}

impl Tree<'_> {
    /// Adds the skyline of some rows that no other rows dominate, and returns its node.
    fn grow(&mut self, indices: Vec<usize>, depth: usize, work: &mut Work) -> usize {
        let pivot = self.rows.row(balanced_pivot(self.rows, &indices, work));
        let node = self.add_node(pivot);
        let mut located = self.locate(indices, pivot, work);
        if depth == MAX_DEPTH {
            self.add_leaves(node, &located, work);
            return node;
        }
        located.sort_by_key(|row| row.region);
        for members in located.chunk_by(|a, b| a.region == b.region) {
            checkpoint();
            let region = members[0].region;
            let undominated = self.undominated_by_children(node, members, work);
            if !undominated.is_empty() {
                let child = self.grow(undominated, depth + 1, work);
                self.children[node].push(Child {
                    region,
                    node: child,
                });
            }
        }
        node
    }

    fn add_node(&mut self, pivot: &[f64]) -> usize {
        self.pivots.extend_from_slice(pivot);
        self.children.push(Vec::new());
        self.children.len() - 1
    }

    /// Puts `pivot` and its equals in the skyline, drops the rows that it dominates, and returns
    /// the others.
    #[inline]
    fn locate(&mut self, indices: Vec<usize>, pivot: &[f64], work: &mut Work) -> Vec<Located> {
        work.dominance_tests += indices.len() as u64;
        let mut located = Vec::new();
        for index in indices {
            let row = self.rows.row(index);
            let region = at_least_mask(row, pivot);
            if region != self.behind_pivot {
                located.push(Located { region, index });
            } else if row == pivot {
                self.skyline.push(index);
            } else if row.len() > MAX_MASKED_DIMENSIONS && !dominates(pivot, row) {
                located.push(Located { region, index });
            }
        }
        located
    }

    /// Hangs the skyline of `located` under `node`, each row as a leaf that is always looked at.
    fn add_leaves(&mut self, node: usize, located: &[Located], work: &mut Work) {
        let indices = located.iter().map(|row| row.index);
        for index in sfs::skyline_of(self.rows, indices, work) {
            let leaf = self.add_node(self.rows.row(index));
            self.children[node].push(Child {
                region: 0,
                node: leaf,
            });
            self.skyline.push(index);
        }
    }

    /// The `members` of one region that no row of the regions before it dominates.
    #[inline]
    fn undominated_by_children(
        &self,
        node: usize,
        members: &[Located],
        work: &mut Work,
    ) -> Vec<usize> {
        let region = members[0].region;
        let children = &self.children[node];
        debug_assert!(children.last().is_none_or(|child| child.region < region));
        work.mask_tests += children.len() as u64;
        let mut indices: Vec<usize> = members.iter().map(|row| row.index).collect();
        for child in children.iter().filter(|child| child.may_dominate(region)) {
            indices.retain(|&index| !self.holds_dominator(child.node, self.rows.row(index), work));
        }
        indices
    }

    /// Whether a row in the subtree of `node` dominates `row`.
    fn holds_dominator(&self, node: usize, row: &[f64], work: &mut Work) -> bool {
        let pivot = &self.pivots[node * row.len()..][..row.len()];
        let region = at_least_mask(row, pivot);
        work.dominance_tests += 1;
        if region == self.behind_pivot && dominates(pivot, row) {
            return true;
        }
        for child in &self.children[node] {
            if child.region > region {
                break;
            }
            work.mask_tests += 1;
            if child.may_dominate(region) && self.holds_dominator(child.node, row, work) {
                return true;
            }
        }
        false
    }
}

/// The row nearest to the diagonal of the rows' bounds, or one of their skyline that dominates it.
fn balanced_pivot(rows: Rows, indices: &[usize], work: &mut Work) -> usize {
    if let [only] = indices {
        return *only;
    }
    let mut pivot = nearest_to_diagonal(rows, indices);
    // One pass is enough: a row that dominated the last pivot would have taken over at its turn.
    for &index in indices {
        if work.dominates(rows.row(index), rows.row(pivot)) {
            pivot = index;
        }
    }
    pivot
}

/// Maps one dimension of some rows to the range from 0 to 1.
struct Scale {
    dimension: usize,
    min: f64,
    factor: f64,
}

/// The first of the rows whose values differ least once each dimension is scaled.
#[inline]
fn nearest_to_diagonal(rows: Rows, indices: &[usize]) -> usize {
    let mut scales = Vec::new();
    for (dimension, bounds) in rows.bounds(indices.iter().copied()).iter().enumerate() {
        if bounds.has_width() {
            scales.push(Scale {
                dimension,
                min: bounds.min,
                factor: 1.0 / bounds.width(),
            });
        }
    }
    let imbalance = |index: usize| {
        let row = rows.row(index);
        let mut scaled = Bounds { min: 1.0, max: 0.0 };
        for scale in &scales {
            scaled.include((row[scale.dimension] - scale.min) * scale.factor);
        }
        Keyed::new(scaled.width(), index)
    };
    let imbalances = indices.iter().copied().map(imbalance);
    let nearest = imbalances.min_by(Keyed::by_key);
    nearest.expect("a region has rows").index
}
