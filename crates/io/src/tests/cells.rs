//! What a column of cells means.

use itertools::Itertools;
use skywander_query::table::{Column, Kind, Table};

use super::support::{assert_refused, assert_warns, open, read, shown, values, with_blocks_of};
use crate::{ReadOptions, Source};

/// A column `a` of the cells between the bars, in a file with that separator.
fn table(cells: &str, separator: char, flags: &str) -> Table {
    let body = cells
        .split('|')
        .map(|cell| format!("\"{cell}\"{separator}x\n"))
        .join("");
    read(format!("a{separator}b\n{body}"), flags).unwrap()
}

/// Each case is the cells, the flags, their values in order, and part of the warning.
#[track_caller]
fn assert_read(separator: char, cases: &[(&str, &str, &str, &str)]) {
    for case @ (cells, flags, wanted, warning) in cases {
        let table = table(cells, separator, flags);
        let column = table
            .column_to_order_by(0)
            .unwrap_or_else(|refusal| panic!("{case:?}: {refusal}"));
        assert_eq!(values(&column).join("|"), *wanted, "{case:?}");
        assert_warns(&table, warning, case);
    }
}

#[test]
fn numbers_are_read_as_people_write_them() {
    assert_read(
        ',',
        &[
            ("5,953|12|1,000,000.5|NA", "", "5953|12|1000000.5|", ""),
            ("5,9|1,234|1.000,5", "", "5.9|1.234|1000.5", ""),
            (
                "1 234,5|1\u{a0}000|12\u{202f}345",
                "",
                "1234.5|1000|12345",
                "",
            ),
            (
                "12,34,567|1'234.5|.5|5.|+7",
                "",
                "1234567|1234.5|0.5|5|7",
                "",
            ),
            (
                "$1,234.50|-$5|$-6|($7.00)|$ (8)|9",
                "",
                "1234.5|-5|-6|-7|-8|9",
                "",
            ),
            ("1.234,50 €|5,- €|-3 €", "", "1234.5|5|-3", ""),
            ("Rs. 5,953|Rs.600", "", "5953|600", ""),
            ("12%|7.5 %|0", "", "12|7.5|0", ""),
            ("1e3|1.5E-2|−4|2e−1|5-", "", "1000|0.015|-4|0.2|-5", ""),
            ("1|inf|-Infinity|NaN|#N/A|-|.", "", "1|inf|-inf||||", ""),
            ("5 kg|12 kg", "", "5|12", "without their unit `kg`"),
            ("1|-999.0|3", "missing=-999", "1||3", ""),
            ("1|unknown|3", "missing=unknown", "1||3", ""),
            ("1|2|12abc", "", "1|2|", "`12abc` (row 3)"),
            ("1|2|#DIV/0!", "", "1|2|", "`#DIV/0!` (row 3)"),
            ("$1|$2|€3", "", "1|2|", "`€3` (row 3)"),
            ("1.5|2.5|3,5", "", "1.5|2.5|", "`3,5` (row 3)"),
        ],
    );
}

#[test]
fn three_digits_after_a_mark_are_settled_by_the_file() {
    assert_read(
        ',',
        &[
            ("1,234|5", "", "1234|5", "`1,234` is read as 1234"),
            ("1,234|950", "", "1234|950", ""),
            ("1.234|5", "", "1.234|5", ""),
            ("1,234|5", "decimal=comma", "1.234|5", ""),
            ("1.234|5", "decimal=comma", "1234|5", ""),
            (
                "5,953|6,100|5,95",
                "",
                "5.953|6.1|5.95",
                "because of `5,95`",
            ),
        ],
    );
    assert_read(
        '\t',
        &[
            ("1,234|5", "", "1234|5", "read as 1234"),
            ("1.234|5", "", "1.234|5", ""),
        ],
    );
    assert_read(
        ';',
        &[
            ("1.234|0.5", "", "1.234|0.5", ""),
            ("1.234|0,5", "", "1234|0.5", ""),
        ],
    );
    assert_eq!(
        shown(&read("a;b\n1.234;0,5\n", "").unwrap()),
        "a,b / 1234,0.5"
    );
    assert_eq!(
        shown(&read("a;b\n1,234;0.5\n", "").unwrap()),
        "a,b / 1234,0.5"
    );
}

