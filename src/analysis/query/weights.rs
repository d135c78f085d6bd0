//! Steering a running query: each group's share of the walks.

use std::collections::HashMap;

use itertools::Itertools;
use serde_json::{Value as Json, json};
use skywander_query::join::{Group, Groups};
use skywander_query::table::Value;

use super::{GroupRow, QueryError, Running};
use crate::analysis::{QuestionSetting, Result};

/// The weight of a group that is set to High. Normal is 1, and Off is 0.
pub const HIGH_WEIGHT: f64 = 10.0;
/// The limits of a weight other than 0.
pub(super) const MIN_WEIGHT: f64 = 1e-6;
pub(super) const MAX_WEIGHT: f64 = 1e6;

impl Running {
    /// Replaces all weights. Each key is a group's as JSON text, and `others` is the weight of the
    /// rest. A group that no walk has met yet is sought.
    pub fn steer(&mut self, weights: &HashMap<String, f64>, others: f64) -> Result<()> {
        for &weight in weights.values().chain([&others]) {
            check_weight(weight)?;
        }
        let groups = self.run.groups();
        let mut unmet = weights.clone();
        let mut by_group = Vec::new();
        for standing in self.run.standings() {
            let key = json!(groups.key(standing.group)).to_string();
            by_group.push((standing.group, unmet.remove(&key).unwrap_or(others)));
        }
        let mut unnumbered_weight = 0.0;
        if groups.are_computed() {
            unnumbered_weight = unmet.values().copied().fold(0.0, f64::max);
        } else if !groups.are_strata() {
            self.unmet_keys.retain(|key, _| unmet.contains_key(key));
            let new_keys = unmet.keys().filter(|it| !self.unmet_keys.contains_key(*it));
            let new_keys = new_keys.cloned().collect_vec();
            let found = groups_with_keys(groups, &new_keys);
            self.unmet_keys.extend(new_keys.into_iter().zip(found));
            let with_weight =
                |(key, group): (&String, &Option<Group>)| Some(((*group)?, unmet[key]));
            by_group.extend(self.unmet_keys.iter().filter_map(with_weight));
        }
        self.run.replace_weights(by_group, others);
        self.run.seek_unnumbered_group(unnumbered_weight);
        Ok(())
    }

    /// Whether walks start from a part of the key, so that one may end in any of several groups.
    pub fn groups_share_walks(&self) -> bool {
        !self.run.groups().are_strata()
    }

    /// `label` is the group's key as it is printed, with commas between its parts.
    pub fn set_weight_by_label(&mut self, label: &str, weight: f64) -> Result<()> {
        let group = check_weight(weight)
            .and_then(|()| self.group_labelled(label))
            .map_err(|cause| QuestionSetting::Weight.blame(cause))?;
        self.run.set_weights([(group, weight)]);
        Ok(())
    }

    /// Sets the weights that a run starts with, each by its group's label. They must leave it
    /// something to do.
    pub fn set_first_weights(&mut self, weights: &[(String, f64)]) -> Result<()> {
        if weights.is_empty() {
            return Ok(());
        }
        for (label, weight) in weights {
            self.set_weight_by_label(label, *weight)?;
        }
        let groups = self.run.standings();
        if !groups.is_empty() && groups.iter().all(|group| group.weight == 0.0) {
            return Err(QuestionSetting::Weight.blame(QueryError::AllGroupsOff));
        }
        Ok(())
    }

    fn group_labelled(&self, label: &str) -> Result<Group, QueryError> {
        let key_columns = self.query.keys.len();
        if key_columns == 0 {
            return Err(QueryError::NoGroups);
        }
        let parts: Vec<&str> = label.splitn(key_columns, ',').map(str::trim).collect();
        let matches = |column: usize, value: Value| {
            parts.get(column).is_some_and(|it| is_label_of(it, value))
        };
        if let Some(group) = self.run.groups().find(matches) {
            return Ok(group);
        }
        // A part may hold a comma itself, or be printed in another way than it is compared.
        let rows = self.snapshot().groups;
        let found = rows.iter().find(|row| row.label() == label);
        found
            .map(|row| row.group)
            .ok_or_else(|| QueryError::UnknownGroup {
                label: label.to_owned(),
                known: rows.iter().map(GroupRow::label).collect(),
            })
    }
}

/// Each key is JSON text.
fn groups_with_keys(groups: &Groups, keys: &[String]) -> Vec<Option<Group>> {
    if keys.is_empty() {
        return Vec::new();
    }
    let parts = |key: &String| {
        let parts: Vec<Json> = serde_json::from_str(key).unwrap_or_default();
        parts.iter().map(Json::to_string).collect()
    };
    groups.find_all(&keys.iter().map(parts).collect_vec(), |it| {
        json!(it).to_string()
    })
}

fn is_label_of(text: &str, value: Value) -> bool {
    match value {
        Value::Null => text.is_empty() || text.eq_ignore_ascii_case("NULL"),
        _ => text == value.to_string().trim(),
    }
}

fn check_weight(weight: f64) -> Result<(), QueryError> {
    if weight != 0.0 && !(MIN_WEIGHT..=MAX_WEIGHT).contains(&weight) {
        return Err(QueryError::WeightOutOfRange { weight });
    }
    Ok(())
}
