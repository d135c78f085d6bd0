//! A Rust variant for data ranges: cut wherever neighbours differ most.
//!
//! ```sh
//! cargo build --release --examples
//! target/release/skywander figures ranges-fig10 --variants examples/rust.toml --out trial
//! ```

use skywander::ranges::{Partitioner, Request, Sequence, Work};

struct LargestGaps;

impl Partitioner for LargestGaps {
    fn exact(&self) -> bool {
        false
    }

    fn partition(&self, sequence: &Sequence, request: Request, _: &mut Work) -> Vec<usize> {
        let gaps = sequence
            .skylines()
            .windows(2)
            .map(|pair| pair[0].distance(&pair[1], sequence.reference()));
        let mut gaps: Vec<(f64, usize)> = gaps.zip(1..).collect();
        gaps.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut cuts: Vec<usize> = gaps
            .iter()
            .take(request.ranges_for(sequence) - 1)
            .map(|(_, cut)| *cut)
            .collect();
        cuts.extend([0, sequence.len()]);
        cuts.sort_unstable();
        cuts.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }
}

fn main() -> std::io::Result<()> {
    skywander::protocol::answer_ranges(&LargestGaps)
}
