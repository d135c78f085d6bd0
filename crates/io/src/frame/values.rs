//! The values in a column's Arrow arrays, all of which have one type.

use polars_arrow::array::{
    ArrayRef, BinaryViewArray, FixedSizeBinaryArray, PrimitiveArray, Utf8Array, Utf8ViewArray,
};
use polars_arrow::types::NativeType;

/// The arrays, or none if they are of another type.
pub fn arrays_of<A: 'static>(arrays: &[ArrayRef]) -> impl Iterator<Item = &A> + Clone {
    arrays.iter().filter_map(|it| it.as_any().downcast_ref())
}

pub fn holds<T: NativeType>(arrays: &[ArrayRef]) -> bool {
    arrays_of::<PrimitiveArray<T>>(arrays).count() == arrays.len()
}

pub fn values<T: NativeType>(arrays: &[ArrayRef]) -> impl Iterator<Item = Option<T>> {
    let cells = arrays_of::<PrimitiveArray<T>>(arrays).flat_map(PrimitiveArray::iter);
    cells.map(Option::<&T>::copied)
}

/// In any of Arrow's layouts.
pub fn strings(arrays: &[ArrayRef]) -> impl Iterator<Item = Option<&str>> {
    let views = arrays_of::<Utf8ViewArray>(arrays).flat_map(Utf8ViewArray::iter);
    let short = arrays_of::<Utf8Array<i32>>(arrays).flat_map(Utf8Array::iter);
    let long = arrays_of::<Utf8Array<i64>>(arrays).flat_map(Utf8Array::iter);
    views.chain(short).chain(long)
}

/// Of a fixed length or not.
pub fn byte_strings(arrays: &[ArrayRef]) -> impl Iterator<Item = Option<&[u8]>> {
    let of_any_length = arrays_of::<BinaryViewArray>(arrays).flat_map(BinaryViewArray::iter);
    let fixed = arrays_of::<FixedSizeBinaryArray>(arrays).flat_map(FixedSizeBinaryArray::iter);
    of_any_length.chain(fixed)
}

/// What `convert` makes of each value, and `null` for each null. It is quicker than [`values`].
pub fn map_values<T: NativeType, U: Copy>(
    arrays: &[ArrayRef],
    null: U,
    mut convert: impl FnMut(T) -> U,
) -> Vec<U> {
    debug_assert!(holds::<T>(arrays));
    let mut converted = Vec::with_capacity(arrays.iter().map(|it| it.len()).sum());
    for array in arrays_of::<PrimitiveArray<T>>(arrays) {
        let values = array.values().iter().copied();
        match array.validity() {
            None => converted.extend(values.map(&mut convert)),
            Some(validity) => converted.extend(
                (values.zip(validity))
                    .map(|(value, is_valid)| if is_valid { convert(value) } else { null }),
            ),
        }
    }
    converted
}
