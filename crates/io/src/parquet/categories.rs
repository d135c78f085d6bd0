//! The order of a column's categories, which Parquet has no place for.

use itertools::Itertools;
use polars::prelude::DataType;
use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_parquet::read::{BasicDecompressor, FileMetadata};

use super::export::CREATOR;
use crate::frame::levels_of;

/// Whether [`levels`] may find some.
pub fn may_be_ordered(in_arrow: &Field) -> bool {
    in_arrow.is_enum() || matches!(in_arrow.dtype, ArrowDataType::Dictionary(_, _, true))
}

/// Lowest first, if the column's categories are ordered. `chunks` gives the pages of its row groups.
pub fn levels(
    in_arrow: &Field,
    metadata: &FileMetadata,
    chunks: impl Iterator<Item = BasicDecompressor>,
) -> Option<Vec<String>> {
    if in_arrow.is_enum() {
        return levels_of(&DataType::from_arrow_field(in_arrow));
    }
    // Arrow's C++ library, which pandas and R use, stores the categories as each chunk's dictionary.
    // So do we. Other writers list the words there as they meet them.
    let creator = metadata.created_by.as_ref()?;
    let keeps_order = creator.starts_with("parquet-cpp") || creator == CREATOR;
    if !keeps_order || !may_be_ordered(in_arrow) {
        return None;
    }
    chunks.map(dictionary).all_equal_value().ok()?
}

/// Its page has each word after its length.
pub fn dictionary(mut pages: BasicDecompressor) -> Option<Vec<String>> {
    let page = pages.read_dict_page().ok()??;
    let mut rest: &[u8] = &page.buffer;
    let mut words = Vec::new();
    for _ in 0..page.num_values {
        let (length, after) = rest.split_first_chunk()?;
        let (word, after) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        words.push(str::from_utf8(word).ok()?.to_owned());
        rest = after;
    }
    Some(words)
}
