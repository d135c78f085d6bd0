//! The rows of a subject's tables, joined into one domain for each group.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;
use skywander_core::skyline::{Point, Staircase};
use skywander_query::text::{grouped, printable};

use super::agreement::require_agreement;
use super::subject::Subject;
use crate::analysis::AnalysisError;
use crate::analysis::goals::GoalError;
use crate::analysis::ranges::{Domain, GroupedDomains, KeyedDomain};
use crate::serve::catalog::Content;
use crate::serve::failure::{Failure, Reply};
use crate::serve::vocabulary::Page;

/// The page gets a label and an area for each.
const MAX_VALUES: usize = 100_000;
/// The page draws the ranges of each.
const MAX_GROUPS: usize = 200;

#[derive(Default)]
pub struct Loaded {
    /// There is at least one.
    pub groups: Vec<KeyedDomain>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DomainAnswer {
    rows: usize,
    skipped_rows: usize,
    /// As text, since JavaScript would round long integers.
    values: Vec<String>,
    /// With bins, the least value that is past each.
    ends: Option<Vec<String>>,
    /// Of each value's skyline.
    areas: Vec<f64>,
    reference: [f64; 2],
    /// The key of the group that this is about.
    group: Vec<String>,
    warnings: Vec<String>,
}

impl Loaded {
    /// `contents` are the subject's own. It is enough that one of them has a usable row.
    pub fn read(subject: &Subject, contents: &[Arc<Content>]) -> Reply<Self> {
        let question = subject.question()?;
        let mut all = Self::default();
        let mut empty_tables = Vec::new();
        let tables = contents.iter().map(|it| it.table()).collect_vec();
        require_agreement(&tables, &question, &subject.group_by)?;
        for (number, (name, table)) in subject.tables().zip(&tables).enumerate() {
            match GroupedDomains::<Staircase>::read(table, &question, &subject.group_by) {
                Err(cause) if leaves_no_row(&cause) => empty_tables.push((name, cause)),
                Err(cause) if number > 0 => {
                    let message = format!("the added `{name}`: {}", Page::error(&cause));
                    return Err(Failure::bad_request(message));
                }
                groups => {
                    for (key, domain) in groups?.into_usable().map_err(AnalysisError::from)? {
                        all.add(key, domain.of_table(number), subject, name)?;
                    }
                }
            }
            all.warnings.extend(Page::warnings(table));
        }
        if all.groups.is_empty() {
            let causes = empty_tables.iter().map(|(_, cause)| Page::error(cause));
            return Err(Failure::bad_request(causes.format(". And ").to_string()));
        }
        for (name, _) in empty_tables {
            all.warnings.push(format!("no row of `{name}` takes part"));
        }
        if tables.len() > 1 {
            all.groups.sort_by(|(a, _), (b, _)| key_order(a, b));
        }
        all.require_few_values()?;
        Ok(all)
    }

    /// `more` is from the table `name`.
    fn add(&mut self, key: Vec<String>, more: Domain, subject: &Subject, name: &str) -> Reply<()> {
        let Some((_, domain)) = self.groups.iter_mut().find(|(own, _)| *own == key) else {
            self.groups.push((key, more));
            return self.require_few_groups();
        };
        let worst = [0, 1].map(|goal| domain.reference[goal].max(more.reference[goal]));
        if subject.joint_reference {
            domain.reference = worst;
        } else if worst != domain.reference {
            self.warnings.push(format!(
                "some rows of `{name}` are worse than the reference, and cover no area. Move it to \
                 count them"
            ));
        }
        Ok(domain.add(more)?)
    }

    fn require_few_groups(&self) -> Reply<()> {
        if self.groups.len() <= MAX_GROUPS {
            return Ok(());
        }
        Err(Failure::bad_request(format!(
            "there are over {MAX_GROUPS} groups, which the page cannot draw. Group by another \
             column, filter the rows, or use `skywander ranges --group-by`"
        )))
    }

    fn require_few_values(&self) -> Reply<()> {
        let mut domains = self.groups.iter().map(|(_, domain)| domain);
        let Some(domain) = domains.find(|it| it.skylines.len() > MAX_VALUES) else {
            return Ok(());
        };
        Err(Failure::bad_request(format!(
            "`{}` has {} values, and the page takes {}. Put them in bins, filter them, or use \
             `skywander ranges`",
            domain.by,
            grouped(domain.skylines.len()),
            grouped(MAX_VALUES)
        )))
    }

    /// A filter may have emptied the subject's group. Then it is the first.
    pub fn group(&self, subject: &Subject) -> &KeyedDomain {
        let is_asked_for = |(key, _): &&KeyedDomain| Some(key) == subject.group.as_ref();
        self.groups
            .iter()
            .find(is_asked_for)
            .unwrap_or(&self.groups[0])
    }

    pub fn answer(&self, subject: &Subject) -> DomainAnswer {
        let (key, domain) = self.group(subject);
        let mut warnings = self.warnings.clone();
        if let Some(asked) = subject
            .group
            .as_ref()
            .filter(|it| *it != key && !key.is_empty())
        {
            let [asked, shown] = [asked, key].map(|it| group_name(it));
            warnings.push(format!(
                "no row of the group `{asked}` takes part, so `{shown}` is shown"
            ));
        }
        let positions = || 0..domain.skylines.len();
        let end = |position| Some(domain.end_of_bin(position)?.to_string());
        DomainAnswer {
            rows: domain.rows,
            skipped_rows: domain.skipped_rows,
            values: positions().map(|it| domain.value(it).to_string()).collect(),
            ends: positions().map(end).collect(),
            areas: domain
                .skylines
                .iter()
                .map(|skyline| skyline.area(domain.reference))
                .collect(),
            reference: shown_point(domain, domain.reference),
            group: key.clone(),
            warnings,
        }
    }
}

fn group_name(key: &[String]) -> String {
    let name = |value: &String| match value.is_empty() {
        true => "(empty)".to_owned(),
        false => printable(value).to_string(),
    };
    key.iter().map(name).join(", ")
}

/// Numbers by their values, then text, and then an empty cell.
fn key_order(a: &[String], b: &[String]) -> Ordering {
    let number = |text: &String| text.parse().unwrap_or(f64::INFINITY);
    let order = |(a, b): (&String, &String)| {
        let by_kind = a.is_empty().cmp(&b.is_empty());
        by_kind.then(number(a).total_cmp(&number(b))).then(a.cmp(b))
    };
    let mut orders = a.iter().zip(b).map(order);
    orders.find(|it| it.is_ne()).unwrap_or(Ordering::Equal)
}

fn leaves_no_row(cause: &AnalysisError) -> bool {
    use GoalError::{EmptyTable, NoCompleteRow, NoRowMeetsFilter};
    matches!(
        cause,
        AnalysisError::Goal(EmptyTable { .. } | NoRowMeetsFilter { .. } | NoCompleteRow { .. })
    )
}

/// In the user's units.
pub fn shown_point(domain: &Domain, point: Point) -> [f64; 2] {
    let values = domain.in_user_units(point);
    [values[0], values[1]]
}
