//! Where a file's table is, and what is not part of it.

use super::support::{assert_refused, assert_warns, open, read, shown, values, with_blocks_of};

/// Each case is the file, the flags, its table, and part of the warning.
#[track_caller]
fn assert_read(cases: &[(&str, &str, &str, &str)]) {
    for case @ (text, flags, wanted, warning) in cases {
        let table = read(text, flags).unwrap_or_else(|refusal| panic!("{case:?}: {refusal}"));
        assert_eq!(shown(&table), *wanted, "{case:?}");
        assert_warns(&table, warning, case);
    }
}

#[test]
fn the_separator_is_the_one_that_fits() {
    assert_read(&[
        ("a;b\n1,5;2,5\n", "", "a,b / 1.5,2.5", ""),
        (
            "name;price, EUR\nx;1,5\n",
            "",
            "name,price, EUR / x,1.5",
            "",
        ),
        ("a,b\nx|y|z,1\nu;v;w,2\n", "", "a,b / x|y|z,1 / u;v;w,2", ""),
        ("a\tb\nx, y, z\t1\n", "", "a,b / x, y, z,1", ""),
        ("sep=^\na^b\n1^2\n", "", "a,b / 1,2", ""),
        ("\"sep=;\"\r\na;b\r\n1;2\r\n", "", "a,b / 1,2", ""),
        ("a:b\n1:2\n", "separator=:", "a,b / 1,2", ""),
        ("price\n1,5\n2,5\n", "", "price / 1.5 / 2.5", ""),
        (
            "name\nSmith, John\nx\ny\n",
            "",
            "name / Smith, John / x / y",
            "",
        ),
        ("a\n1\n\"\"\n\n2", "", "a / 1 /  / 2", ""),
        ("a,b", "", "a,b", ""),
        ("| a | b |\n|---|:--:|\n| x | 1 |\n", "", "a,b / x,1", ""),
        (
            " a | b\n---+---\n x | 1\n(1 row)\n",
            "",
            "a,b / x,1",
            "1 line of notes",
        ),
    ]);
}

#[test]
fn the_header_is_found_under_titles() {
    assert_read(&[
        ("Sales, by day\n\na,b,c\nx,1,2\n", "", "a,b,c / x,1,2", ""),
        ("Sales,,\n,,\na,b,c\nx,1,2\n", "", "a,b,c / x,1,2", ""),
        ("Sales\na,b\nx,y\nu,v\n", "", "a,b / x,y / u,v", ""),
        (
            "# made by x, y and z\n# rows: 1\na,b,c\nx,1,2\n",
            "",
            "a,b,c / x,1,2",
            "",
        ),
        (
            "Report,Sales\nBy,Ann\n\na,b\nx,1\ny,2\n",
            "",
            "a,b / x,1 / y,2",
            "",
        ),
        (
            "Exported:,2024-01-31\nRows:,1\na,b\nx,1\n",
            "",
            "a,b / x,1",
            "",
        ),
        (
            "Exported,2024-01-31,\n\na,b,c\nx,1,2\n",
            "",
            "a,b,c / x,1,2",
            "",
        ),
        (
            "Who,,Cost,\na,b,c,d\nx,y,1,2\n",
            "",
            "a,b,c,d / x,y,1,2",
            "",
        ),
        ("Who,Cost,Cost\na,b,c\nx,1,2\n", "", "a,b,c / x,1,2", ""),
        (
            "Source,WDI,\n\ncountry,2019,2020\nx,1,2\n",
            "",
            "country,2019,2020 / x,1,2",
            "",
        ),
        (
            "country,2019,2020\nx,1,2\ny,no,none\n",
            "",
            "country,2019,2020 / x,1,2 / y,no,",
            "",
        ),
        (
            "a,b,c\nx,oops,bad\ny,1,2\n",
            "",
            "a,b,c / x,oops,bad / y,1,2",
            "",
        ),
        (
            ",a,b\nx,y,z\nu,v,w\n",
            "",
            "column_1,a,b / x,y,z / u,v,w",
            "",
        ),
        ("Generated,2024-01-31\na,b\nx,1\n", "", "a,b / x,1", ""),
        ("Sales;;\na;b;c\n", "", "a,b,c", ""),
        ("# of items,b\n1,2\n", "", "# of items,b / 1,2", ""),
        (
            "a,b,c\n,(kg),$\nx,1,2\n",
            "",
            "a,b,c / x,1,2",
            "line 2, which gives units",
        ),
        ("a,b\nm,\nf,1\n", "", "a,b / m, / f,1", ""),
        ("x,1\ny,2\n", "", "x,1 / y,2", "--header-row 0"),
        (
            "x,1\ny,2\n",
            "header-row=0",
            "column_1,column_2 / x,1 / y,2",
            "",
        ),
        (
            "\"odd\r\nu,v\r\na,b\r\nx,y\r\n",
            "header-row=3",
            "a,b / x,y",
            "",
        ),
    ]);
}

