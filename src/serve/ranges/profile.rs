//! What is to be cut, read from its tables.

use itertools::Itertools;
use serde::Deserialize;
use serde_json::{Value as Document, json};

use super::refused;
use crate::analysis::goals::Goal;
use crate::analysis::ranges::{Domain, Every, Question};
use crate::serve::failure::Reply;
use crate::serve::store::Store;
use crate::serve::vocabulary::Page;
use skywander_query::text::grouped;

/// The page gets a label and an area for each.
const MOST_VALUES: usize = 100_000;

#[derive(Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Subject {
    pub table: String,
    /// Tables whose rows join those of `table`.
    #[serde(default)]
    pub added: Vec<String>,
    pub by: String,
    pub every: Option<String>,
    pub goals: [Aim; 2],
    #[serde(rename = "where")]
    pub condition: Option<String>,
}

#[derive(Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Aim {
    column: String,
    #[serde(default)]
    maximise: bool,
    reference: Option<f64>,
}

impl Subject {
    fn question(&self) -> Reply<Question> {
        Ok(Question {
            by: self.by.clone(),
            every: self.every.as_deref().map(Every::parse).transpose()?,
            goals: self
                .goals
                .iter()
                .map(|aim| Goal {
                    column: aim.column.clone(),
                    maximise: aim.maximise,
                })
                .collect(),
            condition: self.condition.clone(),
            reference: self
                .goals
                .iter()
                .filter_map(|aim| Some((aim.column.clone(), aim.reference?)))
                .collect(),
        })
    }
}

pub struct Profile {
    pub domain: Domain,
    warnings: Vec<String>,
}

impl Profile {
    pub fn read(store: &Store, subject: &Subject) -> Reply<Self> {
        let question = subject.question()?;
        let read = |name: &str| -> Reply<Self> {
            let table = store.table(name)?;
            Ok(Self {
                domain: Domain::read(&table, &question)?,
                warnings: Page::warnings(&table),
            })
        };
        let mut all = read(&subject.table)?;
        for name in &subject.added {
            let more = read(name)?;
            all.warnings.extend(more.warnings);
            if (0..2).any(|goal| more.domain.reference[goal] > all.domain.reference[goal]) {
                all.warnings.push(format!(
                    "some rows of `{name}` are worse than the reference, and cover no area. Move it to count them"
                ));
            }
            all.domain.add(more.domain)?;
        }
        if all.domain.skylines.len() > MOST_VALUES {
            return Err(refused(format!(
                "`{}` has {} values, and the page takes {}. Put them in bins, filter them, or use `skywander ranges`",
                all.domain.by,
                grouped(all.domain.skylines.len()),
                grouped(MOST_VALUES)
            )));
        }
        Ok(all)
    }

    /// Values go as text, since JavaScript would round long integers.
    pub fn to_json(&self) -> Document {
        let Self { domain, warnings } = self;
        json!({
            "rows": domain.rows,
            "skipped_rows": domain.skipped_rows,
            "values": (0..domain.skylines.len()).map(|at| domain.value(at).to_string()).collect_vec(),
            "areas": domain.skylines.iter().map(|skyline| skyline.area(domain.reference)).collect_vec(),
            "reference": domain.in_user_units(domain.reference),
            "warnings": warnings,
        })
    }
}
