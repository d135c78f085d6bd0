//! The programs that compete in an experiment: built-in variants, peers, and outside variants.

mod contender;
mod outside;
mod peer;
mod program;
mod recipe;
mod sweep;

pub use contender::Contender;
pub use outside::load_outside;
pub(crate) use peer::peer;
pub use peer::peer_environment;
pub use program::{Loaded, Program};
pub(crate) use program::{SLURM_TASK, SOLVE, WATCHDOG, WORKER_NAME};
pub(crate) use recipe::{Recipe, stays_inside, without_absolute_paths};
pub(crate) use sweep::{Sweep, is_identifier};