#[test]
fn what_could_mean_two_things_is_refused_with_the_flag_that_settles_it() {
    let slip = (100..140).map(|number| format!("5,{number}|")).join("") + "5,95";
    for case @ (cells, separator, flags, words) in [
        ("1,234|5", ';', "", "--decimal"),
        ("1.234|5", ';', "", "--decimal"),
        ("1,789 €|1,799 €", ',', "", "--decimal"),
        (&slip, ',', "", "few cells are like `5,95`"),
        ("1.5|2.5|3,5|4,5", ',', "", "both decimal points"),
        ("$1|$2|€3|€4", ',', "", "mixes units"),
        ("12%|15%|0.12|0.15", ',', "", "mixes units"),
        ("90|95|2h|3h", ',', "", "mixes units"),
        ("59:30|1:02:10", ',', "", "--clock"),
        ("01/12/2016|03/12/2016", ',', "", "--date-format dmy"),
        (
            "13/01/2016|01/13/2016|02/03/2016",
            ',',
            "",
            "with the month first (`01/13/2016`)",
        ),
        ("24-01-15|24-01-31", ',', "", "--date-format ymd"),
        (
            "01/02/2016|01/13/2016",
            ',',
            "date-format=dmy",
            "does not fit --date-format",
        ),
    ] {
        assert_refused(
            table(cells, separator, flags).column_to_order_by(0),
            words,
            case,
        );
    }
    assert_refused(
        read("a,b\n1.234,\"0,5\"\n", "")
            .unwrap()
            .column_as(0, Kind::Number),
        "--decimal",
        "beside a comma",
    );
}

#[test]
fn sizes_of_one_unit_are_made_alike() {
    assert_read(
        ',',
        &[
            (
                "350M|7B|1.3B|1.1k",
                "",
                "350000000|7000000000|1300000000|1100",
                "`350M` is 350,000,000",
            ),
            ("950|1.2K", "", "950|1200", "`1.2K` is 1,200"),
            (
                "$950|$1.2M|$40k",
                "",
                "950|1200000|40000",
                "sizes are made alike",
            ),
            (
                "900 MB|1.5 GB|2 KiB|7 B",
                "",
                "900000000|1500000000|2048|7",
                "900,000,000 bytes",
            ),
            (
                "600 ms|1.2 s|2 min",
                "",
                "0.01|0.02|2",
                "`600 ms` is 0.01 minutes",
            ),
            ("800 m|1.2 km", "", "800|1200", "1,200 m"),
            ("500 g|1.5 kg|NA", "", "500|1500|", "1,500 g"),
            ("7B|70B", "", "7|70", "without their unit `B`"),
            ("10|11|12B", "", "10|11|", "`12B` (row 3)"),
            (
                "£1,200 pcm|£950 pcm",
                "",
                "1200|950",
                "without their unit `£ pcm`",
            ),
            (
                "4.5/5|4/5|3 out of 5",
                "",
                "4.5|4|3",
                "without their unit `/5`",
            ),
            (
                "950|POA|780|POA|1200|890",
                "",
                "950||780||1200|890",
                "`POA`",
            ),
        ],
    );
    for cells in [
        "£900 pcm|£950 pcm|£300 pw|£350 pw",
        "4/5|3/5|7/10|8/10",
        "1 kg|2 kg|3 GB|4 MB",
    ] {
        let table = table(cells, ',', "");
        assert_refused(table.column_as(0, Kind::Number), "mixes units", cells);
    }
}

#[test]
fn a_point_before_three_digits_is_doubted_beside_hundreds() {
    for text in ["a\tb\n950\tx\n1.200\ty\n", "a,b\n950,x\n780,y\n1.234,z\n"] {
        assert_refused(
            read(text, "").unwrap().column_as(0, Kind::Number),
            "--decimal",
            text,
        );
    }
    assert_read(
        ',',
        &[
            ("950|1.200", "decimal=comma", "950|1200", ""),
            ("950|1.200", "decimal=point", "950|1.2", ""),
            ("950|1.200|0.5", "", "950|1.2|0.5", ""),
            (
                "300|1.234|12.345",
                "",
                "300|1.234|12.345",
                "`1.234` is read as 1.234",
            ),
        ],
    );
}

