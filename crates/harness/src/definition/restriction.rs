//! Where `[only]` lets a variant run.

use itertools::Itertools;
use skywander_query::sql::{self, SqlError};
use skywander_query::table::{Column, Table, same_name};

use super::experiment::Definition;
use super::profile::Profile;
use crate::error::{Mistake, Result};
use crate::task::{Datum, Point};

impl Definition {
    pub(crate) fn runs_at(&self, variant: &str, profile: Profile, point: &Point) -> Result<bool> {
        let Some(condition) = self.restriction(variant, profile) else {
            return Ok(true);
        };
        meets(point, condition.get_ref()).map_err(|cause| {
            let mistake = Mistake::Condition { key: "only", cause };
            self.document.error(condition, mistake)
        })
    }
}

/// The point is a table of one row, in which a parameter that it lacks is NULL.
fn meets(point: &Point, condition: &str) -> std::result::Result<bool, SqlError> {
    let column = |name: String| {
        let parameter = point.iter().find(|(known, _)| same_name(known, &name));
        let column = match parameter.map(|(_, value)| value) {
            Some(Datum::Boolean(truth)) => {
                Column::Text([Some(truth.to_string())].into_iter().collect())
            }
            value => match value.and_then(Datum::as_number) {
                Some(number) => Column::Number(vec![number].into()),
                None => Column::Text([value.and_then(Datum::as_text)].into_iter().collect()),
            },
        };
        (name, column)
    };
    let columns = sql::words(condition)
        .into_iter()
        .unique()
        .map(column)
        .collect();
    let matching = sql::matching_rows(&Table::new("the point", columns), Some(condition))?;
    Ok(!matching.is_empty())
}
