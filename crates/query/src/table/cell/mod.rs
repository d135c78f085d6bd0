//! What one cell can mean. Which meaning it has is decided from its whole column, in `infer`.
//!
//! Readers of files use what is public here to tell a header, a note or a total from a row of data,
//! and to parse [`plain`] cells as they go.

mod amount;
mod calendar;
mod date;
mod date_format;
mod digits;
mod duration;
pub mod plain;
pub mod precision;
mod time_of_day;
mod uuid;
mod word;

pub use amount::{Amount, Unit, is_currency};
pub(super) use calendar::Calendar;
pub use calendar::MICROS_PER_DAY;
pub(super) use date::format_iso;
pub use date::{DateOrder, WrittenDate, parse_iso};
pub use date_format::{DateFormat, UnknownDateFormat};
#[doc(hidden)]
pub use date_format::{SERIAL_OF_1970, SERIALS};
pub use digits::{Decimal, is_code};
pub use duration::{Clock, parse_duration};
pub use uuid::{is_uuid, with_uuid_dashes};
pub use word::{composed, is_missing, is_value, trim};
pub(super) use word::{has_digit, is_missing_word};
