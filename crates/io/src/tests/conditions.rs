//! Conditions in SQL, on columns whose types were read from a file.

use skywander_query::sql::{SqlError, matching_rows, words};

use super::support::{open, read};

const TABLE: &str = "n,from,day,big\n\
                     1,Delhi,13/01/2020,9007199254740993\n\
                     2.5,,02/02/2020,9007199254740992\n\
                     ,Dé%i,oops,\n\
                     4,Agra,03/02/2020,1\n";

fn rows(condition: &str) -> Result<Vec<usize>, SqlError> {
    let table = open(TABLE, "").unwrap().read(&words(condition)).unwrap();
    matching_rows(&table, Some(condition))
}

#[test]
fn conditions_follow_sql() {
    let cases: &[(&str, &[usize])] = &[
        ("\"from\" = 'Delhi'", &[0]),
        ("NOT n > 2", &[0]),
        ("n > 2 OR \"FROM\" LIKE 'D_!%%' ESCAPE '!'", &[1, 2, 3]),
        ("n NOT IN (1, NULL)", &[]),
        ("n IS NULL", &[2]),
        ("-n * 2 BETWEEN -5 AND -2", &[0, 1]),
        ("big / 2 = 0.5 AND n / 0 IS NULL", &[3]),
        ("big = 9007199254740993", &[0]),
        ("big > 9007199254740992.0", &[0]),
        ("day >= '2020-02-01'", &[1, 3]),
        ("day < DATE '2020-02-01'", &[0]),
        ("\"from\" ILIKE '%a'", &[3]),
    ];
    for (condition, expected) in cases {
        assert_eq!(rows(condition).unwrap(), *expected, "{condition}");
    }
}

#[test]
fn amounts_with_a_broken_cell_are_not_compared_letter_by_letter() {
    let text = format!(
        "price,time,code\n1000,10h 05m,007\noops,oops,9\n{}",
        "950,02h 10m,10\n".repeat(30)
    );
    let table = read(text, "").unwrap();
    let cases = [
        ("price > '990'", 1),
        ("time < '3h'", 30),
        ("'2:10' = time", 30),
        ("price = 'oops'", 1),
        ("code = '7'", 0),
    ];
    for (condition, count) in cases {
        assert_eq!(
            matching_rows(&table, Some(condition)).unwrap().len(),
            count,
            "{condition}"
        );
    }
}

#[test]
fn a_date_against_a_spreadsheets_numbers_names_the_setting() {
    let table = read("day\n44595\n", "").unwrap();
    let message = matching_rows(&table, Some("day >= '2022-02-03'"))
        .unwrap_err()
        .to_string();
    assert!(message.contains("`date_format"), "{message}");
}

#[test]
fn mistakes_are_named() {
    let deep = format!("n{} > 0", " + n".repeat(5000));
    let cases = [
        ("bog > 1", "Did you mean `big`?"),
        ("n = 'x'", "'x' is not a number"),
        ("\"from\" > 3", "does not hold numbers"),
        ("n", "not a condition"),
        ("n > 1 garbage", "Expected: the end"),
        ("n IN (SELECT 1)", "subquery"),
        ("sin(n) > 1", "function SIN"),
        (&deep, "limit"),
    ];
    for (condition, expected) in cases {
        let message = rows(condition).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_longest_chain_fits_the_stack() {
    assert_eq!(
        rows(&format!("n{} > 3000", " + n".repeat(990))).unwrap(),
        [3]
    );
}
