//! What is to be cut, read from its tables.

use serde::{Deserialize, Serialize};
use skywander_core::skyline::Point;
use skywander_query::text::grouped;

use crate::analysis::goals::Goal;
use crate::analysis::ranges::{Domain, Every, Question};
use crate::serve::catalog::Catalog;
use crate::serve::failure::{Failure, Reply};
use crate::serve::vocabulary::Page;

/// The page gets a label and an area for each.
const MAX_VALUES: usize = 100_000;

#[derive(Clone, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Subject {
    pub table: String,
    /// Tables whose rows join those of `table`.
    #[serde(default)]
    pub added: Vec<String>,
    pub by: String,
    pub every: Option<String>,
    pub goals: [SubjectGoal; 2],
    #[serde(rename = "where")]
    pub condition: Option<String>,
}

#[derive(Clone, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct SubjectGoal {
    column: String,
    #[serde(default)]
    maximise: bool,
    reference: Option<f64>,
}

pub struct Loaded {
    pub domain: Domain,
    warnings: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DomainAnswer {
    rows: usize,
    skipped_rows: usize,
    /// As text, since JavaScript would round long integers.
    values: Vec<String>,
    /// Of each value's skyline.
    areas: Vec<f64>,
    reference: [f64; 2],
    warnings: Vec<String>,
}

impl Subject {
    pub fn load(&self, catalog: &Catalog) -> Reply<Loaded> {
        let question = self.question()?;
        let mut all = Loaded::read(catalog, &self.table, &question)?;
        for name in &self.added {
            all.add(Loaded::read(catalog, name, &question)?, name)?;
        }
        let values = all.domain.skylines.len();
        if values > MAX_VALUES {
            return Err(Failure::bad_request(format!(
                "`{}` has {} values, and the page takes {}. Put them in bins, filter them, or use \
                 `skywander ranges`",
                all.domain.by,
                grouped(values),
                grouped(MAX_VALUES)
            )));
        }
        Ok(all)
    }

    fn question(&self) -> Reply<Question> {
        let goal = |goal: &SubjectGoal| Goal {
            column: goal.column.clone(),
            maximise: goal.maximise,
        };
        let reference = |goal: &SubjectGoal| Some((goal.column.clone(), goal.reference?));
        Ok(Question {
            by: self.by.clone(),
            every: self.every.as_deref().map(Every::parse).transpose()?,
            goals: self.goals.iter().map(goal).collect(),
            condition: self.condition.clone(),
            reference: self.goals.iter().filter_map(reference).collect(),
            margin: 0.0,
        })
    }
}

impl Loaded {
    fn read(catalog: &Catalog, name: &str, question: &Question) -> Reply<Self> {
        let table = catalog.table(name)?;
        Ok(Self {
            domain: Domain::read(&table, question)?,
            warnings: Page::warnings(&table),
        })
    }

    /// The reference stays that of the first table.
    fn add(&mut self, more: Self, name: &str) -> Reply<()> {
        self.warnings.extend(more.warnings);
        if (0..2).any(|goal| more.domain.reference[goal] > self.domain.reference[goal]) {
            self.warnings.push(format!(
                "some rows of `{name}` are worse than the reference, and cover no area. Move it to \
                 count them"
            ));
        }
        Ok(self.domain.add(more.domain)?)
    }

    pub fn answer(&self) -> DomainAnswer {
        let domain = &self.domain;
        let positions = 0..domain.skylines.len();
        DomainAnswer {
            rows: domain.rows,
            skipped_rows: domain.skipped_rows,
            values: positions
                .map(|position| domain.value(position).to_string())
                .collect(),
            areas: domain
                .skylines
                .iter()
                .map(|skyline| skyline.area(domain.reference))
                .collect(),
            reference: shown_point(domain, domain.reference),
            warnings: self.warnings.clone(),
        }
    }
}

/// In the user's units.
pub fn shown_point(domain: &Domain, point: Point) -> [f64; 2] {
    let values = domain.in_user_units(point);
    [values[0], values[1]]
}
