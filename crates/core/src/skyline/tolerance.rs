//! Fewer rows, for someone to whom small differences do not matter.
//!
//! One row *stands for* another if it is worse by at most the tolerance in every dimension: the
//! additive ε-dominance of Laumanns et al., "Combining Convergence and Diversity in Evolutionary
//! Multiobjective Optimization". Their archive keeps a row in each cell of a grid, so 4.99 and 5.01
//! may both stay. We have all rows at once, and need no grid: they are taken in order, and one is
//! kept unless a kept row stands for it.
//!
//! The order is lexical, with the dimensions that have no tolerance first, since only a row that is
//! as good there can stand for another. A k-d tree finds the rows that a kept one stands for.

use itertools::Itertools;

use super::Rows;
use crate::interrupt::checkpoint;

const MAX_LEAF_ROWS: usize = 16;

/// The indices of some rows, ascending, that stand for them all. `tolerances` has one for
/// each dimension, from 0. Of equal rows only the first is kept.
pub fn representatives(rows: Rows<'_>, tolerances: &[f64]) -> Vec<usize> {
    debug_assert_eq!(tolerances.len(), rows.dimensions());
    // As floats, 1.1 - 1.0 is more than 0.1. The tolerances are scaled with the rows, as one more.
    let mut values = [rows.values(), tolerances].concat();
    for dimension in (0..rows.dimensions()).filter(|&it| tolerances[it] > 0.0) {
        scale_decimals_to_integers(&mut values[dimension..], rows.dimensions());
    }
    let (values, tolerances) = values.split_at(rows.values().len());
    thinned(Rows::trusted(values, rows.dimensions()), tolerances)
}

/// Scales every `stride`-th value by the least power of ten that makes them all whole, if there is
/// one that keeps them exact. The largest floats, which may stand for infinities, stay as they are.
fn scale_decimals_to_integers(values: &mut [f64], stride: usize) {
    const MAX_DIGITS: i32 = 15;
    let is_ordinary = |value: f64| value.abs() < f64::MAX;
    let fits = |scale: &f64| {
        let mut ordinary = values.iter().step_by(stride).filter(|it| is_ordinary(**it));
        ordinary.all(|&value| {
            let whole = (value * scale).round();
            whole / scale == value && whole.abs() < 10_f64.powi(MAX_DIGITS)
        })
    };
    if let Some(scale) = (0..=MAX_DIGITS).map(|it| 10_f64.powi(it)).find(fits) {
        for value in values
            .iter_mut()
            .step_by(stride)
            .filter(|it| is_ordinary(**it))
        {
            *value = (*value * scale).round();
        }
    }
}

fn thinned(rows: Rows, tolerances: &[f64]) -> Vec<usize> {
    let dimensions = (0..rows.dimensions()).sorted_by_key(|&it| tolerances[it] > 0.0);
    let dimensions = dimensions.collect_vec();
    let key = |index: usize| dimensions.iter().map(move |&it| rows.row(index)[it]);
    let in_order = (0..rows.len()).sorted_by(|&a, &b| {
        let by_values = key(a).partial_cmp(key(b));
        by_values.unwrap_or(a.cmp(&b)).then(a.cmp(&b))
    });

    let mut search = Search {
        rows,
        tolerances,
        is_represented: vec![false; rows.len()],
    };
    let mut tree = Node::new(rows, &mut (0..rows.len()).collect_vec(), 0);
    let mut kept = Vec::new();
    for index in in_order {
        checkpoint();
        if !search.is_represented[index] {
            search.strike_out(&mut tree, rows.row(index));
            kept.push(index);
        }
    }
    kept.sort_unstable();
    kept
}

/// The rows that no kept row stands for yet.
struct Node {
    /// No row here is larger in any dimension.
    worst_corner: Vec<f64>,
    /// A leaf has rows, and any other node has children. One without either is spent.
    indices: Vec<usize>,
    children: Vec<Node>,
}

impl Node {
    fn new(rows: Rows, indices: &mut [usize], depth: usize) -> Self {
        let bounds = rows.bounds(indices.iter().copied());
        let mut node = Self {
            worst_corner: bounds.iter().map(|it| it.max).collect(),
            indices: Vec::new(),
            children: Vec::new(),
        };
        if indices.len() <= MAX_LEAF_ROWS {
            node.indices = indices.to_vec();
            return node;
        }
        let value = |&index: &usize| rows.row(index)[depth % rows.dimensions()];
        let middle = indices.len() / 2;
        indices.select_nth_unstable_by(middle, |a, b| value(a).total_cmp(&value(b)));
        let halves: [&mut [usize]; 2] = indices.split_at_mut(middle).into();
        node.children = halves.map(|half| Self::new(rows, half, depth + 1)).into();
        node
    }

    fn is_spent(&self) -> bool {
        self.indices.is_empty() && self.children.is_empty()
    }
}

struct Search<'a> {
    rows: Rows<'a>,
    tolerances: &'a [f64],
    /// By index.
    is_represented: Vec<bool>,
}

impl Search<'_> {
    /// Takes the rows that `kept` stands for out of the tree.
    fn strike_out(&mut self, node: &mut Node, kept: &[f64]) {
        if !self.stands_for(kept, &node.worst_corner) {
            return;
        }
        node.indices.retain(|&index| {
            self.is_represented[index] = self.stands_for(kept, self.rows.row(index));
            !self.is_represented[index]
        });
        node.children.retain_mut(|child| {
            self.strike_out(child, kept);
            !child.is_spent()
        });
    }

    #[inline]
    fn stands_for(&self, kept: &[f64], other: &[f64]) -> bool {
        let losses = kept.iter().zip(other).map(|(kept, other)| kept - other);
        let within = losses.zip(self.tolerances).map(|(loss, max)| loss <= *max);
        within.fold(true, |all, it| all & it)
    }
}