#[test]
fn every_column_gets_a_name_of_its_own() {
    assert_read(&[
        (
            "a,a,a_2,\"b\n(kg)\", c \n1,2,3,4,5\n",
            "",
            "a,a_3,a_2,b (kg),c / 1,2,3,4,5",
            "the next is `a_3`",
        ),
        (",a,,b,\n,1,,2,\n", "", "a,b / 1,2", ""),
        (
            "a,,b,\n1,2,3,4\n",
            "",
            "a,column_2,b,column_4 / 1,2,3,4",
            "",
        ),
    ]);
    let table = read("Price,PRICE,Cafe\u{301}\n1,2,3\n", "").unwrap();
    assert_eq!(
        ["PRICE", "price", "CAFÉ"].map(|name| table.find(name)),
        [Some(1), None, Some(2)]
    );
}

#[test]
fn what_is_no_row_is_left_out() {
    assert_read(&[
        (
            "a,b\n1,2\n\n  \n,\n3,4\n,\n\u{1a}",
            "",
            "a,b / 1,2 / 3,4",
            "",
        ),
        ("a,b\n1,2,\n3,4,\n", "", "a,b / 1,2 / 3,4", ""),
        ("a,b,\n1,2\n3,4\n", "", "a,b / 1,2 / 3,4", ""),
        (
            "a,b\n1,2\n3,4,\n5,6\n",
            "",
            "a,b / 1,2 / 3,4 / 5,6",
            "(line 3: `3,4,`)",
        ),
        (
            "a,b\n1,2\n\u{feff}a,b\n3,4\n",
            "",
            "a,b / 1,2 / 3,4",
            "header is repeated (line 3",
        ),
        (
            "a,b\n1,2\n# a remark\n3,4\n(2 rows)\n",
            "",
            "a,b / 1,2 / 3,4",
            "2 lines of notes (lines 3, 5",
        ),
        (
            "a,b,c\n1,2,3\n,,\nAll in euros,,\nSource: us, 2024\n",
            "",
            "a,b,c / 1,2,3",
            "2 lines of notes",
        ),
        ("a,b\nx,1\nNew York,\n", "", "a,b / x,1 / New York,", ""),
        ("a,b,c\n1,2,3\n4\n", "ragged=pad", "a,b,c / 1,2,3 / 4,,", ""),
        (
            "a,b\n1,2\n4\n1,2,3\n5,6\n",
            "ragged=skip",
            "a,b / 1,2 / 5,6",
            "skipped 2 rows",
        ),
    ]);
}

