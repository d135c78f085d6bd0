//! A query's result as one flat table.

use itertools::Itertools;
use skywander_query::join::AggregateEstimate;
use skywander_query::sql::Selected;
use skywander_query::table::{Column, Text, Value};

use super::{GroupRow, Running, Snapshot};
use crate::analysis::FlatTable;

impl Running {
    /// The SELECT list of its latest `snapshot`, the ends of each entry that is no key, any keys
    /// that are not selected, and whether each row is exact and may leave the result.
    ///
    /// Also gives the place of each column that is a key, with which part of the key it is.
    pub fn flat_table(&self, snapshot: &Snapshot) -> (FlatTable, Vec<(usize, usize)>) {
        let Snapshot {
            columns, groups, ..
        } = snapshot;
        let keys = groups.iter().map(|group| self.key(group)).collect_vec();
        let key_column =
            |part: usize| Column::of_values(&keys.iter().map(|it| it[part]).collect_vec());
        let output_column = |output: usize, value: fn(&AggregateEstimate) -> Value| {
            let values = groups.iter().map(|group| value(&group.aggregates[output]));
            Column::of_values(&values.collect_vec())
        };
        let truths = |test: fn(&GroupRow) -> bool| {
            // With both words, it is written as truths even if it has no rows.
            Column::Text(Text {
                words: ["false", "true"].map(String::from).into(),
                codes: groups.iter().map(|it| u32::from(test(it))).collect(),
            })
        };

        let mut table = FlatTable::default();
        let mut places = Vec::new();
        for (&column, heading) in columns.selected.iter().zip(&columns.headings) {
            let values = match column {
                Selected::Key(part) => {
                    places.push((table.columns.len(), part));
                    key_column(part)
                }
                Selected::Output(output) => output_column(output, AggregateEstimate::value),
            };
            table.add(heading, values);
        }
        for (output, name) in columns.aggregates.iter().enumerate() {
            let low = output_column(output, |it| end(it, it.interval.low));
            let high = output_column(output, |it| end(it, it.interval.high));
            table.add(&format!("{name}_low"), low);
            table.add(&format!("{name}_high"), high);
        }
        for part in columns.unselected_keys() {
            places.push((table.columns.len(), part));
            table.add(&columns.key[part], key_column(part));
        }
        table.add("exact", truths(|group| group.exact));
        if snapshot.selection.is_some() {
            table.add("may_leave", truths(|group| group.may_leave == Some(true)));
        }
        (table, places)
    }
}

/// Both ends of a known value are that value, of whichever type.
fn end(of: &AggregateEstimate, end: Option<f64>) -> Value<'_> {
    match of.known {
        Some(_) => of.value(),
        None => end.map_or(Value::Null, Value::from_number),
    }
}