#[test]
fn durations_count_in_minutes() {
    assert_read(
        ',',
        &[
            (
                "02h 10m|2:10|45 min|1.5h|2h10|1.03h m",
                "",
                "130|130|45|90|130|",
                "`1.03h m` (row 6)",
            ),
            ("2:10:30|26:00:00|-0:00:30", "", "130.5|1560|-0.5", ""),
            (
                "PT2H10M|P1DT1H|1 day, 2:10:00|0 days 00:30:00",
                "",
                "130|1500|1570|30",
                "",
            ),
            ("30s|2d", "", "0.5|2880", "so `30s` is 0.5"),
            ("1980s|1990s", "", "1980|1990", "without their unit"),
            ("12:30 AM|6:15 pm", "", "30|1095", ""),
            ("59:30|1:02:30", "clock=m:ss", "59.5|62.5", ""),
            ("1:30.0|2:15.0", "", "1.5|2.25", ""),
        ],
    );
}

#[test]
fn dates_are_read_in_the_order_that_fits_them_all() {
    assert_read(
        ',',
        &[
            ("11-02-2022|26.02.2022", "", "2022-02-11|2022-02-26", ""),
            (
                "11/02/22|2/26/22 1:05 PM",
                "",
                "2022-11-02|2022-02-26T13:05:00",
                "",
            ),
            ("31/01/24|29/02/24", "", "2024-01-31|2024-02-29", ""),
            (
                "3 Feb 2022|Thu, February 3rd, 2022|03-Feb-22|03FEB2022|2022年2月3日|2022/2/3",
                "",
                &["2022-02-03"; 6].join("|"),
                "",
            ),
            (
                "2022-02-03T01:00:00+01:00|2022-02-02 19:00 -0500|2022-02-03 00:00 UTC",
                "",
                &["2022-02-03"; 3].join("|"),
                "",
            ),
            (
                "2022-02-03 10:00:00.25|2022-02-03T10:00:00Z",
                "",
                "2022-02-03T10:00:00.250|2022-02-03T10:00:00",
                "",
            ),
            (
                "01/12/2016|03/12/2016",
                "date-format=DD/MM/YYYY",
                "2016-12-01|2016-12-03",
                "",
            ),
            (
                "01/12/2016|03/12/2016 10:30",
                "date-format=%m/%d/%Y",
                "2016-01-12|2016-03-12T10:30:00",
                "",
            ),
            (
                "24-01-15|24-01-31",
                "date-format=ymd",
                "2024-01-15|2024-01-31",
                "",
            ),
            (
                "2024-02-01|2024-03-01",
                "date-format=%Y-%d-%m",
                "2024-01-02|2024-01-03",
                "",
            ),
            (
                "45322|45322.5",
                "date-format=excel",
                "2024-01-31|2024-01-31T12:00:00",
                "",
            ),
            (
                "20240131|20240201",
                "date-format=%Y%m%d",
                "2024-01-31|2024-02-01",
                "",
            ),
            (
                "86400|90000",
                "date-format=%s",
                "1970-01-02|1970-01-02T01:00:00",
                "",
            ),
            (
                "Jan-24|Feb-24",
                "date-format=%b-%y",
                "2024-01-01|2024-02-01",
                "",
            ),
            (
                "Jan 2024|02/2024|Q3 2024",
                "",
                "2024-01-01|2024-02-01|2024-07-01",
                "",
            ),
            (
                "2024-01-01|2024-01-02|2024-02-30",
                "",
                "2024-01-01|2024-01-02|",
                "`2024-02-30` (row 3)",
            ),
            ("25/12/50|26/12/50", "", "2050-12-25|2050-12-26", "century"),
        ],
    );
}

#[test]
fn text_that_does_not_sort_as_it_is_meant_is_pointed_out() {
    assert_read(
        ',',
        &[
            ("March|Jan|Feb", "", "3|1|2", "ordered as months"),
            ("Jan-24|Feb-24", "", "Jan-24|Feb-24", "ordered as text"),
            ("12A|9B|10C", "", "12A|9B|10C", "ordered as text"),
            ("2010-11|2011-12", "", "2010-11|2011-12", ""),
            ("1.10|1.1", "text=a", "1.10|1.1", ""),
        ],
    );
    let serials = read("date,b\n45322,x\n", "").unwrap();
    assert_eq!(values(&serials.column_to_order_by(0).unwrap()), ["45322"]);
    assert_warns(&serials, "--date-format excel", "serials");
}

