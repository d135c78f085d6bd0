//! Ranges for each group of rows.
//!
//! A group's answer is the one that a filter for its rows would give: it has its own reference
//! point, number of ranges and ranks. Bins are counted from a fixed origin, so all groups share them.

use rayon::prelude::*;
use skywander_core::ranges::Front;
use skywander_core::skyline::Staircase;
use skywander_query::table::Table;

use super::reference::ReferenceRule;
use super::usable::UsableRows;
use super::{Answer, Domain, Question, RangesError, RangesWarning, Search};
use crate::analysis::Result;
use crate::analysis::groups::Groups;

/// The groups of the rows that meet the filter. Without columns to group by, there is one.
pub struct GroupedDomains<F: Front> {
    groups: Groups,
    /// By group.
    domains: Vec<Result<Domain<F>, RangesError>>,
}

/// A group's key as text, and its domain.
pub type KeyedDomain<F = Staircase> = (Vec<String>, Domain<F>);

/// Each group is in one of the two lists, with its number, and those rise. At least one has ranges.
pub struct GroupedAnswers<F: Front> {
    pub groups: Groups,
    pub answers: Vec<(usize, Answer<F>)>,
    pub left_out: Vec<(usize, RangesError)>,
}

/// The rows that decide the ranges: those of each value's skyline, and those that set the reference.
pub struct Extract {
    /// Ascending.
    pub rows: Vec<usize>,
    pub groups: Groups,
    /// By group: how many of its rows take part, and how many are skipped.
    pub counts: Vec<(usize, usize)>,
}

impl<F: Front> GroupedDomains<F> {
    /// Warnings about the table's cells stay on the table, whether or not this fails.
    pub fn read(table: &Table, question: &Question, group_by: &[String]) -> Result<Self> {
        Ok(Self::with_rows(table, question, group_by)?.0)
    }

    fn with_rows(
        table: &Table,
        question: &Question,
        group_by: &[String],
    ) -> Result<(Self, UsableRows)> {
        let usable = UsableRows::read(table, question, F::GOALS)?;
        let rule = ReferenceRule::new(&usable.goals.goals, question)?;
        let groups = Groups::of(table, group_by, &usable.matching)?;
        if groups.columns.iter().any(|(name, _)| *name == usable.by) {
            return Err(RangesError::GroupedByColumnToCut { column: usable.by }.into());
        }

        let mut matching_rows = vec![0; groups.count()];
        let mut group_of_usable = Vec::with_capacity(usable.goals.rows.len());
        for (row, &group) in usable.matching.iter().zip(&groups.of_row) {
            matching_rows[group as usize] += 1;
            // Both lists of rows ascend.
            if usable.goals.rows.get(group_of_usable.len()) == Some(row) {
                group_of_usable.push(group);
            }
        }
        let mut members = usable.in_order();
        if groups.count() > 1 {
            // Being stable, this keeps each group in the order of the column to cut.
            members.par_sort_by_key(|row| group_of_usable[row.index]);
        }
        let domain_of = |(group, &matching): (usize, &usize)| {
            let [start, end] = [group, group + 1].map(|next| {
                members.partition_point(|row| (group_of_usable[row.index] as usize) < next)
            });
            Domain::of_rows(&usable, &members[start..end], matching, question, &rule)
        };
        let domains = matching_rows.par_iter().enumerate().map(domain_of);
        let domains = domains.collect();
        Ok((Self { groups, domains }, usable))
    }

    /// The domain of each group that has a usable row.
    pub fn into_usable(self) -> Result<Vec<KeyedDomain<F>>, RangesError> {
        let mut usable = Vec::new();
        for (group, domain) in self.domains.into_iter().enumerate() {
            match domain {
                Err(RangesError::NoUsableRow { .. }) => {}
                domain => usable.push((self.groups.key_as_text(group), domain?)),
            }
        }
        Ok(usable)
    }

