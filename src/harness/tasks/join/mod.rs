//! The measurements of Selective Wander Join.

pub static TASKS: &[&super::Task] = &[];
