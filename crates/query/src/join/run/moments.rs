//! The estimate of one aggregate in one group, and its standard error.
//!
//! Each walk gives a [`Total`]: y, the weighted total of its values, and x, their weighted number.
//! A walk that fails or ends in another group gives zeros. SUM is the mean of y, and COUNT that of
//! x. AVG is their ratio, whose variance comes from the delta method.

use super::total::Total;
use crate::join::Function;

/// Sums over the walks of x and of d = y − centre × x, and of their squares and their product.
///
/// Centring keeps the spread of large values from being rounded away. Walks that give zeros add
/// nothing, so the number of walks is kept by the caller.
#[derive(Debug, Clone, Copy, Default)]
pub struct Moments {
    /// Walks with a value that is not NULL.
    pub hits: u64,
    /// The average value of the first hit.
    centre: f64,
    x: f64,
    d: f64,
    xx: f64,
    dd: f64,
    xd: f64,
}

/// An aggregate as the walks estimate it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mean {
    pub value: f64,
    pub standard_error: f64,
}

/// Sums over the walks of the products of one aggregate's d and x with another's.
#[derive(Debug, Clone, Copy, Default)]
pub struct Products([[f64; 2]; 2]);

impl Products {
    /// The walk must be in both `moments` already.
    pub fn add(&mut self, moments: [&Moments; 2], totals: [Total; 2]) {
        let [first, second] = [0, 1].map(|it| moments[it].centred(totals[it]));
        for (products, factor) in self.0.iter_mut().zip(first) {
            products[0] += factor * second[0];
            products[1] += factor * second[1];
        }
    }

    /// That of the two estimates, after `walks`.
    pub fn covariance(&self, moments: [&Moments; 2], functions: [Function; 2], walks: u64) -> f64 {
        let n = walks as f64;
        let [first, second] = [0, 1].map(|it| moments[it].slopes(functions[it], walks));
        let sums = moments.map(|it| [it.d, it.x]);
        let term = |[i, j]: [usize; 2]| {
            first[i] * second[j] * (self.0[i][j] - sums[0][i] * sums[1][j] / n)
        };
        let products: f64 = [[0, 0], [0, 1], [1, 0], [1, 1]].map(term).iter().sum();
        products / (n - 1.0) / n
    }
}

impl Moments {
    /// Its products with itself.
    pub fn squares(&self) -> Products {
        Products([[self.dd, self.xd], [self.xd, self.xx]])
    }

    /// A walk's d and x.
    fn centred(&self, Total { sum, count }: Total) -> [f64; 2] {
        [sum - self.centre * count, count]
    }

    /// The derivatives of the estimate by the means of d and of x.
    fn slopes(&self, function: Function, walks: u64) -> [f64; 2] {
        match function {
            Function::Count => [0.0, 1.0],
            Function::Sum => [1.0, self.centre],
            Function::Avg => [1.0, -self.d / self.x].map(|it| it / self.count(walks)),
        }
    }

    #[inline]
    pub fn add(&mut self, Total { sum: y, count: x }: Total) {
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

    /// The estimate after `walks`, of which at least one was a hit.
    pub fn mean(&self, function: Function, walks: u64) -> Mean {
        debug_assert!(1 <= self.hits && self.hits <= walks);
        let n = walks as f64;
        // Sums of squares and of products about the means.
        let xx = (self.xx - self.x * self.x / n).max(0.0);
        let dd = self.dd - self.d * self.d / n;
        let xd = self.xd - self.x * self.d / n;
        let error_of_mean = |squares: f64| (squares / (n - 1.0) / n).sqrt();
        // The standard error of the mean of d + slope × x.
        let error_with_slope = |slope: f64| {
            let squares = dd + 2.0 * slope * xd + slope * slope * xx;
            // Rounding can take it below 0. Unlike `max`, this passes NaN on.
            if squares < 0.0 {
                0.0
            } else {
                error_of_mean(squares)
            }
        };
        match function {
            Function::Count => Mean {
                value: self.count(walks),
                standard_error: error_of_mean(xx),
            },
            // y = d + centre × x.
            Function::Sum => Mean {
                value: (self.d + self.centre * self.x) / n,
                standard_error: error_with_slope(self.centre),
            },
            // y − value × x = d − (Σd / Σx) × x.
            Function::Avg => Mean {
                value: self.centre + self.d / self.x,
                standard_error: error_with_slope(-self.d / self.x) / self.count(walks),
            },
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
            for (sum, count) in [(2.0, 1.0), (12.0, 2.0), (0.0, 0.0), (10.0, 1.0)] {
                let sum = sum + offset * count;
                moments.add(Total { sum, count });
            }
            let count = moments.mean(Function::Count, 4);
            assert_eq!(count.value, 1.0);
            assert_eq!(count.standard_error, (2.0f64 / 12.0).sqrt());
            let average = moments.mean(Function::Avg, 4);
            assert_eq!(average.value, 6.0 + offset);
            assert_eq!(average.standard_error, (32.0f64 / 12.0).sqrt());
            assert_eq!(moments.mean(Function::Sum, 4).value, 6.0 + offset);
        }
    }

    #[test]
    fn covariances_are_those_of_the_walks_yields() {
        let total = |(sum, count)| Total { sum, count };
        let first = [(2.0, 1.0), (12.0, 2.0), (0.0, 0.0), (10.0, 1.0)].map(total);
        let second = [(0.0, 0.0), (9.0, 3.0), (5.0, 1.0), (2.0, 4.0)].map(total);
        let (mut a, mut b, mut products) =
            (Moments::default(), Moments::default(), Products::default());
        for (of_a, of_b) in first.into_iter().zip(second) {
            a.add(of_a);
            b.add(of_b);
            products.add([&a, &b], [of_a, of_b]);
        }
        // The yields less their means are -4, 6, -6, 4 for the first SUM, and -4, 0, 0, 4 for its AVG.
        // They are -4, 5, 1, -2 for the second SUM, and -2, 1, -1, 2 for its COUNT.
        for (functions, sum_of_products) in [
            ([Function::Sum, Function::Sum], 32.0),
            ([Function::Sum, Function::Count], 28.0),
            ([Function::Avg, Function::Sum], 8.0),
        ] {
            let covariance = products.covariance([&a, &b], functions, 4);
            assert_eq!(covariance, sum_of_products / 12.0, "{functions:?}");
        }
    }
}
