//! Joins the keys of a batch to their dictionaries.
//!
//! What lies under a null may be anything, and pandas leaves -1 there. polars refuses such a key,
//! so it is asked for bare keys, and the dictionaries are added here.

use polars::prelude::{PolarsError, PolarsResult};
use polars_arrow::array::{
    ArrayRef, DictionaryArray, DictionaryKey, FixedSizeListArray, ListArray, MapArray,
    PrimitiveArray, StructArray,
};
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field};
use polars_arrow::io::ipc::IpcField;
use polars_arrow::io::ipc::read::Dictionaries;
use polars_arrow::match_integer_type;
use polars_arrow::offset::Offset;

use crate::exact::of;

/// The field with the type of its keys in the place of each dictionary.
pub fn with_bare_keys(field: &Field) -> Field {
    let inner = |item: &Field| Box::new(with_bare_keys(item));
    let dtype = match field.dtype.to_storage() {
        Arrow::Dictionary(key, ..) => (*key).into(),
        Arrow::List(item) => Arrow::List(inner(item)),
        Arrow::LargeList(item) => Arrow::LargeList(inner(item)),
        Arrow::FixedSizeList(item, size) => Arrow::FixedSizeList(inner(item), *size),
        Arrow::Map(entry, is_sorted) => Arrow::Map(inner(entry), *is_sorted),
        Arrow::Struct(fields) => Arrow::Struct(fields.iter().map(with_bare_keys).collect()),
        _ => return field.clone(),
    };
    Field::new(field.name.clone(), dtype, field.is_nullable)
}

/// Undoes [`with_bare_keys`] for an array of that `field`.
pub fn with_dictionaries(
    array: &ArrayRef,
    field: &Field,
    in_ipc: &IpcField,
    dictionaries: &Dictionaries,
) -> PolarsResult<ArrayRef> {
    let child = |array: &ArrayRef, field: &Field, index: usize| {
        with_dictionaries(array, field, &in_ipc.fields[index], dictionaries)
    };
    let dtype = field.dtype.clone();
    let validity = array.validity().cloned();
    Ok(match field.dtype.to_storage() {
        Arrow::Dictionary(key, ..) => {
            let values = in_ipc.dictionary_id.and_then(|id| dictionaries.get(&id));
            let lost = || PolarsError::ComputeError("a dictionary is missing".into());
            let values = values.ok_or_else(lost)?.clone();
            match_integer_type!(key, |$K| dictionary::<$K>(dtype, of(&**array), values))?
        }
        Arrow::List(item) => list::<i32>(dtype, of(&**array), |it| child(it, item, 0))?,
        Arrow::LargeList(item) => list::<i64>(dtype, of(&**array), |it| child(it, item, 0))?,
        Arrow::FixedSizeList(item, _) => {
            let items = child(of::<FixedSizeListArray>(&**array).values(), item, 0)?;
            FixedSizeListArray::try_new(dtype, array.len(), items, validity)?.boxed()
        }
        Arrow::Map(entry, _) => {
            let map: &MapArray = of(&**array);
            let entries = child(map.field(), entry, 0)?;
            MapArray::try_new(dtype, map.offsets().clone(), entries, validity)?.boxed()
        }
        Arrow::Struct(fields) => {
            let parts = of::<StructArray>(&**array).values().iter().zip(fields);
            let parts = (parts.enumerate()).map(|(index, (part, field))| child(part, field, index));
            let parts = parts.collect::<PolarsResult<_>>()?;
            StructArray::try_new(dtype, array.len(), parts, validity)?.boxed()
        }
        _ => array.clone(),
    })
}

fn dictionary<K: DictionaryKey>(
    dtype: Arrow,
    keys: &PrimitiveArray<K>,
    values: ArrayRef,
) -> PolarsResult<ArrayRef> {
    // Collecting them puts 0 under each null.
    let keys = keys.iter().map(Option::<&K>::copied).collect();
    Ok(DictionaryArray::try_new(dtype, keys, values)?.boxed())
}

fn list<O: Offset>(
    dtype: Arrow,
    list: &ListArray<O>,
    convert: impl FnOnce(&ArrayRef) -> PolarsResult<ArrayRef>,
) -> PolarsResult<ArrayRef> {
    let (offsets, validity) = (list.offsets().clone(), list.validity().cloned());
    Ok(ListArray::try_new(dtype, offsets, convert(list.values())?, validity)?.boxed())
}
