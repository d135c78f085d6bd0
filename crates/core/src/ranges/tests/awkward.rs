//! `hull` and `greedy` against `dp`, on sequences made to strain them.

use super::hull::Sweep;
use super::*;

#[derive(Clone, Copy)]
enum Shape {
    Constant,
    Worsening,
    Improving,
    /// One goal worsens while the other improves.
    Diverging,
    RandomWalk,
    FarFromZero,
    OneFarBetter,
    /// All values share their extremes, so the losses that decide are tiny beside the areas.
    OneFarWorse,
    Sawtooth,
    Noise,
}

impl Shape {
    /// Seeds take the shapes in turn.
    fn of_seed(seed: u64) -> Self {
        let all = [
            Self::Constant,
            Self::Worsening,
            Self::Improving,
            Self::Diverging,
            Self::RandomWalk,
            Self::FarFromZero,
            Self::OneFarBetter,
            Self::OneFarWorse,
            Self::Sawtooth,
            Self::Noise,
        ];
        all[seed as usize % all.len()]
    }
}

fn moved(points: &[Point], dx: f64, dy: f64) -> Vec<Point> {
    points.iter().map(|[x, y]| [x + dx, y + dy]).collect()
}

fn shaped_grids(shape: Shape, seed: u64, values: usize) -> Vec<Vec<Point>> {
    const EXTREMES: [Point; 2] = [[-1.0, 9.0], [9.0, -1.0]];
    let with_extremes = |points: Vec<Point>| [&points[..], &EXTREMES].concat();
    let mut rng = rng(seed);
    let fixed = small_points(&mut rng, 4);
    let outlier = rng.random_range(0..values);
    let mut walk = 0.0;
    let grid = |value: usize| {
        let noise = small_points(&mut rng, 4);
        let step = value as f64;
        walk += f64::from(rng.random_range(-2..=2));
        match shape {
            Shape::Constant => fixed.clone(),
            Shape::Worsening => moved(&fixed, step, step),
            Shape::Improving => moved(&fixed, -step, -step),
            Shape::Diverging => moved(&noise, step, -step),
            Shape::RandomWalk => moved(&noise, walk, walk),
            Shape::FarFromZero => moved(&noise, 1e10, -1e10),
            Shape::OneFarBetter if value == outlier => moved(&noise, -1e10, -1e10),
            Shape::OneFarWorse if value == outlier => with_extremes(moved(&noise, 1e10, 1e10)),
            Shape::OneFarWorse => with_extremes(noise),
            Shape::Sawtooth => moved(&noise, step % 17.0, step / 2.0),
            Shape::OneFarBetter | Shape::Noise => noise,
        }
    };
    (0..values).map(grid).collect()
}

/// Coordinates are tenths, which floats do not hold exactly. The reference is each goal's worst.
fn awkward(shape: Shape, seed: u64, values: usize) -> Sequence {
    let mut grids = shaped_grids(shape, seed, values);
    let mut worst = [f64::MIN; 2];
    for point in grids.iter_mut().flatten() {
        for (value, worst) in point.iter_mut().zip(&mut worst) {
            *value /= 10.0;
            *worst = worst.max(*value);
        }
    }
    sequence_up_to(worst, &grids)
}

fn is_near(loss: f64, expected: f64) -> bool {
    (loss - expected).abs() <= 1e-11 * expected + 1e-10
}

#[test]
fn hull_equals_dp_on_thousands_of_sequences() {
    for seed in 0..3000 {
        let mut rng = rng(!seed);
        let values = match seed {
            ..60 => 150,
            _ => rng.random_range(3..30),
        };
        let sequence = awkward(Shape::of_seed(seed), seed, values);
        let min_values = [1, 1, 2, 3][rng.random_range(0..4)];
        let request = Request::new(rng.random_range(1..12)).with_min_values(min_values);
        let max_ranges = request.ranges_for(&sequence);
        let least_losses = solve("dp", &sequence, request).losses(max_ranges);

        let min_idle_steps = [0, 1, 3, 100][rng.random_range(0..4)];
        let mut sweep = Sweep::new(sequence.reference(), max_ranges, min_values)
            .with_min_idle_steps(min_idle_steps);
        for front in sequence.skylines() {
            sweep.push(front, 1, &mut Work::default());
        }
        for (ranges, least) in (1..).zip(least_losses) {
            let sizes = sweep.sizes(ranges);
            assert!(sizes.iter().all(|size| *size >= min_values), "seed {seed}");
            for loss in [sweep.loss(ranges), sequence.loss(&sizes)] {
                assert!(is_near(loss, least), "seed {seed}: {loss} is not {least}");
            }
        }
    }
}

#[test]
fn hull_is_linear_on_a_worsening_sequence() {
    let work_for = |values| {
        let sequence = awkward(Shape::Worsening, 1, values);
        let mut work = Work::default();
        let hull = variant("hull").unwrap();
        hull.partition(&sequence, Request::new(4), &mut work);
        work.merges + work.splits
    };
    assert!(work_for(4000) < 5 * work_for(1000));
}

#[test]
fn greedy_comes_near_the_optimum_and_knows_its_loss() {
    for seed in 0..60 {
        let sequence = awkward(Shape::of_seed(seed), seed, 400);
        let min_values = [1, 1, 30][seed as usize % 3];
        let request = Request::new(6).with_min_values(min_values);
        let greedy = solve("greedy", &sequence, request);
        for ranges in 1..=6 {
            let sizes = greedy.sizes(ranges);
            assert!(sizes.iter().all(|size| *size >= min_values), "seed {seed}");
            let true_loss = sequence.loss(&sizes);
            assert!(is_near(greedy.loss(ranges), true_loss), "seed {seed}");
        }
        let least = solve("hull", &sequence, request).loss(6);
        assert!(0.98 * greedy.loss(6) <= least + 1e-10, "seed {seed}");
    }
}
