//! The queries of TPC-H, with the parameters under which its reference answers hold.

use tpchgen::q_and_a::queries;

/// Those that can be run: each one's number, its parameters, and how many rows it is to return.
#[rustfmt::skip]
const QUERIES: &[(usize, &[&str], Option<usize>)] = &[
    (1, &["90"], None),
    (3, &["BUILDING", "1995-03-15"], Some(10)),
    (4, &["1993-07-01"], None),
    (5, &["ASIA", "1994-01-01"], None),
    (6, &["1994-01-01", "0.06", "24"], None),
    (7, &["FRANCE", "GERMANY"], None),
    (8, &["BRAZIL", "AMERICA", "ECONOMY ANODIZED STEEL"], None),
    (9, &["green"], None),
    (10, &["1993-10-01"], Some(20)),
    (12, &["MAIL", "SHIP", "1994-01-01"], None),
    (14, &["1995-09-01"], None),
    (16, &["Brand#45", "MEDIUM POLISHED", "49", "14", "23", "45", "19", "3", "36", "9"], None),
    (19, &["Brand#12", "Brand#23", "Brand#34", "1", "10", "20"], None),
    (21, &["SAUDI ARABIA"], Some(100)),
];

#[derive(Debug, thiserror::Error)]
#[error("`tpch_query` cannot be {0}. Those that can be run are {known}", known = numbers())]
pub struct UnknownQuery(usize);

fn numbers() -> String {
    let numbers = QUERIES.iter().map(|(number, ..)| number.to_string());
    Vec::from_iter(numbers).join(", ")
}

/// The specification states the number of rows beside a query's text. Here it is a LIMIT.
pub fn text(number: usize) -> Result<String, UnknownQuery> {
    let found = QUERIES.iter().find(|(known, ..)| *known == number);
    let (_, parameters, rows) = found.ok_or(UnknownQuery(number))?;
    let template = queries::query(number as i32).ok_or(UnknownQuery(number))?;
    let mut text = template.trim().trim_end_matches(';').to_owned();
    // From the last, since `:1` is also the start of `:10`.
    for (position, parameter) in parameters.iter().enumerate().rev() {
        text = text.replace(&format!(":{}", position + 1), parameter);
    }
    if let Some(rows) = rows {
        text += &format!("\nlimit {rows}");
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use skywander_generators::tpch::{Relation, Skew, Tpch};
    use skywander_query::sql::{self, Query};
    use skywander_query::table::{Table, Value};
    use tpchgen::q_and_a::answers_sf1;

    use super::*;
    use crate::analysis::query::{Running, Target, by_name, generated};

    /// The reference has two decimal places, and cuts text at the width of its column.
    fn is_printed_as(value: Value, printed: &str) -> bool {
        match value {
            Value::Number(number) => printed
                .parse()
                .is_ok_and(|it: f64| (it - number).abs() < 0.005_1),
            Value::Integer(integer) => printed.parse() == Ok(integer as f64),
            other => other.to_string().trim() == printed,
        }
    }

    #[test]
    fn exact_answers_at_scale_one_are_the_reference_answers() {
        let texts = QUERIES
            .iter()
            .map(|&(number, ..)| (number, text(number).unwrap()));
        let texts = texts.collect_vec();
        let words = texts
            .iter()
            .flat_map(|(_, text)| sql::words(text))
            .collect_vec();
        let tpch = Tpch::new(1.0, Skew::None, 1).unwrap();
        let table = |&name: &&str| {
            let is_used = |column: &str| words.iter().any(|word| word == column);
            let columns = generated(&tpch, name.parse().unwrap(), is_used);
            (name.to_owned(), Table::new(name, columns))
        };
        let tables = Relation::NAMES.iter().map(table).collect_vec();
        for (number, text) in &texts {
            let tables = by_name(&tables);
            let mut running = Running::start(text, &tables, "exact", Target::default(), 1).unwrap();
            let snapshot = running.finish(f64::INFINITY, |_| std::ops::ControlFlow::Continue(()));
            let snapshot = snapshot.unwrap();
            let found = running.flat_table(&snapshot).0.columns;
            let reference = answers_sf1::answer(*number as i32).unwrap().trim();
            let rows = reference.lines().skip(1).collect_vec();
            assert_eq!(snapshot.groups.len(), rows.len(), "Q{number}");
            for (row, line) in rows.iter().enumerate() {
                let selected = &found[..snapshot.columns.selected.len()];
                for ((name, column), printed) in selected.iter().zip_eq(line.split('|')) {
                    let value = column.value(row);
                    let is_right = is_printed_as(value, printed.trim());
                    assert!(
                        is_right,
                        "Q{number}, row {row}, {name}: {value} is not {printed}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_other_queries_are_refused_for_their_subqueries() {
        for number in [2, 11, 13, 17, 18, 20, 22] {
            let text = queries::query(number).unwrap().replace(':', "");
            let refusal = Query::check(&text, Relation::NAMES).unwrap_err();
            assert!(
                refusal.to_string().contains("a subquery"),
                "Q{number}: {refusal}"
            );
            assert!(refusal.position().is_some());
        }
    }
}