#[test]
fn unix_times_are_dates_only_in_their_own_unit() {
    let (millis, seconds) = ("day,b\n1704063600500,x\n", "day,b\n1704063600.5,x\n");
    for (file, format) in [(millis, "unix-ms"), (seconds, "unix")] {
        let table = read(file, &format!("date-format={format}")).unwrap();
        assert_eq!(
            table.column(0).unwrap().value(0),
            skywander_query::table::Value::Time(1_704_063_600_500_000)
        );
    }
    let wages = read("wage,b\n45000,x\n", "date-format=dmy").unwrap();
    wages.column_to_order_by(0).unwrap();
    assert!(wages.take_warnings().is_empty());
    for options in ["", "date-format=%s", "date-format=unix"] {
        let table = read(millis, options).unwrap();
        assert_eq!(
            values(&table.column_to_order_by(0).unwrap()),
            ["1704063600500"]
        );
        assert_warns(&table, "--date-format unix-ms", options);
        assert_refused(
            table.column_as(0, Kind::Time),
            "--date-format unix-ms",
            options,
        );
    }
}

#[test]
fn keys_lose_nothing() {
    for cells in [
        "007|7",
        "1|18446744073709551616",
        "9007199254740993|0.5",
        "-9223372036854775808|1",
        "NA|None",
        "2d|3d",
        "+4915112345678",
        "INF",
    ] {
        let column = table(cells, ',', "").column(0).unwrap();
        assert_eq!(
            (column.kind(), values(&column).join("|").as_str()),
            (Kind::Text, cells)
        );
    }
    for cells in [
        "9007199254740993|1",
        "9007199254740993.0|1.0",
        "9,007,199,254,740,993|1",
    ] {
        assert_eq!(
            *table(cells, ',', "").column(0).unwrap(),
            Column::Integer(vec![9_007_199_254_740_993, 1].into())
        );
    }
    assert_eq!(
        values(&table("007|7", ',', "").column_to_order_by(0).unwrap()),
        ["007", "7"]
    );
    assert_eq!(
        values(&table("x|NULL|\\N|NA", ',', "").column(0).unwrap()),
        ["x", "", "", "NA"]
    );
}

#[test]
fn a_late_cell_decides_the_type() {
    let text = format!(
        "a,b,c,d,e\n{}2,2.5,007,x,2024-01-31\n",
        "1,1,1,,NA\n".repeat(50)
    );
    let table = with_blocks_of(32, open(text, "").unwrap())
        .read_all()
        .unwrap();
    assert!(
        shown(&table).starts_with("a,b,c,d,e / 1,1,1,, /")
            && shown(&table).ends_with("/ 2,2.5,007,x,2024-01-31")
    );
    assert_eq!(
        [2, 3, 4].map(|position| table.column(position).unwrap().kind()),
        [Kind::Text, Kind::Text, Kind::Time]
    );
}

#[test]
fn a_column_that_is_mostly_bad_is_refused() {
    assert_refused(
        table("x|y|4", ',', "").column_as(0, Kind::Number),
        "column `a` of t.csv does not hold numbers",
        "x",
    );
}

#[test]
fn a_programs_results_are_never_reinterpreted() {
    let text = "variant,seconds,empty,note\n\
                a,1.234,,2:10\n\
                b,100000000000000000000,,NULL\n\
                variant,,,01/02/2024\n\
                total,100000000000000000000,,\"1,234\"\n";
    let table = Source::from_bytes("r", text.into(), &ReadOptions::verbatim())
        .unwrap()
        .read_all()
        .unwrap();
    assert_eq!(
        shown(&table),
        text.trim_end().replace('\n', " / ").replace('"', "")
    );
    assert_eq!(table.column(1).unwrap().kind(), Kind::Number);
    assert_eq!(table.column_to_order_by(3).unwrap().kind(), Kind::Text);
    assert_warns(&table, "", text);
}
