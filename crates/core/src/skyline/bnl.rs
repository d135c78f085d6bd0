//! Block nested loops (Börzsönyi, Kossmann and Stocker, "The Skyline Operator"), in O(n²) at worst.
//!
//! A window holds the skyline of the rows so far. It always fits in memory, so there is one pass.
//! It organises itself: a row that dominates another moves half-way to the front.

use super::dominance::differences;
use super::{Rows, Work};

pub(super) fn skyline(rows: Rows, work: &mut Work) -> Vec<usize> {
    let mut window = Window {
        members: Vec::new(),
        values: Vec::new(),
        width: rows.dimensions(),
    };
    'rows: for (index, row) in rows.iter().enumerate() {
        let mut at = 0;
        while at < window.members.len() {
            work.dominance_tests += 1;
            match differences(&window.values[at * window.width..][..window.width], row) {
                (false, true) => {
                    window.swap(at / 2, at);
                    continue 'rows;
                }
                (true, false) => window.remove(at),
                _ => at += 1,
            }
        }
        window.members.push(index);
        window.values.extend_from_slice(row);
    }
    window.members
}

struct Window {
    members: Vec<usize>,
    values: Vec<f64>,
    width: usize,
}

impl Window {
    fn swap(&mut self, a: usize, b: usize) {
        if a != b {
            self.members.swap(a, b);
            (0..self.width)
                .for_each(|at| self.values.swap(a * self.width + at, b * self.width + at));
        }
    }

    fn remove(&mut self, at: usize) {
        self.swap(at, self.members.len() - 1);
        self.members.pop();
        self.values.truncate(self.members.len() * self.width);
    }
}
