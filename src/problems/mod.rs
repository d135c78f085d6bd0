//! The three problems of the bench. Each folder has its tasks, its verifier, its variants' styles
//! and its own charts. A new problem is one more folder, and one line in `builtin.rs`.

mod builtin;
pub mod join;
pub mod ranges;
pub mod skyline;
#[cfg(test)]
mod zoo;

pub use builtin::{manifest, registry};
