//! What is known of each prefix of the sequence: its summed areas, and its best partitions (Q and V
//! in Algorithm 2). An entry never changes once it is written.

use super::double_double::DoubleDouble;

/// Where a prefix stops: a start, or the end.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Boundary {
    /// The number of values before it. It is whole, and a float because it multiplies areas.
    pub position: f64,
    /// The sum of those values' own areas, each less the first value's.
    own_areas: DoubleDouble,
}

impl Boundary {
    /// What the values from here to `later` lose when a skyline of this `area` stands for them:
    /// that area for each of them, less their own areas.
    #[inline(always)]
    pub fn loss_until(&self, later: &Self, area: DoubleDouble) -> f64 {
        debug_assert!(self.position <= later.position);
        let values = later.position - self.position;
        area.multiple_minus_difference(values, self.own_areas, later.own_areas)
    }
}

/// Prefixes go by their number of steps, from 0. During a step, the newest one has its boundary,
/// and not yet its losses and starts.
#[derive(Debug, Clone)]
pub(super) struct Prefixes {
    levels: usize,
    boundaries: Vec<Boundary>,
    /// By prefix and level: Q(prefix, level), which is ∞ if there is no such partition.
    least_losses: Vec<f64>,
    /// By prefix from 1, and level: the start of the best last range after `level` others.
    best_starts: Vec<u32>,
}

impl Prefixes {
    /// Just the empty prefix, which can be cut in no ranges, and only in none.
    pub fn new(levels: usize) -> Self {
        let mut least_losses = vec![f64::INFINITY; levels];
        least_losses[0] = 0.0;
        Self {
            levels,
            boundaries: vec![Boundary::default()],
            least_losses,
            best_starts: Vec::new(),
        }
    }

    /// The number of steps so far.
    #[inline]
    pub fn steps(&self) -> usize {
        self.boundaries.len() - 1
    }

    #[inline(always)]
    pub fn boundary(&self, prefix: usize) -> &Boundary {
        &self.boundaries[prefix]
    }

    /// Q(prefix, level).
    #[inline(always)]
    pub fn least_loss(&self, prefix: usize, level: usize) -> f64 {
        self.least_losses[prefix * self.levels + level]
    }

    /// Q(prefix, level) for each level.
    #[inline]
    pub fn least_losses(&self, prefix: usize) -> &[f64] {
        &self.least_losses[prefix * self.levels..][..self.levels]
    }

    /// Begins a step of `values` values that each have this own `area`. Returns the new end.
    #[inline]
    pub fn begin_step(&mut self, values: usize, area: DoubleDouble) -> Boundary {
        let previous = self.boundaries[self.steps()];
        let end = Boundary {
            position: previous.position + values as f64,
            own_areas: previous.own_areas.plus_multiple(values as f64, area),
        };
        self.boundaries.push(end);
        end
    }

    /// Finishes the step with each level's least total, and the start that gives it.
    #[inline]
    pub fn finish_step(&mut self, totals: &[f64], starts: impl Iterator<Item = u32>) {
        // A total counts the last range too, so it is the next level's Q. Level 0 has none.
        self.least_losses.push(f64::INFINITY);
        self.least_losses
            .extend_from_slice(&totals[..self.levels - 1]);
        self.best_starts.extend(starts);
        debug_assert_eq!(self.best_starts.len(), self.steps() * self.levels);
    }

    /// The number of values in each range of the best partition of all steps so far.
    pub fn sizes(&self, ranges: usize) -> Vec<usize> {
        debug_assert!(ranges <= self.levels);
        let mut sizes = vec![0; ranges];
        let mut end = self.steps();
        for level in (0..ranges).rev() {
            let start = self.best_starts[(end - 1) * self.levels + level] as usize;
            sizes[level] = (self.boundary(end).position - self.boundary(start).position) as usize;
            end = start;
        }
        sizes
    }
}
