//! Areas with twice a float's digits, so that their differences keep a float's.
//!
//! A loss is a small difference of large sums when the reference point is far away.

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Wide {
    high: f64,
    low: f64,
}

impl Wide {
    /// The exact sum of two floats (Knuth's two-sum).
    #[inline(always)]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self {
            high,
            low: (a - (high - from_b)) + (b - from_b),
        }
    }

    #[inline(always)]
    pub fn plus(self, value: f64) -> Self {
        let sum = Self::sum(self.high, value);
        Self::sum(sum.high, sum.low + self.low)
    }

    /// Rounded to a float.
    #[inline(always)]
    pub fn minus(self, other: Self) -> f64 {
        (self.high - other.high) + (self.low - other.low)
    }

    /// Two halves whose products with a count below 2²⁶ are exact, and the rest.
    #[inline(always)]
    fn parts(self) -> [f64; 3] {
        let upper = f64::from_bits(self.high.to_bits() & (u64::MAX << 27));
        [upper, self.high - upper, self.low]
    }
}

/// A place between two values: how many come before it, and the sum of their areas.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Mark {
    pub position: f64,
    areas: Wide,
}

impl Mark {
    pub fn after(self, values: f64, area: Wide) -> Self {
        let areas = area
            .parts()
            .iter()
            .fold(self.areas, |areas, part| areas.plus(values * part));
        Self {
            position: self.position + values,
            areas,
        }
    }

    /// What the values from here to `end` lose when a skyline of this `area` stands for them.
    #[inline(always)]
    pub fn loss(&self, end: &Self, area: Wide) -> f64 {
        let (values, [upper, lower, rest]) = (end.position - self.position, area.parts());
        let own = Wide::sum(end.areas.high, -self.areas.high);
        ((values * upper - own.high) + values * lower)
            + (values * rest - (own.low + (end.areas.low - self.areas.low)))
    }
}
