//! What the values of a typed file's column measure. Durations are read as minutes and zones as
//! UTC, so parts that differ in this would otherwise be joined unnoticed.

use polars_arrow::datatypes::ArrowDataType as Arrow;
use skywander_query::table::build::Measure;

use super::widening::is_number;
use crate::source::{Format, Source};

/// One for each column, or none at all if the format has no such types.
pub fn measures(source: &Source) -> Vec<Option<Measure>> {
    let dtypes = match &source.format {
        Format::Parquet(file) => file.plain_types(),
        Format::Ipc(file) => file.plain_types(),
        _ => Vec::new(),
    };
    dtypes.iter().map(|it| measure(it.as_ref()?)).collect()
}

fn measure(dtype: &Arrow) -> Option<Measure> {
    match dtype {
        Arrow::Duration(_) => Some(Measure::Duration),
        Arrow::Time32(_) | Arrow::Time64(_) => Some(Measure::TimeOfDay),
        Arrow::Timestamp(_, Some(_)) => Some(Measure::ZonedTime),
        Arrow::Timestamp(_, None) | Arrow::Date32 => Some(Measure::LocalTime),
        _ => is_number(dtype).then_some(Measure::Number),
    }
}
