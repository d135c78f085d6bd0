//! Opens each part once, to learn the columns of the whole table.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::SystemTime;

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use skywander_query::table::build::{FileDecimal, Measure, TableBuilder, WrittenName};
use skywander_query::table::cell::Decimal;

use super::listing::{Listing, shown};
use super::measure::measures;
use super::partitions::partitions;
use super::search::Search;
use crate::error::{Fault, MissingHeader, ReadError, Unsupported};
use crate::limits::{Limit, MAX_COLUMNS};
use crate::options::ReadOptions;
use crate::source::{Format, Source};

/// The parts are closed between passes. There may be more of them than a process may have open,
/// and those that are packed would fill the memory.
pub struct Parts {
    pub(super) parts: Vec<Part>,
    pub listing: Listing,
    pub(super) options: ReadOptions,
    pub(super) names: Vec<String>,
    /// Of each part. They are known after the first pass.
    pub(super) rows: OnceLock<Vec<usize>>,
    /// It stays open, and stands for the others' format.
    pub first: Box<Source>,
}

pub(super) struct Part {
    path: PathBuf,
    pub origin: String,
    /// Its size and its time, when it was first opened.
    stamp: Option<(u64, SystemTime)>,
    /// By their positions in the whole table. It lacks the others.
    pub columns: FxHashMap<usize, Place>,
    /// By the positions in its file.
    pub measures: Vec<Option<Measure>>,
}

/// Where a part has a column.
pub(super) enum Place {
    InFile(usize),
    InPath(Option<String>),
}

/// What opening a part has shown.
struct Header {
    names: Vec<String>,
    format: &'static str,
    decimal: FileDecimal,
    /// Whether a comma cannot be its decimal mark.
    has_points: bool,
}

impl Parts {
    /// `origin` is what messages call the table.
    pub fn open(
        search: Search,
        origin: &str,
        options: &ReadOptions,
    ) -> Result<(Self, TableBuilder), ReadError> {
        let listing = Listing::of(&search, origin)?;
        let opened: Vec<_> = listing
            .files
            .par_iter()
            .map(|it| Part::open(it, options))
            .collect();
        let opened: Vec<(Part, Header)> = opened.into_iter().flatten_ok().try_collect()?;
        if opened.is_empty() {
            return Err(Fault::NoHeader(MissingHeader::EmptyParts).in_file(origin));
        }
        let decimal =
            common_decimal(&opened).map_err(|it| Fault::Unsupported(it).in_file(origin))?;
        let (mut parts, headers): (Vec<_>, Vec<_>) = opened.into_iter().unzip();
        let names = place_columns(&mut parts, &headers, &search.base);
        if names.len() > MAX_COLUMNS {
            return Err(Fault::TooLarge(Limit::Columns).in_file(origin));
        }
        let first = Box::new(parts[0].reopen(options)?);
        let conventions = options.conventions(decimal);
        let builder = if first.format.is_text() {
            let written = |(field, name)| WrittenName { field, name };
            let written = names.iter().map(String::as_str).enumerate().map(written);
            let header_line = first.format.header_line();
            TableBuilder::for_text(origin, &written.collect_vec(), header_line, conventions)
        } else {
            TableBuilder::for_typed(origin, &names, conventions)
        };
        let parts = Self {
            parts,
            listing,
            options: options.clone(),
            names,
            rows: OnceLock::new(),
            first,
        };
        Ok((parts, builder))
    }

    /// As messages name them.
    pub fn files(&self) -> Vec<String> {
        self.parts.iter().map(|part| part.origin.clone()).collect()
    }
}

impl Part {
    /// `None` if there is nothing in it, as in a gzip file of no lines.
    fn open(path: &Path, options: &ReadOptions) -> Result<Option<(Self, Header)>, ReadError> {
        let mut part = Self {
            path: path.to_owned(),
            origin: shown(path),
            stamp: stamp(path).ok(),
            columns: FxHashMap::default(),
            measures: Vec::new(),
        };
        let source = match Source::open_file(path, &part.origin, options) {
            Err(ReadError::NoHeader {
                cause: MissingHeader::EmptyFile | MissingHeader::EmptySheets,
                ..
            }) => return Ok(None),
            opened => opened?,
        };
        part.measures = measures(&source);
        let decimal = source.builder.conventions().decimal;
        let has_commas_between =
            matches!(&source.format, Format::Text(it, _) if it.separator() == Some(','));
        let header = Header {
            names: source.names().to_vec(),
            format: source.format.name(),
            decimal,
            has_points: decimal == FileDecimal::Shown(Decimal::Point) || has_commas_between,
        };
        Ok(Some((part, header)))
    }

    pub fn reopen(&self, options: &ReadOptions) -> Result<Source, ReadError> {
        let source = Source::open_file(&self.path, &self.origin, options)?;
        if stamp(&self.path).ok() != self.stamp {
            return Err(Fault::Changed.in_file(&self.origin));
        }
        Ok(source)
    }
}

fn stamp(path: &Path) -> io::Result<(u64, SystemTime)> {
    let about = path.metadata()?;
    Ok((about.len(), about.modified()?))
}

/// What the parts together show of the decimal mark. They must have one format, too.
fn common_decimal(opened: &[(Part, Header)]) -> Result<FileDecimal, Unsupported> {
    let find = |test: &dyn Fn(&Header) -> bool| opened.iter().find(|(_, header)| test(header));
    let (first, header) = &opened[0];
    // They may well be copies of one table.
    if let Some((other, its)) = find(&|it| it.format != header.format) {
        return Err(Unsupported::MixedFormats {
            files: Box::new([first.origin.clone(), other.origin.clone()]),
            formats: [header.format, its.format],
        });
    }
    let with_commas = find(&|it| it.decimal == FileDecimal::Shown(Decimal::Comma));
    if let Some(((commas, _), (points, _))) = with_commas.zip(find(&|it| it.has_points)) {
        return Err(Unsupported::MixedDecimals {
            commas: commas.origin.clone(),
            points: points.origin.clone(),
        });
    }
    let telling = find(&|it| matches!(it.decimal, FileDecimal::Shown(_)))
        .or_else(|| find(&|it| it.decimal == FileDecimal::Unknown));
    Ok(telling.map_or(header.decimal, |(_, it)| it.decimal))
}

/// Gives the names of all columns: those of the files as they first appear, and then partitions.
/// A file's own column counts for more than a partition of its name.
fn place_columns(parts: &mut [Part], headers: &[Header], base: &Path) -> Vec<String> {
    let mut names = Vec::new();
    let mut positions = FxHashMap::default();
    let mut position_of = |name: &str| {
        *positions.entry(name.to_owned()).or_insert_with(|| {
            names.push(name.to_owned());
            names.len() - 1
        })
    };
    for (part, header) in parts.iter_mut().zip(headers) {
        for (own, name) in header.names.iter().enumerate() {
            part.columns.insert(position_of(name), Place::InFile(own));
        }
    }
    for part in parts {
        for partition in partitions(base, &part.path) {
            let position = position_of(&partition.name);
            if !matches!(part.columns.get(&position), Some(Place::InFile(_))) {
                part.columns
                    .insert(position, Place::InPath(partition.value));
            }
        }
    }
    names
}
