//! CSV and its relatives, read in place and in parallel. A workbook's sheet comes here as CSV too.

mod blocks;
mod builder;
mod findings;
mod header;
mod layout;
mod odd;
mod records;
mod rows;
mod sample;
mod scan;
mod totals;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

pub use blocks::row_too_long;
use builder::Part;
pub use layout::Layout;
use rayon::prelude::*;
use rows::Rows;
use scan::{Summary, scan};

use super::options::{Ragged, ReadOptions, Totals};
use super::storage::Storage;
use skywander_query::error::{Result, error};
use skywander_query::table::column::Column;
use skywander_query::table::infer::Conventions;

pub struct Delimited {
    storage: Storage,
    pub layout: Layout,
    ragged: Option<Ragged>,
    totals: Option<Totals>,
    verbatim: bool,
    pub block_bytes: usize,
    /// Known after the first pass, so that every later one numbers the rows alike.
    verdict: OnceLock<totals::Verdict>,
}

/// A column to load.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub position: usize,
    pub as_words: bool,
}

/// Columns whose words have not yet been tried as numbers or dates.
pub struct Pass {
    pub rows: usize,
    pub columns: Vec<Column>,
    pub warnings: Vec<String>,
    pub is_legacy: bool,
}

impl Delimited {
    pub fn open(storage: Storage, options: &ReadOptions, is_sheet: bool) -> Result<Self> {
        Ok(Self {
            layout: Layout::infer(&storage, options, is_sheet)?,
            storage,
            ragged: options.ragged,
            totals: options.totals,
            verbatim: options.verbatim,
            block_bytes: blocks::BLOCK_BYTES,
            verdict: OnceLock::new(),
        })
    }

    pub fn read(&self, wanted: &[Wanted], conventions: &Conventions) -> Result<Pass> {
        let known = self
            .verdict
            .get()
            .map_or(&[][..], |verdict| &verdict.left_out);
        let (mut summary, mut columns) = self.collect(wanted, known, conventions)?;
        let verdict = self.verdict(&summary)?;
        if verdict.left_out != known {
            (summary, columns) = self.collect(wanted, &verdict.left_out, conventions)?;
        }
        let failed = wanted
            .iter()
            .zip(&columns)
            .filter(|(_, column)| column.is_none());
        let again: Vec<Wanted> = failed
            .map(|(wanted, _)| Wanted {
                as_words: true,
                ..*wanted
            })
            .collect();
        let words = if again.is_empty() {
            Vec::new()
        } else {
            self.collect(&again, &verdict.left_out, conventions)?.1
        };
        let mut words = words.into_iter().flatten();
        let whole = |column: Option<Column>| {
            column
                .or_else(|| words.next())
                .filter(|it| it.len() == summary.rows)
        };
        let columns = columns
            .into_iter()
            .map(whole)
            .collect::<Option<_>>()
            .ok_or_else(changed)?;
        let warnings = self
            .layout
            .warnings
            .iter()
            .cloned()
            .chain(summary.findings.warnings())
            .chain(verdict.warning.clone());
        Ok(Pass {
            rows: summary.rows,
            columns,
            warnings: warnings.collect(),
            is_legacy: summary.is_legacy,
        })
    }

    /// The cells of `wanted`, which must be sorted and distinct. Rows past the end are not there.
    pub fn rows(&self, wanted: &[usize]) -> Result<Vec<Vec<String>>> {
        let verdict = match self.verdict.get() {
            Some(verdict) => verdict,
            None => self.verdict(&scan(self, &[], |_| (), |_, ()| ())?)?,
        };
        let (mut found, mut first) = (Vec::with_capacity(wanted.len()), 0);
        let gather = |rows: &Rows, ()| {
            let here = wanted[found.len()..]
                .iter()
                .take_while(|row| **row < first + rows.count());
            found.extend(here.map(|row| {
                self.layout
                    .columns
                    .iter()
                    .map(|at| rows.cell(row - first, *at).into())
                    .collect()
            }));
            first += rows.count();
        };
        scan(self, &verdict.left_out, |_| (), gather)?;
        Ok(found)
    }

    fn verdict(&self, summary: &Summary) -> Result<&totals::Verdict> {
        if let Some(verdict) = self.verdict.get() {
            return Ok(verdict);
        }
        let is_open = self.totals != Some(Totals::Keep) && totals::are_suspected(summary);
        let verdict = if is_open {
            totals::judge(self, summary)?
        } else {
            totals::Verdict::default()
        };
        Ok(self.verdict.get_or_init(|| verdict))
    }

    fn collect(
        &self,
        wanted: &[Wanted],
        left_out: &[usize],
        conventions: &Conventions,
    ) -> Result<(Summary, Vec<Option<Column>>)> {
        let places: Vec<usize> = wanted
            .iter()
            .map(|wanted| self.layout.columns[wanted.position])
            .collect();
        let as_words: Vec<AtomicBool> =
            wanted.iter().map(|wanted| wanted.as_words.into()).collect();
        let mut columns: Vec<Part> = wanted.iter().map(|_| Part::Empty(0)).collect();
        let parse = |rows: &Rows| -> Vec<Part> {
            let part = |(&place, as_words): (&usize, &AtomicBool)| match as_words
                .load(Ordering::Relaxed)
            {
                true => Part::words(rows, place),
                false => Part::parse(rows, place, conventions),
            };
            places.iter().zip(&as_words).map(part).collect()
        };
        let summary = scan(self, left_out, parse, |rows, parts| {
            for (at, part) in parts.into_iter().enumerate() {
                columns[at].append(part, rows, places[at]);
                if matches!(columns[at], Part::Words(_)) {
                    as_words[at].store(true, Ordering::Relaxed);
                }
            }
        })?;
        Ok((summary, columns.into_par_iter().map(Part::finish).collect()))
    }
}

fn changed() -> skywander_query::error::Error {
    error!("the file changed while it was being read. Try again when it is saved")
}
