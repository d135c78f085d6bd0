//! The true skyline, and whether an answer is it.

use rayon::prelude::*;
use skywander_core::skyline::{AUTO, Algorithm, Rows, Work, dominates};
use skywander_harness::task::Rejection;

#[derive(Debug, thiserror::Error)]
#[error("the harness's own skyline is wrong about the row at index {row}")]
pub struct WrongTruth {
    row: usize,
}

/// The skyline by `auto`, held to the definition: on every row of a small input, and on a sample of
/// the rows inside and outside it of a large one.
pub fn true_skyline(rows: Rows) -> Result<Vec<usize>, WrongTruth> {
    let skyline = AUTO.skyline(rows, &mut Work::default());
    let members = spot_checks(skyline.len(), rows.len()).map(|place| skyline[place]);
    let checked: Vec<usize> = members.chain(spot_checks(rows.len(), rows.len())).collect();
    let is_misjudged = |&row: &usize| {
        let is_dominated = rows.iter().any(|other| dominates(other, rows.row(row)));
        is_dominated == skyline.binary_search(&row).is_ok()
    };
    match checked.into_par_iter().find_first(is_misjudged) {
        Some(row) => Err(WrongTruth { row }),
        None => Ok(skyline),
    }
}

/// Evenly spread indices below `count`, as many as can be afforded when each check reads all `rows`.
pub fn spot_checks(count: usize, rows: usize) -> impl Iterator<Item = usize> {
    const DOMINANCE_TESTS: usize = 1_000_000;
    const MIN_CHECKS: usize = 4;
    let checks = (DOMINANCE_TESTS / rows.max(1)).max(MIN_CHECKS);
    (0..count).step_by(count.div_ceil(checks).max(1))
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
            "it names {} rows, and the skyline has {}: {mistake}. A heuristic needs `exact = false`",
            answer.len(),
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
    fn even_a_heuristic_must_name_distinct_rows() {
        assert!(complaint(&[1.0, 1.0], false).contains("row 1 twice"));
        for index in [-1.0, 0.5, 4.0] {
            assert!(complaint(&[index], false).contains("not the index"));
        }
    }
}
