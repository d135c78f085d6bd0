//! A column as an Arrow array that other libraries can take.

use itertools::Itertools;
use polars_arrow::array::{ArrayRef, DictionaryArray, PrimitiveArray, Utf8Array};
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field};
use rustc_hash::FxHashMap;

use super::column::{Cell, ExactColumn};
use super::spelling::Speller;
use super::to_arrow::{array_of, stored_field, text_in};

impl ExactColumn {
    /// Maps, UUIDs and the widest decimals, of which polars makes no arrays, become text.
    pub fn to_array(&self) -> ArrayRef {
        let plain = Field::new(self.name.as_str().into(), self.dtype.clone(), true);
        match &self.original.categories {
            Some(categories) if !categories.is_empty() => self.dictionary(categories).boxed(),
            // Not every library knows views of strings.
            _ if self.dtype == Arrow::Utf8View => {
                Utf8Array::<i64>::from_iter(self.cells.iter().map(text_in)).boxed()
            }
            _ if stored_field(&plain).dtype != self.dtype => self.as_text().boxed(),
            _ => array_of(&self.dtype, &self.cells.iter().collect_vec()),
        }
    }

    /// Each cell as CSV would have it.
    pub(crate) fn as_text(&self) -> Utf8Array<i64> {
        let speller = Speller::of(self);
        let spelt = |(row, cell): (usize, &Cell)| (*cell != Cell::Null).then(|| speller.cell(row));
        self.cells.iter().enumerate().map(spelt).collect()
    }

    fn dictionary(&self, categories: &[String]) -> DictionaryArray<i32> {
        let codes: FxHashMap<&str, i32> = categories.iter().map(String::as_str).zip(0..).collect();
        let keys = self.cells.iter().map(|it| Some(codes[text_in(it)?]));
        let declared = self.original.in_arrow.as_ref().map(|field| &field.dtype);
        let is_ordered = matches!(declared, Some(Arrow::Dictionary(_, _, true)));
        let words = Utf8Array::<i64>::from_slice(categories).boxed();
        DictionaryArray::try_from_keys(PrimitiveArray::from_iter(keys), words, is_ordered)
            .expect("each key has its word")
    }
}
