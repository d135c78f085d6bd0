//! What `ranges` says to programs.

use itertools::Itertools;
use serde_json::{Value as Json, json};
use skywander_core::ranges::Front;
use skywander_query::wording::Worded;

use super::Solved;
use crate::analysis::ranges::{Answer, RangesError};
use crate::cli::flags::Flags;

pub fn document<F: Front>(solved: &Solved<F>) -> Json {
    let all = &solved.all;
    if let Some(answer) = all.ungrouped() {
        return of_answer(solved, answer);
    }
    let of_group = |(group, answer): &(usize, Answer<F>)| {
        let mut document = of_answer(solved, answer);
        document["group"] = json!(all.groups.key(*group));
        document
    };
    let left_out = |(group, cause): &(usize, RangesError)| json!({"group": all.groups.key(*group), "reason": cause.worded(&Flags)});
    json!({
        "group_by": all.groups.columns.iter().map(|(name, _)| name).collect_vec(),
        "groups": all.answers.iter().map(of_group).collect_vec(),
        "left_out": all.left_out.iter().map(left_out).collect_vec(),
    })
}

fn of_answer<F: Front>(solved: &Solved<F>, answer: &Answer<F>) -> Json {
    let mut document = answer.to_json(&solved.search, solved.load_seconds);
    if let Some((_, ids)) = &solved.ids {
        for (index, range) in answer.cut.ranges.iter().enumerate() {
            let offers = answer.domain.offers(range.values.clone(), &range.skyline);
            let ids = offers.iter().map(|offer| ids.value(offer.origin.row));
            document["ranges"][index]["skyline_ids"] = json!(ids.collect_vec());
        }
    }
    document
}
