use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use skywander_core::ranges::{Front, Surface};
use skywander_core::skyline::Staircase;
use skywander_io::{ReadOptions, Source};
use skywander_query::table::{Column, Table, Value, parse_iso};

use super::domain::Origin;
use super::*;

fn table(text: &str) -> Table {
    Source::from_bytes("t", text.into(), &ReadOptions::default())
        .unwrap()
        .read_all()
        .unwrap()
}

fn domain(text: &str) -> Domain {
    let question = Question {
        by: "t".into(),
        goals: vec![Goal::min("x"), Goal::max("y")],
        ..Question::default()
    };
    Domain::read(&table(text), &question).unwrap()
}

fn labels(domain: &Domain) -> String {
    (0..domain.skylines.len())
        .map(|at| domain.value(at).to_string())
        .join(" ")
}

#[test]
fn values_sort_as_what_they_are() {
    assert_eq!(
        labels(&domain(
            "t,x,y\n10,1,1\n-0.0,1,1\n-2.5,1,1\n0,1,1\n9,1,1\n-30,1,1\n"
        )),
        "-30 -2.5 0 9 10"
    );
    assert_eq!(
        labels(&domain("t,x,y\npear,1,1\napple,1,1\nfig,1,1\napple,1,1\n")),
        "apple fig pear"
    );
}

#[test]
fn added_rows_join_their_values_and_keep_their_origins() {
    let mut all = domain("t,x,y\n1,5,5\n3,4,4\n3,1,1\n3,1,1\n");
    let more = domain("t,x,y\n3,3,4\n2.5,1,1\n3,1,1\n");
    all.add(more.of_table(1)).unwrap();
    assert_eq!(labels(&all), "1 2.5 3");
    assert_eq!(all.rows, 7);
    assert_eq!(all.reference, [5.0, -1.0]);
    assert_eq!(all.skylines[2].points(), [[1.0, -1.0], [3.0, -4.0]]);
    let from = |position, table, row| Offer {
        position,
        origin: Origin { table, row },
        available: 1,
    };
    assert_eq!(
        all.offers(2..3, &all.skylines[2]),
        [from(2, 0, 2), from(2, 1, 0)]
    );
    let whole = Cut::new(&all, &all.sequence(), &[3]).ranges.remove(0);
    assert_eq!(
        all.offers(whole.values, &whole.skyline),
        [
            Offer {
                available: 2,
                ..from(1, 1, 1)
            },
            from(2, 1, 0),
            from(0, 0, 0)
        ]
    );
    assert!(
        all.add(domain("t,x,y\nfig,1,1\n"))
            .unwrap_err()
            .to_string()
            .contains("holds text in the added rows")
    );
}

#[test]
fn a_bin_holds_its_start_and_not_its_end() {
    let bin = |every: &str, column: Column| {
        let every: Every = every.parse().unwrap();
        assert_eq!(every.to_string().parse(), Ok(every));
        let binned = every.binned(&column, "t").unwrap();
        format!("{} {}", binned.value(0), every.end(binned.value(0)))
    };
    let time = |text| Column::Time(vec![parse_iso(text).unwrap()].into());
    assert_eq!(
        bin("hour", time("2024-02-29 23:59")),
        "2024-02-29T23:00:00 2024-03-01"
    );
    assert_eq!(
        bin("15min", time("2024-02-29 10:15")),
        "2024-02-29T10:15:00 2024-02-29T10:30:00"
    );
    assert_eq!(
        bin("day", time("1969-12-31 12:00")),
        "1969-12-31 1970-01-01"
    );
    assert_eq!(bin("week", time("2023-01-01")), "2022-12-26 2023-01-02");
    assert_eq!(
        bin("Month", time("2023-12-31 23:59")),
        "2023-12-01 2024-01-01"
    );
    assert_eq!(bin("3 months", time("2023-06-30")), "2023-04-01 2023-07-01");
    assert_eq!(bin("10", Column::Integer(vec![-1].into())), "-10 0");
    assert_eq!(
        bin("10", Column::Integer(vec![9_007_199_254_740_999].into())),
        "9007199254740990 9007199254741000"
    );
    assert_eq!(bin("2.5", Column::Integer(vec![3].into())), "2.5 5");
    for tenths in -300..300 {
        let start = f64::from(tenths) / 10.0;
        let binned = Every::Width(0.1)
            .binned(&Column::Number(vec![start, start + 0.099].into()), "t")
            .unwrap();
        assert_eq!(
            [binned.value(0), binned.value(1)],
            [Value::Number(start); 2]
        );
    }
}

#[test]
fn widths_that_mean_nothing_are_refused() {
    for text in [
        "0",
        "-1",
        "nan",
        "inf",
        "0d",
        "1.5d",
        "5m",
        "fortnight",
        "",
        "99999999999999999999d",
        "é",
    ] {
        assert!(text.parse::<Every>().is_err(), "{text}");
    }
}

/// A position, and up to three goals to minimise.
type Row = [i64; 4];

/// Few distinct numbers make ties. A steep trade-off keeps the skylines large.
fn random_rows(seed: u64) -> Vec<Row> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let row = |index: i64| {
        let [x, y, noise] = [4, 4, 3].map(|limit| random.random_range(0..limit));
        [index % 7, x, y - x, noise - y]
    };
    (0..7 + seed as i64 % 50).map(row).collect()
}

fn check_offers<F: Front>(rows: &[Row], goals: usize) {
    // The second goal is stored with its sign turned, and maximised.
    let lines = rows
        .iter()
        .map(|[t, x, y, z]| format!("{t},{x},{},{z}", -y));
    let question = Question {
        by: "t".into(),
        goals: [Goal::min("x"), Goal::max("y"), Goal::min("z")][..goals].to_vec(),
        ..Question::default()
    };
    let table = table(&format!("t,x,y,z\n{}", lines.format("\n")));
    let domain = Domain::<F>::read_as(&table, &question).unwrap();
    for sizes in [&[7][..], &[3, 1, 3]] {
        for range in Cut::new(&domain, &domain.sequence(), sizes).ranges {
            let by_definition = |point: &F::Point| {
                let is_as_good = |row: &Row| {
                    range.values.contains(&(row[0] as usize))
                        && (0..goals).all(|goal| row[1 + goal] as f64 <= point.as_ref()[goal])
                };
                let as_good = rows.iter().positions(is_as_good).collect_vec();
                let row = *as_good.iter().min_by_key(|&&row| rows[row][0]).unwrap();
                Offer {
                    position: rows[row][0] as usize,
                    origin: Origin { table: 0, row },
                    available: as_good.iter().map(|&row| rows[row][0]).unique().count(),
                }
            };
            let points = range.skyline.points().iter();
            let expected = points.map(by_definition).collect_vec();
            assert_eq!(domain.offers(range.values, &range.skyline), expected);
        }
    }
}

#[test]
fn an_offer_is_available_on_the_values_with_a_row_as_good() {
    for seed in 0..100 {
        let rows = random_rows(seed);
        check_offers::<Staircase>(&rows, 1);
        check_offers::<Staircase>(&rows, 2);
        check_offers::<Surface>(&rows, 3);
    }
}
