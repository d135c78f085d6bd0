//! Decides from all of a column's words whether they are numbers or dates, and in which convention.

mod ambiguity;
mod conventions;
mod converted;
mod decimal;
mod kind;
mod notes;
mod numbers;
mod order;
mod scales;
mod times;

pub use ambiguity::Ambiguity;
pub use conventions::{Conventions, normalise_words, null_missing_numbers};
pub use converted::BadCells;
pub use decimal::FileDecimal;
pub use kind::{convert, convert_without_loss, usual_kind};
pub use notes::{Guess, Notes, Spelling, example};
pub use order::{declared_order, meant_order};
pub use scales::amount_in;
pub use times::{is_named_like_a_date, times_from_numbers};
