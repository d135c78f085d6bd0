//! Decisive subspaces, and the rows that compared rows dominate.

use super::*;

/// The paper's definition, subspace by subspace, against all rows.
fn decisive_by_definition(rows: Rows, index: usize) -> Vec<u32> {
    let is_within = |smaller: u32, larger: u32| smaller & larger == smaller;
    let is_dominated_in = |&subspace: &u32| {
        let project = |row: &[f64]| {
            let attributes = Subspace(subspace).attributes();
            attributes.map(|attribute| row[attribute]).collect_vec()
        };
        let own = project(rows.row(index));
        rows.iter()
            .any(|row| dominates_by_definition(&project(row), &own))
    };
    let subspaces = 1..1_u32 << rows.dimensions();
    let dominated_in = subspaces.clone().filter(is_dominated_in).collect_vec();

    let is_decisive = |&subspace: &u32| !dominated_in.iter().any(|&it| is_within(subspace, it));
    let decisive = subspaces.filter(is_decisive).collect_vec();

    let is_minimal = |&subspace: &u32| {
        let is_smaller = |&other: &u32| other != subspace && is_within(other, subspace);
        !decisive.iter().any(is_smaller)
    };
    decisive.iter().copied().filter(is_minimal).collect()
}

#[test]
fn decisive_subspaces_follow_the_definition() {
    for (seed, (dimensions, count)) in (0..).zip(iproduct!(1..=8, [1, 2, 6, 15, 45])) {
        let values = tied(seed, count, dimensions);
        let rows = Rows::new(&values, dimensions).unwrap();
        let skyline = find("naive", rows);
        let skyline_values = rows.gather(skyline.iter().copied());
        let ranked = RankedSkyline::new(Rows::trusted(&skyline_values, dimensions));
        for (index_in_skyline, &index) in skyline.iter().enumerate().rev().take(6) {
            let found = ranked.decisive(index_in_skyline);
            let size_then_attributes =
                |it: &Subspace| (it.0.count_ones(), it.attributes().collect_vec());
            assert!(found.is_sorted_by_key(size_then_attributes));
            let found = found.iter().map(|it| it.0).sorted().collect_vec();
            assert_eq!(found, decisive_by_definition(rows, index), "seed {seed}");
        }
    }
}

#[test]
fn decisive_subspaces_reach_their_limit() {
    let values = [0.0; MAX_DECISIVE_ATTRIBUTES];
    let alone = RankedSkyline::new(Rows::new(&values, values.len()).unwrap());
    let single_attributes = (0..MAX_DECISIVE_ATTRIBUTES).map(|attribute| Subspace(1 << attribute));
    assert_eq!(alone.decisive(0), single_attributes.collect_vec());
}

#[test]
fn dominated_rows_are_shared_or_exclusive() {
    let points = [
        [0.0, 4.0],
        [2.0, 2.0],
        [4.0, 0.0],
        [1.0, 5.0],
        [3.0, 4.0],
        [5.0, 5.0],
        [3.0, 3.0],
    ];
    let rows = Rows::new(points.as_flattened(), 2).unwrap();
    let labels = [10, 11, 12, 13, 14, 15, 16];
    let domination = Domination::new(rows, &labels, &[rows.row(0), rows.row(1), rows.row(2)]);
    assert_eq!(domination.shared(0b001), [13, 14, 15]);
    assert_eq!(domination.shared(0b011), [14, 15]);
    assert_eq!(domination.shared(0b111), [15]);
    assert_eq!(domination.exclusive(1, 0b111), [16]);
    assert_eq!(domination.exclusive(1, 0b110), [14, 16]);
}
