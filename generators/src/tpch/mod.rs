//! TPC-H-like tables, evenly distributed or skewed.
//!
//! The even case has the values of the benchmark's own generator, by way of the `tpchgen` crate, without
//! the comments, addresses and phone numbers. It does not depend on the seed.
//!
//! ```
//! use skywander_generators::tpch::{Relation, Skew, Tpch};
//!
//! let columns = Tpch::new(0.01, Skew::None, 42)?.columns(Relation::Lineitem, |name| name == "l_quantity");
//! assert_eq!(columns[0].1.len(), 60_175);
//! # Ok::<(), skywander_generators::Error>(())
//! ```

mod fields;
mod skew;
mod values;

use std::sync::LazyLock;

use rayon::prelude::*;
pub use skew::Skew;
use skew::Skewer;
use tpchgen::distribution::Distributions;
use tpchgen::generators::{
    CustomerGenerator, LineItemGenerator, NationGenerator, OrderGenerator, PartGenerator,
    PartSuppGenerator, RegionGenerator, SupplierGenerator,
};
use tpchgen::text::TextPool;
use values::Field;
pub use values::Values;

use crate::Error;
use crate::named::named_enum;
use crate::stream::{Purpose, stream};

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

/// Comments are cut from this and then dropped. The usual pool of 300 MB takes seconds to make.
static COMMENTS: LazyLock<TextPool> =
    LazyLock::new(|| TextPool::new(4096, Distributions::static_default()));
/// Each piece of a table has its own random stream, so this is part of the data's definition.
const PIECES_PER_SCALE: f64 = 32.0;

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
        let fixed = matches!(relation, Relation::Nation | Relation::Region);
        let pieces = if fixed {
            1
        } else {
            (self.scale * PIECES_PER_SCALE).ceil() as i32
        };
        let skewer = Skewer::new(self.skew, self.scale);
        let piece = |piece| self.piece(relation, (piece, pieces), &skewer, &wanted);
        let mut columns = piece(1);
        // A few pieces at a time, so that the table is never in memory twice.
        for batch in (2..=pieces)
            .collect::<Vec<_>>()
            .chunks(8 * rayon::current_num_threads())
        {
            for more in batch
                .par_iter()
                .map(|&number| piece(number))
                .collect::<Vec<_>>()
            {
                columns
                    .iter_mut()
                    .zip(more)
                    .for_each(|((_, values), (_, more))| values.append(more));
            }
        }
        columns
    }

    fn piece(
        &self,
        relation: Relation,
        (piece, pieces): (i32, i32),
        skewer: &Skewer,
        wanted: &dyn Fn(&str) -> bool,
    ) -> Vec<(&'static str, Values)> {
        let (words, comments) = (Distributions::static_default(), &*COMMENTS);
        let mut rng = stream(
            self.seed,
            Purpose::Skew,
            (relation as u64) << 32 | piece as u64,
        );
        macro_rules! rows {
            ($generator:ident) => {
                $generator::new_with_distributions_and_text_pool(
                    self.scale, piece, pieces, words, comments,
                )
                .iter()
            };
        }
        match relation {
            Relation::Part => collect(
                rows!(PartGenerator).map(|part| skewer.part(part, &mut rng)),
                fields::PART,
                wanted,
            ),
            Relation::Lineitem => collect(
                rows!(LineItemGenerator).map(|item| skewer.item(item, &mut rng)),
                fields::LINEITEM,
                wanted,
            ),
            Relation::Orders => collect(rows!(OrderGenerator), fields::ORDERS, wanted),
            Relation::Customer => collect(rows!(CustomerGenerator), fields::CUSTOMER, wanted),
            Relation::Supplier => collect(rows!(SupplierGenerator), fields::SUPPLIER, wanted),
            Relation::Partsupp => {
                let rows =
                    PartSuppGenerator::new_with_text_pool(self.scale, piece, pieces, comments)
                        .iter();
                collect(rows, fields::PARTSUPP, wanted)
            }
            Relation::Nation => {
                let rows =
                    NationGenerator::new_with_distributions_and_text_pool(words, comments).iter();
                collect(rows, fields::NATION, wanted)
            }
            Relation::Region => {
                let rows =
                    RegionGenerator::new_with_distributions_and_text_pool(words, comments).iter();
                collect(rows, fields::REGION, wanted)
            }
        }
    }
}

fn collect<R>(
    rows: impl Iterator<Item = R>,
    fields: &[(&'static str, Field<R>)],
    wanted: &dyn Fn(&str) -> bool,
) -> Vec<(&'static str, Values)> {
    let fields: Vec<_> = fields.iter().filter(|(name, _)| wanted(name)).collect();
    let mut columns: Vec<_> = fields
        .iter()
        .map(|(name, field)| (*name, field.no_values()))
        .collect();
    for row in rows {
        fields
            .iter()
            .zip(&mut columns)
            .for_each(|((_, field), (_, values))| field.push(&row, values));
    }
    columns
}
