//! Cyclic joins on small graphs with hubs, double edges, loops and NULLs.

use itertools::Itertools;
use rand::RngExt;

use super::sqlite::Suite;
use crate::join::Method;
use crate::join::plan::Plan;
use crate::sql::Query;
use crate::table::{Column, NULL_INTEGER, Table};
use crate::testing::rng;

const TRIANGLE: &str = "FROM e a, e b, e c WHERE a.dst = b.src AND b.dst = c.src AND c.dst = a.src";
const SQUARE: &str = "FROM e a, e b, e c, e d \
    WHERE a.dst = b.src AND b.dst = c.src AND c.dst = d.src AND d.dst = a.src";

fn queries() -> Vec<String> {
    let with = |tables: &str| TRIANGLE.replace("FROM", &format!("FROM {tables},"));
    vec![
        format!("SELECT COUNT(*), SUM(a.x * b.x - c.x), AVG(c.x) {TRIANGLE}"),
        format!("SELECT COUNT(*) {TRIANGLE} AND a.src < b.src AND b.src < c.src AND c.x > 1"),
        format!("SELECT b.x, COUNT(*) {TRIANGLE} GROUP BY b.x"),
        format!("SELECT a.x, c.x, COUNT(*) {TRIANGLE} GROUP BY a.x, c.x"),
        format!("SELECT COUNT(*) {TRIANGLE} AND b.x = c.x"),
        format!("SELECT COUNT(*), SUM(d.x) {SQUARE} AND a.x = 1 AND c.x = 2"),
        format!("SELECT COUNT(*) {} AND n.id = b.dst", with("n")),
        format!(
            "SELECT n.kind, SUM(m.kind) {} AND n.id = b.dst AND m.id = c.src GROUP BY 1",
            with("n, n m")
        ),
        // One of the two steps has many rows below it.
        format!("SELECT COUNT(*) {TRIANGLE} AND n.kind = c.x").replace(" WHERE", ", n WHERE"),
        "SELECT COUNT(*) FROM e a, e b, e c WHERE a.word = b.word AND b.half = c.src \
         AND c.dst = a.src AND a.x = 1"
            .to_owned(),
        "SELECT COUNT(*) FROM e a, e b, e c WHERE a.src = b.src AND b.src = c.src \
         AND c.src = a.src AND a.x = 1 AND b.x = 2"
            .to_owned(),
    ]
}

/// Low numbers are hubs. Few `nodes` give many double edges.
fn tables(seed: u64, nodes: i64, edges: usize) -> Vec<(String, Table)> {
    let mut rng = rng(seed);
    let mut draw = |most: i64, power: i32| {
        let node = |_| match rng.random_ratio(19, 20) {
            true => Some((rng.random::<f64>().powi(power) * most as f64) as i64),
            false => None,
        };
        (0..edges).map(node).collect_vec()
    };
    let integers = |it: Vec<Option<i64>>| it.iter().map(|it| it.unwrap_or(NULL_INTEGER)).collect();
    let words = draw(nodes, 1)
        .into_iter()
        .map(|it| Some(format!("n{}", it?)));
    let halves = draw(2 * nodes, 2).into_iter();
    let halves = halves.map(|it| it.map_or(f64::NAN, |it| it as f64 / 2.0));
    let edge_columns = vec![
        ("src", Column::Integer(integers(draw(nodes, 3)))),
        ("dst", Column::Integer(integers(draw(nodes, 3)))),
        ("x", Column::Integer(integers(draw(4, 1)))),
        ("word", Column::Text(words.collect())),
        ("half", Column::Number(halves.collect())),
    ];
    let ids = || (0..nodes.min(20)).filter(|id| id % 5 != 1);
    let node_columns = vec![
        ("id", Column::Integer(ids().collect())),
        ("kind", Column::Integer(ids().map(|id| id % 3).collect())),
    ];
    let table = |(name, columns): (&str, Vec<(&str, Column)>)| {
        let columns = columns.into_iter().map(|(it, of)| (it.to_owned(), of));
        (name.to_owned(), Table::new(name, columns.collect()))
    };
    [("e", edge_columns), ("n", node_columns)].map(table).into()
}

pub fn suites() -> Vec<Suite> {
    let graphs = [(1, 4, 40), (2, 12, 90), (3, 60, 300), (4, 900, 700)];
    let suite = |(seed, nodes, edges)| Suite::new(tables(seed, nodes, edges), queries());
    graphs.map(suite).into()
}

#[test]
fn each_of_them_is_closed_by_an_intersection() {
    let tables = tables(3, 60, 300);
    let named = tables.iter().map(|(name, it)| (&**name, it)).collect_vec();
    for sql in queries() {
        let query = Query::bind(&sql, &named).unwrap();
        let plan = Plan::for_walks(&query, Method::named("sampled").unwrap()).unwrap();
        assert!(plan.closing.is_some(), "{sql}");
        assert!(Plan::for_scan(&query).unwrap().closing.is_some(), "{sql}");
    }
}
