//! Takes paths through the two steps that close a cycle, by intersecting their sorted buckets.

use std::iter::zip;

use prefetch_index::prefetch_index;
use rand::{Rng, RngExt};
use rand_chacha::ChaCha8Rng;

use crate::join::batch::{Paths, SCAN_BATCH, positions};
use crate::join::plan::{Plan, Span, Step};
use crate::table::NULL_INTEGER;

/// A scan returns a batch after so many look-ups, even an empty one, so that it can be interrupted.
const MAX_PROBES_PER_BATCH: u64 = 1 << 14;

/// The two steps.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    steps: [&'a Step; 2],
    neighbours: [&'a [i64]; 2],
}

/// The ways in which some paths go through both steps.
#[derive(Default)]
pub struct Closures {
    /// For each, the position of its path.
    pub origins: Vec<u32>,
    /// For each step and each closure.
    slots: [Vec<u32>; 2],
    /// How many neighbours were looked up to find them.
    pub probes: u64,
}

impl Closures {
    fn push(&mut self, origin: usize, slots: [u32; 2]) {
        self.origins.push(origin as u32);
        self.slots[0].push(slots[0]);
        self.slots[1].push(slots[1]);
    }
}

impl<'a> Pair<'a> {
    pub fn at(plan: &'a Plan, position: usize) -> Self {
        let steps = [&plan.steps[position], &plan.steps[position + 1]];
        let neighbours = steps.map(|step| step.neighbours.as_deref().unwrap_or_default());
        Self { steps, neighbours }
    }

    /// Drops the paths that have no match at either step, and gives both buckets of the others.
    pub fn buckets(self, paths: &mut Paths) -> Vec<[Span; 2]> {
        let [first, second] = self.steps.map(|it| it.index.spans(&it.buckets(paths)));
        let kept = positions(zip(&first, &second).map(|(a, b)| a.len.min(b.len) > 0));
        paths.keep(&kept);
        let both = |&path: &u32| [first[path as usize], second[path as usize]];
        kept.iter().map(both).collect()
    }

    /// One path for each closure, unless it fails a condition.
    pub fn visit(self, paths: &Paths, closures: Closures) -> Paths {
        self.visit_slots(paths.select(&closures.origins), closures.slots)
    }

    /// Takes each path to its own slot of either step.
    fn visit_slots(self, mut paths: Paths, slots: [Vec<u32>; 2]) -> Paths {
        for (step, slots) in zip(self.steps, slots) {
            step.visit(&mut paths, slots);
        }
        for step in self.steps {
            paths.filter(&step.filters);
            step.leave(&mut paths);
        }
        paths
    }

    /// Looks up at most `max_probes` rows of each shorter bucket in the longer, and takes one of the
    /// rows that each finds. Returns the paths with their new weights, and the probes.
    ///
    /// The rows are evenly spaced from a random start, so each has the same chance.
    pub fn sample(
        self,
        paths: &Paths,
        buckets: &[[Span; 2]],
        max_probes: u32,
        rng: &mut ChaCha8Rng,
    ) -> (Paths, u64) {
        let mut closures = Closures::default();
        let mut factors = Vec::new();
        for (origin, &both) in buckets.iter().enumerate() {
            self.prefetch_after(buckets, origin);
            let (short, long) = by_length(both);
            let (len, probes) = (both[short].len, both[short].len.min(max_probes));
            let start = if probes < len {
                both[short].uniform_offset(rng.next_u64())
            } else {
                0
            };
            let searched = both[long].of(self.neighbours[long]);
            closures.probes += u64::from(probes);
            for probe in 0..u64::from(probes) {
                let offset = (u64::from(start) + probe * u64::from(len)) / u64::from(probes);
                let mut slots = [both[short].start + offset as u32; 2];
                let run = run_of(searched, self.neighbours[short][slots[0] as usize]);
                if run.len > 0 {
                    let choice = if run.len > 1 {
                        rng.random_range(0..run.len)
                    } else {
                        0
                    };
                    slots[long] = both[long].start + run.start + choice;
                    closures.push(origin, slots);
                    factors.push(f64::from(run.len) * f64::from(len) / f64::from(probes));
                }
            }
        }
        let mut copies = paths.select(&closures.origins);
        copies.scale(factors.into_iter());
        (self.visit_slots(copies, closures.slots), closures.probes)
    }

    /// Fetches the buckets of a path that comes a little later than `path`.
    fn prefetch_after(self, buckets: &[[Span; 2]], path: usize) {
        const PATHS_AHEAD: usize = 8;
        let Some(&later) = buckets.get(path + PATHS_AHEAD) else {
            return;
        };
        for (neighbours, span) in zip(self.neighbours, later) {
            for offset in [0, span.len / 2, span.len - 1] {
                prefetch_index(neighbours, (span.start + offset) as usize);
            }
        }
    }
}

/// Which of the two is the shorter, and which the longer.
fn by_length([a, b]: [Span; 2]) -> (usize, usize) {
    if a.len <= b.len { (0, 1) } else { (1, 0) }
}

/// Where a sorted list has `value`. NULL equals nothing.
#[inline]
fn run_of(sorted: &[i64], value: i64) -> Span {
    let start = sorted.partition_point(|&it| it < value);
    let len = match &sorted[start..] {
        [first, ..] if *first != value || value == NULL_INTEGER => 0,
        [_, second, ..] if *second != value => 1,
        rest => rest.partition_point(|&it| it == value),
    };
    Span {
        start: start as u32,
        len: len as u32,
    }
}

/// All the closures of some paths, a batch at a time.
pub struct Intersections {
    pub paths: Paths,
    buckets: Vec<[Span; 2]>,
    /// The first path whose buckets have not been intersected.
    next: usize,
    /// What is left of the one before it: slots of its shorter bucket, each with its matches.
    found: Vec<(u32, Span)>,
}

impl Intersections {
    pub fn new(pair: Pair, mut paths: Paths) -> Self {
        Self {
            buckets: pair.buckets(&mut paths),
            paths,
            next: 0,
            found: Vec::new(),
        }
    }

    pub fn is_done(&self) -> bool {
        self.next == self.buckets.len() && self.found.is_empty()
    }

    pub fn next_batch(&mut self, pair: Pair) -> Closures {
        let mut closures = Closures::default();
        while closures.origins.len() < SCAN_BATCH && closures.probes < MAX_PROBES_PER_BATCH {
            if let Some((short_slot, run)) = self.found.last_mut() {
                let (_, long) = by_length(self.buckets[self.next - 1]);
                for long_slot in run.split_off_front(SCAN_BATCH).slots() {
                    let mut slots = [*short_slot; 2];
                    slots[long] = long_slot;
                    closures.push(self.next - 1, slots);
                }
                self.found.pop_if(|(_, run)| run.len == 0);
            } else if self.next < self.buckets.len() {
                closures.probes += self.intersect_next(pair);
            } else {
                break;
            }
        }
        closures
    }

    /// Returns the probes.
    fn intersect_next(&mut self, pair: Pair) -> u64 {
        pair.prefetch_after(&self.buckets, self.next);
        let both = self.buckets[self.next];
        self.next += 1;
        let (short, long) = by_length(both);
        let searched = both[long].of(pair.neighbours[long]);
        for (slot, &value) in zip(both[short].slots(), both[short].of(pair.neighbours[short])) {
            let run = run_of(searched, value);
            if run.len > 0 {
                let start = both[long].start + run.start;
                self.found.push((slot, Span { start, ..run }));
            }
        }
        both[short].len.into()
    }
}
