//! What the views of SkyLens (Zhao et al.) show beside the skyline itself.

mod components;
mod distribution;
mod projection;
mod standardised;
#[cfg(test)]
mod tests;

pub use distribution::Distribution;
pub use projection::{first_projection, projection};
pub use standardised::Standardised;
