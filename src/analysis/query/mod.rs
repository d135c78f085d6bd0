//! SQL on named tables as a running query, which can be advanced in slices, steered and read at any time.

mod tables;

use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};
pub use skywander_query::join::{GroupRow, Seconds, Snapshot};
pub use tables::{bind, generated, load};

use skywander_query::error::{Result, error, fail};
use skywander_query::join::{Group, JoinError, Method, Prepared, Run};
pub(crate) use skywander_query::join::{Stop, Target};
use skywander_query::sql::{Query, SqlError};
use skywander_query::table::{Table, Value};
use skywander_query::text::choices;

pub const ALGORITHMS: &[&str] = &["auto", "swj", "wj", "wj-textbook", "preprune", "exact"];
/// The weight of a group that is set to High. Normal is 1, and Off is 0.
pub const HIGH_WEIGHT: f64 = 10.0;
const MOST_WEIGHT: f64 = 1e6;

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error(transparent)]
    Sql(#[from] SqlError),
    #[error(transparent)]
    Join(#[from] JoinError),
}

impl From<StartError> for skywander_query::error::Error {
    fn from(cause: StartError) -> Self {
        match cause {
            StartError::Sql(cause) => cause.into(),
            StartError::Join(cause) => cause.into(),
        }
    }
}

pub struct Running {
    query: Query,
    method: Method,
    run: Run,
    /// The exact answer on its way, while `run` still gives the estimates.
    finishing: Option<Run>,
    pub seconds: Seconds,
}

impl Running {
    /// Binds the query and builds its indexes.
    pub fn start(
        sql: &str,
        tables: &[(&str, &Table)],
        algorithm: &str,
        target: Target,
        seed: u64,
    ) -> std::result::Result<Self, StartError> {
        let (method, target, start) =
            (Method::named(algorithm)?, target.checked()?, Instant::now());
        let query = Query::bind(sql, tables)?;
        let run = Run::new(Prepared::new(&query, method, target)?, target, seed);
        let seconds = Seconds {
            index: start.elapsed().as_secs_f64(),
            ..Seconds::default()
        };
        Ok(Self {
            query,
            method,
            run,
            finishing: None,
            seconds,
        })
    }

    /// Works until it has made `most_walks`, used `most_time`, or has a reason to stop, which it returns.
    pub fn advance(&mut self, most_walks: u64, most_time: Duration) -> Result<Option<Stop>> {
        let (start, run) = (
            Instant::now(),
            self.finishing.as_mut().unwrap_or(&mut self.run),
        );
        let last_walk = run.walks.saturating_add(most_walks);
        while run.stop().is_none() && run.walks < last_walk {
            run.step(last_walk - run.walks)?;
            if start.elapsed() >= most_time {
                break;
            }
        }
        self.seconds.sample += start.elapsed().as_secs_f64();
        if let Some(exact) = self.finishing.take_if(|exact| exact.stop().is_some()) {
            let earlier = std::mem::replace(&mut self.run, exact);
            self.run.walks += earlier.walks;
            self.run.rows_read += earlier.rows_read;
        }
        Ok(self.stop())
    }

    /// Each key is a group's, as in a snapshot. Keys of no group are passed over.
    pub fn set_weights(&mut self, weights: &[(Vec<Json>, f64)]) -> Result<()> {
        weights
            .iter()
            .try_for_each(|(_, weight)| check_weight(*weight))?;
        let groups = self.run.groups();
        let shown = self
            .run
            .standings()
            .into_iter()
            .map(|standing| standing.group);
        let known: rustc_hash::FxHashMap<String, Group> = shown
            .map(|group| (json!(groups.key(group)).to_string(), group))
            .collect();
        let found = |(key, weight): &(Vec<Json>, f64)| {
            Some((*known.get(&json!(key).to_string())?, *weight))
        };
        self.run.set_weights(weights.iter().filter_map(found));
        Ok(())
    }

    /// `label` is the group's key as it is printed, with commas between its parts.
    pub fn set_weight_by_label(&mut self, label: &str, weight: f64) -> Result<()> {
        check_weight(weight)?;
        let columns = self.query.keys.len();
        if columns == 0 {
            fail!("the query has no GROUP BY, so there are no groups to weigh");
        }
        let parts: Vec<&str> = label.splitn(columns, ',').map(str::trim).collect();
        let is_part = |column: usize, value: Value| match value {
            Value::Null => parts
                .get(column)
                .is_some_and(|part| part.is_empty() || part.eq_ignore_ascii_case("NULL")),
            _ => parts
                .get(column)
                .is_some_and(|part| *part == value.to_string().trim()),
        };
        let group = self.run.groups().find(is_part).ok_or_else(|| {
            let labels: Vec<String> = self
                .snapshot()
                .groups
                .iter()
                .map(|group| group.labels().join(","))
                .collect();
            let hint = if labels.is_empty() {
                String::new()
            } else {
                format!(". {}", choices(label, labels))
            };
            error!("there is no group `{label}`{hint}")
        })?;
        self.run.set_weights([(group, weight)]);
        Ok(())
    }

    pub fn set_target(&mut self, target: Target) -> Result<()> {
        self.run.set_target(target.checked()?);
        Ok(())
    }

    /// From now on `advance` computes the exact answer.
    pub fn finish_exactly(&mut self) -> Result<()> {
        if self.finishing.is_none() && self.stop() != Some(Stop::Exact) {
            let (start, target) = (Instant::now(), Target::default());
            self.finishing = Some(Run::new(
                Prepared::new(&self.query, Method::EXACT, target)?,
                target,
                0,
            ));
            self.seconds.index += start.elapsed().as_secs_f64();
        }
        Ok(())
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            stopped: self.stop(),
            seconds: self.seconds,
            ..Snapshot::of(&self.query, self.method, &self.run)
        }
    }

    fn stop(&self) -> Option<Stop> {
        self.run.stop().filter(|_| self.finishing.is_none())
    }
}

fn check_weight(weight: f64) -> Result<()> {
    if weight != 0.0 && !(1.0 / MOST_WEIGHT..=MOST_WEIGHT).contains(&weight) {
        fail!("a weight must be 0, or from 0.000001 to 1000000, not {weight}");
    }
    Ok(())
}
