//! Ranges as one table, with a row for each point of each range's skyline.

use itertools::Itertools;
use skywander_core::ranges::{Front, RangeSummary};
use skywander_query::table::{Column, Value};

use super::{Answer, GroupedAnswers, Offer};
use crate::analysis::FlatTable;

pub struct FlatRanges {
    /// What is known of each point and its range. Ranges and rows count from 1 in it.
    pub columns: FlatTable,
    /// For each point, the row of the input that has it, counted from 0.
    pub rows: Vec<usize>,
}

struct Line<'a, F: Front> {
    group: usize,
    answer: &'a Answer<F>,
    /// Of the range, within its group.
    index: usize,
    range: &'a RangeSummary<F>,
    offer: Offer,
}

impl FlatRanges {
    pub fn of<F: Front>(all: &GroupedAnswers<F>) -> Self {
        let lines = lines(all);
        let values = |value: for<'a> fn(&Line<'a, F>) -> Value<'a>| {
            Column::of_values(&lines.iter().map(value).collect_vec())
        };
        let counts = |count: fn(&Line<F>) -> usize| {
            Column::Integer(lines.iter().map(|line| count(line) as i64).collect())
        };

        let mut columns = FlatTable::default();
        if all.ungrouped().is_none() {
            // A label is cut short, so two groups could share it.
            let key = |line: &Line<F>| Some(spelt_key(&all.groups.key(line.group)));
            columns.add("group", Column::Text(lines.iter().map(key).collect()));
        }
        columns.add("range", counts(|line| line.index + 1));
        columns.add("first", values(|line| line.answer.domain.first(line.range)));
        columns.add("last", values(|line| line.answer.domain.last(line.range)));
        if lines[0].answer.domain.every.is_some() {
            let until = values(|line| line.answer.domain.until(line.range).unwrap_or(Value::Null));
            columns.add("until", until);
        }
        columns.add("values", counts(|line| line.range.values.len()));
        columns.add("rank", counts(|line| line.answer.cut.rank(line.range)));
        columns.add("available", counts(|line| line.offer.available));
        columns.add("row", counts(|line| line.offer.origin.row + 1));
        Self {
            columns,
            rows: lines.iter().map(|line| line.offer.origin.row).collect(),
        }
    }
}

/// `Delhi, Mumbai`. Among several values, one with a comma or a quote is quoted, as in CSV.
fn spelt_key(key: &[Value]) -> String {
    let spelt = |value: &Value| match value.to_string() {
        text if key.len() > 1 && text.contains([',', '"']) => {
            format!("\"{}\"", text.replace('"', "\"\""))
        }
        text => text,
    };
    key.iter().map(spelt).join(", ")
}

fn lines<F: Front>(all: &GroupedAnswers<F>) -> Vec<Line<'_, F>> {
    let mut lines = Vec::new();
    for (group, answer) in &all.answers {
        for (index, range) in answer.cut.ranges.iter().enumerate() {
            let offers = answer.domain.offers(range.values.clone(), &range.skyline);
            lines.extend(offers.into_iter().map(|offer| Line {
                group: *group,
                answer,
                index,
                range,
                offer,
            }));
        }
    }
    lines
}
