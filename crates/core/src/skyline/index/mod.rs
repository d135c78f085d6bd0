//! Bitmaps over coarse values, which compare a row with 256 others in one step per dimension.
//!
//! After Tan, Eng and Ooi, "Efficient Progressive Skyline Computation", with two changes. Values are
//! cut into 64 bins, so memory is linear and the bitmaps only name candidates for an exact test. And
//! rows are put in the order of a k-d tree, so that most bitmaps need not be looked at.

mod bins;
mod mask;
mod order;
mod stripe;

pub use bins::{BINS, Bins, Codes, LANES, spread_sample};
pub use mask::{Mask, ones};
pub use order::{Entry, NO_CUT, arranged};
pub use stripe::{STRIPE, Stripe};
