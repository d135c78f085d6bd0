//! Layers, groups, shortlists, tolerances, weights, rivals and hypervolumes, each held to its
//! definition.

use std::cmp::Reverse;

use super::*;

/// Small tables of whole numbers, in which ties and equal rows are common.
fn small_tables(max_dimensions: usize) -> impl Iterator<Item = (u64, Vec<f64>, usize)> {
    (0..150).map(move |seed| {
        let mut rng = rng(seed);
        let dimensions = rng.random_range(1..=max_dimensions);
        let count = rng.random_range(1..60) * dimensions;
        let levels = rng.random_range(1..9);
        let values = (0..count).map(|_| f64::from(rng.random_range(0..levels) - 2));
        (seed, values.collect(), dimensions)
    })
}

/// One more than the deepest dominator, for rows in an order in which that is known already.
fn layers_by_definition(rows: Rows) -> Vec<u32> {
    let order = (0..rows.len()).sorted_by(|&a, &b| rows.row(a).partial_cmp(rows.row(b)).unwrap());
    let mut layers = vec![0; rows.len()];
    for index in order {
        let dominators = rows
            .iter()
            .positions(|it| dominates_by_definition(it, rows.row(index)));
        layers[index] = 1 + dominators.map(|it| layers[it]).max().unwrap_or(0);
    }
    layers
}

