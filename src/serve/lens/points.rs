//! Questions about single rows, and about subspaces.

use itertools::Itertools;
use serde::Deserialize;
use serde_json::{Value as Document, json};

use super::asking::{Context, Row};
use crate::analysis::skyline::Study;
use crate::serve::failure::Reply;
use skywander_query::error::error;

const MOST_MATCHES: usize = 8;

#[derive(Deserialize)]
pub struct OneRow {
    row: Row,
}

#[derive(Deserialize)]
pub struct Rows {
    pub rows: Vec<Row>,
}

#[derive(Deserialize)]
pub struct Attributes {
    attributes: Vec<String>,
}

#[derive(Deserialize)]
pub struct Search {
    text: String,
}

/// A row that takes part, with its values by attribute.
pub fn described(study: &Study, row: usize) -> Document {
    let values = study
        .goals
        .iter()
        .enumerate()
        .map(|(at, goal)| (goal.column.clone(), json!(study.value(row, at))));
    let values = Document::Object(values.collect());
    json!({"row": row + 1, "id": study.id(row), "skyline": study.place(row).is_some(), "values": values})
}

fn numbered(rows: Vec<usize>) -> Vec<usize> {
    rows.into_iter().map(|row| row + 1).collect()
}

pub fn search(&Context { study, .. }: &Context, Search { text }: Search) -> Reply<Document> {
    Ok(
        json!({"matches": study.search(&text, MOST_MATCHES).into_iter().map(|row| described(study, row)).collect_vec()}),
    )
}

pub fn dominators(
    &Context { study, .. }: &Context,
    OneRow { row: Row(row) }: OneRow,
) -> Reply<Document> {
    let dominators = numbered(study.dominators(row)?);
    Ok(json!({"found": described(study, row), "dominators": dominators}))
}

pub fn decisive(
    &Context { study, .. }: &Context,
    OneRow { row: Row(row) }: OneRow,
) -> Reply<Document> {
    let place = study
        .place(row)
        .ok_or_else(|| error!("row {} is not in the skyline", row + 1))?;
    let subspaces = study.decisive(place)?.into_iter();
    let named = subspaces.map(|subspace| {
        subspace
            .attributes()
            .map(|goal| &study.goals[goal].column)
            .collect_vec()
    });
    Ok(json!({"subspaces": named.collect_vec()}))
}

pub fn subspace(
    &Context { study, .. }: &Context,
    Attributes { attributes }: Attributes,
) -> Reply<Document> {
    let goal = |name: &String| study.find_goal(name);
    let goals: Vec<usize> = attributes.iter().unique().map(goal).try_collect()?;
    Ok(json!({"rows": numbered(study.subspace_skyline(&goals)?)}))
}

/// Whole rows as the file has them, for export.
pub fn cells(
    &Context {
        app,
        question,
        study,
        ..
    }: &Context,
    Rows { rows }: Rows,
) -> Reply<Document> {
    let rows = rows.into_iter().map(|row| row.0).collect_vec();
    if let Some(stranger) = rows
        .iter()
        .find(|row| study.rows.binary_search(row).is_err())
    {
        return Err(error!("row {} takes no part in this question", stranger + 1).into());
    }
    let file = app.store.content(&question.table)?;
    Ok(json!({"columns": file.source.names(), "cells": file.source.rows(&rows)?}))
}
