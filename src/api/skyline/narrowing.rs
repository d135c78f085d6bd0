//! The steps from a skyline to a decision.

use crate::analysis::skyline;
use crate::api::{Error, ErrorKind};

/// Groups, runners-up, tolerances, a shortlist and weights, for [`Question::narrow`].
///
/// Within each group, the steps follow in the order of these methods, however they are called.
///
/// ```
/// use skywander::skyline::{Narrowing, Question};
/// use skywander::{ReadOptions, Table};
///
/// let csv = "city,price,stars\nBern,50,2\nBern,80,4\nBern,90,3\nGraz,70,3\nGraz,75,3\n";
/// let hotels = Table::from_bytes("hotels", csv, &ReadOptions::new())?;
/// let best_of_each = Narrowing::new().group_by("city").pick(1);
/// let fronts = Question::new().min("price").max("stars").narrow(&hotels, &best_of_each)?;
/// assert_eq!(fronts.rows(), [1, 3]);
/// assert_eq!(fronts.groups()[0].skyline_rows(), 2);
/// # Ok::<(), skywander::Error>(())
/// ```
///
/// [`Question::narrow`]: super::Question::narrow
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Narrowing(pub(super) skyline::Narrowing);

impl Narrowing {
    /// No step: the skyline of all rows, as it is.
    pub fn new() -> Self {
        Self::default()
    }

    /// Finds a skyline for each value of this column. Repeat it for more.
    pub fn group_by(mut self, column: impl Into<String>) -> Self {
        self.0.group_by.push(column.into());
        self
    }

    /// Also lists the runners-up: layer 2 is the skyline of the rest, and so on.
    pub fn layers(mut self, count: usize) -> Self {
        self.0.layers = Some(count.try_into().unwrap_or(skyline::Narrowing::ALL_LAYERS));
        self
    }

    /// Lists every layer.
    pub fn all_layers(self) -> Self {
        self.layers(usize::MAX)
    }

    /// A difference in a goal that does not matter, such as `5`, or `2h` for dates. Fewer rows stay.
    pub fn tolerance(mut self, goal: impl Into<String>, amount: impl ToString) -> Self {
        self.0.tolerances.push((goal.into(), amount.to_string()));
        self
    }

    /// Shortlists so many rows, which together beat most rows.
    pub fn pick(mut self, count: usize) -> Self {
        self.0.pick = Some(count);
        self
    }

    /// Orders the rows by weighted goals. A goal that is given no weight has 1.
    pub fn weight(mut self, goal: impl Into<String>, weight: f64) -> Self {
        self.0.weights.push((goal.into(), weight));
        self
    }

    /// Lists the whole table in its order, with what the steps say of each row.
    pub fn all_rows(mut self) -> Self {
        self.0.all_rows = true;
        self
    }

    /// Adds how many rows each listed row beats, and its decisive subspaces.
    pub fn explain(mut self) -> Self {
        self.0.counts_dominated = true;
        self
    }

    pub(super) fn checked(&self) -> Result<&skyline::Narrowing, Error> {
        let zero = |key| Error::new(ErrorKind::BadSetting, format!("`{key}` must be 1 or more"));
        match (self.0.layers, self.0.pick) {
            (Some(0), _) => Err(zero("layers")),
            (_, Some(0)) => Err(zero("pick")),
            _ => Ok(&self.0),
        }
    }
}
