//! Finds the rows of a table that pass its filters and lead somewhere, and how many join rows each leads to.
//!
//! Done from the last table to the first, this gives the exact join counts of Zhao, Christensen, Li, Hu and Yi,
//! "Random Sampling over Joins Revisited". Conditions on several tables are not counted in.

use rayon::prelude::*;

use super::index::Selection;
use super::step::Step;
use crate::join::batch::{Filter, Paths, SCAN_BATCH, pieces};
use crate::sql::Query;

pub fn survivors(
    query: &Query,
    table: usize,
    filters: &[Filter],
    children: &[&Step],
    counted: bool,
) -> Selection {
    if filters.is_empty() && children.is_empty() {
        return Selection::default();
    }
    let batches = pieces(query.tables[table].rows, 2 * SCAN_BATCH);
    let reduce = |rows: &std::ops::Range<u32>| {
        let mut paths = Paths::of_rows(query.tables.len(), table, rows.clone().collect());
        paths.filter(filters);
        for child in children {
            let buckets = child.buckets(&paths);
            let spans = child.matches(&mut paths, buckets);
            if counted {
                child.fold(&mut paths, &spans);
            }
        }
        let rows = (paths.len < rows.len()).then(|| std::mem::take(&mut paths.rows[table]));
        Selection {
            rows,
            counts: paths.weights,
        }
    };
    let parts: Vec<Selection> = batches.par_iter().with_min_len(16).map(reduce).collect();
    let kept = parts
        .iter()
        .zip(&batches)
        .map(|(part, batch)| part.rows.as_ref().map_or(batch.len(), Vec::len))
        .sum();
    let rows = (kept < query.tables[table].rows).then(|| {
        let mut rows = Vec::with_capacity(kept);
        for (part, batch) in parts.iter().zip(batches) {
            match &part.rows {
                Some(some) => rows.extend(some),
                None => rows.extend(batch),
            }
        }
        rows
    });
    Selection {
        rows,
        counts: parts
            .iter()
            .map(|part| &part.counts[..])
            .collect::<Vec<_>>()
            .concat(),
    }
}
