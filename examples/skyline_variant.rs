//! A Rust variant for skylines: sort by the least value, and stop early (Bartolini, Ciaccia and Patella's SaLSa).
//!
//! ```sh
//! cargo build --release --examples
//! target/release/skywander figures lens-runtime --variants examples/rust.toml --out trial
//! ```

use std::cmp::Ordering;

use skywander::skyline::{Algorithm, Rows, Work};

struct SortAndLimit;

impl Algorithm for SortAndLimit {
    fn skyline(&self, rows: Rows<'_>, work: &mut Work) -> Vec<usize> {
        let least = |row: &[f64]| row.iter().copied().fold(f64::INFINITY, f64::min);
        let mut sorted: Vec<(f64, &[f64], usize)> = rows
            .iter()
            .zip(0..)
            .map(|(row, index)| (least(row), row, index))
            .collect();
        sorted.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));

        let (mut skyline, mut limit) = (Vec::new(), f64::INFINITY);
        for (least, row, index) in sorted {
            // Some skyline row is now below every row that is left, in every dimension.
            if least > limit {
                break;
            }
            if !skyline
                .iter()
                .any(|&member| work.dominates(rows.row(member), row))
            {
                skyline.push(index);
                limit = limit.min(row.iter().copied().fold(f64::NEG_INFINITY, f64::max));
            }
        }
        skyline.sort_unstable();
        skyline
    }
}

fn main() -> std::io::Result<()> {
    skywander::protocol::answer_skyline(&SortAndLimit)
}
