//! The readers, tested as their callers use them: from bytes to tables.

mod arrow;
mod cells;
mod conditions;
mod dialects;
mod errors;
mod exports;
mod formats;
mod frames;
mod json_lines;
mod layouts;
mod mutation;
mod parts;
mod round_trips;
mod support;
