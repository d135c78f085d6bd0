//! The readers, tested as their callers use them: from bytes to tables.

mod cells;
mod conditions;
mod dialects;
mod errors;
mod exports;
mod formats;
mod frames;
mod layouts;
mod mutation;
mod round_trips;
mod support;
