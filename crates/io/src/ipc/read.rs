//! Reads each column of an Arrow file by itself, so that a bad column spoils no other.

use std::sync::atomic::{AtomicUsize, Ordering};

use polars::prelude::{PolarsError, PolarsResult};
use polars_arrow::array::ArrayRef;
use polars_arrow::compute::concatenate::concatenate;
use polars_arrow::datatypes::{ArrowDataType as Arrow, ArrowSchema, Field};
use polars_arrow::io::ipc::IpcField;
use polars_arrow::io::ipc::format::ipc::planus::ReadAsRoot;
use polars_arrow::io::ipc::format::ipc::{MessageHeaderRef, MessageRef, MetadataVersion};
use polars_arrow::io::ipc::read::Dictionaries;
use polars_arrow::io::ipc::read::common::{read_dictionary, read_record_batch};
use rayon::prelude::*;
use skywander_query::table::Column;
use skywander_query::table::build::{Declared, RawTable, Wanted};

use super::body::Body;
use super::columns::{as_declared, as_decoded, column_with_order, exact_column_of, raw_table};
use super::dictionaries::{with_bare_keys, with_dictionaries};
use super::messages::{Batch, Contents, Role, damaged};
use crate::Advanced;
use crate::error::{ColumnFault, Damage, Fault, Unsupported};
use crate::exact::{ExactColumn, Original, PANDAS_SCHEMA_KEY, plain_field, spelt_out};
use crate::limits::{Limit, MAX_COLUMNS, max_typed_column_bytes};
use crate::panics::catch_panic;
use crate::storage::Storage;

/// What a panic of polars is reported as.
const NONSENSE: &str = "its content makes no sense";

pub struct Ipc {
    storage: Storage,
    contents: Contents,
    /// What polars is to decode the fields to.
    decoded: ArrowSchema,
    /// The same, for batches of rows.
    with_bare_keys: ArrowSchema,
    pub names: Vec<String>,
    pub rows: usize,
}

impl Ipc {
    pub fn open(storage: Storage) -> Result<Self, Fault> {
        let contents =
            catch_panic(|| Contents::read(&storage)).ok_or_else(|| damaged(NONSENSE))??;
        let names = Vec::from_iter(contents.schema.iter_names().map(|name| name.to_string()));
        if names.len() > MAX_COLUMNS {
            return Err(Fault::TooLarge(Limit::TypedColumns));
        }
        // polars keeps only one field of each name.
        if names.len() != contents.ipc_schema.fields.len() {
            return Err(Fault::Unsupported(Unsupported::RepeatedNames));
        }
        let rows = contents.batches.iter().map(|batch| match batch.role {
            Role::Rows(rows) => rows,
            Role::Dictionary { .. } => 0,
        });
        let rows = rows.fold(0, usize::saturating_add);
        let max_bytes = max_typed_column_bytes(storage.length());
        if rows as u64 > max_bytes / 8 {
            return Err(Fault::TooLarge(Limit::UnpackedBytes { max_bytes }));
        }
        let decoded: ArrowSchema = contents.schema.iter_values().map(as_decoded).collect();
        Ok(Self {
            storage,
            with_bare_keys: decoded.iter_values().map(with_bare_keys).collect(),
            decoded,
            contents,
            names,
            rows,
        })
    }

    /// Of each column that has one.
    pub fn plain_types(&self) -> Vec<Option<Arrow>> {
        let fields = self.contents.schema.iter_values();
        fields.map(|it| Some(plain_field(it)?.dtype)).collect()
    }

    pub fn read(&self, wanted: &[Wanted], advanced: Advanced) -> RawTable {
        let columns_read = AtomicUsize::new(0);
        let column = |it: &Wanted| {
            let column = self.column(it.position);
            advanced(
                (columns_read.fetch_add(1, Ordering::Relaxed) + 1) as f64 / wanted.len() as f64,
            );
            column
        };
        let found: Vec<_> = wanted.par_iter().map(column).collect();
        raw_table(self.rows, wanted, found)
    }

    /// The cells of `rows`, which must be sorted. Rows past the end are not there.
    pub fn cells_of(&self, rows: &[usize]) -> Vec<Vec<String>> {
        let rows = &rows[..rows.partition_point(|row| *row < self.rows)];
        let mut found = vec![Vec::new(); rows.len()];
        for position in 0..self.names.len() {
            let spelt = match self.column(position) {
                Ok((column, _)) => rows
                    .iter()
                    .map(|row| column.value(*row).to_string())
                    .collect(),
                Err(_) => spelt_out(self.exact_column(position, rows).ok(), rows.len()),
            };
            for (cells, cell) in found.iter_mut().zip::<Vec<_>>(spelt) {
                cells.push(cell);
            }
        }
        found
    }

