//! An opened file, whose format is told from its content.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::dates::DateFormat;
use super::delimited::Delimited;
use super::infer::Conventions;
use super::numbers::Decimal;
use super::parquet::Parquet;
use super::{Table, same_name};
use crate::error::{Context, Result, fail};

/// What the user says about a file that is ambiguous.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    pub date_format: Option<DateFormat>,
}

pub struct Source {
    origin: String,
    format: Format,
    conventions: Conventions,
}

enum Format {
    Delimited(Delimited),
    Parquet(Parquet),
}

impl Source {
    /// `-` is standard input.
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        if path == Path::new("-") {
            let mut bytes = Vec::new();
            std::io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
            return Self::from_bytes("standard input", bytes, options);
        }
        let origin = path.display().to_string();
        Self::from_bytes(&origin, std::fs::read(path).context(format_args!("cannot read {origin}"))?, options)
    }

    pub fn from_bytes(origin: &str, mut bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            let mut unpacked = Vec::new();
            flate2::read::MultiGzDecoder::new(&bytes[..])
                .read_to_end(&mut unpacked)
                .context(format_args!("cannot unpack {origin}"))?;
            bytes = unpacked;
        }
        let format = if bytes.starts_with(b"PAR1") {
            Parquet::open(bytes).map(Format::Parquet)
        } else {
            Delimited::open(bytes).map(Format::Delimited)
        }
        .context(origin)?;
        // Semicolons separate cells where the comma is the decimal mark.
        let decimal = if matches!(&format, Format::Delimited(file) if file.separator == b';') {
            Decimal::Comma
        } else {
            Decimal::Point
        };
        Ok(Self {
            origin: origin.to_owned(),
            format,
            conventions: Conventions { decimal, date_format: options.date_format.clone() },
        })
    }

    pub fn names(&self) -> &[String] {
        match &self.format {
            Format::Delimited(file) => &file.names,
            Format::Parquet(file) => &file.names,
        }
    }

    /// Loads the columns that `wanted` names, in any letter case. Names of no column are passed over.
    pub fn read(&self, wanted: &[impl AsRef<str>]) -> Result<Table> {
        let names = self.names();
        let positions: Vec<usize> =
            (0..names.len()).filter(|&at| wanted.iter().any(|name| same_name(name.as_ref(), &names[at]))).collect();
        if let Some(&twice) = positions.iter().find(|&&at| names[..at].contains(&names[at])) {
            fail!("{} has two columns called `{}`. Rename one of them", self.origin, names[twice]);
        }
        let (rows, loaded) = match &self.format {
            Format::Delimited(file) => file.read(&positions, &self.conventions),
            Format::Parquet(file) => file.read(&positions, &self.conventions),
        }
        .context(&self.origin)?;
        let mut columns = vec![None; names.len()];
        positions.into_iter().zip(loaded).for_each(|(at, column)| columns[at] = Some(Arc::new(column)));
        Ok(Table {
            origin: self.origin.clone(),
            names: names.to_vec(),
            rows,
            columns,
            conventions: self.conventions.clone(),
            ..Table::default()
        })
    }

    pub fn read_all(&self) -> Result<Table> {
        self.read(self.names())
    }
}
