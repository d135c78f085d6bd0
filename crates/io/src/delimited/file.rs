//! An opened file, and the passes over it that give its columns or its rows.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use itertools::izip;
use rayon::prelude::*;
use skywander_query::table::Column;
use skywander_query::table::build::{Conventions, FileNote, RawTable, Wanted};

use super::blocks::BLOCK_BYTES;
use super::column::PartialColumn;
use super::layout::Layout;
use super::rows::Rows;
use super::scan::{Summary, scan};
use super::spaces::Spacing;
use super::totals::{TotalRows, find_totals};
use crate::Advanced;
use crate::error::Fault;
use crate::options::ReadOptions;
use crate::storage::Storage;

pub struct Delimited {
    pub layout: Layout,
    /// Only tests change it.
    pub block_bytes: usize,
    /// Whether the file has spaces where the storage has tabs.
    has_spaces: bool,
    pub(super) storage: Storage,
    pub(super) options: ReadOptions,
    /// Known after the first pass, so that every later one numbers the rows alike.
    totals: OnceLock<TotalRows>,
    has_windows_1252: AtomicBool,
}

/// What one pass collected.
struct Pass {
    summary: Summary,
    /// `None` for a column that must be read again, as text.
    columns: Vec<Option<Column>>,
}

impl Delimited {
    pub fn open_text(storage: Storage, options: &ReadOptions) -> Result<Self, Fault> {
        let Some(spacing) = Spacing::of(&storage, options)? else {
            return Self::open(storage, options, false);
        };
        let options = ReadOptions {
            separator: Some(b'\t'),
            ..options.clone()
        };
        let mut file = Self::open(spacing.with_tabs(&storage)?, &options, false)?;
        file.has_spaces = true;
        if spacing.is_in_doubt {
            file.layout.notes.insert(0, FileNote::SpacesSeparate);
        }
        Ok(file)
    }

    /// For the CSV that we wrote of a sheet.
    pub fn open_sheet(storage: Storage, options: &ReadOptions) -> Result<Self, Fault> {
        Self::open(storage, options, true)
    }

    fn open(storage: Storage, options: &ReadOptions, is_sheet: bool) -> Result<Self, Fault> {
        let layout = Layout::infer(&storage, options, is_sheet)?;
        Ok(Self {
            has_windows_1252: layout.has_windows_1252.into(),
            layout,
            block_bytes: BLOCK_BYTES,
            has_spaces: false,
            storage,
            options: options.clone(),
            totals: OnceLock::new(),
        })
    }

    /// As the file has it. There is none in a file of one column.
    pub fn separator(&self) -> Option<char> {
        let byte = if self.has_spaces {
            b' '
        } else {
            self.layout.dialect.separator
        };
        byte.is_ascii().then_some(byte.into())
    }

    /// Whether some line that has been read so far is not UTF-8.
    pub fn has_windows_1252(&self) -> bool {
        self.has_windows_1252.load(Ordering::Relaxed)
    }

    /// Takes one pass, unless rows prove to be totals, or a column proves to be text after all.
    pub fn read(
        &self,
        wanted: &[Wanted],
        conventions: &Conventions,
        advanced: Advanced,
    ) -> Result<RawTable, Fault> {
        let collect = |wanted: &[Wanted], left_out: &[usize]| {
            self.collect(wanted, left_out, conventions, advanced)
        };
        let known_totals = self.totals.get().map_or(&[][..], |totals| &totals.left_out);
        let mut pass = collect(wanted, known_totals)?;
        let totals = self.totals(&pass.summary)?;
        if totals.left_out != known_totals {
            pass = collect(wanted, &totals.left_out)?;
        }
        fill_gaps_with_text(&mut pass.columns, wanted, |again| {
            collect(again, &totals.left_out)
        })?;

        let rows = pass.summary.rows;
        let mut columns = Vec::with_capacity(wanted.len());
        for column in pass.columns {
            let whole = column.filter(|column| column.len() == rows);
            columns.push(Ok(whole.ok_or(Fault::Changed)?));
        }
        if pass.summary.has_windows_1252 {
            self.has_windows_1252.store(true, Ordering::Relaxed);
        }
        let notes = self.notes(pass.summary, totals);
        Ok(RawTable {
            rows,
            columns,
            notes,
            ..RawTable::default()
        })
    }

