//! The true skyline, and whether an answer is it.

use itertools::Itertools;
use rayon::prelude::*;
use skywander_core::skyline::{AUTO, Algorithm, Rows, Work, layers};
use skywander_harness::task::Rejection;
use skywander_query::text::counted;

use super::box_tree::BoxTree;

#[derive(Debug, thiserror::Error)]
#[error("the harness's own answer is wrong about the row at index {row}")]
pub struct WrongTruth {
    row: usize,
}

/// The skyline by `auto`, with every row held to the definition.
pub fn true_skyline(rows: Rows) -> Result<Vec<usize>, WrongTruth> {
    let skyline = AUTO.skyline(rows, &mut Work::default());
    match misjudged_row(rows, &skyline) {
        Some(row) => Err(WrongTruth { row }),
        None => Ok(skyline),
    }
}

/// Only members need to be tried as dominators: whatever dominates a row is a member, or is itself
/// dominated by one.
fn misjudged_row(rows: Rows, skyline: &[usize]) -> Option<usize> {
    if let Some((_, &row)) = skyline.iter().tuple_windows().find(|(a, b)| a >= b) {
        return Some(row);
    }
    let mut members = skyline.iter().map(|&row| rows.row(row)).collect_vec();
    let tree = BoxTree::new(&mut members, rows.dimensions());
    if let Some(member) = members
        .par_iter()
        .find_first(|it| tree.has_dominator_of(it))
    {
        return skyline
            .iter()
            .copied()
            .find(|&row| rows.row(row) == *member);
    }
    (0..rows.len()).into_par_iter().find_first(|row| {
        skyline.binary_search(row).is_err() && !tree.has_dominator_of(rows.row(*row))
    })
}

/// Each row's layer by our own algorithm, with every row held to the definition.
pub fn true_layers(rows: Rows) -> Result<Vec<u32>, WrongTruth> {
    let layers = layers(rows);
    match misplaced_row(rows, &layers) {
        Some(row) => Err(WrongTruth { row }),
        None => Ok(layers),
    }
}

/// A row needs a dominator in the layer before its own, and none in its own. It then has none in a
/// deeper layer either, since a chain of dominators would lead from there to its own.
fn misplaced_row(rows: Rows, layers: &[u32]) -> Option<usize> {
    let by_layer = layers.iter().copied().zip(0..).into_group_map();
    let mut tree_before = None;
    for ((layer, indices), expected_layer) in by_layer.into_iter().sorted().zip(1..) {
        let mut members = indices.iter().map(|&row| rows.row(row)).collect_vec();
        let tree = BoxTree::new(&mut members, rows.dimensions());
        let is_placed = |member: &[f64]| {
            let is_behind = |before: &BoxTree| before.has_dominator_of(member);
            layer == expected_layer
                && tree_before.as_ref().is_none_or(is_behind)
                && !tree.has_dominator_of(member)
        };
        if let Some(member) = members.par_iter().find_first(|it| !is_placed(it)) {
            return indices.into_iter().find(|&row| rows.row(row) == *member);
        }
        tree_before = Some(tree);
    }
    None
}

/// How many rows each row of the `skyline` dominates.
pub fn true_scores(rows: Rows, skyline: &[usize]) -> Vec<usize> {
    let tree = BoxTree::new(&mut rows.iter().collect_vec(), rows.dimensions());
    let score = |&row: &usize| tree.count_dominated_by(rows.row(row));
    skyline.par_iter().map(score).collect()
}

/// How many of the `answer`'s rows are in `skyline`, which is sorted. An exact answer must have all
/// of those, and no other.
pub fn true_members(
    answer: &[f64],
    rows: usize,
    skyline: &[usize],
    exact: bool,
) -> Result<usize, Rejection> {
    debug_assert!(skyline.is_sorted());
    let is_named = named_rows(answer, rows).map_err(Rejection::Wrong)?;
    if exact && let Some(mistake) = first_mistake(&is_named, skyline) {
        return Err(Rejection::Wrong(format!(
            "it names {}, and the skyline has {}: {mistake}. A heuristic needs `exact = false`",
            counted(answer.len(), "row"),
            skyline.len(),
        )));
    }
    Ok(skyline.iter().filter(|&&row| is_named[row]).count())
}

