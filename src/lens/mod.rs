//! What the SkyLens views show.
