//! The measurements of SkyLens.

pub static TASKS: &[&super::Task] = &[];
