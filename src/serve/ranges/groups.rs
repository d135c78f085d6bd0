//! The ranges of every group in brief, to be drawn one above the other.

use rayon::prelude::*;
use serde::Serialize;
use skywander_core::ranges::{RangeSummary, Session};

use super::loaded::Loaded;
use crate::analysis::ranges::{Cut, Domain};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct GroupCuts {
    groups: Vec<GroupCut>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct GroupCut {
    key: Vec<String>,
    rows: usize,
    ranges: Vec<BriefRange>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct BriefRange {
    first: String,
    last: String,
    /// With bins, the least value that is past the last.
    until: Option<String>,
    values: usize,
    rank: usize,
    interestingness: f64,
}

impl GroupCuts {
    /// Each group's whole domain, in `count` ranges.
    pub fn of(loaded: &Loaded, count: usize) -> Self {
        let groups = loaded.groups.par_iter().map(|(key, domain)| GroupCut {
            key: key.clone(),
            rows: domain.rows,
            ranges: brief_ranges(domain, count),
        });
        Self {
            groups: groups.collect(),
        }
    }
}

fn brief_ranges(domain: &Domain, count: usize) -> Vec<BriefRange> {
    let session = Session::new(domain.skylines.clone(), domain.reference, count);
    let cut = Cut::of_ranges(session.ranges(), session.distortion());
    let brief = |range: &RangeSummary| BriefRange {
        first: domain.first(range).to_string(),
        last: domain.last(range).to_string(),
        until: domain.until(range).map(|end| end.to_string()),
        values: range.values.len(),
        rank: cut.rank(range),
        interestingness: range.interestingness,
    };
    cut.ranges.iter().map(brief).collect()
}
