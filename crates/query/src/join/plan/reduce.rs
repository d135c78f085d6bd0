//! Finds the rows of a table that pass its filters and lead somewhere, and their join counts.
//!
//! Done from the last table to the first, this is a semi-join reduction, and gives the exact join
//! counts of Zhao, Christensen, Li, Hu and Yi, "Random Sampling over Joins Revisited". Residuals
//! are not counted in.

use std::ops::Range;

use rayon::prelude::*;

use super::indexing::Selection;
use super::neighbours::tightening;
use super::step::Step;
use crate::join::batch::{Filter, Paths, SCAN_BATCH, pieces};
use crate::sql::Query;

/// The rows of `table` that pass `filters` and have a match in each of its `children`, which must
/// be reduced already. It gives their join counts too if `counts`.
pub fn reduce(
    query: &Query,
    table: usize,
    filters: &[Filter],
    children: &[&Step],
    counts: bool,
) -> Selection {
    if filters.is_empty() && children.is_empty() {
        return Selection::default();
    }
    let reduce_batch = |rows: &Range<u32>| {
        let mut paths = Paths::of_rows(query.tables.len(), table, rows.clone().collect());
        paths.filter(filters);
        for child in children {
            let buckets = child.buckets(&paths);
            let spans = child.matches(&mut paths, buckets);
            if counts {
                child.fold(&mut paths, &spans);
            }
        }
        if counts && let Some(factors) = tightening(children.iter().copied(), &paths) {
            paths.scale(factors);
        }
        Selection {
            rows: (paths.len < rows.len()).then(|| std::mem::take(&mut paths.rows[table])),
            join_counts: paths.weights,
        }
    };
    let batches = pieces(query.tables[table].rows, 2 * SCAN_BATCH);
    let parts: Vec<Selection> = batches
        .par_iter()
        .with_min_len(16)
        .map(reduce_batch)
        .collect();
    concatenate(&parts, batches, query.tables[table].rows)
}

/// Each of `parts` selects from one of `batches`, which cover the table.
fn concatenate(parts: &[Selection], batches: Vec<Range<u32>>, table_rows: usize) -> Selection {
    let kept = parts
        .iter()
        .zip(&batches)
        .map(|(part, batch)| part.len(batch.len()))
        .sum();
    let rows = (kept < table_rows).then(|| {
        let mut rows = Vec::with_capacity(kept);
        for (part, batch) in parts.iter().zip(batches) {
            match &part.rows {
                Some(some) => rows.extend(some),
                None => rows.extend(batch),
            }
        }
        rows
    });
    let join_counts: Vec<&[f64]> = parts.iter().map(|part| &part.join_counts[..]).collect();
    Selection {
        rows,
        join_counts: join_counts.concat(),
    }
}
