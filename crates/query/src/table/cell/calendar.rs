//! Days as microseconds, and the English names of months and weekdays.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

pub const MICROS_PER_DAY: i64 = 86_400_000_000;

/// The start of that day in microseconds since 1970, if there is such a day.
#[inline]
pub fn midnight(year: u32, month: u32, day: u32) -> Option<i64> {
    let date = NaiveDate::from_ymd_opt(year as i32, month, day)?;
    Some(i64::from(date.to_epoch_days()) * MICROS_PER_DAY)
}

/// A list of names that have an order of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Calendar {
    Months,
    /// From Monday.
    Weekdays,
}

impl Calendar {
    /// The number, from 1, of the name that `word` spells or abbreviates.
    pub fn number(self, word: &str) -> Option<u16> {
        const MIN_LETTERS: usize = 3;
        if word.len() < MIN_LETTERS {
            return None;
        }
        let starts_with_word = |name: &str| {
            name.get(..word.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        let index = self.names().split(' ').position(starts_with_word)?;
        Some(index as u16 + 1)
    }

    fn names(self) -> &'static str {
        match self {
            Self::Months => {
                "january february march april may june july august september october november \
                 december"
            }
            Self::Weekdays => "monday tuesday wednesday thursday friday saturday sunday",
        }
    }
}
