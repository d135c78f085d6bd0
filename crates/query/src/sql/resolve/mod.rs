//! Replaces each name by what it stands for, and so flattens a query to one list of tables.

mod flatten;
mod names;
mod statement;

pub(super) use flatten::OuterJoin;
pub(super) use names::Names;
pub(super) use statement::{Named, Resolved};
