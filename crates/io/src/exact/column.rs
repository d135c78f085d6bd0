//! One column with the very values and type of its file.

use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_parquet::read::ParquetType;
use serde_json::Value as Json;

/// Under it, a file has pandas' own schema.
pub const PANDAS_SCHEMA_KEY: &str = "pandas";

/// A value as it is stored. Its column's type says what it means.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Cell {
    Null,
    Truth(bool),
    /// Also a date, a time or a duration in the unit of its type, and the digits of a decimal.
    Integer(i128),
    Float(f64),
    Text(String),
    /// Also the digits of a decimal past 128 bits, highest byte first.
    Bytes(Vec<u8>),
    /// The items of a list, the entries of a map, or the fields of a struct.
    Nested(Vec<Cell>),
}

/// A column to be written to a file.
#[derive(Debug, Clone)]
pub struct ExactColumn {
    pub name: String,
    /// A *plain* type, which is one that `plain_field` may give.
    pub(crate) dtype: ArrowDataType,
    pub(crate) cells: Vec<Cell>,
    /// What CSV has in their place, if they were read from text.
    pub(crate) spelt: Option<Vec<String>>,
    /// Whether it is a result, whose floats are spelt `2`. In whole rows they are `2.0`, so that they
    /// read back as floats.
    pub(crate) is_computed: bool,
    pub(crate) original: Original,
}

/// What a typed file says of a column, and a Parquet file should say again.
#[derive(Debug, Clone, Default)]
pub(crate) struct Original {
    pub in_arrow: Option<Field>,
    pub in_parquet: Option<ParquetType>,
    /// Its entry in pandas' own schema.
    pub in_pandas: Option<Json>,
    /// With those that no row has, and in their order.
    pub categories: Option<Vec<String>>,
}

impl ExactColumn {
    pub(crate) fn new(name: &str, dtype: ArrowDataType, cells: Vec<Cell>) -> Self {
        Self {
            name: name.to_owned(),
            dtype,
            cells,
            spelt: None,
            is_computed: false,
            original: Original::default(),
        }
    }

    pub(crate) fn of_nulls(name: &str, rows: usize) -> Self {
        Self::new(name, ArrowDataType::Null, vec![Cell::Null; rows])
    }

    pub fn rows(&self) -> usize {
        self.cells.len()
    }

    /// That `row`, so many times.
    pub(crate) fn repeated(&self, row: usize, times: usize) -> Self {
        Self {
            spelt: self.spelt.as_ref().map(|all| vec![all[row].clone(); times]),
            ..Self::new(
                &self.name,
                self.dtype.clone(),
                vec![self.cells[row].clone(); times],
            )
        }
    }

    /// Keeps the rows at those places, in that order.
    pub(crate) fn pick(&mut self, places: &[usize]) {
        fn picked<T: Clone>(all: &[T], places: &[usize]) -> Vec<T> {
            places.iter().map(|place| all[*place].clone()).collect()
        }
        self.cells = picked(&self.cells, places);
        self.spelt = self.spelt.as_ref().map(|all| picked(all, places));
    }
}

impl Original {
    pub fn entry_for(name: &str, pandas_schema: Option<&Json>) -> Option<Json> {
        let entries = pandas_schema?.get("columns")?.as_array()?;
        // An index without a name has another there, and becomes a column like any other.
        let is_ours = |entry: &&Json| entry["field_name"] == name && entry["name"] == name;
        entries.iter().find(is_ours).cloned()
    }
}