/// For each row, whether the answer names it.
fn named_rows(answer: &[f64], rows: usize) -> Result<Vec<bool>, String> {
    let mut is_named = vec![false; rows];
    for &index in answer {
        if index.fract() != 0.0 || !(0.0..rows as f64).contains(&index) {
            return Err(format!(
                "{index} is not the index of one of the {rows} rows. They count from 0"
            ));
        }
        if is_named[index as usize] {
            return Err(format!("it names row {index} twice"));
        }
        is_named[index as usize] = true;
    }
    Ok(is_named)
}

fn first_mistake(is_named: &[bool], skyline: &[usize]) -> Option<String> {
    if let Some(row) = skyline.iter().find(|&&row| !is_named[row]) {
        return Some(format!(
            "nothing dominates row {row}, which it leaves out (equal rows all stay)"
        ));
    }
    let extra =
        (0..is_named.len()).find(|row| is_named[*row] && skyline.binary_search(row).is_err())?;
    Some(format!("row {extra} is dominated"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of four rows, 1 and 3 are the skyline.
    fn judge(answer: &[f64], exact: bool) -> Result<usize, Rejection> {
        true_members(answer, 4, &[1, 3], exact)
    }

    fn complaint(answer: &[f64], exact: bool) -> String {
        match judge(answer, exact) {
            Err(Rejection::Wrong(complaint)) => complaint,
            other => panic!("{answer:?} is judged {other:?}"),
        }
    }

    #[test]
    fn only_the_true_skyline_passes_as_exact() {
        assert_eq!(judge(&[3.0, 1.0], true), Ok(2));
        assert_eq!(judge(&[0.0, 1.0], false), Ok(1));
        assert!(complaint(&[1.0], true).contains("nothing dominates row 3"));
        assert!(complaint(&[1.0, 2.0, 3.0], true).contains("row 2 is dominated"));
    }

    #[test]
    fn of_all_sets_of_rows_only_the_skyline_passes_as_the_truth() {
        let values = [1.0, 3.0, 2.0, 3.0, 1.0, 3.0, 3.0, 0.0, 4.0, 4.0, 3.0, -0.0];
        let rows = Rows::new(&values, 2).unwrap();
        let passing = (0..6)
            .powerset()
            .filter(|set| misjudged_row(rows, set).is_none());
        assert_eq!(passing.collect_vec(), [[0, 2, 3, 5]]);
        assert_eq!(misjudged_row(rows, &[0, 1, 2, 3, 5]), Some(1));
        assert_eq!(misjudged_row(rows, &[0, 3, 5]), Some(2));
        assert_eq!(misjudged_row(rows, &[0, 2, 3, 3, 5]), Some(3));
        assert_eq!(true_skyline(rows).unwrap(), [0, 2, 3, 5]);
        assert_eq!(true_scores(rows, &[0, 3]), [2, 1]);
    }

    #[test]
    fn of_all_ways_to_number_layers_only_the_true_one_passes() {
        let values = [1.0, 3.0, 2.0, 3.0, 1.0, 3.0, 3.0, 0.0, 4.0, 4.0];
        let rows = Rows::new(&values, 2).unwrap();
        let all = std::iter::repeat_n(0..=4, 5).multi_cartesian_product();
        let passing = all.filter(|layers| misplaced_row(rows, layers).is_none());
        assert_eq!(passing.collect_vec(), [[1, 2, 1, 1, 3]]);
    }

    #[test]
    fn even_a_heuristic_must_name_distinct_rows() {
        assert!(complaint(&[1.0, 1.0], false).contains("row 1 twice"));
        for index in [-1.0, 0.5, 4.0] {
            assert!(complaint(&[index], false).contains("not the index"));
        }
    }
}
