//! What the verdicts say of each paper, and of our own targets.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;
use skywander_query::text::counted;

use super::judgement::Judgement;
use crate::definition::{Basis, Source, Verdict};

/// A verdict, in the light of who makes the claim and what it was tested on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Reproduced,
    Differs,
    /// It passed or failed its test, but within noise, or not on its paper's own terms.
    Undecided,
    NotRun,
    Met,
    Missed,
}

impl Standing {
    pub fn of(judgement: &Judgement) -> Self {
        Self::new(
            judgement.source,
            judgement.basis,
            judgement.verdict,
            judgement.borderline,
        )
    }

    pub(super) fn new(source: Source, basis: Basis, verdict: Verdict, borderline: bool) -> Self {
        match (source, basis, verdict) {
            (_, _, Verdict::NotRun) => Self::NotRun,
            _ if borderline => Self::Undecided,
            (Source::Ours, _, Verdict::Reproduced) => Self::Met,
            (Source::Ours, _, Verdict::Differs) => Self::Missed,
            (Source::Paper, Basis::Paper, Verdict::Reproduced) => Self::Reproduced,
            (Source::Paper, Basis::Paper, Verdict::Differs) => Self::Differs,
            (Source::Paper, Basis::StandIn | Basis::Unstated, _) => Self::Undecided,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Reproduced => "reproduced",
            Self::Differs => "differs",
            Self::Undecided => "undecided",
            Self::NotRun => "not-run",
            Self::Met => "met",
            Self::Missed => "missed",
        }
    }

    /// What became of the test of an undecided claim, and why that decides nothing.
    pub fn reservation(judgement: &Judgement) -> Option<String> {
        let outcome = match judgement.verdict {
            Verdict::Reproduced => "passes",
            Verdict::Differs | Verdict::NotRun => "fails",
        };
        let setting = match (judgement.source, judgement.basis) {
            (Source::Paper, Basis::Unstated) => {
                "under our choice of a parameter that the paper leaves out"
            }
            (Source::Paper, Basis::StandIn) => "on other data than the paper's",
            (Source::Paper, Basis::Paper) | (Source::Ours, _) => {
                "in this run, but is marked as borderline, since the noise of timing can turn it"
            }
        };
        (Self::of(judgement) == Self::Undecided).then(|| format!("It {outcome} {setting}."))
    }
}

#[derive(Debug, Serialize)]
pub struct Scorecard {
    /// Those that have a claim, in the order of their first.
    pub papers: Vec<PaperScore>,
    pub targets: TargetScore,
}

/// Counts only the paper's own claims.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct PaperScore {
    pub paper: String,
    pub reproduced: usize,
    pub differs: usize,
    pub undecided: usize,
    pub not_run: usize,
}

/// Counts the claims that no paper makes.
#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct TargetScore {
    pub met: usize,
    pub missed: usize,
    pub undecided: usize,
    pub not_run: usize,
}

impl Scorecard {
    pub fn of(judgements: &[Judgement]) -> Self {
        let count = |paper: Option<&String>, standing| {
            judgements
                .iter()
                .filter(|it| it.paper_name.as_ref() == paper && Standing::of(it) == standing)
                .count()
        };
        let score = |paper: &String| PaperScore {
            paper: paper.clone(),
            reproduced: count(Some(paper), Standing::Reproduced),
            differs: count(Some(paper), Standing::Differs),
            undecided: count(Some(paper), Standing::Undecided),
            not_run: count(Some(paper), Standing::NotRun),
        };
        let papers = judgements.iter().flat_map(|it| &it.paper_name).unique();
        Self {
            papers: papers.map(score).collect(),
            targets: TargetScore {
                met: count(None, Standing::Met),
                missed: count(None, Standing::Missed),
                undecided: count(None, Standing::Undecided),
                not_run: count(None, Standing::NotRun),
            },
        }
    }
}

impl PaperScore {
    pub const HEADER: [&str; 5] = ["paper", "reproduced", "differs", "undecided", "not run"];

    /// Under [`Self::HEADER`].
    pub fn cells(&self) -> Vec<String> {
        let counts = [self.reproduced, self.differs, self.undecided, self.not_run];
        let counts = counts.iter().map(ToString::to_string);
        [self.paper.clone()].into_iter().chain(counts).collect()
    }

    fn in_words(&self) -> Option<String> {
        let counts = [
            (self.reproduced, "reproduced"),
            (self.differs, "differing"),
            (self.undecided, "undecided"),
            (self.not_run, "not run"),
        ];
        Some(format!("{}: {}.", self.paper, counts_in_words(&counts)?))
    }
}

impl TargetScore {
    /// `None` if there is no target.
    pub fn in_words(&self) -> Option<String> {
        let counts = [
            (self.met, "met"),
            (self.missed, "missed"),
            (self.undecided, "undecided"),
            (self.not_run, "not run"),
        ];
        let all = counted(counts.iter().map(|(count, _)| count).sum(), "target");
        Some(format!("{all} of our own: {}.", counts_in_words(&counts)?))
    }
}

/// Leaves out the zeros.
fn counts_in_words(counts: &[(usize, &str)]) -> Option<String> {
    let words = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, word)| format!("{count} {word}"))
        .join(", ");
    (!words.is_empty()).then_some(words)
}

/// A sentence for each paper, and one for the targets.
impl fmt::Display for Scorecard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let papers = self.papers.iter().filter_map(PaperScore::in_words);
        let sentences = papers.chain(self.targets.in_words()).join(" ");
        out.write_str(match sentences.as_str() {
            "" => "No claims.",
            sentences => sentences,
        })
    }
}
