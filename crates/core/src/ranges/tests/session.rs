//! Each interactive step against a fresh run.

use super::*;

#[test]
fn every_session_step_equals_a_fresh_run() {
    for seed in 0..150 {
        let mut rng = rng(seed);
        let (mut all, mut reference, mut ranges) = (grids(seed, 6), REFERENCE, 3);
        let mut session = Session::new(skylines(&all), reference, ranges);
        for _ in 0..12 {
            let more = grids(rng.random(), 3);
            let value = rng.random_range(0..all.len());
            match rng.random_range(0..6) {
                0 => {
                    session.extend(skylines(&more));
                    all.extend(more);
                }
                1 => {
                    session.prepend(skylines(&more));
                    all.splice(..0, more);
                }
                2 => {
                    ranges = rng.random_range(1..10);
                    session.set_ranges(ranges);
                }
                3 => {
                    session.add_points(more[0].iter().map(|point| (value, *point)));
                    all[value].extend(&more[0]);
                }
                4 => {
                    reference = [f64::from(rng.random_range(4..12)), 8.0];
                    session.set_reference(reference);
                }
                _ => {
                    session = session.drill_down(value..all.len(), ranges);
                    all.drain(..value);
                }
            }
            let fresh = Sequence::new(&skylines(&all), reference);
            let sizes = solve("dp", &fresh, Request::new(ranges));
            assert_eq!(
                session.clone().losses(7),
                least_losses(&fresh, all.len().min(7)),
                "seed {seed}"
            );
            assert_eq!(
                session.ranges(),
                RangeSummary::of_partition(&skylines(&all), &fresh, &sizes),
                "seed {seed}"
            );
            assert!(
                session
                    .ranked()
                    .is_sorted_by(|a, b| a.interestingness >= b.interestingness)
            );
        }
    }
}

#[test]
fn session_steps_do_only_the_new_work() {
    let all = skylines(
        &(0..100)
            .map(|seed| small_points(&mut rng(seed), 4))
            .collect_vec(),
    );
    let mut session = Session::new(all[..99].to_vec(), REFERENCE, 5);
    let before = session.work();
    session.set_ranges(2);
    session.set_ranges(5);
    session.add_points([(3, [8.0, 8.0])]);
    assert_eq!(session.work(), before);
    session.replace(all.clone());
    assert_eq!(session.work(), Session::new(all, REFERENCE, 5).work());
}

#[test]
fn a_session_may_be_empty() {
    let mut session = Session::new(Vec::new(), REFERENCE, 3);
    assert!(session.ranges().is_empty() && session.losses(3).is_empty());
    session.extend(skylines(&[vec![[1.0, 1.0]]]));
    assert_eq!(session.sizes(), [1]);
    session.replace(Vec::new());
    assert!(session.sizes().is_empty());
}

#[test]
fn the_papers_steps_equal_a_fresh_run_and_do_only_the_new_work() {
    for seed in 0..20 {
        let grids = (0..40)
            .map(|value| small_points(&mut rng(100 * seed + value), 4))
            .collect_vec();
        let (all, mut session) = (skylines(&grids), MatrixSession::new(REFERENCE, 5));
        session.extend(&all[..39]);
        let before = session.work.merges;
        session.extend(&all[39..]);
        for ranges in [5, 6, 2] {
            assert_eq!(
                session.sizes(ranges),
                solve("dp", &sequence(&grids), Request::new(ranges))
            );
        }
        assert_eq!(session.work.merges, before + 39);
    }
}
