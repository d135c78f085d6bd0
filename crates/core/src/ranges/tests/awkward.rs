//! `hull` and `greedy` against `dp`, on sequences made to strain them.

use rand_chacha::ChaCha8Rng;

use super::hull::Hull;
use super::*;

const SHAPES: u64 = 10;

/// Coordinates are tenths, which floats do not hold exactly. The reference is the worst of each goal.
fn awkward(seed: u64, values: usize) -> Sequence {
    let mut rng = rng(seed);
    let (fixed, outlier, mut walk) = (small_points(&mut rng, 4), rng.random_range(0..values), 0.0);
    let moved = |points: &[Point], dx: f64, dy: f64| {
        points.iter().map(|[x, y]| [x + dx, y + dy]).collect_vec()
    };
    let mut grid = |rng: &mut ChaCha8Rng, value: usize| {
        let (noise, step) = (small_points(rng, 4), value as f64);
        walk += f64::from(rng.random_range(-2..=2));
        match seed % SHAPES {
            0 => fixed.clone(),
            1 => moved(&fixed, step, step),
            2 => moved(&fixed, -step, -step),
            3 => moved(&noise, step, -step),
            4 => moved(&noise, walk, walk),
            5 => moved(&noise, 1e10, -1e10),
            6 if value == outlier => moved(&noise, -1e10, -1e10),
            // All else share their extremes, so the losses that decide are tiny beside the areas.
            7 if value == outlier => {
                [moved(&noise, 1e10, 1e10), vec![[-1.0, 9.0], [9.0, -1.0]]].concat()
            }
            7 => [noise, vec![[-1.0, 9.0], [9.0, -1.0]]].concat(),
            8 => moved(&noise, step % 17.0, step / 2.0),
            _ => noise,
        }
    };
    let tenths = |points: Vec<Point>| {
        points
            .into_iter()
            .map(|point| point.map(|value| value / 10.0))
            .collect_vec()
    };
    let grids = (0..values)
        .map(|value| tenths(grid(&mut rng, value)))
        .collect_vec();
    let worst = [0, 1].map(|goal| {
        grids
            .iter()
            .flatten()
            .map(|point| point[goal])
            .fold(f64::MIN, f64::max)
    });
    Sequence::new(&skylines(&grids), worst)
}

fn is_near(loss: f64, least: f64) -> bool {
    (loss - least).abs() <= 1e-11 * least + 1e-10
}

#[test]
fn hull_equals_dp_on_thousands_of_sequences() {
    for seed in 0..3000 {
        let mut rng = rng(!seed);
        let values = if seed < 60 {
            150
        } else {
            rng.random_range(3..30)
        };
        let (sequence, work) = (awkward(seed, values), &mut Work::default());
        let request = Request {
            min_values: [1, 1, 2, 3][rng.random_range(0..4)],
            ..Request::new(rng.random_range(1..12))
        };
        let ranges = request.ranges_for(&sequence);
        let least = builtin("dp")
            .unwrap()
            .solve(&sequence, request, work)
            .losses(ranges);

        let mut hull = Hull::new(sequence.reference(), ranges, request.min_values);
        hull.patience = [0, 1, 3, 100][rng.random_range(0..4)];
        sequence
            .skylines()
            .iter()
            .for_each(|front| hull.push(front, 1, work));
        for (ranges, least) in (1..).zip(least) {
            let (claimed, sizes) = (hull.loss(ranges), hull.sizes(ranges));
            assert!(
                sizes.iter().all(|size| *size >= request.min_values),
                "seed {seed}"
            );
            assert!(
                is_near(sequence.loss(&sizes), least) && is_near(claimed, least),
                "seed {seed}: {claimed}, {least}"
            );
        }
    }
}

#[test]
fn hull_is_linear_on_a_worsening_sequence() {
    let work = |values| {
        let mut work = Work::default();
        variant("hull")
            .unwrap()
            .partition(&awkward(1, values), Request::new(4), &mut work);
        work.merges + work.splits
    };
    assert!(work(4000) < 5 * work(1000));
}

#[test]
fn greedy_comes_near_the_optimum_and_knows_its_loss() {
    for seed in 0..60 {
        let (sequence, work) = (awkward(seed, 400), &mut Work::default());
        let request = Request {
            min_values: [1, 1, 30][seed as usize % 3],
            ..Request::new(6)
        };
        let [greedy, exact] =
            ["greedy", "hull"].map(|name| builtin(name).unwrap().solve(&sequence, request, work));
        for ranges in 1..=6 {
            assert!(
                greedy
                    .sizes(ranges)
                    .iter()
                    .all(|size| *size >= request.min_values),
                "seed {seed}"
            );
            assert!(
                is_near(greedy.loss(ranges), sequence.loss(&greedy.sizes(ranges))),
                "seed {seed}"
            );
        }
        assert!(
            0.98 * greedy.loss(6) <= exact.loss(6) + 1e-10,
            "seed {seed}"
        );
    }
}
