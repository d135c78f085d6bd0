//! The views of SkyLens as figures, drawn from a case study's results.

mod glyph;
mod layout;
mod projection;
mod reading;
mod subspaces;

pub use projection::Glyphs;
pub use subspaces::Subspaces;