    /// The cells of `wanted` rows, which must be sorted and distinct. Rows past the end are not
    /// there.
    pub fn cells_of(&self, wanted: &[usize]) -> Result<Vec<Vec<String>>, Fault> {
        debug_assert!(wanted.is_sorted_by(|a, b| a < b));
        let totals = match self.totals.get() {
            Some(totals) => totals,
            None => self.totals(&scan(self, &[], |_| (), |_, ()| ())?)?,
        };
        let mut found = Vec::with_capacity(wanted.len());
        let mut first_row = 0;
        let gather = |rows: &Rows, ()| {
            let end = first_row + rows.count();
            for row in wanted[found.len()..].iter().take_while(|row| **row < end) {
                let cell = |field: &usize| rows.cell(row - first_row, *field).into_owned();
                found.push(self.layout.column_fields.iter().map(cell).collect());
            }
            first_row = end;
        };
        scan(self, &totals.left_out, |_| (), gather)?;
        Ok(found)
    }

    /// If they are not yet known, `summary` must be of a pass that left nothing out.
    fn totals(&self, summary: &Summary) -> Result<&TotalRows, Fault> {
        if let Some(totals) = self.totals.get() {
            return Ok(totals);
        }
        let totals = find_totals(self, summary)?;
        Ok(self.totals.get_or_init(|| totals))
    }

    fn notes(&self, summary: Summary, totals: &TotalRows) -> Vec<FileNote> {
        let encoding = self.has_windows_1252().then_some(FileNote::Windows1252);
        (encoding.into_iter())
            .chain(self.layout.notes.iter().cloned())
            .chain(summary.odd_lines.into_notes())
            .chain(totals.note.clone())
            .collect()
    }

    fn collect(
        &self,
        wanted: &[Wanted],
        left_out: &[usize],
        conventions: &Conventions,
        advanced: Advanced,
    ) -> Result<Pass, Fault> {
        let collectors: Vec<Collector> = (wanted.iter())
            .map(|wanted| Collector {
                field: self.layout.column_fields[wanted.position],
                is_text: wanted.as_text.into(),
            })
            .collect();
        let mut columns: Vec<_> = wanted.iter().map(|_| PartialColumn::Empty(0)).collect();
        let parse = |rows: &Rows| -> Vec<PartialColumn> {
            collectors
                .iter()
                .map(|it| it.parse(rows, conventions))
                .collect()
        };
        let mut bytes_read = 0;
        let gather = |rows: &Rows, parts: Vec<PartialColumn>| {
            bytes_read += rows.text.len();
            advanced((bytes_read as f64 / self.storage.length() as f64).min(1.0));
            for (collector, column, part) in izip!(&collectors, &mut columns, parts) {
                collector.append(column, part, rows);
            }
        };
        let summary = scan(self, left_out, parse, gather)?;
        let columns = columns.into_par_iter().map(PartialColumn::finish).collect();
        Ok(Pass { summary, columns })
    }
}

/// Reads the `columns` that are `None` again, as text.
fn fill_gaps_with_text(
    columns: &mut [Option<Column>],
    wanted: &[Wanted],
    collect: impl FnOnce(&[Wanted]) -> Result<Pass, Fault>,
) -> Result<(), Fault> {
    let again: Vec<Wanted> = (wanted.iter().zip(&*columns))
        .filter(|(_, column)| column.is_none())
        .map(|(wanted, _)| Wanted {
            as_text: true,
            ..*wanted
        })
        .collect();
    if again.is_empty() {
        return Ok(());
    }
    let texts = collect(&again)?.columns;
    let gaps = columns.iter_mut().filter(|column| column.is_none());
    for (gap, text) in gaps.zip(texts) {
        *gap = text;
    }
    Ok(())
}

/// What the threads of a pass share about one column.
struct Collector {
    field: usize,
    /// Once it is, later blocks need not try numbers and dates.
    is_text: AtomicBool,
}

impl Collector {
    fn parse(&self, rows: &Rows, conventions: &Conventions) -> PartialColumn {
        if self.is_text.load(Ordering::Relaxed) {
            PartialColumn::text(rows, self.field)
        } else {
            PartialColumn::parse(rows, self.field, conventions)
        }
    }

    fn append(&self, column: &mut PartialColumn, part: PartialColumn, rows: &Rows) {
        let is_text = matches!(column, PartialColumn::Text(_));
        // Another thread may have parsed the block as values before the column proved to be text.
        if is_text && !matches!(part, PartialColumn::Text(_)) {
            column.append(PartialColumn::text(rows, self.field));
        } else {
            column.append(part);
        }
        if matches!(column, PartialColumn::Text(_)) {
            self.is_text.store(true, Ordering::Relaxed);
        }
    }
}
