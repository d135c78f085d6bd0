//! Intervals of expressions, and lists picked by estimates, hold as often as they say.

use std::sync::LazyLock;

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use skywander_query::join::{GroupRow, Method, Prepared, Run, Snapshot, Stop, Target};
use skywander_query::sql::Query;
use skywander_query::table::{Column, Table};

const SEEDS: u64 = 1000;
const LEAST_SHARE: f64 = 0.93;
const JOIN: &str = "FROM shop JOIN sale USING (id)";
/// The mean price in each region. The third to the sixth are close.
const LEVELS: [f64; 10] = [
    300.0, 200.0, 110.0, 104.0, 100.0, 93.0, 60.0, 40.0, 30.0, 20.0,
];

/// Shops with 1 to 39 sales, whose cost follows their price.
static TABLES: LazyLock<[Table; 2]> = LazyLock::new(|| {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let shops = 0..20_000i64;
    let region = |shop: i64| shop % LEVELS.len() as i64;
    let sales = shops
        .clone()
        .flat_map(|it| vec![it; rng.random_range(1..40)]);
    let sales = sales.collect_vec();
    let mut price = |&shop: &i64| LEVELS[region(shop) as usize] * rng.random_range(0.2..1.8);
    let prices = sales.iter().map(&mut price).collect_vec();
    let costs = prices
        .iter()
        .map(|it| it * rng.random_range(0.5..0.9))
        .collect();
    let kinds = sales.iter().map(|_| rng.random_range(0..20)).collect();
    let table = |name, columns: Vec<(&str, Column)>| {
        let named = columns.into_iter().map(|(name, it)| (name.to_owned(), it));
        Table::new(name, named.collect())
    };
    let regions = Column::Integer(shops.clone().map(region).collect());
    let shop = vec![
        ("id", Column::Integer(shops.collect())),
        ("region", regions),
    ];
    let sale = vec![
        ("id", Column::Integer(sales.into())),
        ("price", Column::Number(prices.into())),
        ("cost", Column::Number(costs)),
        ("kind", Column::Integer(kinds)),
    ];
    [table("shop", shop), table("sale", sale)]
});

fn runs(sql: &str, variant: &str, seeds: u64) -> Vec<Snapshot> {
    runs_to(Target::default(), sql, variant, seeds)
}

fn runs_to(target: Target, sql: &str, variant: &str, seeds: u64) -> Vec<Snapshot> {
    let query = Query::bind(sql, &[("shop", &TABLES[0]), ("sale", &TABLES[1])]).unwrap();
    let method = Method::named(variant).unwrap();
    let prepared = Prepared::new(&query, method, target).unwrap();
    let run = |seed| {
        let mut run = Run::new(prepared.clone(), target, seed);
        let stop = run.finish().unwrap();
        assert_eq!(stop == Stop::Error, !method.is_exact(), "{variant}: {sql}");
        Snapshot::of(&query, method, &run)
    };
    (0..seeds).into_par_iter().map(run).collect()
}

fn value(group: &GroupRow) -> f64 {
    group.aggregates[0].interval.estimate.unwrap()
}

fn exact(sql: &str) -> Vec<GroupRow> {
    runs(sql, "exact", 1).remove(0).groups
}

#[track_caller]
fn assert_often(sql: &str, variant: &str, holds: impl Fn(&Snapshot) -> bool) {
    let held = runs(sql, variant, SEEDS)
        .iter()
        .filter(|it| holds(it))
        .count();
    println!("{variant}: {held} of {SEEDS}: {sql}");
    assert!(
        held as f64 >= LEAST_SHARE * SEEDS as f64,
        "{variant}, {held}: {sql}"
    );
}

#[test]
fn intervals_of_expressions_hold() {
    for expression in [
        "SUM(cost) / SUM(price)",
        "100 * SUM(CASE WHEN kind < 3 THEN price ELSE 0 END) / SUM(price)",
        "COUNT(*) FILTER (WHERE kind > 0) / COUNT(*)",
        "SUM(price) - SUM(cost)",
        "ROUND(AVG(price) * AVG(kind) / NULLIF(AVG(cost), 0), 1)",
        "SQRT(AVG(price * price) - POWER(AVG(price), 2))",
    ] {
        let sql = format!("SELECT {expression} {JOIN}");
        let truth = value(&exact(&sql)[0]);
        for variant in ["wj", "sampled"] {
            assert_often(&sql, variant, |run| {
                let interval = run.groups[0].aggregates[0].interval;
                (interval.low.unwrap()..=interval.high.unwrap()).contains(&truth)
            });
        }
    }
}

#[test]
fn a_quotient_holds_while_its_divisor_is_unsure() {
    let sql = "SELECT COUNT(*) / SUM(kind - 9) FROM sale";
    let truth = value(&exact(sql)[0]);
    let runs = runs_to(Target::default().with_error(0.5), sql, "sampled", SEEDS);
    let intervals = runs.iter().map(|run| run.groups[0].aggregates[0].interval);
    let held = intervals
        .filter(|it| (it.low.unwrap()..=it.high.unwrap()).contains(&truth))
        .count();
    println!("{held} of {SEEDS}: {sql}");
    assert!(held as f64 >= LEAST_SHARE * SEEDS as f64, "{held}");
}

