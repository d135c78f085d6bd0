//! The least that any skyline algorithm must do, as a limit to measure them against.

use super::Rows;
use crate::simd;

/// Reads each value once, on one thread, and gives the smallest.
pub fn plain_pass(rows: Rows) -> f64 {
    /// So many minima at a time that only the reading is waited for.
    const LANES: usize = 32;
    let (chunks, rest) = rows.values().as_chunks::<LANES>();
    let minima = simd::dispatch(
        #[inline(always)]
        || {
            let mut minima = [f64::INFINITY; LANES];
            for chunk in chunks {
                for lane in 0..LANES {
                    minima[lane] = simd::min(chunk[lane], minima[lane]);
                }
            }
            minima
        },
    );
    minima
        .into_iter()
        .chain(rest.iter().copied())
        .fold(f64::INFINITY, simd::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_reads_every_value() {
        for lowest in 0..75 {
            let mut values = [1.0; 75];
            values[lowest] = -1.0;
            assert_eq!(plain_pass(Rows::trusted(&values, 3)), -1.0);
        }
    }
}
