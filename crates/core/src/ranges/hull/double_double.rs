//! Numbers with twice a float's digits, so that their differences keep a float's.

/// The number `high + low`, where `low` is too small to change `high` if it were added.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct DoubleDouble {
    high: f64,
    low: f64,
}

impl DoubleDouble {
    /// The exact sum of two floats (Knuth's two-sum).
    #[inline(always)]
    fn exact_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        let from_a = high - from_b;
        Self {
            high,
            low: (a - from_a) + (b - from_b),
        }
    }

    #[inline(always)]
    pub fn plus(self, value: f64) -> Self {
        let sum = Self::exact_sum(self.high, value);
        Self::exact_sum(sum.high, sum.low + self.low)
    }

    /// `self + count × other`, for a whole `count`.
    #[inline(always)]
    pub fn plus_multiple(self, count: f64, other: Self) -> Self {
        let [upper, lower, rest] = other.times(count);
        self.plus(upper).plus(lower).plus(rest)
    }

    /// `self − other`, rounded to a float.
    #[inline(always)]
    pub fn minus(self, other: Self) -> f64 {
        (self.high - other.high) + (self.low - other.low)
    }

    /// `count × self − (to − from)`, rounded to a float, for a whole `count`. The large parts meet
    /// first, so that they cancel before anything small is rounded away.
    #[inline(always)]
    pub fn multiple_minus_difference(self, count: f64, from: Self, to: Self) -> f64 {
        let [upper, lower, rest] = self.times(count);
        let difference = Self::exact_sum(to.high, -from.high);
        let difference_low = difference.low + (to.low - from.low);
        ((upper - difference.high) + lower) + (rest - difference_low)
    }

    /// Three floats of falling size that add up to `count × self`. `high` is multiplied in two
    /// halves of its digits, whose products with a whole `count` below 2²⁶ are exact.
    #[inline(always)]
    fn times(self, count: f64) -> [f64; 3] {
        const UPPER_HALF: u64 = u64::MAX << 27;
        let upper = f64::from_bits(self.high.to_bits() & UPPER_HALF);
        let lower = self.high - upper;
        [count * upper, count * lower, count * self.low]
    }
}
