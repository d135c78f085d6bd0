//! A table's cells as its file holds them, to be written out again.
//!
//! A [`Table`](skywander_query::table::Table) holds what can be compared: durations are minutes,
//! times are in UTC, and lists are not there. An [`ExactColumn`] loses none of that. It comes from
//! Arrow's arrays (`from_arrow`), from text (`from_text`) or from a result (`from_result`), and goes
//! to arrays again (`to_arrow`, `hand_over`) or to text (`spelling`).

mod column;
mod from_arrow;
mod from_result;
mod from_text;
mod hand_over;
mod spelling;
mod to_arrow;
mod types;

pub use column::ExactColumn;
pub(crate) use column::{Cell, Original, PANDAS_SCHEMA_KEY};
pub(crate) use from_arrow::{cell_at, of, plain_field, words_of};
pub(crate) use from_text::{EVIDENCE_ROWS, column_of_text};
pub(crate) use spelling::{Speller, shortest_float, spelt_out};
pub(crate) use to_arrow::{array_of, dictionary_of, items_in, stored_field};
pub(crate) use types::{INTERVAL, UUID, extension, is_extension, nanos_per_tick};
