//! Skew in the join of `part` and `lineitem`. Every foreign key still finds its row.

use rand::{Rng, RngExt};
use tpchgen::generators::{LineItem, Part, PartGenerator, PartSuppGeneratorIterator};

use crate::named::named_enum;

named_enum! {
    /// How the tables depart from the benchmark's even distributions.
    Skew {
        /// The benchmark's own data: 50 sizes of part, and about 30 line items for each part.
        None = "none",
        /// `p_size` is 1 more than the part key modulo 40, which gives 40 equal groups.
        EvenGroups = "even-groups",
        /// Every `p_size` above 40 becomes 1, so that one of 40 groups holds 22% of the parts.
        DominantGroup = "dominant-group",
        /// The share of parts with `p_size` k is in proportion to 1/k.
        ZipfGroups = "zipf-groups",
        /// One part in 1,000, and at least one, has the new `p_size` 51.
        RareGroup = "rare-group",
        /// The share of line items with `l_partkey` k is in proportion to 1/k.
        ZipfFanout = "zipf-fanout",
        /// Part 1 has a fifth of the line items.
        HeavyKey = "heavy-key",
        /// One line item in 10,000 has 2,500 times its `l_quantity`. They hold about a fifth of the
        /// total.
        HugeValue = "huge-value",
    }
}

/// The benchmark's values of `p_size`, from 1.
const SIZES: i32 = 50;
const SUPPLIERS_PER_PART: i64 = 4;

/// Turns the benchmark's rows into those of one [`Skew`].
pub(super) struct SkewRule {
    skew: Skew,
    scale: f64,
    /// The running totals of 1/k, for the skews that draw a rank k by Zipf's law.
    zipf_totals: Vec<f64>,
}

impl SkewRule {
    pub fn new(skew: Skew, scale: f64) -> Self {
        let ranks = match skew {
            Skew::ZipfGroups => SIZES.into(),
            Skew::ZipfFanout => PartGenerator::calculate_row_count(scale, 1, 1),
            _ => 0,
        };
        let mut zipf_totals = Vec::new();
        let mut total = 0.0;
        for rank in 1..=ranks {
            total += 1.0 / rank as f64;
            zipf_totals.push(total);
        }
        Self {
            skew,
            scale,
            zipf_totals,
        }
    }

    #[inline]
    pub fn part<'a>(&self, part: Part<'a>, rng: &mut impl Rng) -> Part<'a> {
        let p_size = match self.skew {
            Skew::EvenGroups => (part.p_partkey % 40 + 1) as i32,
            Skew::DominantGroup if part.p_size > 40 => 1,
            Skew::ZipfGroups => self.draw_zipf_rank(rng) as i32,
            Skew::RareGroup if part.p_partkey % 1000 == 1 => SIZES + 1,
            _ => part.p_size,
        };
        Part { p_size, ..part }
    }

    #[inline]
    pub fn item<'a>(&self, item: LineItem<'a>, rng: &mut impl Rng) -> LineItem<'a> {
        match self.skew {
            Skew::ZipfFanout => self.with_part(item, self.draw_zipf_rank(rng), rng),
            Skew::HeavyKey if rng.random_ratio(1, 5) => self.with_part(item, 1, rng),
            Skew::HugeValue if rng.random_ratio(1, 10_000) => LineItem {
                l_quantity: item.l_quantity * 2500,
                ..item
            },
            _ => item,
        }
    }

    /// The same item for another part, from one of that part's suppliers.
    #[inline]
    fn with_part<'a>(&self, item: LineItem<'a>, part: i64, rng: &mut impl Rng) -> LineItem<'a> {
        let supplier = rng.random_range(0..SUPPLIERS_PER_PART);
        LineItem {
            l_partkey: part,
            l_suppkey: PartSuppGeneratorIterator::select_part_supplier(part, supplier, self.scale),
            ..item
        }
    }

    /// A rank from 1. Only sums and quotients are used, which are the same on every platform.
    #[inline]
    fn draw_zipf_rank(&self, rng: &mut impl Rng) -> i64 {
        let drawn = rng.random::<f64>() * self.zipf_totals[self.zipf_totals.len() - 1];
        self.zipf_totals.partition_point(|total| *total < drawn) as i64 + 1
    }
}
