//! TPC-H-like tables, evenly distributed or skewed.
//!
//! The even case has the values of the benchmark's own generator, by way of the `tpchgen` crate.
//! It does not depend on the seed. The first comment that is asked for takes seconds and 300 MB.
//!
//! ```
//! use skywander_generators::tpch::{Relation, Skew, Tpch};
//!
//! let database = Tpch::new(0.01, Skew::None, 42)?;
//! let columns = database.columns(Relation::Lineitem, |name| name == "l_quantity");
//! assert_eq!(columns[0].1.len(), 60_175);
//! # Ok::<(), skywander_generators::Error>(())
//! ```

mod fields;
mod pieces;
mod skew;
mod values;

use pieces::Pieces;
use rayon::prelude::*;
pub use skew::Skew;
pub use values::Values;

use crate::Error;
use crate::named::named_enum;

named_enum! {
    /// One of the tables, with its rows at scale 1.
    Relation {
        /// 200,000 rows.
        Part = "part",
        /// About 6 million rows.
        Lineitem = "lineitem",
        /// 1.5 million rows.
        Orders = "orders",
        /// 150,000 rows.
        Customer = "customer",
        /// 10,000 rows.
        Supplier = "supplier",
        /// 800,000 rows.
        Partsupp = "partsupp",
        /// 25 rows at any scale.
        Nation = "nation",
        /// 5 rows at any scale.
        Region = "region",
    }
}

/// A whole database.
#[derive(Debug, Clone)]
pub struct Tpch {
    scale: f64,
    skew: Skew,
    seed: u64,
}

/// The pieces of a table that each thread makes before they are appended.
const PIECES_PER_THREAD: usize = 8;

impl Tpch {
    /// The scale factor may be from 0.001 to 300.
    pub fn new(scale: f64, skew: Skew, seed: u64) -> Result<Self, Error> {
        if !(0.001..=300.0).contains(&scale) {
            return Err(Error(format!(
                "the scale must be from 0.001 to 300, not {scale}"
            )));
        }
        Ok(Self { scale, skew, seed })
    }

    /// The named columns of one table that `wanted` accepts.
    pub fn columns(
        &self,
        relation: Relation,
        wanted: impl Fn(&str) -> bool + Sync,
    ) -> Vec<(&'static str, Values)> {
        let pieces = Pieces::new(self, relation, &wanted);
        let mut columns = pieces.generate(1);
        // A few pieces at a time, so that the table is never in memory twice.
        let later: Vec<i32> = (2..=pieces.count).collect();
        for batch in later.chunks(PIECES_PER_THREAD * rayon::current_num_threads()) {
            let generated = batch.par_iter().map(|&piece| pieces.generate(piece));
            for piece in generated.collect::<Vec<_>>() {
                for ((_, values), (_, more)) in columns.iter_mut().zip(piece) {
                    values.append(more);
                }
            }
        }
        columns
    }
}
