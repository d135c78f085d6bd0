//! Skylines: the rows that no other row beats, and why.
//!
//! One row beats, or *dominates*, another when it is at least as good on every goal, and better on
//! at least one. Ask a [`Question`] of a [`Table`](crate::Table). Rows count from 0 in the table,
//! before any filter.
//!
//! ```
//! use skywander::skyline::Question;
//! use skywander::{ReadOptions, Table};
//!
//! let csv = "hotel,price,stars\nInn,50,2\nLodge,80,4\nMotel,60,2\nPalace,200,5\nTower,90,3\n";
//! let hotels = Table::from_bytes("hotels", csv, &ReadOptions::new())?;
//! let skyline = Question::new().min("price").max("stars").id("hotel").answer(&hotels)?;
//! assert_eq!(skyline.rows(), [0, 1, 3]);
//! assert_eq!(skyline.scores(), [1, 1, 0]);
//!
//! // The Lodge beats the Tower.
//! let tower = skyline.explain(skyline.find("Tower")?)?;
//! assert_eq!(tower.dominators(), [1]);
//!
//! // Nothing is as cheap as the Inn, while the Lodge needs both goals to stand out.
//! assert_eq!(skyline.decisive(0)?, [["price"]]);
//! assert_eq!(skyline.decisive(1)?, [["price", "stars"]]);
//! # Ok::<(), skywander::Error>(())
//! ```
//!
//! A [`Narrowing`] leads on from there: to groups, runners-up, a shortlist and a winner.
//!
//! # On plain numbers
//!
//! The algorithms themselves take [`Rows`], in which smaller is better in every dimension.
//! [`variant`] gives a built-in one, and [`Algorithm`] is the trait for one of your own. The
//! built-in ones are all exact: [`skywander_core::skyline`] has their ideas and costs.
//!
//! ```
//! use skywander::skyline::{Rows, Work, dominating_scores, variant};
//!
//! // Price and distance of four hotels.
//! let rows = Rows::new(&[80.0, 2.0, 60.0, 5.0, 90.0, 3.0, 85.0, 2.5], 2)?;
//! let skyline = variant("auto").unwrap().skyline(rows, &mut Work::default());
//! assert_eq!(skyline, [0, 1]);
//! assert_eq!(dominating_scores(rows, &skyline), [2, 0]);
//! # Ok::<(), skywander::skyline::InvalidRows>(())
//! ```

mod answer;
mod comparison;
mod explanation;
mod front;
mod fronts;
mod narrowing;
mod question;
mod why;

pub use answer::Skyline;
pub use comparison::Comparison;
pub use explanation::Explanation;
pub use front::{Front, WeightRange};
pub use fronts::Fronts;
pub use narrowing::Narrowing;
pub use question::Question;
pub use skywander_core::skyline::{
    Algorithm, InvalidRows, Point, Rows, Staircase, Work, dominates, dominating_scores, variant,
};
pub use why::{Standing, Threshold, Why};
