//! Amounts that a user gives beside a column, such as `200MB` or `10ms`, in the column's own unit.

use super::cell::parse_duration;
use super::column::{Column, Kind, Text};
use super::infer::{self, Notes, Spelling};
use super::loaded::{Slot, Table};

const MINUTES: &str = "minutes";

impl Table {
    /// What the column's numbers count, if its cells say so: `minutes`, `bytes`, `%` or a currency.
    pub fn unit(&self, position: usize) -> Option<String> {
        let Slot::Loaded(loaded) = &self.slots[position] else {
            return None;
        };
        match &*loaded.column {
            Column::Text(text) => {
                let converted = infer::convert(text, Kind::Number, &self.conventions);
                unit_in(&converted.ok()?.notes)
            }
            _ => unit_in(&loaded.notes),
        }
    }

    /// A finite amount in `unit`, which a plain number is in already. Without a unit, a duration
    /// counts in minutes, since a typed file's durations have none.
    pub fn parse_amount(&self, written: &str, unit: Option<&str>) -> Option<f64> {
        let written = written.trim();
        let as_duration =
            || parse_duration(written).filter(|_| unit.is_none_or(|it| it == MINUTES));
        let as_cell = || {
            let cells: Text = [Some(written)].into_iter().collect();
            let converted = infer::convert(&cells, Kind::Number, &self.conventions).ok()?;
            let amount = converted.column.value(0).number();
            (unit_in(&converted.notes).as_deref() == unit && !amount.is_nan()).then_some(amount)
        };
        let amount = (written.parse().ok().or_else(as_duration))
            .or_else(as_cell)
            .or_else(|| infer::amount_in(written, unit));
        amount.filter(|it| it.is_finite())
    }
}

fn unit_in(notes: &Notes) -> Option<String> {
    notes.spelling.iter().find_map(|spelling| match spelling {
        Spelling::Unit(unit) => Some(unit.clone()),
        Spelling::Percent => Some("%".to_owned()),
        Spelling::Minutes => Some(MINUTES.to_owned()),
        _ => None,
    })
}
