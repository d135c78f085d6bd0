//! The result of a query, by nested loops over every row. It uses no index and nothing of the join
//! engine, and is for small tables.

use itertools::Itertools;
use serde_json::json;
use skywander_query::join::Function;
use skywander_query::sql::{Condition, Query};
use skywander_query::table::Value;

use super::verify::TrueRow;

pub fn result(query: &Query) -> Vec<TrueRow> {
    let last_table = |condition: &Condition| condition.tables().into_iter().max().unwrap_or(0);
    let completed_by = |table| {
        let conditions = query.conditions.iter();
        conditions.filter(|it| last_table(it) == table).collect()
    };
    let mut loops = NestedLoops {
        query,
        conditions: (0..query.tables.len()).map(completed_by).collect(),
        groups: Vec::new(),
    };
    // Without GROUP BY, even no rows have a result.
    if query.keys.is_empty() {
        loops.group(Vec::new());
    }
    loops.extend(&mut Vec::new());
    let row = |group: Group| TrueRow {
        key: group.key.iter().map(|part| json!(part)).collect(),
        values: (group.totals.iter().zip(&query.aggregates))
            .map(|(total, aggregate)| total.value(aggregate.function))
            .collect(),
    };
    loops.groups.into_iter().map(row).collect()
}

struct NestedLoops<'a> {
    query: &'a Query,
    /// For each table, the conditions that read it and no later one.
    conditions: Vec<Vec<&'a Condition>>,
    groups: Vec<Group<'a>>,
}

struct Group<'a> {
    key: Vec<Value<'a>>,
    /// One for each aggregate.
    totals: Vec<Total>,
}

/// Of the values that are not NULL.
#[derive(Clone, Default)]
struct Total {
    sum: f64,
    count: f64,
}

impl<'a> NestedLoops<'a> {
    /// `rows` has a row of each table so far.
    fn extend(&mut self, rows: &mut Vec<u32>) {
        let table = rows.len();
        if table == self.query.tables.len() {
            return self.add(rows);
        }
        for row in 0..self.query.tables[table].rows {
            rows.push(row as u32);
            if self.conditions[table].iter().all(|it| it.holds(rows)) {
                self.extend(rows);
            }
            rows.pop();
        }
    }

    fn add(&mut self, rows: &[u32]) {
        let query = self.query;
        let key = query.keys.iter().map(|key| key.value.value(rows));
        let group = self.group(key.collect_vec());
        for (total, aggregate) in group.totals.iter_mut().zip(&query.aggregates) {
            let value = aggregate.argument.value(rows);
            if value != Value::Null {
                total.sum += value.number();
                total.count += 1.0;
            }
        }
    }

    fn group(&mut self, key: Vec<Value<'a>>) -> &mut Group<'a> {
        match self.groups.iter().position(|group| group.key == key) {
            Some(position) => &mut self.groups[position],
            None => self.groups.push_mut(Group {
                key,
                totals: vec![Total::default(); self.query.aggregates.len()],
            }),
        }
    }
}

impl Total {
    fn value(&self, function: Function) -> Option<f64> {
        match function {
            Function::Count => Some(self.count),
            _ if self.count == 0.0 => None,
            Function::Avg => Some(self.sum / self.count),
            _ => Some(self.sum),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value as Json;
    use skywander_query::table::{Column, Table};

    use super::*;
    use crate::analysis::query::bind;

    fn answer(sql: &str) -> Json {
        let null = f64::NAN;
        let column =
            |name: &str, values: &[f64]| (name.to_owned(), Column::Number(values.to_vec().into()));
        let table = |name: &str, columns| (name.to_owned(), Table::new(name, columns));
        let tables = [
            table(
                "a",
                vec![
                    column("k", &[1.0, 1.0, 2.0, null, 3.0]),
                    column("g", &[7.0, null, 8.0, 9.0, 6.0]),
                ],
            ),
            table(
                "b",
                vec![
                    column("j", &[1.0, 1.0, 1.0, 2.0, null]),
                    column("v", &[-4.0, 10.0, null, null, 5.0]),
                ],
            ),
        ];
        let rows = result(&bind(sql, &tables).unwrap());
        Json::from_iter(rows.iter().map(|row| json!([row.key, row.values])))
    }

    #[test]
    fn results_are_those_worked_out_on_paper() {
        let select = "SELECT COUNT(*), COUNT(v), SUM(v), AVG(v) FROM a, b WHERE k = j";
        assert_eq!(answer(select), json!([[[], [7.0, 4.0, 12.0, 3.0]]]));
        assert_eq!(
            answer(&format!("{select} GROUP BY g")),
            json!([
                [[7], [3.0, 2.0, 6.0, 3.0]],
                [[null], [3.0, 2.0, 6.0, 3.0]],
                [[8], [1.0, 0.0, null, null]]
            ])
        );
        assert_eq!(
            answer(&format!("{select} AND v > 99")),
            json!([[[], [0.0, 0.0, null, null]]])
        );
        assert_eq!(
            answer(&format!("{select} AND v > 99 GROUP BY g")),
            json!([])
        );
    }
}
