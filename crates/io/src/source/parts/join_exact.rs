//! Puts an exact column together from what each part has of it, in a type that holds them all.

use itertools::Itertools;
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field, IntegerType};
use skywander_query::table::cell::plain::MAX_EXACT_INTEGER;

use crate::exact::{Cell, ExactColumn, Original, Speller, nanos_per_tick};

pub fn join_exact(name: &str, pieces: Vec<ExactColumn>) -> ExactColumn {
    let typed = pieces
        .iter()
        .filter(|it| it.dtype != Arrow::Null)
        .collect_vec();
    let is_spelt = pieces.iter().any(|it| it.spelt.is_some());
    let spelt = is_spelt.then(|| pieces.iter().flat_map(spelt_out).collect());
    let mut column = match typed.iter().map(|it| &it.dtype).all_equal_value() {
        Err(None) => ExactColumn::of_nulls(name, pieces.iter().map(ExactColumn::rows).sum()),
        Err(Some(_)) => widened(name, &typed, &pieces).unwrap_or_else(|| as_text(name, &pieces)),
        Ok(dtype) => {
            let mut column = ExactColumn::new(name, dtype.clone(), Vec::new());
            column.original = common_original(name, &typed);
            column.cells = pieces.into_iter().flat_map(|it| it.cells).collect();
            column
        }
    };
    column.spelt = spelt;
    column
}

fn spelt_out(piece: &ExactColumn) -> impl Iterator<Item = String> {
    let speller = Speller::of(piece);
    (0..piece.rows()).map(move |row| speller.cell(row).into_owned())
}

/// What all the pieces say alike. Categories that differ are all kept, without an order.
fn common_original(name: &str, pieces: &[&ExactColumn]) -> Original {
    let originals = || pieces.iter().map(|it| &it.original);
    if originals()
        .map(|it| (&it.in_arrow, &it.categories))
        .all_equal()
    {
        return pieces[0].original.clone();
    }
    let lists: Option<Vec<_>> = originals().map(|it| it.categories.as_ref()).collect();
    let dictionary = Arrow::Dictionary(IntegerType::Int32, Box::new(Arrow::Utf8), false);
    Original {
        in_arrow: lists
            .is_some()
            .then(|| Field::new(name.into(), dictionary, true)),
        categories: lists.map(|lists| lists.into_iter().flatten().unique().cloned().collect()),
        ..Original::default()
    }
}

/// `None` unless they are all numbers, or all times in one zone, and none changes its value.
fn widened(name: &str, typed: &[&ExactColumn], pieces: &[ExactColumn]) -> Option<ExactColumn> {
    let dtype = typed
        .iter()
        .map(|it| Some(it.dtype.clone()))
        .reduce(|a, b| wider(a?, b?))??;
    let convert = |cell: &Cell, own: &Arrow| match (cell, own, &dtype) {
        (&Cell::Integer(integer), _, Arrow::Float64) => (integer.unsigned_abs()
            <= u128::from(MAX_EXACT_INTEGER))
        .then_some(Cell::Float(integer as f64)),
        (&Cell::Integer(ticks), Arrow::Timestamp(own, _), Arrow::Timestamp(unit, _))
        | (&Cell::Integer(ticks), Arrow::Duration(own), Arrow::Duration(unit)) => {
            in_64_bits(ticks * nanos_per_tick(*own) / nanos_per_tick(*unit))
        }
        (&Cell::Integer(integer), ..) => in_64_bits(integer),
        (other, ..) => Some(other.clone()),
    };
    let cells =
        (pieces.iter()).flat_map(|piece| piece.cells.iter().map(|it| convert(it, &piece.dtype)));
    let cells = cells.collect::<Option<_>>()?;
    Some(ExactColumn::new(name, dtype, cells))
}

fn in_64_bits(integer: i128) -> Option<Cell> {
    i64::try_from(integer)
        .is_ok()
        .then_some(Cell::Integer(integer))
}

fn wider(a: Arrow, b: Arrow) -> Option<Arrow> {
    use Arrow::{
        Float16, Float32, Float64, Int8, Int16, Int32, Int64, UInt8, UInt16, UInt32, UInt64,
    };
    let is_integer = |it: &Arrow| {
        matches!(
            it,
            Int8 | Int16 | Int32 | Int64 | UInt8 | UInt16 | UInt32 | UInt64
        )
    };
    let is_number = |it: &Arrow| is_integer(it) || matches!(it, Float16 | Float32 | Float64);
    let finer = |a, b| std::cmp::min_by_key(a, b, |unit| nanos_per_tick(*unit));
    match (a, b) {
        (a, b) if is_integer(&a) && is_integer(&b) => Some(Int64),
        (a, b) if is_number(&a) && is_number(&b) => Some(Float64),
        (Arrow::Duration(a), Arrow::Duration(b)) => Some(Arrow::Duration(finer(a, b))),
        (Arrow::Timestamp(a, zone), Arrow::Timestamp(b, other)) if zone == other => {
            Some(Arrow::Timestamp(finer(a, b), zone))
        }
        _ => None,
    }
}

fn as_text(name: &str, pieces: &[ExactColumn]) -> ExactColumn {
    let cells = pieces
        .iter()
        .flat_map(|piece| piece.cells.iter().zip(spelt_out(piece)));
    let cells = cells.map(|(cell, text)| match cell {
        Cell::Null => Cell::Null,
        _ => Cell::Text(text),
    });
    ExactColumn::new(name, Arrow::Utf8View, cells.collect())
}
