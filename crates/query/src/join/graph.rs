//! The join as a graph to walk on, one row at a time.

use super::batch::Paths;
use super::error::Result;
use super::plan::Plan;
use super::{Function, Group, Method};
use crate::sql::Query;
use crate::table::Value;

/// A query with its join indexes. Nothing is filtered or counted beforehand.
///
/// A *path* lists one row number for each table so far, in walk order. The first table is that of
/// the first GROUP BY column, or else the first of FROM. Methods panic on a path that did not come
/// from this graph.
pub struct Graph {
    plan: Plan,
    functions: Vec<Function>,
}

impl Graph {
    /// Builds the indexes. Not a part of the public API: the protocol hands variants their graph.
    #[doc(hidden)]
    pub fn new(query: &Query) -> Result<Self> {
        let mut plan = Plan::for_walks(query, Method::WJ)?;
        for step in &mut plan.steps {
            step.index.list_rows();
        }
        Ok(Self {
            plan,
            functions: query
                .aggregates
                .iter()
                .map(|aggregate| aggregate.function)
                .collect(),
        })
    }

    /// The length of a whole path.
    pub fn tables(&self) -> usize {
        self.plan.steps.len()
    }

    /// The query's aggregates, in order.
    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    /// The rows of the first table, split by its GROUP BY columns. All paths of a group start in
    /// one part.
    pub fn starts(&self) -> impl Iterator<Item = &[u32]> {
        let index = &self.plan.steps[0].index;
        (0..self.plan.strata() as u32)
            .map(|stratum| index.listed_rows(stratum))
            .filter(|rows| !rows.is_empty())
    }

    /// The rows of the next table that join with a path that is neither empty nor whole.
    pub fn matches(&self, path: &[u32]) -> &[u32] {
        let step = &self.plan.steps[path.len()];
        step.index.listed_rows(step.bucket(path[step.parent]))
    }

    /// Whether the conditions hold that the path's last row completes. Ask after every step.
    pub fn passes(&self, path: &[u32]) -> bool {
        let step = &self.plan.steps[path.len() - 1];
        let rows = self.rows_by_table(path);
        step.filters
            .iter()
            .chain(&step.residuals)
            .all(|filter| filter.condition.holds(&rows))
    }

    /// What a whole path adds to an aggregate: 1 for a count, and `None` for NULL.
    pub fn value(&self, path: &[u32], aggregate: usize) -> Option<f64> {
        let argument = &self.plan.aggregates[aggregate].argument;
        match argument.value(&self.rows_by_table(path)) {
            Value::Null => None,
            _ if self.functions[aggregate] == Function::Count => Some(1.0),
            value => Some(value.number()),
        }
    }

    /// The group of a whole path.
    pub fn group(&self, path: &[u32]) -> Group {
        let rows = self.rows_by_table(path)[..self.tables()]
            .iter()
            .map(|&row| vec![row])
            .collect();
        let paths = Paths {
            rows,
            len: 1,
            ..Paths::default()
        };
        let groups = &self.plan.groups;
        let stratum = groups.stratum_of_row(path[0]);
        Group(groups.of_paths(&paths, &[stratum])[0])
    }

    /// The values of a group's GROUP BY columns. Not a part of the public API.
    #[doc(hidden)]
    pub fn key(&self, group: Group) -> Vec<Value<'_>> {
        self.plan.groups.key(group)
    }

    /// A path in the order of FROM, as expressions need it.
    fn rows_by_table(&self, path: &[u32]) -> [u32; Query::MAX_TABLES] {
        let mut rows = [0; Query::MAX_TABLES];
        for (step, &row) in self.plan.steps.iter().zip(path) {
            rows[step.table] = row;
        }
        rows
    }
}
