//! A few rows side by side: their values, and the rows that they beat together and alone.

use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::{WHAT_BEATS_MEANS, by_goal, goal_table, in_a_list, ordinal, row_json};
use crate::analysis::skyline::Study;
use crate::cli::output;
use skywander_core::skyline::Domination;
use skywander_query::error::Result;
use skywander_query::text::{counted, grouped};

pub struct Comparison<'a> {
    study: &'a Study,
    rows: Vec<usize>,
    /// For each compared row, its rank in each goal.
    ranks: Vec<Vec<usize>>,
    domination: Domination,
}

impl<'a> Comparison<'a> {
    pub fn of(study: &'a Study, lists: &[String]) -> Result<Self> {
        let rows = study.find_compared(lists)?;
        let ranks = rows
            .iter()
            .map(|&row| study.ranks_among_all(row))
            .try_collect()?;
        Ok(Self {
            study,
            domination: study.domination(&rows)?,
            rows,
            ranks,
        })
    }

    /// Every set of two or more, as a mask and as places among the compared rows.
    fn groups(&self) -> impl Iterator<Item = (usize, Vec<usize>)> {
        let groups = (0..self.rows.len())
            .powerset()
            .filter(|members| members.len() > 1);
        groups.map(|members| (members.iter().map(|member| 1 << member).sum(), members))
    }

    /// The places of each pair that is in the skyline, over which differences are measured.
    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rows
            .iter()
            .filter_map(|&row| self.study.place(row))
            .tuple_combinations()
    }

    fn exclusive(&self, member: usize) -> Vec<usize> {
        self.domination
            .exclusive(member, (1 << self.rows.len()) - 1)
    }

    pub fn to_json(&self) -> Json {
        let (study, differences) = (self.study, self.study.standardised());
        let point = |(member, &row): (usize, &usize)| {
            let (mut point, exclusive) = (row_json(study, row), self.exclusive(member));
            point["in_skyline"] = json!(study.place(row).is_some());
            point["ranks"] = by_goal(study, |goal| self.ranks[member][goal]);
            point["dominates"] = json!(self.domination.shared(1 << member).len());
            point["exclusive"] = json!(exclusive.len());
            point["exclusive_rows"] = exclusive.iter().map(|row| row + 1).collect();
            point
        };
        let group = |(mask, members): (usize, Vec<usize>)| {
            json!({
                "rows": members.iter().map(|&member| self.rows[member] + 1).collect_vec(),
                "shared": self.domination.shared(mask).len(),
                "exclusive": members.iter().map(|&member| self.domination.exclusive(member, mask).len()).collect_vec(),
            })
        };
        let pair = |(this, other): (usize, usize)| {
            json!({
                "row": study.skyline[this] + 1,
                "other": study.skyline[other] + 1,
                "by_goal": by_goal(study, |goal| differences.difference(this, other, goal)),
                "overall": differences.overall(this, other, None),
            })
        };
        json!({
            "points": self.rows.iter().enumerate().map(point).collect_vec(),
            "groups": self.groups().map(group).collect_vec(),
            "differences": self.pairs().map(pair).collect_vec(),
        })
    }

    pub fn in_words(&self) -> String {
        let (study, members) = (self.study, 0..self.rows.len());
        let names = self
            .rows
            .iter()
            .map(|&row| study.described(row))
            .collect_vec();
        let values = goal_table(study, names.iter().cloned(), |goal| {
            let cell = |member: usize| {
                format!(
                    "{} ({})",
                    study.cell(self.rows[member], goal),
                    ordinal(self.ranks[member][goal])
                )
            };
            members.clone().map(cell).collect()
        });
        let standing = |member: usize| {
            let unbeaten = if study.place(self.rows[member]).is_some() {
                "yes"
            } else {
                "no"
            };
            let counts = [self.domination.shared(1 << member), self.exclusive(member)]
                .map(|rows| grouped(rows.len()));
            [[names[member].clone(), unbeaten.to_owned()], counts].concat()
        };
        let standings = output::table(
            &["", "in the skyline", "rows beaten", "by none of the others"],
            members.clone().map(standing),
        );
        let group = |(mask, members): (usize, Vec<usize>)| {
            let alone = members
                .iter()
                .map(|&member| grouped(self.domination.exclusive(member, mask).len()))
                .join(" / ");
            vec![
                in_a_list(members.iter().map(|&member| &names[member])),
                grouped(self.domination.shared(mask).len()),
                alone,
            ]
        };
        let groups = output::table(
            &["", "rows that all beat", "rows that only one beats"],
            self.groups().map(group),
        );
        let groups = if self.rows.len() > 1 {
            format!("\n\n{groups}")
        } else {
            String::new()
        };
        let lead = |(this, other): (usize, usize)| {
            let lead = study.standardised().overall(this, other, None);
            let [first, second] = if lead > 0.0 {
                [other, this]
            } else {
                [this, other]
            }
            .map(|place| study.described(study.skyline[place]));
            format!("\n  {first} leads {second} by {:.2}", lead.abs())
        };
        let leads = self.pairs().map(lead).join("");
        let heading = if leads.is_empty() {
            ""
        } else {
            "\n\nOver all goals, each counted in standard deviations of the skyline:"
        };
        format!(
            "{values}\n\n{standings}{groups}{heading}{leads}\n\nRanks are among {}. The skyline is the rows that no other row beats.\n{WHAT_BEATS_MEANS}",
            counted(study.rows.len(), "row")
        )
    }
}