#[test]
fn totals_go_only_if_they_add_up() {
    let sections = "a,b\nx,1\ny,2\nEast Total,3\nz,4\nWest Total,4\nGrand Total,7\n";
    assert_read(&[
        (
            "a,b\n2024-01-01,1\n2024-01-02,2\nTotal,3\n",
            "",
            "a,b / 2024-01-01,1 / 2024-01-02,2",
            "(row 3: `Total`)",
        ),
        (
            "a,b\nTOTAL,3\nx,1\ny,2\n",
            "",
            "a,b / x,1 / y,2",
            "left out 1 row of totals",
        ),
        (
            "a,b\nx,1\ny,2\nTotal,3\nAverage,1.5\n",
            "",
            "a,b / x,1 / y,2",
            "left out 2 rows of totals",
        ),
        (
            "a,b\nTotal Recall,1\ny,2\nTotal (2 films),3\n",
            "",
            "a,b / Total Recall,1 / y,2",
            "left out 1 row",
        ),
        (
            "y,a,b\n2024,x,1\n2024,y,2\n2024,All,3\n",
            "",
            "y,a,b / 2024,x,1 / 2024,y,2",
            "left out 1 row",
        ),
        (sections, "", "a,b / x,1 / y,2 / z,4", "rows 3, 5, 6"),
        (
            "a,b\nx,1\ny,2\nTotal,3\n",
            "totals=keep",
            "a,b / x,1 / y,2 / Total,3",
            "",
        ),
        (
            "a,b\nShell,1\nBP,2\nTotal,5\n",
            "",
            "a,b / Shell,1 / BP,2 / Total,5",
            "kept 1 row that may be totals",
        ),
        (
            "a,b\nShell,1\nBP,2\nTotal,5\n",
            "totals=drop",
            "a,b / Shell,1 / BP,2",
            "left out 1 row",
        ),
        (
            "a,b\nx,1\ny,2\nz,4\n,7\n",
            "",
            "a,b / x,1 / y,2 / z,4 / ,7",
            "(row 4: no label)",
        ),
        (
            "a,b\nx,1\ny,2\nz,4\n,7\n",
            "totals=drop",
            "a,b / x,1 / y,2 / z,4",
            "left out 1 row",
        ),
        (
            "a,b\nx,1\ny,2\nz,4\n,8\n",
            "",
            "a,b / x,1 / y,2 / z,4 / ,8",
            "",
        ),
    ]);
    let source = with_blocks_of(8, open(sections, "").unwrap());
    assert_eq!(
        source.rows(&[2, 0, 2]).unwrap(),
        [["z", "4"], ["x", "1"], ["z", "4"]]
    );
    assert_eq!(
        values(&source.read(&["a"]).unwrap().column(0).unwrap()),
        ["x", "y", "z"]
    );
    assert_refused(source.rows(&[3]), "has no row 4", sections);
}

#[test]
fn quotes_never_swallow_rows_in_silence() {
    assert_read(&[
        ("a, b\n1, \"x, y\" \n", "", "a,b / 1,x, y", ""),
        (
            "a,b\n5\" nail,1\n6\" nail,2\n",
            "",
            "a,b / 5\" nail,1 / 6\" nail,2",
            "",
        ),
        (
            "a,b\n\"Big\" Joe,1\n\"say \"hi\" now\",2\n",
            "",
            "a,b / \"Big\" Joe,1 / say \"hi\" now,2",
            "",
        ),
        ("a,b\n=\"007\",1\n", "", "a,b / 007,1", ""),
        (
            "a,b,c\n1,\",3\n2,\",4\n",
            "",
            "a,b,c / 1,,3\n2,,4",
            "--quotes none",
        ),
        (
            "a,b,c\n1,\",3\n2,\",4\n",
            "quotes=none",
            "a,b,c / 1,\",3 / 2,\",4",
            "",
        ),
    ]);
}

#[test]
fn a_broken_row_is_named() {
    for case @ (text, words) in [
        (
            "a,b\n1,2\n3\n",
            "row 2 (line 3) has 1 cell, and the header has 2",
        ),
        (
            "a,b\n\"x\ny\",2\n\n3,1,234\n4,5\n",
            "row 2 (line 5) has 3 cells",
        ),
        ("a,b\n1,2,3\n4,5,6\n", "row 1 (line 2) has 3 cells"),
        (
            "a,b,\n1,2\n3,4,5\n6,7\n8,9\n1,1\n",
            "row 2 (line 3) has 3 cells",
        ),
        (
            "a,b\n1,2\n3,\"x\n4,y\n",
            "row 2 (line 3) opens a quote that is never closed",
        ),
        (
            "a,b\n1,\"x\n2,y\n3,\"z\"\n",
            "row 1 (line 2) has a stray quote",
        ),
        ("a,b\n\"12\" pipe\",1\n", "row 1 (line 2) has a stray quote"),
        ("\n \n", "the file is empty"),
        ("", "the file is empty"),
    ] {
        for size in [4, 1000] {
            assert_refused(
                open(text, "").and_then(|source| with_blocks_of(size, source).read_all()),
                words,
                case,
            );
        }
    }
}
