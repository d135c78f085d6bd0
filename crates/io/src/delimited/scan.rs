//! One pass over a file's rows: blocks are parsed side by side, and gathered in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::Delimited;
use super::blocks::{Blocks, decode, row_too_long};
use super::findings::Findings;
use super::rows::{Rows, Stop};
use crate::limits;
use skywander_query::error::{Error, Result, fail};
use skywander_query::text::grouped;

#[derive(Default)]
pub struct Summary {
    pub rows: usize,
    pub findings: Findings,
    /// Whether some line is not UTF-8.
    pub is_legacy: bool,
    pub has_total: bool,
    pub last_row: Vec<String>,
}

/// A block, parsed in the hope that it starts with a record.
struct Parsed<T> {
    rows: Rows,
    product: T,
    is_last: bool,
    is_legacy: bool,
}

struct Gatherer<'a, M, G> {
    file: &'a Delimited,
    left_out: &'a [usize],
    map: &'a M,
    gather: G,
    blocks: usize,
    lines: usize,
    /// With those that are left out.
    rows_seen: usize,
    /// The start of a record that the last block did not finish.
    carried: String,
    summary: Summary,
    error: Option<Error>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `map` on any thread, and hands each block's rows and product to `gather` in file order.
/// The rows numbered in `left_out`, which must be sorted, reach neither.
pub fn scan<T: Send>(
    file: &Delimited,
    left_out: &[usize],
    map: impl Fn(&Rows) -> T + Sync,
    gather: impl FnMut(&Rows, T) + Send,
) -> Result<Summary> {
    let (lines, carried, summary) = (
        file.layout.lines_above_body,
        String::new(),
        Summary::default(),
    );
    let gatherer = Gatherer {
        file,
        left_out,
        map: &map,
        gather,
        blocks: 0,
        lines,
        rows_seen: 0,
        carried,
        summary,
        error: None,
    };
    let (gatherer, waiting, failed) = (
        Mutex::new(gatherer),
        Mutex::new(BTreeMap::new()),
        AtomicBool::new(false),
    );
    let drain = |gatherer: &mut Gatherer<_, _>| {
        let take = |index| lock(&waiting).remove(&index);
        while let Some(parsed) = take(gatherer.blocks).filter(|_| gatherer.error.is_none()) {
            gatherer.blocks += 1;
            gatherer.error = gatherer.add(parsed).err();
            failed.store(gatherer.error.is_some(), Ordering::Relaxed);
        }
    };
    let blocks = Blocks {
        storage: &file.storage,
        position: file.layout.body_offset,
        size: file.block_bytes,
    };
    let most_waiting = 4 * rayon::current_num_threads();
    blocks
        .take_while(|_| !failed.load(Ordering::Relaxed))
        .enumerate()
        .par_bridge()
        .for_each(|(index, block)| {
            let parsed = block.map(|block| {
                let (text, is_legacy) = decode(block.bytes);
                let rows = Rows::parse(text, file, block.is_last);
                Parsed {
                    product: map(&rows),
                    rows,
                    is_last: block.is_last,
                    is_legacy,
                }
            });
            lock(&waiting).insert(index, parsed);
            // Whoever finds the gatherer free does its work. The others go on parsing, unless it lags far behind.
            let lags = lock(&waiting).len() > most_waiting;
            if let Some(mut gatherer) = if lags {
                Some(lock(&gatherer))
            } else {
                gatherer.try_lock().ok()
            } {
                drain(&mut gatherer);
            }
        });
    let mut gatherer = gatherer
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner);
    drain(&mut gatherer);
    gatherer.error.map_or(Ok(gatherer.summary), Err)
}

impl<T, M: Fn(&Rows) -> T, G: FnMut(&Rows, T)> Gatherer<'_, M, G> {
    fn add(&mut self, parsed: Result<Parsed<T>>) -> Result<()> {
        let Parsed {
            mut rows,
            product,
            is_last,
            is_legacy,
        } = parsed?;
        let mut product = Some(product);
        if !self.carried.is_empty() {
            (rows, product) = (
                Rows::parse(
                    std::mem::take(&mut self.carried) + &rows.text,
                    self.file,
                    is_last,
                ),
                None,
            );
        }
        let first = self.rows_seen;
        self.rows_seen += rows.count();
        self.lines += rows.lines;
        let place = || format!("row {} (line {})", self.rows_seen + 1, self.lines + 1);
        match &rows.stop {
            Some(Stop::Fault(fault)) => fail!("{} {fault}", place()),
            Some(Stop::Unfinished(at)) if rows.text.len() - at > limits::ROW_BYTES => {
                fail!("{}: {}", place(), row_too_long())
            }
            Some(Stop::Unfinished(at)) => self.carried = rows.text[*at..].to_owned(),
            None => {}
        }
        if self.rows_seen > limits::ROWS {
            fail!(
                "it has more rows than the limit of {}. Split the file",
                grouped(limits::ROWS)
            );
        }
        if self
            .left_out
            .get(self.left_out.partition_point(|row| *row < first))
            .is_some_and(|row| *row < self.rows_seen)
        {
            rows.retain(|row| self.left_out.binary_search(&(first + row)).is_err());
            product = None;
        }
        let summary = &mut self.summary;
        summary
            .findings
            .append(&rows.findings, self.lines - rows.lines);
        summary.rows += rows.count();
        summary.is_legacy |= is_legacy;
        summary.has_total |= rows.has_total;
        if rows.count() > 0 {
            summary.last_row = rows.row(rows.count() - 1).map(String::from).collect();
        }
        let product = product.unwrap_or_else(|| (self.map)(&rows));
        (self.gather)(&rows, product);
        Ok(())
    }
}
