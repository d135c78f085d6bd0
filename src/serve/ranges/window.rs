//! A stretch of a domain's values: its members' skylines, and its best cut.

use std::ops::Range;

use itertools::Itertools;
use serde::Serialize;
use skywander_core::ranges::{RangeSummary, Session, knee};
use skywander_core::skyline::{Point, Staircase};

use super::loaded::shown_point;
use crate::analysis::ranges::{Cut, Domain, Offer};
use crate::serve::failure::{Failure, Reply};

const MAX_RANGES: usize = 50;
/// More than this, drawn faintly, add nothing to the picture.
const MAX_MEMBER_POINTS: usize = 30_000;

/// It holds at least one value.
pub struct Window<'a> {
    domain: &'a Domain,
    values: Range<usize>,
}

/// `[x, y, position, table, row]`, in the user's units, with the first row that has the point.
/// `table` is 0 for the subject's own, and counts on through the added ones. It is a list because
/// an answer has thousands.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct TracedPoint(f64, f64, usize, usize, usize);

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Members {
    /// Above 1, only every so many values' skylines are sent.
    step: usize,
    /// For each goal, the least and the greatest value that is within the reference.
    extent: [[f64; 2]; 2],
    members: Vec<Member>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Member {
    position: usize,
    skyline: Vec<TracedPoint>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct CutAnswer {
    ranges: Vec<DataRange>,
    loss: f64,
    /// Null if no value covers any area.
    distortion: Option<f64>,
    /// The number of ranges after which more gain little.
    knee: usize,
    /// The least loss of 1, 2, 3 and so on ranges.
    losses: Vec<f64>,
    /// The work that this request took.
    merges: u64,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct DataRange {
    /// Positions in the domain. `end` is the one after the last.
    start: usize,
    end: usize,
    rank: usize,
    interestingness: f64,
    loss: f64,
    skyline: Vec<TracedPoint>,
    /// For each of those points, how many of the range's values have a row at least as good.
    available: Vec<usize>,
}

/// A number of ranges that the page can draw.
pub fn checked_count(count: usize) -> Reply<usize> {
    if !(1..=MAX_RANGES).contains(&count) {
        return Err(Failure::bad_request(format!(
            "`b` must be from 1 to {MAX_RANGES}. For more, use `skywander ranges`"
        )));
    }
    Ok(count)
}

impl<'a> Window<'a> {
    /// `ends` are the first position and the one after the last.
    pub fn of(domain: &'a Domain, ends: Option<[usize; 2]>) -> Reply<Self> {
        let count = domain.skylines.len();
        let [start, end] = ends.unwrap_or([0, count]);
        if start >= end || end > count {
            return Err(Failure::bad_request(format!(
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

    /// The skyline of every value, or of evenly spaced ones if there are too many points.
    pub fn members(&self) -> Members {
        let points = self.skylines().iter().flat_map(Staircase::points).count();
        let step = points.div_ceil(MAX_MEMBER_POINTS).max(1);
        let member = |position: usize| {
            let skyline = &self.domain.skylines[position];
            let offers = self.domain.offers(position..position + 1, skyline);
            Member {
                position,
                skyline: self.traced(skyline, &offers),
            }
        };
        Members {
            step,
            extent: [self.extent(0), self.extent(1)],
            members: self.values.clone().step_by(step).map(member).collect(),
        }
    }

    /// `session` may hold any values. Those that begin this window cost nothing again.
    pub fn cut(&self, session: &mut Session, count: usize) -> CutAnswer {
        let work_before = session.work();
        session.replace(self.skylines().to_vec());
        let losses = session.losses(MAX_RANGES);
        session.set_ranges(count);
        let cut = Cut::of_ranges(session.ranges(), session.distortion());
        let range = |range: &RangeSummary| {
            // The session counts from the window's start.
            let start = self.values.start + range.values.start;
            let end = self.values.start + range.values.end;
            let offers = self.domain.offers(start..end, &range.skyline);
            DataRange {
                start,
                end,
                rank: cut.rank(range),
                interestingness: range.interestingness,
                loss: range.loss,
                skyline: self.traced(&range.skyline, &offers),
                available: offers.iter().map(|offer| offer.available).collect(),
            }
        };
        CutAnswer {
            ranges: cut.ranges.iter().map(range).collect(),
            loss: cut.loss,
            distortion: Some(cut.distortion.mean).filter(|mean| mean.is_finite()),
            knee: knee(&losses),
            losses,
            merges: session.work().since(work_before).merges,
        }
    }

    fn skylines(&self) -> &[Staircase] {
        &self.domain.skylines[self.values.clone()]
    }

    fn extent(&self, goal: usize) -> [f64; 2] {
        let within_reference =
            |value: f64| self.domain.goals[goal].turned(value.min(self.domain.reference[goal]));
        let points = self.skylines().iter().flat_map(Staircase::points);
        let extremes = points.map(|point| within_reference(point[goal])).minmax();
        extremes
            .into_option()
            .expect("every value comes from a row, and so has a point")
            .into()
    }

    /// `offers` has one for each point.
    fn traced(&self, skyline: &Staircase, offers: &[Offer]) -> Vec<TracedPoint> {
        let traced = |(point, offer): (&Point, &Offer)| {
            let [x, y] = shown_point(self.domain, *point);
            TracedPoint(
                x,
                y,
                offer.position,
                offer.origin.table,
                offer.origin.row + 1,
            )
        };
        skyline.points().iter().zip(offers).map(traced).collect()
    }
}
