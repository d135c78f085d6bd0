//! How a front learns that parts are being built.

/// Pieces of work come one after the other, unless several threads build.
pub trait Progress: Send + Sync {
    /// `what` completes "Storing …".
    fn started(&self, what: &str);
    /// `share` is from 0 to 1. Short work may never say.
    fn advanced(&self, share: f64);
    fn ended(&self);
}

pub struct Silent;

impl Progress for Silent {
    fn started(&self, _: &str) {}
    fn advanced(&self, _: f64) {}
    fn ended(&self) {}
}
