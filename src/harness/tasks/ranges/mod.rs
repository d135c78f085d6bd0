//! The measurements of the data-range paper.

mod input;
mod matrix;
mod partition;
mod session;

pub static TASKS: &[&super::Task] = &[
    &partition::PARTITION,
    &matrix::MATRIX,
    &session::EXTEND,
    &session::ONE_MORE,
];
