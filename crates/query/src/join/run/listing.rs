//! Which groups are in the result, and in what order.
//!
//! HAVING and LIMIT make a claim about all groups at once. So here each interval gets an equal
//! share of the chance of error (Bonferroni), and all hold together at the confidence asked.

use super::Run;
use super::confidence::Confidence;
use super::contest::{Contender, Contest, Place};
use super::reading::{Quantity, Reading};
use super::tally::GroupTally;
use super::verdict::Verdict;
use crate::sql::{Selected, Shape};
use crate::table::{KeyNumbers, Value};

pub struct Listing {
    /// One for each group.
    pub places: Vec<Place>,
    /// The positions among those of the result's groups, in its order.
    pub listed: Vec<usize>,
}

impl Run {
    pub(super) fn listing(&self, tallies: &[&GroupTally]) -> Listing {
        let shape = &*self.prepared.plan.shape;
        let mut contenders = self.contenders(tallies);
        contenders.sort_by(|a, b| a.order(b, &shape.order));
        let mut places = vec![Place::default(); tallies.len()];
        let length = shape.limit.unwrap_or(usize::MAX);
        let mut contest = Contest {
            order: &shape.order,
            window: shape.offset..shape.offset.saturating_add(length),
            error: self.target.error,
            places: &mut places,
        };
        contest.hold(&contenders);
        let in_order = contenders.iter().map(|contender| contender.group);
        let listed = in_order.filter(|&it| places[it].is_listed).collect();
        Listing { places, listed }
    }

    fn contenders<'a>(&'a self, tallies: &[&'a GroupTally]) -> Vec<Contender<'a>> {
        let shape = &*self.prepared.plan.shape;
        let confidence = self.joint_confidence(tallies.len());
        let mut contenders = Vec::new();
        let mut rows = KeyNumbers::default();
        for (group, tally) in tallies.iter().enumerate() {
            let reading = self.read(tally, confidence);
            let verdict = match &shape.having {
                Some(condition) => reading.verdict(condition, self.target.error),
                None => Verdict::known(Some(true)),
            };
            if verdict.is_sure && verdict.truth != Some(true) {
                continue;
            }
            let key = self.groups().key(tally.group);
            let mut row = || rows.number(selected_values(shape, &reading, &key)) as usize;
            if shape.is_distinct && row() < contenders.len() {
                continue;
            }
            let may_have_no_rows = tally.hits == 0 && !reading.stratum.exact;
            let ordered = shape.order.iter().map(|it| reading.quantity(&it.value));
            contenders.push(Contender {
                group,
                verdict: if may_have_no_rows {
                    Verdict::open(verdict.truth)
                } else {
                    verdict
                },
                sorted_by: ordered
                    .chain(key.into_iter().map(Quantity::known))
                    .collect(),
            });
        }
        contenders
    }

    /// That at which the intervals behind the result must hold, so that all do at the target's.
    fn joint_confidence(&self, groups: usize) -> Confidence {
        let shape = &self.prepared.plan.shape;
        let in_order = shape
            .order
            .iter()
            .map(|key| key.value.aggregates().len().min(1));
        let in_having = shape.having.iter().map(|it| it.aggregates().len());
        let intervals = groups * in_order.chain(in_having).sum::<usize>();
        let chance_of_error = (1.0 - self.target.confidence) / intervals.max(1) as f64;
        Confidence::with_chance_of_error(chance_of_error)
    }
}

fn selected_values<'a>(
    shape: &'a Shape,
    reading: &Reading<'a>,
    key: &[Value<'a>],
) -> Vec<Value<'a>> {
    let value = |column: &Selected| match *column {
        Selected::Key(part) => key[part],
        Selected::Output(output) => shape.outputs[output].value.evaluate(&reading.inputs()),
    };
    shape.columns.iter().map(value).collect()
}
