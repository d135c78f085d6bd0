//! The measurements of Selective Wander Join.

mod estimate;
mod input;
mod memory;
mod score;
mod steer;
mod variance;

pub static TASKS: &[&super::Task] = &[&estimate::ESTIMATE, &steer::STEER, &memory::MEMORY];
