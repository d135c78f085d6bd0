//! What the user should know about some ranges.

use std::mem::discriminant;

use itertools::Itertools;
use skywander_core::ranges::{Front, SHUFFLES};
use skywander_query::text::{counted, grouped};
use skywander_query::wording::{Vocabulary, Worded};

use super::{Domain, RangesError};
use crate::analysis::QuestionSetting;

/// With stops of 0, 1 or 2, and a two-stop fare on the skyline every other day, a fifth of the
/// points are on the edge.
const MUCH_ON_EDGE: f64 = 0.2;
/// Some row must be the worst, so one point on the edge says nothing.
const MIN_POINTS_ON_EDGE: usize = 2;
const MAX_NAMED_GROUPS: usize = 5;

#[derive(Debug, Clone, PartialEq)]
pub enum RangesWarning {
    /// The column to cut has too few values for the ranges that were asked for.
    FewerRanges {
        column: String,
        values: usize,
        min_values: usize,
        asked: usize,
        given: usize,
    },
    /// No value's skyline covers any area before the reference point.
    NoArea,
    /// Much of the values' skylines is at a goal's worst value, and so covers nothing.
    OnEdge {
        on_edge: usize,
        points: usize,
        /// The goal with the most of those points, and its worst value in the user's units.
        goal: String,
        worst: f64,
    },
    /// A limit on the distortion says nothing of much of the values, since they have no area.
    BeyondDistortion { without_area: usize, values: usize },
    /// The values of the column to cut can be cut as well in a shuffled order.
    NoPattern { column: String },
    /// A group has no ranges.
    LeftOut(RangesError),
    /// The `warning` is about the first of `groups`. The others have one of the same kind.
    InGroups {
        groups: Vec<String>,
        warning: Box<RangesWarning>,
    },
}

impl RangesWarning {
    /// One goal has no trade-offs to lose: a margin then adds the same length to every value.
    pub(super) fn of_edge<F: Front>(domain: &Domain<F>) -> Option<Self> {
        if domain.goals.len() == 1 {
            return None;
        }
        let goals = || domain.goals_at_worst.iter().copied();
        let points = || domain.skylines.iter().flat_map(Front::points);
        let is_worst =
            |point: &F::Point, goal: usize| point.as_ref()[goal] == domain.reference.as_ref()[goal];
        let on_edge = points()
            .filter(|point| goals().any(|goal| is_worst(point, goal)))
            .count();
        let all = points().count();
        if on_edge < MIN_POINTS_ON_EDGE || (on_edge as f64) < MUCH_ON_EDGE * all as f64 {
            return None;
        }
        let goal = goals().max_by_key(|&goal| points().filter(|it| is_worst(it, goal)).count())?;
        Some(Self::OnEdge {
            on_edge,
            points: all,
            goal: domain.goals[goal].column.clone(),
            worst: domain.in_user_units(domain.reference)[goal],
        })
    }

    pub(super) fn of_distortion(without_area: usize, values: usize) -> Option<Self> {
        let is_much = without_area >= MIN_POINTS_ON_EDGE
            && without_area as f64 >= MUCH_ON_EDGE * values as f64;
        is_much.then_some(Self::BeyondDistortion {
            without_area,
            values,
        })
    }

    /// One warning of each kind, so that a thousand groups do not make a thousand lines. Each of
    /// `warnings` comes with the label of its group.
    pub(super) fn of_groups(warnings: impl Iterator<Item = (String, Self)>) -> Vec<Self> {
        let mut kinds: Vec<(Vec<String>, Self)> = Vec::new();
        for (label, warning) in warnings {
            match kinds.iter_mut().find(|(_, it)| it.is_like(&warning)) {
                Some((groups, _)) => groups.push(label),
                None => kinds.push((vec![label], warning)),
            }
        }
        let in_groups = |(groups, warning)| Self::InGroups {
            groups,
            warning: Box::new(warning),
        };
        kinds.into_iter().map(in_groups).collect()
    }

    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::LeftOut(a), Self::LeftOut(b)) => discriminant(a) == discriminant(b),
            _ => discriminant(self) == discriminant(other),
        }
    }
}

impl Worded<QuestionSetting> for RangesWarning {
    fn worded(&self, front: &dyn Vocabulary<QuestionSetting>) -> String {
        match self {
            Self::FewerRanges {
                column,
                values,
                min_values,
                asked,
                given,
            } => format!(
                "{} is {asked}, but `{column}` has only {}, {}",
                front.name(QuestionSetting::Ranges),
                counted(*values, "value"),
                ranges_given(*given, *min_values)
            ),
            Self::NoArea => format!(
                "no row beats the reference point in every goal, so all cuts are equally good. \
                 Leave out a goal that never changes, or move the point with {} or {}",
                front.name(QuestionSetting::Margin),
                front.name(QuestionSetting::Reference)
            ),
            Self::OnEdge {
                on_edge,
                points,
                goal,
                worst,
            } => format!(
                "{} of the {} points of the values' skylines lie on the edge, at a goal's worst \
                 value such as `{goal}` = {}. They cover nothing, so the cuts and the ranks ignore \
                 them. To count them, give {} a share such as 0.1",
                grouped(on_edge),
                grouped(points),
                grouped(worst),
                front.name(QuestionSetting::Margin)
            ),
            Self::BeyondDistortion {
                without_area,
                values,
            } => format!(
                "{} of the {} values cover nothing, so {} ignores what they lose. To count them, give \
                 {} a share such as 0.1",
                grouped(without_area),
                grouped(values),
                front.name(QuestionSetting::MaxDistortion),
                front.name(QuestionSetting::Margin)
            ),
            Self::NoPattern { column } => format!(
                "`{column}` shows no pattern that ranges can follow, so it is one: its values are cut \
                 as well in some of {SHUFFLES} shuffled orders. To cut it all the same, give {} a number",
                front.name(QuestionSetting::Ranges)
            ),
            Self::LeftOut(cause) => format!("it is left out, as {}", cause.worded(front)),
            Self::InGroups { groups, warning } => format!(
                "group `{}`: {}{}",
                groups[0],
                warning.worded(front),
                likewise(&groups[1..])
            ),
        }
    }
}

fn ranges_given(ranges: usize, min_values: usize) -> String {
    if min_values == 1 {
        return "so each gets its own range".to_owned();
    }
    format!(
        "which make {} of at least {}",
        counted(ranges, "range"),
        grouped(min_values)
    )
}

fn likewise(groups: &[String]) -> String {
    if groups.is_empty() {
        return String::new();
    }
    let named = groups.iter().take(MAX_NAMED_GROUPS);
    let rest = (groups.len() > MAX_NAMED_GROUPS).then(|| "…".to_owned());
    format!(
        ". Likewise for {}: {}",
        counted(groups.len(), "other group"),
        named.map(|it| format!("`{it}`")).chain(rest).join(", ")
    )
}
