//! What `auto` and the planner choose, in counts that no machine changes.

use std::path::Path;

use rand::RngExt;

use super::oracle::stored::store_tables;
use super::{answer, table};
use crate::join::{Stop, Target};
use crate::table::Table;
use crate::testing::rng;

fn edges(nodes: i64, count: usize, store: Option<&Path>) -> Vec<(String, Table)> {
    let mut rng = rng(1);
    let mut draw = |most| (0..count).map(|_| rng.random_range(0..most)).collect();
    let columns = vec![
        ("src", draw(nodes)),
        ("dst", draw(nodes)),
        ("kind", draw(3)),
    ];
    let mut tables = vec![table("e", columns)];
    if let Some(folder) = store {
        store_tables(folder, &mut tables);
    }
    tables
}

#[test]
fn the_order_of_the_conditions_does_not_choose_the_cycle() {
    let tables = edges(300, 3000, None);
    let square = "a.dst = b.src AND b.dst = c.src AND c.dst = d.src AND d.dst = a.src";
    let rows_read = [
        format!("a.kind = c.kind AND {square}"),
        format!("{square} AND a.kind = c.kind"),
    ]
    .map(|it| {
        let sql = format!("SELECT COUNT(*) FROM e a, e b, e c, e d WHERE {it}");
        answer(&sql, &tables, "exact", Target::default()).rows_read
    });
    // There are 30,000 paths of two edges, each with about 10 to look up.
    assert!(
        rows_read.iter().all(|&rows| rows < 400_000),
        "{rows_read:?}"
    );
}

#[test]
fn a_rare_cycle_is_counted_before_many_walks_are_spent() {
    let tables = edges(20_000, 100_000, None);
    let sql = "SELECT COUNT(*) FROM e a, e b, e c, e d \
        WHERE a.dst = b.src AND b.dst = c.src AND c.dst = d.src AND d.dst = a.src";
    let [auto, exact] = ["auto", "exact"].map(|it| answer(sql, &tables, it, Target::default()));
    assert_eq!(auto.stopped, Some(Stop::Exact));
    assert!(auto.walks > 0 && auto.rows_read < exact.rows_read * 5 / 4);
}

#[test]
fn stored_walks_are_given_up_where_filters_leave_little_of_a_large_join() {
    let folder = tempfile::tempdir().unwrap();
    let tables = edges(6, 120, Some(folder.path()));
    let path = "FROM e a, e b, e c, e d WHERE a.dst = b.src AND b.dst = c.src AND c.dst = d.src";
    for filters in [
        "a.src = 1 AND d.dst = 2 AND b.kind = 0",
        "a.dst < 3 AND b.src >= 3",
    ] {
        let sql = format!("SELECT c.kind, SUM(b.dst * d.kind) {path} AND {filters} GROUP BY 1");
        let [auto, exact] =
            ["auto", "exact"].map(|it| answer(&sql, &tables, it, Target::default()));
        assert!(
            auto.rows_read <= 2 * exact.rows_read + 2000,
            "{}: {sql}",
            auto.rows_read
        );
    }
}

#[test]
fn stored_walks_do_not_wait_for_groups_that_a_filter_rules_out() {
    let folder = tempfile::tempdir().unwrap();
    let tables = edges(20, 60_000, Some(folder.path()));
    let sql = "SELECT a.kind, c.kind, COUNT(*) FROM e a, e b, e c \
        WHERE a.dst = b.src AND b.dst = c.src AND c.kind < 2 GROUP BY 1, 2";
    let auto = answer(sql, &tables, "auto", Target::default());
    assert_eq!((auto.groups.len(), auto.unmet_groups), (6, 0));
    assert!(auto.stopped == Some(Stop::Error) && auto.walks < 50_000);
}
