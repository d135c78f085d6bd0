//! Data ranges (Hung et al.): cut an ordered column into the ranges whose trade-offs lose least.
//!
//! Each *value* of the column has a skyline of the goals, which covers an area up to a reference
//! point. A *range* of neighbouring values is shown as their merged skyline. Its *loss* is the area
//! that this skyline covers and a value's own does not, summed over the values. Ask a [`Question`]
//! of a [`Table`](crate::Table).
//!
//! ```
//! use skywander::ranges::Question;
//! use skywander::{ReadOptions, Table};
//!
//! let csv = "day,price,hours\n2024-05-01,1,5\n2024-05-02,1,4\n2024-05-03,8,8\n";
//! let fares = Table::from_bytes("fares", csv, &ReadOptions::new())?;
//! let cut = Question::new("day")
//!     .min("price")
//!     .min("hours")
//!     .reference("price", 10.0)
//!     .reference("hours", 10.0)
//!     .ranges(2)
//!     .answer(&fares)?;
//!
//! // The two cheap days go together. The first is an hour worse than is shown, at 9 below the
//! // reference price.
//! let cheap = &cut.ranges()[0];
//! assert_eq!(cheap.last().to_string(), "2024-05-02");
//! assert_eq!(cheap.skyline(), [[1.0, 4.0]]);
//! assert_eq!(cut.loss(), 9.0);
//!
//! // Each range has one point.
//! assert_eq!(cut.to_frame()?.height(), 2);
//! assert!(cut.to_svg()?.contains("2024-05-03"));
//! # Ok::<(), skywander::Error>(())
//! ```
//!
//! # On plain numbers
//!
//! The algorithms themselves take a [`Sequence`] of two-goal skylines, in which smaller is better.
//! [`variant`] gives a built-in one, [`Partitioner`] is the trait for one of your own, and a
//! [`Session`] answers again and again. [`skywander_core::ranges`] has the built-in ones' costs.
//!
//! ```
//! use skywander::ranges::{Request, Sequence, Work, variant};
//! use skywander::skyline::Staircase;
//!
//! let skylines = [[1.0, 5.0], [1.0, 4.0], [8.0, 8.0]].map(|point| Staircase::from_iter([point]));
//! let sequence = Sequence::new(&skylines, [10.0, 10.0]);
//! let hull = variant("hull").unwrap();
//! let sizes = hull.partition(&sequence, Request::new(2), &mut Work::default());
//! assert_eq!(sizes, [2, 1]);
//! assert_eq!(sequence.loss(&sizes), 9.0);
//! ```

mod cut;
mod cuts;
mod extract;
mod question;
mod range;

pub use cut::Cut;
pub use cuts::Cuts;
pub use extract::Extract;
pub use question::Question;
pub use range::Range;
pub use skywander_core::ranges::{
    Distortion, Partitioner, RangeSummary, Request, Sequence, Session, Work, variant,
};
