//! The ranges of several groups on one axis.

use std::ops::Range;

use itertools::Itertools;
use skywander_core::ranges::{Front, RangeSummary};
use skywander_query::table::Value;

use super::{Answer, GroupedAnswers};

/// Every value that some group has, in order, and a lane for each group that has ranges.
pub struct Timeline<'a> {
    /// What the column to cut is called.
    pub by: &'a str,
    /// What the columns to group by are called: `origin, dest`.
    pub group_by: String,
    pub values: Vec<Value<'a>>,
    pub lanes: Vec<Lane>,
}

pub struct Lane {
    pub label: String,
    /// In order. Values that only other groups have may lie between them.
    pub ranges: Vec<PlacedRange>,
    /// The first range of rank 1, in words, and how many tie with it.
    pub best: String,
}

pub struct PlacedRange {
    /// From its first value to its last, as indices into the timeline's values.
    pub places: Range<usize>,
    pub rank: usize,
}

impl<'a> Timeline<'a> {
    pub fn of<F: Front>(all: &'a GroupedAnswers<F>) -> Self {
        let domains = all.answers.iter().map(|(_, answer)| &answer.domain);
        let mut values = domains
            .flat_map(|domain| (0..domain.skylines.len()).map(|position| domain.value(position)))
            .collect_vec();
        values.sort_by(|a, b| a.order(*b));
        values.dedup();
        let lane = |(group, answer): &(usize, Answer<F>)| {
            Lane::new(all.groups.label(*group), answer, &values)
        };
        Self {
            by: &all.answers[0].1.domain.by,
            group_by: all.groups.columns.iter().map(|(name, _)| name).join(", "),
            lanes: all.answers.iter().map(lane).collect(),
            values,
        }
    }
}

impl Lane {
    fn new<F: Front>(label: String, answer: &Answer<F>, values: &[Value]) -> Self {
        let Answer { domain, cut, .. } = answer;
        let place = |value: Value| values.partition_point(|other| other.order(value).is_lt());
        let placed = |range: &RangeSummary<F>| PlacedRange {
            places: place(domain.first(range))..place(domain.last(range)) + 1,
            rank: cut.rank(range),
        };
        let winners = cut.ranges.iter().filter(|it| cut.rank(it) == 1);
        let winners = winners.collect_vec();
        let first = domain.span(winners[0]);
        Self {
            label,
            ranges: cut.ranges.iter().map(placed).collect(),
            best: match winners.len() - 1 {
                0 => first,
                ties => format!("{first}, and {ties} as good"),
            },
        }
    }
}
