//! A column of JSON's values with the one type that they all have, lists and objects too.

use itertools::Itertools;
use polars_arrow::datatypes::{ArrowDataType as Arrow, Field};
use serde_json::value::RawValue;

use super::members::{MAX_DEPTH, Members};
use super::tokens::{number, spelling};
use crate::exact::{Cell, ExactColumn};
use crate::limits::MAX_COLUMNS;

/// `None` for a null.
type Token<'a> = Option<&'a str>;

/// Values of several types are text.
pub fn exact_column(name: &str, tokens: &[Token]) -> ExactColumn {
    let Some((dtype, cells)) = typed(tokens, 0) else {
        let cells = each(tokens, |it| Some(Cell::Text(spelling(it).into())));
        return ExactColumn::new(name, Arrow::Utf8View, cells.unwrap_or_default());
    };
    let mut column = ExactColumn::new(name, dtype, cells);
    let spelt = tokens
        .iter()
        .map(|it| spelling(it.unwrap_or_default()).into());
    column.spelt = Some(spelt.collect());
    column
}

fn typed(tokens: &[Token], depth: usize) -> Option<(Arrow, Vec<Cell>)> {
    let all = |dtype, cell: fn(&str) -> Option<Cell>| Some((dtype, each(tokens, cell)?));
    let Some(first) = tokens.iter().flatten().next() else {
        return all(Arrow::Null, |_| None);
    };
    match first.as_bytes()[0] {
        b'[' | b'{' if depth >= MAX_DEPTH => None,
        b'[' => lists(tokens, depth),
        b'{' => objects(tokens, depth),
        b't' | b'f' => all(Arrow::Boolean, |it| it.parse().ok().map(Cell::Truth)),
        b'"' => all(Arrow::Utf8View, |it| {
            it.starts_with('"').then(|| Cell::Text(spelling(it).into()))
        }),
        _ => all(Arrow::Int64, |it| {
            Some(Cell::Integer(it.parse::<i64>().ok()?.into()))
        })
        .or_else(|| {
            all(Arrow::UInt64, |it| {
                Some(Cell::Integer(it.parse::<u64>().ok()?.into()))
            })
        })
        .or_else(|| all(Arrow::Float64, |it| number(it.as_bytes()).map(Cell::Float))),
    }
}

/// `None` as soon as a token has no cell.
fn each<'a>(
    tokens: &[Token<'a>],
    mut cell: impl FnMut(&'a str) -> Option<Cell>,
) -> Option<Vec<Cell>> {
    tokens
        .iter()
        .map(|it| it.map_or(Some(Cell::Null), &mut cell))
        .collect()
}

fn unless_null(token: &str) -> Token<'_> {
    (token != "null").then_some(token)
}

fn lists(tokens: &[Token], depth: usize) -> Option<(Arrow, Vec<Cell>)> {
    let lists = tokens
        .iter()
        .flatten()
        .map(|it| serde_json::from_str(it).ok());
    let lists: Vec<Vec<&RawValue>> = lists.collect::<Option<_>>()?;
    let items = lists.iter().flatten().map(|item| unless_null(item.get()));
    let (dtype, items) = typed(&items.collect_vec(), depth + 1)?;
    let mut lengths = lists.iter().map(Vec::len);
    let mut items = items.into_iter();
    let list = |_| Some(Cell::Nested(items.by_ref().take(lengths.next()?).collect()));
    let item = Field::new("element".into(), dtype, true);
    Some((Arrow::LargeList(Box::new(item)), each(tokens, list)?))
}

/// A struct has every key of any of them.
fn objects(tokens: &[Token], depth: usize) -> Option<(Arrow, Vec<Cell>)> {
    let objects = tokens
        .iter()
        .flatten()
        .map(|it| serde_json::from_str(it).ok());
    let objects: Vec<Members> = objects.collect::<Option<_>>()?;
    let keys = (objects.iter().flat_map(|it| &it.0).map(|(key, _)| key))
        .unique()
        .collect_vec();
    let members: usize = objects.iter().map(|it| it.0.len()).sum();
    // Keys that are data, such as ids, would make a struct of little but nulls.
    let is_sparse = keys.len() * objects.len() > members * 10 + MAX_COLUMNS;
    let repeats = objects
        .iter()
        .any(|it| !it.0.iter().map(|(key, _)| key).all_unique());
    if keys.is_empty() || keys.len() > MAX_COLUMNS || is_sparse || repeats {
        return None;
    }
    let mut fields = Vec::new();
    let mut columns = Vec::new();
    for key in keys {
        let values = objects
            .iter()
            .map(|it| unless_null(it.0.iter().find(|(other, _)| other == key)?.1));
        let (dtype, cells) = typed(&values.collect_vec(), depth + 1)?;
        fields.push(Field::new((&**key).into(), dtype, true));
        columns.push(cells.into_iter());
    }
    let object = |_| {
        Some(Cell::Nested(
            columns.iter_mut().filter_map(Iterator::next).collect(),
        ))
    };
    Some((Arrow::Struct(fields), each(tokens, object)?))
}
