//! The problems that a program knows.

use std::sync::Arc;

use skywander_harness::registry::{self, Problem};

/// The problems that a program knows, with their variants and experiments.
///
/// Give it to [`main_with`](crate::main_with), or to a [`Bench`](crate::bench::Bench).
pub struct Registry(registry::Registry);

impl Registry {
    /// The three problems of the `skywander` command.
    pub fn builtin() -> Self {
        Self(crate::problems::registry())
    }

    /// Adds a problem of your own. Names that clash are an error when the registry is first used.
    #[must_use]
    pub fn with(mut self, problem: Problem) -> Self {
        self.0.add_problem(problem);
        self
    }

    pub(crate) fn into_shared(self) -> Arc<registry::Registry> {
        Arc::new(self.0)
    }
}
