//! Bitmaps over coarse values, which compare a row with 256 others in one step per dimension.
//!
//! After Tan, Eng and Ooi, "Efficient Progressive Skyline Computation", with two changes. Values
//! are cut into 64 bins, so memory is linear, and the bitmaps only say which rows need an exact
//! test. And rows are put in the order of a k-d tree, so that most bitmaps need not be looked at.

mod bins;
mod kd_order;
mod mask;
mod stripe;

pub(super) use bins::{BINS, Bins, CODED_DIMENSIONS, Codes};
pub(super) use kd_order::{Entry, MAX_LEAF_ROWS, NO_SPLIT, kd_order};
pub(super) use mask::{Bitmap, Mask, ones, set_bits};
pub(super) use stripe::{STRIPE_ROWS, Stripe};
