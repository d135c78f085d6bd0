//! What planning guesses of the tables, from small samples.

use itertools::Itertools;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::sql::{Condition, Query};
use crate::table::Column;

const SELECTIVITY_SAMPLE: usize = 512;
/// Filters are selective if a smaller share of the join than this passes them.
const SELECTIVE_SHARE: f64 = 0.25;

/// The share of the join's rows that should pass all filters, if those are independent.
pub fn passing_share(query: &Query) -> f64 {
    (0..query.tables.len())
        .map(|table| selectivity(query, table))
        .product()
}

/// Whether most walks would fail, so that a scan to apply the filters pays for itself.
pub fn is_selective(query: &Query) -> bool {
    passing_share(query) < SELECTIVE_SHARE
}

/// The share of a table's rows that pass its filters. It is never 0.
pub fn selectivity(query: &Query, table: usize) -> f64 {
    let filters: Vec<&Condition> = query
        .conditions
        .iter()
        .filter(|condition| condition.tables() == [table])
        .collect();
    if filters.is_empty() {
        return 1.0;
    }
    let sample = sample_rows(query.tables[table].rows, SELECTIVITY_SAMPLE);
    let passes = |&&row: &&usize| {
        let path = [row as u32; Query::MAX_TABLES];
        filters.iter().all(|filter| filter.holds(&path))
    };
    (sample.iter().filter(passes).count() + 1) as f64 / (sample.len() + 1) as f64
}

/// How many of a table's `rows` have a random row's `key`: itself, and each other with the
/// probability that two rows of a sample collide.
pub fn fan_out(key: &[&Column], rows: usize) -> f64 {
    // As with birthdays, collisions show in a sample of about √rows.
    let sample = sample_rows(rows, 2 * rows.isqrt() + 16);
    let key_of = |&row: &usize| {
        key.iter()
            .map(|column| column.value(row).to_string())
            .collect_vec()
    };
    let ordered_pairs = |count: usize| count * count.saturating_sub(1);
    let counts = sample.iter().map(key_of).counts();
    let collisions: usize = counts.into_values().map(ordered_pairs).sum();
    let other_rows = rows.saturating_sub(1);
    1.0 + (collisions * other_rows) as f64 / ordered_pairs(sample.len()).max(1) as f64
}

/// The plan does not depend on the seed, so that runs can share it.
fn sample_rows(rows: usize, size: usize) -> Vec<usize> {
    rand::seq::index::sample(&mut ChaCha8Rng::seed_from_u64(0), rows, size.min(rows)).into_vec()
}
