//! A stretch of a domain's values: its members' skylines, and its best cut.

use std::ops::Range;

use itertools::Itertools;
use serde_json::{Value as Document, json};

use super::refused;
use crate::analysis::ranges::{Cut, Domain};
use crate::serve::failure::Reply;
use skywander_core::ranges::knee;
use skywander_core::ranges::{RangeSummary, Session};
use skywander_core::skyline::Staircase;

const MOST_RANGES: usize = 50;
/// More than this, drawn faintly, add nothing to the picture.
const MOST_MEMBER_POINTS: usize = 30_000;

pub struct Window<'a> {
    domain: &'a Domain,
    values: Range<usize>,
}

impl<'a> Window<'a> {
    /// `ends` are the first position and the one after the last.
    pub fn of(domain: &'a Domain, ends: Option<[usize; 2]>) -> Reply<Self> {
        let count = domain.skylines.len();
        let [start, end] = ends.unwrap_or([0, count]);
        if start >= end || end > count {
            return Err(refused(format!(
                "`window` must be [start, end] with start < end <= {count}"
            )));
        }
        Ok(Self {
            domain,
            values: start..end,
        })
    }

    pub fn first_value(&self) -> String {
        self.domain.value(self.values.start).to_string()
    }

    fn skylines(&self) -> &[Staircase] {
        &self.domain.skylines[self.values.clone()]
    }

    /// The skyline of every value, or of evenly spaced ones if there are too many points.
    pub fn members(&self) -> Document {
        let points: usize = self
            .skylines()
            .iter()
            .map(|skyline| skyline.points().len())
            .sum();
        let step = points.div_ceil(MOST_MEMBER_POINTS).max(1);
        let member = |at: usize| json!({"position": at, "skyline": self.points(at..at + 1, &self.domain.skylines[at])});
        let extent = |goal: usize| {
            let all = self
                .skylines()
                .iter()
                .flat_map(Staircase::points)
                .map(|point| point[goal]);
            let within = all.map(|value| {
                self.domain.goals[goal].turned(value.min(self.domain.reference[goal]))
            });
            within.minmax().into_option()
        };
        let members = self.values.clone().step_by(step).map(member).collect_vec();
        json!({"step": step, "extent": [extent(0), extent(1)], "members": members})
    }

    /// `session` may hold any values. Those that begin this window cost nothing again.
    pub fn cut(&self, session: &mut Session, count: usize) -> Reply<Document> {
        if !(1..=MOST_RANGES).contains(&count) {
            return Err(refused(format!(
                "`b` must be from 1 to {MOST_RANGES}. For more, use `skywander ranges`"
            )));
        }
        let merges_before = session.work().merges;
        session.replace(self.skylines().to_vec());
        let losses = session.losses(MOST_RANGES);
        session.set_ranges(count);
        let cut = Cut::of_ranges(session.ranges(), session.distortion());
        let range = |range: &RangeSummary| {
            let values =
                self.values.start + range.values.start..self.values.start + range.values.end;
            json!({
                "start": values.start,
                "end": values.end,
                "rank": cut.rank(range),
                "interestingness": range.interestingness,
                "loss": range.loss,
                "skyline": self.points(values, &range.skyline),
            })
        };
        Ok(json!({
            "ranges": cut.ranges.iter().map(range).collect_vec(),
            "loss": cut.loss,
            "distortion": cut.distortion.mean,
            "knee": knee(&losses),
            "losses": losses,
            "merges": session.work().merges - merges_before,
        }))
    }

    /// Each as `[x, y, position, table, row]`, in the user's units, with the first row that has it.
    fn points(
        &self,
        values: Range<usize>,
        skyline: &Staircase,
    ) -> Vec<(f64, f64, usize, usize, usize)> {
        let traced = skyline
            .points()
            .iter()
            .zip(self.domain.origins(values, skyline));
        let turned = |point: &[f64; 2], goal: usize| self.domain.goals[goal].turned(point[goal]);
        traced
            .map(|(point, (at, from))| {
                (
                    turned(point, 0),
                    turned(point, 1),
                    at,
                    from.table,
                    from.row + 1,
                )
            })
            .collect()
    }
}