#[test]
fn layers_follow_the_definition_on_ties() {
    let shapes = iproduct!([1, 2, 3, 4, 5, 9, 70], [0, 1, 2, 30, 256, 257, 600]);
    for (seed, (dimensions, count)) in (0..).zip(shapes) {
        let values = tied(seed, count, dimensions);
        let rows = Rows::new(&values, dimensions).unwrap();
        let expected = layers_by_definition(rows);
        assert_eq!(layers(rows), expected, "seed {seed}");
        for count in [1, 3, 6, u32::MAX] {
            let capped = expected.iter().map(|&it| it.min(count.saturating_add(1)));
            assert_eq!(
                first_layers(rows, count),
                capped.collect_vec(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn layers_equal_peeled_skylines_over_many_blocks() {
    let count = 4000;
    for dimensions in [2, 3, 4, 7] {
        let inputs = [
            generated(Correlated, count, dimensions),
            generated(Independent, count, dimensions),
            generated(AntiCorrelated, count, dimensions),
            coarsened(&generated(Independent, count, dimensions), 7.0),
        ];
        for values in inputs {
            let rows = Rows::new(&values, dimensions).unwrap();
            assert_eq!(layers(rows), peeled_layers(rows, u32::MAX, &AUTO));
        }
    }
}

#[test]
fn layers_hold_where_the_last_two_goals_trade_off_exactly() {
    let mut rng = rng(0);
    let row = |_| {
        let [x, y, lag] = [1000, 100_000, 3].map(|max| f64::from(rng.random_range(0..max)));
        [x, y, 50.0 * lag - y]
    };
    let values = (0..6000).flat_map(row).collect_vec();
    let rows = Rows::new(&values, 3).unwrap();
    assert_eq!(layers(rows), peeled_layers(rows, u32::MAX, &AUTO));
}

#[test]
fn a_deep_tail_behind_thick_layers_is_placed_too() {
    let mut values = generated(AntiCorrelated, 5000, 8);
    values.extend((2..150).flat_map(|step| [f64::from(step); 8]));
    let rows = Rows::new(&values, 8).unwrap();
    assert_eq!(layers(rows), peeled_layers(rows, u32::MAX, &AUTO));
}

#[test]
fn a_long_chain_has_a_layer_for_each_row() {
    for dimensions in [2, 3, 5] {
        let steps = (1..=30_000).rev();
        let values = steps.clone().flat_map(|it| vec![f64::from(it); dimensions]);
        let values = values.collect_vec();
        let found = layers(Rows::new(&values, dimensions).unwrap());
        assert!(found.into_iter().eq(steps));
    }
}

#[test]
fn each_group_has_the_skyline_of_its_own_rows() {
    let large = (1..=9).map(|it| (it as u64, generated(AntiCorrelated, 150 * it, it), it));
    let extreme = (1..=20).map(|it| (it as u64, tied(it as u64, 300, it), it));
    for (seed, values, dimensions) in small_tables(9).chain(large).chain(extreme) {
        let rows = Rows::new(&values, dimensions).unwrap();
        let mut rng = rng(seed);
        let numbers = rows.iter().map(|_| rng.random_range(0..3)).collect_vec();
        for (group, number) in group_skylines(rows, &numbers, 4, &AUTO).iter().zip(0..) {
            let indices = numbers.iter().positions(|&it| it == number).collect_vec();
            let own_values = rows.gather(indices.iter().copied());
            let skyline = skyline_by_definition(Rows::trusted(&own_values, dimensions));
            assert!(group.indices.iter().map(|&it| it as usize).eq(indices));
            assert_eq!(group.members, skyline, "seed {seed}");
        }
    }
}

fn shortlist_by_definition(rows: Rows, candidates: &[usize], count: usize) -> Vec<Pick> {
    let mut uncovered = rows.iter().collect_vec();
    let mut left = candidates.to_vec();
    let mut picks = Vec::new();
    while picks.len() < count && !left.is_empty() {
        let with_gain = |&index: &usize| {
            let beaten = uncovered
                .iter()
                .filter(|it| dominates_by_definition(rows.row(index), it));
            let gain = beaten.count();
            Pick { index, gain }
        };
        let all = left.iter().map(with_gain);
        let pick = all.max_by_key(|it| (it.gain, Reverse(it.index))).unwrap();
        uncovered.retain(|it| !dominates_by_definition(rows.row(pick.index), it));
        left.retain(|&index| index != pick.index);
        picks.push(pick);
    }
    picks
}

#[test]
fn a_shortlist_is_the_plain_greedy_one() {
    // Its skyline has more rows than are counted again at first.
    let large = (0, generated(Independent, 1500, 9), 9);
    for (seed, values, dimensions) in small_tables(5).chain([large]) {
        let rows = Rows::new(&values, dimensions).unwrap();
        let skyline = skyline_by_definition(rows);
        let expected = shortlist_by_definition(rows, &skyline, 6);
        assert_eq!(shortlist(rows, &[], &skyline, 6), expected, "seed {seed}");

        let first = expected[0].index;
        let others = skyline.into_iter().filter(|&it| it != first).collect_vec();
        assert_eq!(shortlist(rows, &[first], &others, 5), expected[1..]);
    }
}

#[test]
fn representatives_stand_for_every_row_and_each_is_needed_in_its_turn() {
    let large = (3..6).map(|it| {
        (
            it as u64,
            coarsened(&generated(AntiCorrelated, 900, it), 30.0),
            it,
        )
    });
    for (seed, values, dimensions) in small_tables(5).chain(large) {
        let rows = Rows::new(&values, dimensions).unwrap();
        let mut rng = rng(seed);
        let tolerances = (0..dimensions).map(|_| f64::from(rng.random_range(0..3)));
        let tolerances = tolerances.collect_vec();
        let stands_for = |kept: usize, other: usize| {
            (0..dimensions).all(|it| rows.row(kept)[it] <= rows.row(other)[it] + tolerances[it])
        };
        let (strict, loose): (Vec<_>, Vec<_>) =
            (0..dimensions).partition(|&it| tolerances[it] == 0.0);
        let key = |&index: &usize| {
            let values = strict
                .iter()
                .chain(&loose)
                .map(|&it| rows.row(index)[it] as i64);
            values.collect_vec()
        };
        let skyline = skyline_by_definition(rows);
        let mut expected = Vec::new();
        for index in skyline.iter().copied().sorted_by_key(key) {
            if !expected.iter().any(|&kept| stands_for(kept, index)) {
                expected.push(index);
            }
        }
        expected.sort_unstable();

        let front = rows.gather(skyline.iter().copied());
        let places = representatives(Rows::trusted(&front, dimensions), &tolerances);
        let kept = places.into_iter().map(|it| skyline[it]).collect_vec();
        assert_eq!(kept, expected, "seed {seed}");
        assert!((0..rows.len()).all(|other| kept.iter().any(|&it| stands_for(it, other))));
    }
}

#[test]
fn a_slightly_dearer_row_stands_for_the_slower_ones() {
    let price_and_hours = [100.0, 5.0, 103.0, 3.0, 104.0, 2.0, 90.0, 9.0];
    let rows = Rows::new(&price_and_hours, 2).unwrap();
    assert_eq!(representatives(rows, &[5.0, 0.0]), [2, 3]);
}

#[test]
fn decimals_are_within_a_tolerance_as_they_are_on_paper() {
    for tenths in 0..2000 {
        let [low, high, beyond] = [0, 1, 2].map(|more| f64::from(tenths + more) / 10.0);
        let kept = |values: [f64; 4]| representatives(Rows::trusted(&values, 2), &[0.1, 0.0]);
        assert_eq!(kept([high, 1.0, low, 2.0]), [0], "{high}");
        assert_eq!(kept([beyond, 1.0, low, 2.0]), [0, 1], "{beyond}");
    }
}

#[test]
fn the_hypervolume_is_the_number_of_covered_cells() {
    for (seed, values, dimensions) in small_tables(3) {
        let rows = Rows::new(&values, dimensions).unwrap();
        let reference = &[4.0, 6.0, 3.0][..dimensions];
        let axes = reference.iter().map(|&max| (-2..max as i32).map(f64::from));
        let is_covered = |cell: &Vec<f64>| {
            rows.iter()
                .any(|row| row.iter().zip(cell).all(|(a, b)| a <= b))
        };
        let cells = axes.multi_cartesian_product().filter(is_covered).count();
        assert_eq!(
            hypervolume(rows, reference),
            Some(cells as f64),
            "seed {seed}"
        );
    }
    assert_eq!(
        hypervolume(Rows::new(&[0.0; 4], 4).unwrap(), &[1.0; 4]),
        None
    );
}

#[test]
fn a_row_enters_the_skyline_just_as_it_passes_its_rival() {
    for (seed, values, dimensions) in small_tables(4) {
        let rows = Rows::new(&values, dimensions).unwrap();
        let index = seed as usize % rows.len();
        for (dimension, rival) in rivals(rows, index).into_iter().enumerate() {
            let is_in_skyline_at = |value: f64| {
                let mut moved = values.clone();
                moved[index * dimensions + dimension] = value;
                skyline_by_definition(Rows::trusted(&moved, dimensions)).contains(&index)
            };
            let Some(rival) = rival else {
                assert!(is_in_skyline_at(1e9), "seed {seed}");
                continue;
            };
            let limit = rows.row(rival)[dimension];
            assert!(is_in_skyline_at(limit - 0.01), "seed {seed}");
            assert!(!is_in_skyline_at(limit + 0.01), "seed {seed}");
        }
    }
}

#[test]
fn a_score_is_the_weighted_mean_of_merits_on_the_skylines_scale() {
    let values = [
        10.0, 4.0, 7.0, 20.0, 2.0, 7.0, 50.0, 0.0, 7.0, 90.0, 4.0, 9.0,
    ];
    let rows = Rows::new(&values, 3).unwrap();
    let weighting = Weighting::new(rows, &[0, 1, 2], &[2.0, 1.0, 1.0]);
    assert_eq!(
        [0, 1, 2, 3].map(|it| weighting.score(it)),
        [0.75, 0.75, 0.5, -0.5]
    );

    let extremes = [f64::MIN, f64::MAX, f64::MAX, f64::MIN];
    let weighting = Weighting::new(Rows::new(&extremes, 2).unwrap(), &[0, 1], &[3.0, 1.0]);
    assert_eq!([0, 1].map(|it| weighting.score(it)), [0.75, 0.25]);
}

#[test]
fn the_winner_holds_within_each_weights_leeway_and_loses_beyond() {
    const SLACK: f64 = 2e-12;
    let mut takeovers = 0;
    for (seed, values, dimensions) in small_tables(5) {
        let rows = Rows::new(&values, dimensions).unwrap();
        let skyline = skyline_by_definition(rows);
        let mut rng = rng(seed);
        let weights = (0..dimensions).map(|_| f64::from(rng.random_range(1..4)));
        let weights = weights.collect_vec();
        let weighting = Weighting::new(rows, &skyline, &weights);
        let by_score =
            |a: &&usize, b: &&usize| weighting.score(**a).total_cmp(&weighting.score(**b));
        let winner = *skyline.iter().max_by(by_score).unwrap();

        for (dimension, leeway) in weighting.leeway(winner, &skyline).into_iter().enumerate() {
            let wins_at = |index: usize, weight: f64| {
                let mut moved = weights.clone();
                moved[dimension] = weight;
                let moved = Weighting::new(rows, &skyline, &moved);
                skyline
                    .iter()
                    .all(|&it| moved.score(index) >= moved.score(it) - SLACK)
            };
            for (takeover, unlimited, step) in
                [(leeway.below, 1e-6, -1e-6), (leeway.above, 1e6, 1e-6)]
            {
                assert!(
                    wins_at(winner, takeover.map_or(unlimited, |it| it.weight)),
                    "seed {seed}"
                );
                if let Some(Takeover { weight, index }) = takeover
                    && weight + step > 0.0
                {
                    assert!(wins_at(index, weight + step), "seed {seed}");
                    assert!(!wins_at(winner, weight + step), "seed {seed}");
                    takeovers += 1;
                }
            }
        }
    }
    assert!(takeovers > 100, "{takeovers}");
}
