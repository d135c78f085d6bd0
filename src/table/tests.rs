use super::*;

fn read(text: &str, options: &ReadOptions) -> Result<Table> {
    Source::from_bytes("t.csv", text.into(), options)?.read_all()
}

/// The cells of a one-column file, read as `kind`.
fn cells(lines: &[&str], kind: Kind) -> Result<Vec<String>> {
    let body: String = lines.iter().map(|line| format!("\"{line}\",0\n")).collect();
    let column = read(&format!("a,b\n{body}"), &ReadOptions::default())?.column_as(0, kind)?;
    Ok((0..column.len()).map(|row| column.value(row).to_string()).collect())
}

#[test]
fn numbers_are_read_as_people_write_them() {
    assert_eq!(cells(&["5,953", "12", "1,000,000.5", "NA"], Kind::Number).unwrap(), ["5953", "12", "1000000.5", ""]);
    assert_eq!(cells(&["5,9", "1,234", "1.000,5"], Kind::Number).unwrap(), ["5.9", "1.234", "1000.5"]);
    assert_eq!(cells(&["02h 10m", "2:10", "45 min", "1.03h m"], Kind::Number).unwrap(), ["130", "130", "45", ""]);
}

#[test]
fn a_late_cell_decides_the_type() {
    let table = read("a,b,c\n1,1,1\n2,2.5,007\n", &ReadOptions::default()).unwrap();
    assert_eq!(*table.column(0).unwrap(), Column::Integer(vec![1, 2]));
    assert_eq!(*table.column(1).unwrap(), Column::Number(vec![1.0, 2.5]));
    assert_eq!(table.column(2).unwrap().value(1), Value::Text("007"));
}

#[test]
fn dates_are_read_in_the_order_that_fits_them_all() {
    assert_eq!(cells(&["11-02-2022", "26-02-2022"], Kind::Time).unwrap(), ["2022-02-11", "2022-02-26"]);
    assert_eq!(cells(&["11/02/22", "2/26/22 1:05 PM"], Kind::Time).unwrap(), ["2022-11-02", "2022-02-26T13:05:00"]);
    assert_eq!(cells(&["3 Feb 2022", "2022-02-03T01:00:00+01:00"], Kind::Time).unwrap(), ["2022-02-03", "2022-02-03"]);
}

#[test]
fn ambiguous_dates_need_a_format() {
    let text = "day\n01/12/2016\n03/12/2016\n";
    let refusal = read(text, &ReadOptions::default()).unwrap().column_to_order_by(0).unwrap_err();
    assert!(refusal.0.contains("--date-format"), "{refusal}");
    for format in ["dmy", "%d/%m/%Y"] {
        let options = ReadOptions { date_format: Some(format.parse().unwrap()) };
        assert_eq!(read(text, &options).unwrap().column_to_order_by(0).unwrap().value(1).to_string(), "2016-12-03");
    }
}

#[test]
fn bad_cells_are_reported_and_a_bad_column_is_refused() {
    let table = read("a,b\n1,x\noops,y\n3,4\n", &ReadOptions::default()).unwrap();
    assert_eq!(table.column_as(0, Kind::Number).unwrap().value(1), Value::Null);
    assert!(table.take_warnings()[0].contains("`oops` (row 2)"));
    assert!(table.column_as(1, Kind::Number).unwrap_err().0.contains("column `b` of t.csv does not hold numbers"));
}

#[test]
fn a_ragged_row_is_named() {
    assert!(read("a,b\n1,2\n3\n", &ReadOptions::default()).unwrap_err().0.contains("row 2 (line 3)"));
}

#[test]
fn both_formats_give_back_what_was_written() {
    let columns = vec![
        ("id".to_owned(), Column::Integer(vec![i64::MAX, NULL_INTEGER])),
        ("day".to_owned(), Column::Time(vec![86_400_000_000, NULL_INTEGER])),
        ("word".to_owned(), Column::Text([None, Some("a,\"b")].into_iter().collect())),
        ("share".to_owned(), Column::Number(vec![0.1, 2.0])),
    ];
    let folder = tempfile::tempdir().unwrap();
    for name in ["t.csv", "t.parquet"] {
        write::save(&folder.path().join(name), &columns).unwrap();
        let table = Source::open(&folder.path().join(name), &ReadOptions::default()).unwrap().read_all().unwrap();
        for (at, (_, column)) in columns.iter().enumerate() {
            assert_eq!(&*table.column(at).unwrap(), column, "{name}");
        }
    }
}