    /// What stands for the table in any larger one that has its rows.
    pub fn extract(table: &Table, question: &Question, group_by: &[String]) -> Result<Extract> {
        let (Self { groups, domains }, usable) = Self::with_rows(table, question, group_by)?;
        let mut rows = worst_rows(&usable, &groups);
        rows.extend(domains.iter().flatten().flat_map(Domain::skyline_rows));
        rows.sort_unstable();
        rows.dedup();
        let counts = |domain: &Result<Domain<F>, RangesError>| match domain {
            Ok(domain) => Ok((domain.rows, domain.skipped_rows)),
            Err(RangesError::NoUsableRow { rows }) => Ok((0, *rows)),
            Err(cause) => Err(cause.clone()),
        };
        let counts = domains.iter().map(counts).collect::<Result<_, _>>()?;
        Ok(Extract {
            rows,
            groups,
            counts,
        })
    }

    /// A group whose rows cannot give what is asked is left out. It is an error if all are, or if
    /// one passes a limit.
    pub fn answer(self, search: &Search<F>) -> Result<GroupedAnswers<F>, RangesError> {
        search.check_settings()?;
        let Self { groups, domains } = self;
        let values = domains.iter().flatten().map(|it| it.skylines.len());
        let fit_side_by_side = values.max().is_some_and(|it| search.is_small(it));
        let answer = |domain: Result<Domain<F>, RangesError>| Answer::find(domain?, search);
        let outcomes: Vec<_> = if fit_side_by_side {
            domains.into_par_iter().map(answer).collect()
        } else {
            domains.into_iter().map(answer).collect()
        };

        let mut all = GroupedAnswers {
            groups,
            answers: Vec::new(),
            left_out: Vec::new(),
        };
        for (group, outcome) in outcomes.into_iter().enumerate() {
            match outcome {
                Ok(answer) => all.answers.push((group, answer)),
                Err(cause) if cause.leaves_group_out() => all.left_out.push((group, cause)),
                Err(cause) => return Err(all.blame(group, cause)),
            }
        }
        if all.answers.is_empty() {
            // Some group has usable rows, and its reason says more.
            let has_rows = |(_, it): &&(_, _)| !matches!(it, RangesError::NoUsableRow { .. });
            let (group, cause) = all.left_out.iter().find(has_rows).expect("a row is usable");
            return Err(all.blame(*group, cause.clone()));
        }
        Ok(all)
    }
}

/// For each group and goal, a row that has the worst value.
fn worst_rows(usable: &UsableRows, groups: &Groups) -> Vec<usize> {
    let goals = usable.goals.goals.len();
    let mut worst: Vec<Option<(f64, usize)>> = vec![None; groups.count() * goals];
    let mut matching = usable.matching.iter().zip(&groups.of_row);
    for (index, &row) in usable.goals.rows.iter().enumerate() {
        // Both lists of rows ascend.
        let (_, &group) = matching
            .find(|(it, _)| **it == row)
            .expect("usable rows match");
        let of_group = &mut worst[group as usize * goals..][..goals];
        for (worst, &value) in of_group.iter_mut().zip(usable.goals.point(index)) {
            if worst.is_none_or(|(so_far, _)| value > so_far) {
                *worst = Some((value, row));
            }
        }
    }
    worst.into_iter().flatten().map(|(_, row)| row).collect()
}

impl<F: Front> GroupedAnswers<F> {
    /// The answer for all rows, unless they were grouped.
    pub fn ungrouped(&self) -> Option<&Answer<F>> {
        self.groups.columns.is_empty().then(|| &self.answers[0].1)
    }

    pub fn warnings(&self) -> Vec<RangesWarning> {
        if let Some(answer) = self.ungrouped() {
            return answer.warnings.clone();
        }
        let left_out = self.left_out.iter();
        let left_out = left_out.map(|(group, it)| (*group, RangesWarning::LeftOut(it.clone())));
        let of_answers = self.answers.iter().flat_map(|(group, answer)| {
            let warnings = answer.warnings.iter();
            warnings.map(|warning| (*group, warning.clone()))
        });
        let warnings = left_out.chain(of_answers);
        RangesWarning::of_groups(warnings.map(|(group, it)| (self.groups.label(group), it)))
    }

    fn blame(&self, group: usize, cause: RangesError) -> RangesError {
        if self.groups.columns.is_empty() {
            return cause;
        }
        RangesError::InGroup {
            group: self.groups.label(group),
            cause: Box::new(cause),
        }
    }
}
