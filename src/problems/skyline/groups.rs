//! A skyline for each of many groups, timed beside one skyline and one sort of the same rows.

use std::hint::black_box;
use std::sync::Arc;

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};
use skywander_core::protocol::SkylineRequest;
use skywander_core::skyline::{AUTO, Algorithm, Group, Rows, Work, group_skylines};
use skywander_harness::measures;
use skywander_harness::task::{
    Attempt, Count, Inputs, Positive, Rejection, Task, TaskError, Text, Trial, Variant,
};
use skywander_query::table::{Column, Table};

use super::generated::GENERATORS;
use super::input::Input;
use super::parameters::Parameters;
use super::verify::{WrongTruth, true_skyline};
use crate::analysis::groups::Groups;

pub struct GroupSkylines;

#[derive(Deserialize)]
pub struct GroupParameters {
    data: Option<Text>,
    rows: Option<Count>,
    dimensions: Option<Count>,
    repeat_for: Option<Positive>,
    /// Each row is in one of so many, at random.
    groups: Count,
}

#[derive(Serialize, Deserialize)]
pub struct GroupsRequest {
    #[serde(flatten)]
    rows: SkylineRequest,
    groups: usize,
    seed: u64,
}

pub struct TrueGroups {
    input: Arc<Input>,
    /// The rows that are in their group's skyline, ascending.
    members: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub struct GroupsAnswer {
    members: Vec<usize>,
    seconds: f64,
    skyline_seconds: f64,
    sort_seconds: f64,
}

measures! {
    pub struct GroupsMeasures {
        #[measure(Input)]
        rows: usize,
        #[measure(Input)]
        dimensions: usize,
        /// In all groups together.
        #[measure(Answer, "rows")]
        skyline_size: usize,
        /// For one skyline of all the rows.
        #[measure(Time, "s")]
        skyline_seconds: f64,
        /// For sorting the rows' numbers by their keys, with the standard library's unstable sort.
        #[measure(Time, "s")]
        sort_seconds: f64,
    }
}

impl GroupsRequest {
    /// By row.
    fn keys(&self) -> Vec<i64> {
        // Another stream than any that the rows' values come from.
        let mut rng = ChaCha8Rng::seed_from_u64(!self.seed);
        let key = |_| rng.random_range(0..self.groups as i64);
        (0..self.rows.rows).map(key).collect()
    }

    fn solve(&self, rows: Rows) -> Result<GroupsAnswer, TaskError> {
        let keys = self.keys();
        let names = ["key".to_owned()];
        let column = Column::Integer(keys.iter().copied().collect());
        let table = Table::new("generated rows", vec![(names[0].clone(), column)]);
        let all = (0..rows.len()).collect_vec();
        let (solved, seconds) = self.rows.repeated(|| {
            let groups = Groups::of(&table, &names, &all);
            groups.map(|it| group_skylines(rows, &it.of_row, it.count(), &AUTO))
        });
        let (_, skyline_seconds) =
            (self.rows).repeated(|| AUTO.skyline(rows, &mut Work::default()));
        let (_, sort_seconds) = self.rows.repeated(|| {
            let mut keyed = keys.iter().copied().zip(0_u32..).collect_vec();
            keyed.sort_unstable_by_key(|&(key, _)| key);
            black_box(keyed)
        });
        let members = |group: &Group| {
            group
                .members
                .iter()
                .map(|&it| group.indices[it] as usize)
                .collect_vec()
        };
        Ok(GroupsAnswer {
            members: solved?.iter().flat_map(members).sorted_unstable().collect(),
            seconds,
            skyline_seconds,
            sort_seconds,
        })
    }
}

fn true_members(rows: Rows, keys: &[i64]) -> Result<Vec<usize>, WrongTruth> {
    let mut members = Vec::new();
    for indices in keys.iter().zip(0..).into_group_map().into_values() {
        let values = rows.gather(indices.iter().copied());
        let skyline = true_skyline(Rows::trusted(&values, rows.dimensions()))?;
        members.extend(skyline.into_iter().map(|member| indices[member]));
    }
    members.sort_unstable();
    Ok(members)
}

impl Task for GroupSkylines {
    type Parameters = GroupParameters;
    type Request = GroupsRequest;
    type Truth = TrueGroups;
    type Answer = GroupsAnswer;
    type Measures = GroupsMeasures;

    fn name(&self) -> &str {
        "groups"
    }

    fn variants(&self) -> Vec<Variant> {
        vec![Variant::exact("auto")]
    }

    fn takes_outside_variants(&self) -> bool {
        false
    }

    fn generators(&self) -> Option<&'static [&'static str]> {
        Some(GENERATORS)
    }

    fn expected_seconds(&self, point: &GroupParameters, _: &str) -> f64 {
        point.rows.map_or(0, Count::get) as f64 * 4e-7
    }

    fn prepare(&self, point: &GroupParameters, inputs: &Inputs) -> Result<Trial<Self>, TaskError> {
        let of_rows = Parameters {
            data: point.data.clone(),
            rows: point.rows,
            dimensions: point.dimensions,
            threads: None,
            repeat_for: point.repeat_for,
        };
        let input = Input::at(&of_rows, inputs)?;
        let request = GroupsRequest {
            rows: input.request(&of_rows),
            groups: point.groups.get(),
            seed: inputs.seed(),
        };
        let members = input.on_all_threads(|rows| true_members(rows, &request.keys()))??;
        Ok(Trial::new(request, TrueGroups { input, members }))
    }

    fn solve(&self, _: &str, request: GroupsRequest) -> Result<GroupsAnswer, TaskError> {
        request.rows.with_rows(|rows| request.solve(rows))?
    }

    fn score(
        &self,
        trial: &Trial<Self>,
        answer: GroupsAnswer,
        _: Attempt,
    ) -> Result<Vec<GroupsMeasures>, Rejection> {
        let TrueGroups { input, members } = &trial.truth;
        if answer.members != *members {
            let complaint = "its skylines differ from the harness's";
            return Err(Rejection::Wrong(complaint.to_owned()));
        }
        Ok(vec![GroupsMeasures {
            rows: input.rows,
            dimensions: input.dimensions,
            skyline_size: members.len(),
            skyline_seconds: answer.skyline_seconds,
            sort_seconds: answer.sort_seconds,
        }])
    }
}
