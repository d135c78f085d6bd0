//! Where a query's table comes from.

use std::path::PathBuf;
use std::sync::Arc;

use skywander_query::table;
use skywander_store::Store;

use crate::analysis::Result;
use crate::analysis::query::{read_file, reopened};
use crate::api::{ReadOptions, Source, Table, Warning};

#[derive(Debug, Clone)]
pub(super) enum Input {
    Table(Table),
    Source(Source),
    File(PathBuf, ReadOptions),
}

impl Input {
    /// With at least those of the `columns` that it has.
    pub fn read(&self, columns: &[String], store: Option<&Store>) -> Result<table::Table> {
        match self {
            Self::Table(table) => Ok(table.share()),
            Self::Source(source) => Ok(source.0.read(columns)?),
            Self::File(path, options) => read_file(path, columns, &options.checked()?, store),
        }
    }

    /// Those of what was [`read`](Self::read), once the query is bound to it.
    pub fn warnings(&self, read: &table::Table) -> Vec<Warning> {
        match self {
            Self::Table(table) => table.warnings_with(read),
            _ => Warning::take_from(read),
        }
    }

    /// What holds its cells with their own types.
    pub fn source(&self) -> Result<Option<Arc<skywander_io::Source>>> {
        match self {
            Self::Table(_) => Ok(None),
            Self::Source(source) => Ok(Some(source.0.clone())),
            Self::File(path, options) => reopened(path, &options.checked()?),
        }
    }
}
