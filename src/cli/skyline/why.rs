//! Why one row is in the skyline or out of it, for a reader who has never heard of skylines.

use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::{WHAT_BEATS_MEANS, by_goal, goal_table, in_a_list, ordinal, row_json};
use crate::analysis::skyline::Study;
use skywander_core::skyline::Subspace;
use skywander_query::error::Result;
use skywander_query::text::{counted, grouped, printable};

/// The most rivals, or sets of goals, that are spelt out.
const SHOWN: usize = 5;

pub struct Verdict<'a> {
    study: &'a Study,
    row: usize,
    ranks: Vec<usize>,
    score: usize,
    /// Those that beat the most rows come first.
    dominators: Vec<usize>,
    /// Only for a skyline row, and not with too many goals.
    decisive: Option<Vec<Subspace>>,
}

impl<'a> Verdict<'a> {
    pub fn on(study: &'a Study, id: &str) -> Result<Self> {
        let row = study.find(id)?;
        let mut dominators = study.dominators(row)?;
        dominators.sort_by_cached_key(|&row| {
            std::cmp::Reverse(study.place(row).map(|place| study.scores()[place]))
        });
        let (ranks, score) = (
            study.ranks_among_all(row)?,
            study.domination(&[row])?.shared(1).len(),
        );
        let decisive = study
            .place(row)
            .and_then(|place| study.decisive(place).ok());
        Ok(Self {
            study,
            row,
            ranks,
            score,
            dominators,
            decisive,
        })
    }

    pub fn to_json(&self) -> Json {
        let (study, mut document) = (self.study, row_json(self.study, self.row));
        document["in_skyline"] = json!(self.dominators.is_empty());
        document["ranks"] = by_goal(study, |goal| self.ranks[goal]);
        document["dominates"] = json!(self.score);
        document["dominated_by"] = self
            .dominators
            .iter()
            .map(|&row| row_json(study, row))
            .collect();
        let names = |subspaces: &Vec<Subspace>| {
            subspaces
                .iter()
                .map(|&subspace| study.goal_names(subspace).collect_vec())
                .collect_vec()
        };
        document["decisive"] = json!(self.decisive.as_ref().map(names));
        document
    }

    pub fn in_words(&self) -> String {
        self.study
            .place(self.row)
            .map_or_else(|| self.as_beaten(), |place| self.as_unbeaten(place))
    }

    fn as_unbeaten(&self, place: usize) -> String {
        let (study, name) = (self.study, self.study.described(self.row));
        let hidden = if study.shown[place] {
            ""
        } else {
            " --show hides it from the list."
        };
        let rank_heading = format!("rank among {}", counted(study.rows.len(), "row"));
        let table = goal_table(study, [name.clone(), rank_heading], |goal| {
            vec![
                study.cell(self.row, goal).to_string(),
                ordinal(self.ranks[goal]),
            ]
        });
        let standing = match study
            .scores()
            .iter()
            .filter(|&&score| score > self.score)
            .count()
        {
            0 => "No other row beats more.".to_owned(),
            ahead => format!(
                "By that count it comes {} in the skyline.",
                ordinal(ahead + 1)
            ),
        };
        format!(
            "Nothing beats {name}, so it is in the skyline: the rows that no other row beats ({} of {}).{hidden}\n{WHAT_BEATS_MEANS}\n\n\
             {table}\n\nIt beats {}. {standing}{}",
            grouped(study.skyline.len()),
            grouped(study.rows.len()),
            counted(self.score, "row"),
            self.decisive
                .as_deref()
                .map(|subspaces| self.strengths(subspaces))
                .unwrap_or_default()
        )
    }

    fn strengths(&self, subspaces: &[Subspace]) -> String {
        let study = self.study;
        let is_twin = |row: usize| {
            row != self.row
                && (0..study.goals.len())
                    .all(|goal| study.value(row, goal) == study.value(self.row, goal))
        };
        let exception = match study.skyline.iter().filter(|&&row| is_twin(row)).count() {
            0 => String::new(),
            twins => format!(
                ", leaving aside {} with exactly its values",
                counted(twins, "row")
            ),
        };
        let line = |&subspace: &Subspace| match study.goal_names(subspace).collect_vec()[..] {
            [only] => format!("\n  No other row is as good on {}.", printable(only)),
            ref several => format!(
                "\n  No other row is as good on {} together.",
                in_a_list(several)
            ),
        };
        let more = match subspaces.len().saturating_sub(SHOWN) {
            0 => String::new(),
            more => format!(
                "\n  The same goes for {} of goals, which --json lists.",
                counted(more, "more set")
            ),
        };
        format!(
            "\n\nWhat keeps it there{exception}:{}{more}",
            subspaces.iter().take(SHOWN).map(line).join("")
        )
    }

    fn as_beaten(&self) -> String {
        let (study, name) = (self.study, self.study.described(self.row));
        let (shown, others) = self.dominators.split_at(self.dominators.len().min(SHOWN));
        let columns = || [&self.row].into_iter().chain(shown).copied();
        let table = goal_table(study, columns().map(|row| study.described(row)), |goal| {
            columns()
                .map(|row| study.cell(row, goal).to_string())
                .collect()
        });
        let named = others
            .iter()
            .take(2 * SHOWN)
            .map(|&row| study.described(row));
        let unnamed = others
            .len()
            .checked_sub(2 * SHOWN)
            .filter(|&more| more > 0)
            .map(|more| format!("{} more, which --json lists", grouped(more)));
        let rest = if others.is_empty() {
            String::new()
        } else {
            format!(
                "\n\nIt is also beaten by {}.",
                in_a_list(named.chain(unnamed))
            )
        };
        let winners = match shown {
            [only] => study.described(*only),
            _ => format!("{} of the best rows", grouped(self.dominators.len())),
        };
        format!(
            "{name} is beaten by {winners}, so it is not in the skyline: the rows that no other row beats ({} of {}).\n{WHAT_BEATS_MEANS}\n\n{table}{rest}",
            grouped(study.skyline.len()),
            grouped(study.rows.len())
        )
    }
}
