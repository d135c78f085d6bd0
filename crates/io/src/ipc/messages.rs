//! Finds the schema and the batches of an Arrow file or stream.

use polars_arrow::datatypes::{ArrowSchema, Metadata};
use polars_arrow::io::ipc::format::ipc::planus::{Builder, ReadAsRoot};
use polars_arrow::io::ipc::format::ipc::{Message, MessageHeader, MessageRef};
use polars_arrow::io::ipc::read::{deserialize_footer, deserialize_schema};
use polars_arrow::io::ipc::{ARROW_MAGIC_V2, IpcSchema};

use super::body::Buffers;
use crate::error::{Damage, Fault};
use crate::limits::{Limit, max_typed_column_bytes};
use crate::storage::Storage;

/// The footer's length, and `ARROW1`.
const TRAILER_BYTES: u64 = 10;
/// It comes before a message's length, but for files from before 2019.
const CONTINUATION: [u8; 4] = [0xff; 4];

pub struct Contents {
    pub schema: ArrowSchema,
    pub ipc_schema: IpcSchema,
    pub notes: Metadata,
    /// A dictionary comes before the rows that use it.
    pub batches: Vec<Batch>,
}

pub struct Batch {
    pub role: Role,
    /// Its message, as if nothing were compressed.
    pub message: Vec<u8>,
    pub buffers: Buffers,
}

#[derive(Clone, Copy)]
pub enum Role {
    Rows(usize),
    /// A delta adds to the dictionary, and any other replaces it.
    Dictionary {
        id: i64,
        is_delta: bool,
    },
}

pub fn damaged(report: impl ToString) -> Fault {
    let report = report.to_string();
    Fault::Damaged(Damage::Arrow { report })
}

impl Contents {
    pub fn read(storage: &Storage) -> Result<Self, Fault> {
        if bytes_at(storage, 0, 6)? == ARROW_MAGIC_V2 {
            Self::of_file(storage)
        } else {
            Self::of_stream(storage)
        }
    }

    fn of_file(storage: &Storage) -> Result<Self, Fault> {
        let trailer_start = storage.length().saturating_sub(TRAILER_BYTES);
        let length = match bytes_at(storage, trailer_start, TRAILER_BYTES)?[..] {
            [a, b, c, d, ref magic @ ..] if magic == ARROW_MAGIC_V2 => {
                u32::from_le_bytes([a, b, c, d])
            }
            _ => return Err(damaged("it does not end with ARROW1")),
        };
        let start = trailer_start.checked_sub(length.into());
        let start = start.ok_or_else(|| damaged("it is shorter than its footer"))?;
        let footer = bytes_at(storage, start, length.into())?;
        let footer = deserialize_footer(&footer, storage.length()).map_err(damaged)?;
        let mut batches = Vec::new();
        for block in footer.dictionaries.iter().flatten().chain(&footer.blocks) {
            let mut offset = block.offset.try_into().map_err(damaged)?;
            let message = next_message(storage, &mut offset)?;
            let message = message.ok_or_else(|| damaged("a batch is missing"))?;
            batches.push(Batch::read(storage, &message, &mut offset)?);
        }
        Ok(Self {
            schema: (*footer.schema).clone(),
            ipc_schema: footer.ipc_schema,
            notes: (footer.custom_schema_metadata.as_deref().cloned()).unwrap_or_default(),
            batches,
        })
    }

    fn of_stream(storage: &Storage) -> Result<Self, Fault> {
        let mut offset = 0;
        let first =
            next_message(storage, &mut offset)?.ok_or_else(|| damaged("it has no schema"))?;
        let (schema, ipc_schema, notes) = deserialize_schema(&first).map_err(damaged)?;
        let mut batches = Vec::new();
        while let Some(message) = next_message(storage, &mut offset)? {
            batches.push(Batch::read(storage, &message, &mut offset)?);
        }
        if offset < storage.length() {
            return Err(damaged("more follows the end of its stream"));
        }
        Ok(Self {
            schema,
            ipc_schema,
            notes: notes.unwrap_or_default(),
            batches,
        })
    }
}

impl Batch {
    /// Moves the `offset` from the start of the message's body to its end.
    fn read(storage: &Storage, message: &[u8], offset: &mut u64) -> Result<Self, Fault> {
        let parsed = MessageRef::read_as_root(message).and_then(Message::try_from);
        let mut message = parsed.map_err(|cause| damaged(cause.error_kind))?;
        let body_length: u64 = message.body_length.try_into().map_err(damaged)?;
        let body = *offset..*offset + body_length;
        if body.end > storage.length() {
            return Err(damaged("it ends inside a batch"));
        }
        *offset = body.end;
        let (role, batch) = match &mut message.header {
            Some(MessageHeader::RecordBatch(batch)) => {
                (Role::Rows(batch.length.try_into().map_err(damaged)?), batch)
            }
            Some(MessageHeader::DictionaryBatch(dictionary)) => {
                let id = dictionary.id;
                // polars refuses deltas, so each is read as a dictionary of its own.
                let is_delta = std::mem::take(&mut dictionary.is_delta);
                let batch = dictionary.data.as_mut();
                let batch = batch.ok_or_else(|| damaged("a dictionary has no values"))?;
                (Role::Dictionary { id, is_delta }, batch)
            }
            _ => return Err(damaged("a message is no batch")),
        };
        // An array of nulls has no buffers, whatever its length.
        let max_bytes = max_typed_column_bytes(storage.length());
        let mut lengths = batch.nodes.iter().flatten().map(|node| node.length);
        if lengths.any(|length| length.unsigned_abs() > max_bytes / 8) {
            return Err(Fault::TooLarge(Limit::UnpackedBytes { max_bytes }));
        }
        let buffers = Buffers::unpacking(batch, storage, body)?;
        Ok(Self {
            role,
            message: Builder::new().finish(&message, None).to_vec(),
            buffers,
        })
    }
}

/// Moves the `offset` past it. `None` at the end of a stream, which need not be marked.
fn next_message(storage: &Storage, offset: &mut u64) -> Result<Option<Vec<u8>>, Fault> {
    if *offset == storage.length() {
        return Ok(None);
    }
    let mut take = |count: u64| {
        let bytes = bytes_at(storage, *offset, count);
        *offset += count;
        bytes
    };
    let mut length = take(4)?;
    if length == CONTINUATION {
        length = take(4)?;
    }
    match u32::from_le_bytes(length.as_chunks().0[0]) {
        0 => Ok(None),
        length => take(length.into()).map(Some),
    }
}

pub fn bytes_at(storage: &Storage, start: u64, count: u64) -> Result<Vec<u8>, Fault> {
    if start.saturating_add(count) > storage.length() {
        return Err(damaged("it ends inside a message"));
    }
    (storage.bytes(start, count as usize)).map_err(Fault::while_reading)
}
