//! Tables large enough for what the engine does only at size: full batches, sampled runs of
//! matches, packed columns, and indexes and scans that are split among threads.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::sqlite::Suite;
use crate::table::{Column, NULL_INTEGER, Table};
use crate::testing::rng;

/// The sales of a shop in each band. A walk sums up to 48 matches, and samples that many of more.
const SALES_BY_BAND: [usize; 10] = [0, 1, 2, 47, 48, 49, 96, 97, 500, 2700];
const SHOPS: i64 = 400;
const ITEMS: i64 = 3000;

const QUERIES: &[&str] = &[
    "SELECT band, SUM(quantity), COUNT(price), AVG(price) \
     FROM shop JOIN sale ON shop.id = sale.shop GROUP BY band",
    "SELECT band, SUM(quantity), COUNT(*) FROM shop JOIN sale ON shop.id = sale.shop \
     WHERE size > 2 AND quantity > 60 GROUP BY band",
    "SELECT band, SUM(price), AVG(quantity) FROM shop JOIN sale ON shop.id = sale.shop \
     WHERE quantity > 15 * size GROUP BY band",
    "SELECT region, SUM(quantity * size) FROM shop JOIN sale ON shop.id = sale.shop \
     GROUP BY region",
    "SELECT band, SUM(quantity), COUNT(*) FROM shop JOIN sale ON shop.id = sale.shop \
     JOIN offer USING (item) GROUP BY band",
    "SELECT region, SUM(quantity * discount) FROM shop JOIN sale ON shop.id = sale.shop \
     JOIN offer USING (item) WHERE discount < 25 GROUP BY region",
    "SELECT SUM(quantity), AVG(discount) FROM sale JOIN offer USING (item) WHERE price > 0",
    "SELECT SUM(price) FROM offer JOIN sale USING (item) JOIN shop ON shop.id = sale.shop",
    "SELECT region, kind, SUM(quantity) FROM shop JOIN sale ON shop.id = sale.shop \
     JOIN offer USING (item) GROUP BY region, kind",
    "SELECT quantity % 3, SUM(size) FROM shop JOIN sale ON shop.id = sale.shop \
     GROUP BY quantity % 3",
    "SELECT a.kind, SUM(b.discount), COUNT(*) FROM offer a JOIN offer b USING (item) \
     WHERE a.discount < b.discount GROUP BY a.kind",
];

pub fn suite() -> Suite {
    let tables = [("shop", shops()), ("sale", sales()), ("offer", offers())];
    let table = |(name, columns): (&str, Vec<(&str, Column)>)| {
        let columns = columns
            .into_iter()
            .map(|(name, column)| (name.to_owned(), column));
        (name.to_owned(), Table::new(name, columns.collect()))
    };
    let queries = QUERIES.iter().map(|&sql| sql.to_owned());
    Suite::new(tables.map(table).into(), queries.collect())
}

fn band(shop: i64) -> i64 {
    shop % SALES_BY_BAND.len() as i64
}

fn shops() -> Vec<(&'static str, Column)> {
    let mut rng = rng(1);
    let column =
        |value: &mut dyn FnMut(i64) -> i64| Column::Integer((0..SHOPS).map(value).collect());
    let regions = [0, 0, 0, 1, 1, 2, NULL_INTEGER];
    vec![
        ("id", column(&mut |shop| shop)),
        ("band", column(&mut band)),
        ("region", column(&mut |shop| regions[shop as usize % 7])),
        ("size", column(&mut |_| rng.random_range(0..10))),
    ]
}

/// Values rise with the row, so that favouring one end of a shop's sales shows as a bias.
fn sales() -> Vec<(&'static str, Column)> {
    let mut rng = rng(2);
    let of_shop = |shop| std::iter::repeat_n(shop, SALES_BY_BAND[band(shop) as usize]);
    let mut shops = (0..SHOPS).flat_map(of_shop).collect_vec();
    shops.extend([NULL_INTEGER, SHOPS].repeat(500));
    shops.shuffle(&mut rng);
    let rows = shops.len() as i64;
    let items = (0..rows).map(|_| rng.random_range(0..ITEMS)).collect();
    let quantities = (0..rows).map(|row| 200 * row / rows + rng.random_range(0..50));
    let quantities = quantities.collect();
    let price = |row| match rng.random_range(0..8) {
        0 => f64::NAN,
        _ => (400 * row / rows - 100) as f64 / 4.0,
    };
    vec![
        ("shop", Column::Integer(shops.into())),
        ("item", Column::Integer(items)),
        ("quantity", Column::Integer(quantities)),
        ("price", Column::Number((0..rows).map(price).collect())),
    ]
}

/// Most items have up to two, and a few have about 48 or many more.
fn offers() -> Vec<(&'static str, Column)> {
    let mut rng = rng(3);
    let count = |item: i64| match item % 300 {
        0 => 48,
        1 => 49,
        2 => 130,
        other => other as usize % 3,
    };
    let of_item = |item| std::iter::repeat_n(item, count(item));
    let mut items = (0..ITEMS).flat_map(of_item).collect_vec();
    items.shuffle(&mut rng);
    let rows = items.len() as i64;
    let kind = |_| [Some("bulk"), Some("member"), None][rng.random_range(0..3)];
    vec![
        ("item", Column::Integer(items.into())),
        ("kind", Column::Text((0..rows).map(kind).collect())),
        (
            "discount",
            Column::Integer((0..rows).map(|row| 40 * row / rows).collect()),
        ),
    ]
}
