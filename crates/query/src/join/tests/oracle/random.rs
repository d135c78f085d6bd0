//! Seeded random queries on random tables with NULLs.

use std::ops::Range;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::sqlite::Suite;
use crate::join::Target;
use crate::join::tests::answer;
use crate::table::{Column, NULL_INTEGER, Table};
use crate::testing::rng;

/// SQLite lists every row of a join, so larger ones are left out.
const MAX_JOIN_ROWS: f64 = 50_000.0;
const DAY: i64 = 86_400_000_000;

/// Up to six tables in a query, of which some are empty.
pub fn tiny(seeds: Range<u64>) -> Vec<Suite> {
    let rows = |rng: &mut ChaCha8Rng| {
        if rng.random_ratio(1, 25) {
            0
        } else {
            rng.random_range(1..14)
        }
    };
    seeds.map(|seed| suite(seed, rows, 6)).collect()
}

/// A key has from a few matches to some hundreds, and so often more than a walk sums.
pub fn medium(seeds: Range<u64>) -> Vec<Suite> {
    let rows = |rng: &mut ChaCha8Rng| *[20, 64, 220, 257, 500, 1100].choose(rng).unwrap();
    seeds.map(|seed| suite(seed, rows, 3)).collect()
}

fn suite(seed: u64, rows: impl Fn(&mut ChaCha8Rng) -> i64, max_tables: usize) -> Suite {
    let mut rng = rng(seed);
    let named_table = |at| {
        let rows = rows(&mut rng);
        (format!("t{at}"), Table::new("test", table(&mut rng, rows)))
    };
    let tables = (0..3).map(named_table).collect_vec();
    let is_small = |query: &RandomQuery| {
        let sql = format!("SELECT COUNT(*) {}", query.unfiltered_join);
        let count = answer(&sql, &tables, "exact", Target::default()).groups;
        count[0].aggregates[0].interval.estimate.unwrap() <= MAX_JOIN_ROWS
    };
    let queries = std::iter::repeat_with(|| query(&mut rng, max_tables));
    let queries = queries.filter(is_small).take(10);
    let queries = queries.map(|query| query.sql).collect_vec();
    Suite::new(tables, queries)
}

struct RandomQuery {
    sql: String,
    /// From `FROM` on, with only the conditions that join.
    unfiltered_join: String,
}

/// The keys are dense, sorted, unique, spread over bits or over a hash table, floats, and text.
fn table(rng: &mut ChaCha8Rng, rows: i64) -> Vec<(String, Column)> {
    let mut draw = |most: i64| {
        (0..rows)
            .map(|_| rng.random_ratio(7, 8).then(|| rng.random_range(0..most)))
            .collect_vec()
    };
    let integers = |values: Vec<Option<i64>>, step: i64| {
        values
            .iter()
            .map(|v| v.map_or(NULL_INTEGER, |v| (v - 1) * step))
            .collect_vec()
    };
    let halves = |values: Vec<Option<i64>>| {
        values
            .iter()
            .map(|v| v.map_or(f64::NAN, |v| v as f64 / 2.0))
            .collect()
    };
    let words = |values: Vec<Option<i64>>| {
        values
            .iter()
            .map(|v| v.map(|v| ["ab", "b", "ba", "007"][v as usize]))
            .collect()
    };
    let columns = [
        ("k", Column::Integer(integers(draw(4), 1).into())),
        (
            "sorted",
            Column::Integer(draw(6).iter().map(|v| v.unwrap_or(2)).sorted().collect()),
        ),
        ("id", Column::Integer((0..rows).collect())),
        ("wide", Column::Integer(integers(draw(4), 100).into())),
        (
            "long",
            Column::Integer(integers(draw(4), (1 << 60) + 1).into()),
        ),
        ("x", Column::Number(halves(draw(8)))),
        ("w", Column::Text(words(draw(4)))),
        ("day", Column::Time(integers(draw(4), DAY).into())),
    ];
    columns
        .into_iter()
        .map(|(name, column)| (name.to_owned(), column))
        .collect()
}