    /// `rows` must be sorted, and in the file.
    pub fn exact_columns(
        &self,
        positions: &[usize],
        rows: &[usize],
    ) -> Result<Vec<ExactColumn>, Fault> {
        let pandas_schema = self.contents.notes.get(PANDAS_SCHEMA_KEY);
        let pandas_schema = pandas_schema.and_then(|it| serde_json::from_str(it).ok());
        let column = |&position: &usize| {
            let name = &self.names[position];
            let found = self.exact_column(position, rows);
            let mut column = found.map_err(|cause| Fault::of_column(name, cause))?;
            column.original.in_pandas = Original::entry_for(name, pandas_schema.as_ref());
            Ok(column)
        };
        positions.iter().map(column).collect()
    }

    fn column(&self, position: usize) -> Result<(Column, Option<Declared>), ColumnFault> {
        self.with_arrays(position, column_with_order)
    }

    fn exact_column(&self, position: usize, rows: &[usize]) -> Result<ExactColumn, ColumnFault> {
        self.with_arrays(position, |field, arrays| {
            exact_column_of(field, arrays, rows)
        })
    }

    /// polars panics on some damaged files.
    fn with_arrays<T>(
        &self,
        position: usize,
        convert: impl FnOnce(&Field, &[ArrayRef]) -> Result<T, ColumnFault>,
    ) -> Result<T, ColumnFault> {
        let field = self.contents.schema.iter_values().nth(position);
        let field = field.expect("there is a field for each name");
        let read = || convert(field, &as_declared(field, self.arrays(position)?));
        catch_panic(read).unwrap_or_else(|| Err(damaged_column(NONSENSE)))
    }

    /// One for each batch of rows.
    fn arrays(&self, position: usize) -> Result<Vec<ArrayRef>, ColumnFault> {
        let max_bytes = max_typed_column_bytes(self.storage.length());
        let mut unpacked_bytes = 0;
        let mut dictionaries = Dictionaries::default();
        let mut arrays = Vec::new();
        for batch in &self.contents.batches {
            let field = &self.contents.ipc_schema.fields[position];
            if matches!(batch.role, Role::Dictionary { id, .. } if !uses_dictionary(field, id)) {
                continue;
            }
            let mut body = batch.buffers.body(&self.storage);
            let decoded = self.decode(batch, &mut body, position, &mut dictionaries);
            arrays.extend(decoded.map_err(damaged_column)?);
            unpacked_bytes += body.unpacked_bytes;
            if unpacked_bytes > max_bytes {
                return Err(Limit::UnpackedBytes { max_bytes }.into());
            }
        }
        Ok(arrays)
    }

    /// Gives the array of a batch of rows, and adds that of a dictionary to the `dictionaries`.
    fn decode(
        &self,
        batch: &Batch,
        body: &mut Body,
        position: usize,
        dictionaries: &mut Dictionaries,
    ) -> PolarsResult<Option<ArrayRef>> {
        let schema = &self.decoded;
        let ipc_schema = &self.contents.ipc_schema;
        let message = MessageRef::read_as_root(&batch.message)?;
        let scratch = &mut Vec::new();
        let checked = Default::default();
        match (message.header()?, batch.role) {
            (Some(MessageHeaderRef::RecordBatch(rows)), _) => {
                let version = message.version().unwrap_or(MetadataVersion::V5);
                let only = Some(&[position][..]);
                let read = read_record_batch(
                    rows,
                    &self.with_bare_keys,
                    ipc_schema,
                    only,
                    None,
                    dictionaries,
                    version,
                    body,
                    0,
                    scratch,
                    checked,
                );
                let field = schema.iter_values().nth(position);
                let in_ipc = &ipc_schema.fields[position];
                (read?.into_arrays().pop().zip(field))
                    .map(|(keys, field)| with_dictionaries(&keys, field, in_ipc, dictionaries))
                    .transpose()
            }
            (
                Some(MessageHeaderRef::DictionaryBatch(values)),
                Role::Dictionary { id, is_delta },
            ) => {
                let earlier = dictionaries.remove(&id).filter(|_| is_delta);
                read_dictionary(
                    values,
                    schema,
                    ipc_schema,
                    dictionaries,
                    body,
                    0,
                    scratch,
                    checked,
                )?;
                if let Some(earlier) = earlier {
                    let all = concatenate(&[&*earlier, &*dictionaries[&id]])?;
                    dictionaries.insert(id, all);
                }
                Ok(None)
            }
            _ => Err(PolarsError::ComputeError(NONSENSE.into())),
        }
    }
}

fn uses_dictionary(field: &IpcField, id: i64) -> bool {
    field.dictionary_id == Some(id) || field.fields.iter().any(|child| uses_dictionary(child, id))
}

fn damaged_column(report: impl ToString) -> ColumnFault {
    let report = report.to_string();
    Damage::Arrow { report }.into()
}
