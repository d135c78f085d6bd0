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
        /// One line item in 10,000 has 2,500 times its `l_quantity`. They hold about a fifth of the total.
        HugeValue = "huge-value",
    }
}

const SIZES: usize = 50;

pub(super) struct Skewer {
    skew: Skew,
    scale: f64,
    /// Running totals of 1/k.
    harmonic: Vec<f64>,
}

impl Skewer {
    pub fn new(skew: Skew, scale: f64) -> Self {
        let ranks = match skew {
            Skew::ZipfGroups => SIZES,
            Skew::ZipfFanout => PartGenerator::calculate_row_count(scale, 1, 1) as usize,
            _ => 0,
        };
        let running = |total: &mut f64, rank: usize| {
            *total += 1.0 / rank as f64;
            Some(*total)
        };
        Self {
            skew,
            scale,
            harmonic: (1..=ranks).scan(0.0, running).collect(),
        }
    }

    pub fn part<'a>(&self, part: Part<'a>, rng: &mut impl Rng) -> Part<'a> {
        let p_size = match self.skew {
            Skew::EvenGroups => (part.p_partkey % 40 + 1) as i32,
            Skew::DominantGroup if part.p_size > 40 => 1,
            Skew::ZipfGroups => self.zipf(rng) as i32,
            Skew::RareGroup if part.p_partkey % 1000 == 1 => SIZES as i32 + 1,
            _ => part.p_size,
        };
        Part { p_size, ..part }
    }

    pub fn item<'a>(&self, item: LineItem<'a>, rng: &mut impl Rng) -> LineItem<'a> {
        let l_partkey = match self.skew {
            Skew::ZipfFanout => self.zipf(rng),
            Skew::HeavyKey if rng.random_ratio(1, 5) => 1,
            Skew::HugeValue if rng.random_ratio(1, 10_000) => {
                return LineItem {
                    l_quantity: item.l_quantity * 2500,
                    ..item
                };
            }
            _ => return item,
        };
        let l_suppkey = PartSuppGeneratorIterator::select_part_supplier(
            l_partkey,
            rng.random_range(0..4),
            self.scale,
        );
        LineItem {
            l_partkey,
            l_suppkey,
            ..item
        }
    }

    /// A rank from 1. Only sums and quotients are used, which are the same on every platform.
    fn zipf(&self, rng: &mut impl Rng) -> i64 {
        let drawn = rng.random::<f64>() * self.harmonic[self.harmonic.len() - 1];
        self.harmonic.partition_point(|total| *total < drawn) as i64 + 1
    }
}