/// `@` and `#` stand for random tables.
fn query(rng: &mut ChaCha8Rng, max_tables: usize) -> RandomQuery {
    const JOINS: &[&str] = &[
        "@.k = #.k",
        "@.k = #.id",
        "@.id = #.id",
        "@.sorted = #.sorted",
        "@.k = #.sorted",
        "@.wide = #.wide",
        "@.long = #.long",
        "@.x = #.x",
        "@.x = #.k",
        "@.id = #.x",
        "@.w = #.w",
        "@.day = #.day",
        "@.k = #.k AND #.w = @.w",
    ];
    const FILTERS: &[&str] = &[
        "@.k > 0",
        "2 >= @.x",
        "@.x <> 1.5",
        "@.k < 1.5",
        "@.id BETWEEN 1 AND 9",
        "@.k IN (0, 1, 7)",
        "@.k NOT IN (1, NULL)",
        "@.w LIKE 'b%'",
        "NOT @.w IN ('b', 'ab')",
        "@.w IS NULL",
        "@.x IS NOT NULL",
        "@.day >= '1970-01-01'",
        "(@.k = 1 OR #.x > 1)",
        "NOT (@.k < #.sorted)",
        "@.w <= #.w",
        "@.k = #.k",
        "@.day < #.day",
        "@.id + #.x > 3",
        "1 = 1",
        "@.k NOT IN (SELECT k FROM t1 WHERE x > 2)",
        "EXISTS (SELECT 1 FROM t2 WHERE id = @.k AND x > #.x)",
    ];
    const AGGREGATES: &[&str] = &[
        "COUNT(*)",
        "COUNT(@.w)",
        "COUNT(@.x + #.k)",
        "SUM(@.k)",
        "SUM(@.x * (1 - #.k))",
        "AVG(@.x)",
        "AVG(@.id + #.k)",
        "SUM(@.x / #.k)",
        "SUM(@.long % 7)",
        "SUM(2)",
        "COUNT(@.day)",
        "SUM(CASE WHEN @.w = 'b' THEN #.x ELSE 1 END)",
        "COUNT(*) FILTER (WHERE @.k < #.sorted)",
        "AVG(ABS(@.x - #.k))",
        "SUM(@.x) * 2 - COUNT(#.w)",
    ];
    const KEYS: &[&str] = &[
        "@.k",
        "@.w",
        "@.x",
        "@.day",
        "@.long",
        "@.id % 3",
        "@.k + #.k",
        "@.w || #.w",
    ];
    let count = rng.random_range(1..=max_tables);
    let mut some = |choices: &[&str], least: usize, most: usize| {
        let fill = |rng: &mut ChaCha8Rng| {
            let [a, b] = [0; 2].map(|_| format!("a{}", rng.random_range(0..count)));
            choices
                .choose(rng)
                .unwrap()
                .replace('@', &a)
                .replace('#', &b)
        };
        (0..rng.random_range(least..=most))
            .map(|_| fill(rng))
            .unique()
            .collect_vec()
    };
    let mut conditions = some(FILTERS, 0, 2);
    let aggregates = some(AGGREGATES, 1, 3);
    let keys = some(KEYS, 0, 2);
    let mut sql = format!(
        "SELECT {} FROM t0 a0",
        keys.iter().chain(&aggregates).join(", ")
    );
    let mut unfiltered_join = "FROM t0 a0".to_owned();
    for alias in 1..count {
        let table = rng.random_range(0..3);
        let earlier = format!("a{}", rng.random_range(0..alias));
        let join = JOINS
            .choose(rng)
            .unwrap()
            .replace('@', &earlier)
            .replace('#', &format!("a{alias}"));
        let clause = format!(" JOIN t{table} AS a{alias} ON {join}");
        unfiltered_join += &clause;
        if rng.random() {
            sql += ["", " LEFT"].choose(rng).unwrap();
            sql += &clause;
        } else {
            sql += &format!(", t{table} a{alias}");
            conditions.push(join);
        }
    }
    for (clause, parts) in [
        (" WHERE ", conditions.join(" AND ")),
        (" GROUP BY ", keys.join(", ")),
    ] {
        sql += &if parts.is_empty() {
            parts
        } else {
            format!("{clause}{parts}")
        };
    }
    RandomQuery {
        sql,
        unfiltered_join,
    }
}
