//! A Rust variant for joins: Wander Join that gives each part of the first table its turn.
//!
//! ```sh
//! cargo build --release --examples
//! target/release/skywander figures join-fig3 --variants examples/rust.toml --out trial
//! ```

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use skywander::join::{Estimate, Estimator, Function, Graph, Group, Interval, Target};

struct RoundRobin;

/// For one aggregate in one group, with y a walk's weighted value and x its weight.
#[derive(Clone, Default)]
struct Sums {
    hits: u64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Sums {
    fn add(&mut self, x: f64, y: f64) {
        let Self {
            hits, xx, xy, yy, ..
        } = *self;
        *self = Self {
            hits: hits + 1,
            x: self.x + x,
            y: self.y + y,
            xx: xx + x * x,
            xy: xy + x * y,
            yy: yy + y * y,
        };
    }

    fn interval(&self, function: Function, n: f64, z: f64) -> Interval {
        let ratio = self.y / self.x;
        let (estimate, scatter, scale) = match function {
            _ if self.hits == 0 => return Interval::default(),
            Function::Avg => (
                ratio,
                self.yy - 2.0 * ratio * self.xy + ratio * ratio * self.xx,
                self.x / n,
            ),
            _ => (self.y / n, self.yy - self.y * self.y / n, 1.0),
        };
        Interval::new(
            estimate,
            (self.hits >= 30).then(|| z * (scatter.max(0.0) / (n - 1.0) / n).sqrt() / scale),
        )
    }
}

/// A whole path and 1 over its probability, or `None` if the walk fails.
fn walk<'a>(join: &'a Graph, mut rows: &'a [u32], rng: &mut ChaCha8Rng) -> Option<(Vec<u32>, f64)> {
    let (mut path, mut weight) = (Vec::new(), 1.0);
    loop {
        path.push(*rows.choose(rng)?);
        weight *= rows.len() as f64;
        match join.passes(&path) {
            false => return None,
            true if path.len() == join.tables() => return Some((path, weight)),
            true => rows = join.matches(&path),
        }
    }
}

impl Estimator for RoundRobin {
    fn estimate(&self, join: &Graph, target: Target, seed: u64) -> Estimate {
        let (mut rng, starts, z) = (
            ChaCha8Rng::seed_from_u64(seed),
            join.starts().collect::<Vec<_>>(),
            target.z(),
        );
        let (mut sums, mut found) = (BTreeMap::<Group, Vec<Sums>>::new(), Estimate::default());
        let rounds = target.max_walks.unwrap_or(10_000_000) / starts.len().max(1) as u64;
        for round in 1..=rounds {
            for (path, weight) in starts.iter().filter_map(|rows| walk(join, rows, &mut rng)) {
                let sums = sums
                    .entry(join.group(&path))
                    .or_insert_with(|| vec![Sums::default(); join.functions().len()]);
                for (aggregate, sums) in sums.iter_mut().enumerate() {
                    join.value(&path, aggregate)
                        .into_iter()
                        .for_each(|value| sums.add(weight, value * weight));
                }
            }
            let interval =
                |(sums, function): (&Sums, &Function)| sums.interval(*function, round as f64, z);
            let intervals =
                |sums: &[Sums]| sums.iter().zip(join.functions()).map(interval).collect();
            found.groups = sums
                .iter()
                .map(|(group, sums)| (*group, intervals(sums)))
                .collect();
            found.walks = round * starts.len() as u64;
            let errors = found
                .groups
                .iter()
                .flat_map(|(_, intervals)| intervals)
                .map(Interval::relative_error);
            if errors
                .reduce(f64::max)
                .is_some_and(|worst| worst < target.error)
            {
                break;
            }
        }
        found
    }
}

fn main() -> std::io::Result<()> {
    skywander::protocol::answer_join(&RoundRobin)
}
