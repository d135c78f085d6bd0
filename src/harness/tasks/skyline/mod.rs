//! The measurements of SkyLens.

mod case;
mod find;
mod input;
mod scores;

pub static TASKS: &[&super::Task] = &[&find::FIND, &find::SIZE, &scores::SCORES, &case::CASE];
