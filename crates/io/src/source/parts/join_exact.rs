//! Puts an exact column together from what each part has of it, in a type that holds them all.

use itertools::Itertools;
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field, IntegerType};

use super::widening::{converted, wider};
use crate::exact::{Cell, ExactColumn, Original, Speller};

pub fn join_exact(name: &str, pieces: Vec<ExactColumn>) -> ExactColumn {
    let typed = pieces
        .iter()
        .filter(|it| it.dtype != Arrow::Null)
        .collect_vec();
    let is_spelt = pieces.iter().any(|it| it.spelt.is_some());
    let spelt = is_spelt.then(|| pieces.iter().flat_map(spelt_out).collect());
    let mut column = match typed.iter().map(|it| &it.dtype).all_equal_value() {
        Err(None) => ExactColumn::of_nulls(name, pieces.iter().map(ExactColumn::rows).sum()),
        Err(Some(_)) => widened(name, &pieces).unwrap_or_else(|| as_text(name, &pieces)),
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

/// `None` unless one type holds them all, and no value changes in it.
fn widened(name: &str, pieces: &[ExactColumn]) -> Option<ExactColumn> {
    let dtype = (pieces.iter()).try_fold(Arrow::Null, |all, piece| wider(&all, &piece.dtype))?;
    let mut cells = Vec::new();
    for piece in pieces {
        for cell in &piece.cells {
            cells.push(converted(cell, &piece.dtype, &dtype)?);
        }
    }
    Some(ExactColumn::new(name, dtype, cells))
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
