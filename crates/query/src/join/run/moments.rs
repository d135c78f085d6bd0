//! The estimate of one aggregate in one group, and its standard error.
//!
//! Each walk gives a pair: y, the weighted total of its values, and x, their weighted number. A walk that fails
//! or ends in another group gives zeros. SUM is the mean of y, and COUNT that of x. AVG is their ratio, whose
//! variance comes from the delta method.

use crate::join::Function;

/// Sums of x and of d = y − centre × x. Centring keeps the spread of large values from being rounded away.
#[derive(Debug, Clone, Copy, Default)]
pub struct Moments {
    /// Walks with a value that is not NULL.
    pub hits: u64,
    centre: f64,
    x: f64,
    d: f64,
    xx: f64,
    dd: f64,
    xd: f64,
}

impl Moments {
    #[inline]
    pub fn add(&mut self, y: f64, x: f64) {
        if x == 0.0 {
            return;
        }
        if self.hits == 0 {
            self.centre = y / x;
        }
        let d = y - self.centre * x;
        self.hits += 1;
        self.x += x;
        self.d += d;
        self.xx += x * x;
        self.dd += d * d;
        self.xd += x * d;
    }

    /// The estimated number of values, after `walks`.
    pub fn count(&self, walks: u64) -> f64 {
        self.x / walks as f64
    }

    /// The estimate after `walks`, and its standard error.
    pub fn estimate(&self, function: Function, walks: u64) -> (f64, f64) {
        let n = walks as f64;
        let scatter = |squares: f64, a: f64, b: f64| squares - a * b / n;
        let (xx, dd) = (
            scatter(self.xx, self.x, self.x).max(0.0),
            scatter(self.dd, self.d, self.d),
        );
        // The standard error of the mean of d + slope × x.
        let error = |slope: f64| {
            let spread = dd + 2.0 * slope * scatter(self.xd, self.x, self.d) + slope * slope * xx;
            if spread < 0.0 {
                0.0
            } else {
                (spread / (n - 1.0) / n).sqrt()
            }
        };
        match function {
            Function::Count => (self.x / n, (xx / (n - 1.0) / n).sqrt()),
            Function::Sum => ((self.d + self.centre * self.x) / n, error(self.centre)),
            Function::Avg => (
                self.centre + self.d / self.x,
                error(-self.d / self.x) / self.count(walks),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_match_a_worked_example_even_far_from_zero() {
        for offset in [0.0, 1e12] {
            let mut moments = Moments::default();
            [(2.0, 1.0), (12.0, 2.0), (0.0, 0.0), (10.0, 1.0)]
                .iter()
                .for_each(|(y, x)| moments.add(y + offset * x, *x));
            assert_eq!(
                moments.estimate(Function::Count, 4),
                (1.0, (2.0f64 / 12.0).sqrt())
            );
            assert_eq!(
                moments.estimate(Function::Avg, 4),
                (6.0 + offset, (32.0f64 / 12.0).sqrt())
            );
            assert_eq!(moments.estimate(Function::Sum, 4).0, 6.0 + offset);
        }
    }
}
