//! A table as runs of rows that can be generated apart, on any thread.

use std::sync::LazyLock;

use tpchgen::distribution::Distributions;
use tpchgen::generators::{
    CustomerGenerator, LineItemGenerator, NationGenerator, OrderGenerator, PartGenerator,
    PartSuppGenerator, RegionGenerator, SupplierGenerator,
};
use tpchgen::text::TextPool;

use super::fields::{self, Fields};
use super::skew::SkewRule;
use super::{Relation, Tpch, Values};
use crate::stream::{Purpose, stream};

/// Each piece of a table has its own random stream, so this is part of the data's definition.
const PIECES_PER_SCALE: f64 = 32.0;

/// Comments that are not wanted are cut from this. The usual pool of 300 MB takes seconds to make.
static UNWANTED_COMMENTS: LazyLock<TextPool> =
    LazyLock::new(|| TextPool::new(4096, Distributions::static_default()));

type NamedColumns = Vec<(&'static str, Values)>;

/// The wanted columns of one table. Its pieces are numbered from 1 to `count`, as `tpchgen` does.
pub(super) struct Pieces<'a> {
    pub count: i32,
    database: &'a Tpch,
    relation: Relation,
    skew: SkewRule,
    comments: &'static TextPool,
    is_wanted: &'a (dyn Fn(&str) -> bool + Sync),
}

impl<'a> Pieces<'a> {
    pub fn new(
        database: &'a Tpch,
        relation: Relation,
        is_wanted: &'a (dyn Fn(&str) -> bool + Sync),
    ) -> Self {
        let count = match relation {
            Relation::Nation | Relation::Region => 1,
            _ => (database.scale * PIECES_PER_SCALE).ceil() as i32,
        };
        let is_wanted_comment = |name: &&str| name.ends_with("_comment") && is_wanted(name);
        Self {
            comments: if relation.column_names().iter().any(is_wanted_comment) {
                TextPool::get_or_init_default()
            } else {
                &UNWANTED_COMMENTS
            },
            count,
            database,
            relation,
            skew: SkewRule::new(database.skew, database.scale),
            is_wanted,
        }
    }

    pub fn generate(&self, piece: i32) -> NamedColumns {
        debug_assert!((1..=self.count).contains(&piece));
        let Tpch { scale, seed, .. } = *self.database;
        let words = Distributions::static_default();
        let comments = self.comments;
        let stream_index = (self.relation as u64) << 32 | piece as u64;
        let mut rng = stream(seed, Purpose::Skew, stream_index);

        // These generators have constructors of one shape, but share no trait.
        macro_rules! rows {
            ($generator:ident) => {
                $generator::new_with_distributions_and_text_pool(
                    scale, piece, self.count, words, comments,
                )
                .iter()
            };
        }
        match self.relation {
            Relation::Part => {
                let parts = rows!(PartGenerator).map(|part| self.skew.part(part, &mut rng));
                self.columns(parts, fields::PART)
            }
            Relation::Lineitem => {
                let items = rows!(LineItemGenerator).map(|item| self.skew.item(item, &mut rng));
                self.columns(items, fields::LINEITEM)
            }
            Relation::Orders => self.columns(rows!(OrderGenerator), fields::ORDERS),
            Relation::Customer => self.columns(rows!(CustomerGenerator), fields::CUSTOMER),
            Relation::Supplier => self.columns(rows!(SupplierGenerator), fields::SUPPLIER),
            Relation::Partsupp => {
                let rows =
                    PartSuppGenerator::new_with_text_pool(scale, piece, self.count, comments);
                self.columns(rows.iter(), fields::PARTSUPP)
            }
            Relation::Nation => {
                let rows = NationGenerator::new_with_distributions_and_text_pool(words, comments);
                self.columns(rows.iter(), fields::NATION)
            }
            Relation::Region => {
                let rows = RegionGenerator::new_with_distributions_and_text_pool(words, comments);
                self.columns(rows.iter(), fields::REGION)
            }
        }
    }

    /// Those of the `fields` of `rows` that are wanted.
    fn columns<R>(&self, rows: impl Iterator<Item = R>, fields: &Fields<R>) -> NamedColumns {
        let wanted = fields.iter().filter(|(name, _)| (self.is_wanted)(name));
        let wanted: Vec<_> = wanted.collect();
        let mut columns: NamedColumns = wanted
            .iter()
            .map(|(name, field)| (*name, field.empty_column()))
            .collect();
        for row in rows {
            for ((_, field), (_, values)) in wanted.iter().zip(&mut columns) {
                field.push(&row, values);
            }
        }
        columns
    }
}