#[test]
fn a_ratio_is_surer_than_its_parts() {
    let walks = |selected: &str| runs(&format!("SELECT {selected} {JOIN}"), "wj", 1)[0].walks;
    assert!(5 * walks("SUM(cost) / SUM(price)") < walks("SUM(cost), SUM(price)"));
}

/// Those of `all` groups that a run lists and should not, or the other way round.
fn misplaced<'a>(
    run: &'a Snapshot,
    truly_listed: &'a [GroupRow],
    all: &'a [GroupRow],
) -> impl Iterator<Item = &'a GroupRow> {
    let is_in = |groups: &[GroupRow], it: &GroupRow| groups.iter().any(|other| other.key == it.key);
    all.iter()
        .filter(move |it| is_in(&run.groups, it) != is_in(truly_listed, it))
}

/// Whether a run says that the group may leave or enter.
fn is_named(run: &Snapshot, group: &GroupRow) -> bool {
    let leaving = run.groups.iter().filter(|it| it.may_leave == Some(true));
    let entering = &run.selection.as_ref().unwrap().may_enter;
    leaving
        .map(|it| &it.key)
        .chain(entering)
        .contains(&group.key)
}

#[test]
fn top_lists_and_having_hold_across_all_groups() {
    let grouped = |value| format!("SELECT region, {value} AS v {JOIN} GROUP BY region");
    for (value_sql, clause) in [
        ("SUM(price)", "ORDER BY v DESC LIMIT 4"),
        ("AVG(price)", "ORDER BY v LIMIT 5"),
        ("SUM(price) / COUNT(*)", "HAVING v > 101"),
    ] {
        let (all, sql) = (
            exact(&grouped(value_sql)),
            format!("{} {clause}", grouped(value_sql)),
        );
        let listed = exact(&sql);
        let border = match clause.starts_with("HAVING") {
            true => 101.0,
            false => value(listed.last().unwrap()),
        };
        for variant in ["swj", "sampled"] {
            let is_near =
                |it: &GroupRow| (value(it) / border - 1.0).abs() <= Target::default().error;
            assert_often(&sql, variant, |run| {
                let is_excused = |it| is_named(run, it) && is_near(it);
                run.selection.as_ref().unwrap().settled
                    && misplaced(run, &listed, &all).all(is_excused)
            });
        }
    }
}

#[test]
fn a_list_names_the_groups_that_a_doubt_of_having_may_move() {
    // The mean kind is 9.5 in every region, up to chance.
    let grouped = format!("SELECT region, AVG(price) AS v {JOIN} GROUP BY region");
    let sql = format!("{grouped} HAVING AVG(kind) > 9.5 ORDER BY v DESC LIMIT 2");
    let (all, listed) = (exact(&grouped), exact(&sql));
    for run in runs(&sql, "sampled", 40) {
        assert!(misplaced(&run, &listed, &all).all(|it| is_named(&run, it)));
    }
}

#[test]
fn an_estimate_that_rounds_to_zero_ends() {
    let run = &runs(
        &format!("SELECT ROUND(AVG(price) / 1000) {JOIN}"),
        "sampled",
        1,
    )[0];
    let rounded = &run.groups[0].aggregates[0];
    assert_eq!((rounded.interval.high, &rounded.known), (Some(0.0), &None));
    assert!(run.walks < 1000);
}

#[test]
fn a_condition_across_tables_gives_at_most_three_groups() {
    let sql = format!("SELECT kind > region, COUNT(*) {JOIN} GROUP BY 1 ORDER BY 2 LIMIT 1");
    assert_eq!(runs(&sql, "wj", 1)[0].unmet_groups, 1, "that of NULL");
}

#[test]
fn walks_go_to_the_border() {
    let sql = format!("SELECT region, SUM(price) {JOIN} GROUP BY region ORDER BY 2 DESC LIMIT 4");
    for variant in ["wj", "swj", "sampled"] {
        let run = &runs(&sql, variant, 1)[0];
        let (first, last) = (&run.groups[0], &run.groups[3]);
        assert_eq!((first.ranks, first.may_leave), (Some([1, 1]), Some(false)));
        assert!(last.walks > 3 * first.walks, "{variant}: {:?}", run.groups);
        assert!(
            run.walks < 5 * last.walks,
            "{variant}: the six far from it need few"
        );
    }
}

#[test]
fn groups_past_a_limit_on_keys_hold_nothing_up() {
    let sql =
        format!("SELECT region, SUM(price) {JOIN} GROUP BY region ORDER BY region DESC LIMIT 2");
    let run = &runs(&sql, "sampled", 1)[0];
    assert_eq!(
        run.groups.iter().map(GroupRow::label).collect_vec(),
        ["9", "8"]
    );
    assert_eq!(run.groups.iter().map(|it| it.walks).sum::<u64>(), run.walks);
}
