//! The skyline's rows, as CSV or JSON. Decisive subspaces can far outnumber the rows, so they are
//! found and written a batch at a time.

use std::io::{self, IsTerminal, Write};

use rayon::prelude::*;
use serde_json::Value as Json;

use super::row_json;
use crate::analysis::skyline::Study;
use skywander_core::skyline::Subspace;
use skywander_io::{Source, write};
use skywander_query::text::printable;

const BATCH: usize = 64;

pub fn csv(study: &Study, source: &Source, explain: bool) -> anyhow::Result<()> {
    let places = study.shown_places();
    let mut rows = source
        .rows(
            &places
                .iter()
                .map(|&place| study.skyline[place])
                .collect::<Vec<_>>(),
        )
        .map_err(skywander_query::error::Error::from)?;
    let (mut out, mut names) = (io::stdout().lock(), source.names().to_vec());
    let mut goals: Vec<String> = study.goals.iter().map(|goal| goal.column.clone()).collect();
    if out.is_terminal() {
        rows.iter_mut()
            .flatten()
            .chain(&mut names)
            .chain(&mut goals)
            .for_each(|cell| *cell = printable(cell));
    }
    if !explain {
        return Ok(write::cells(out, &names, &rows)?);
    }
    names.extend(["dominates", "decisive"].map(str::to_owned));
    let (scores, rivals) = (study.scores(), study.rivals().ok());
    write::cells(&mut out, &names, &[])?;
    in_batches(&mut out, places.len(), |at| {
        let subspaces = rivals
            .map(|rivals| rivals.decisive(places[at]))
            .unwrap_or_default();
        let added = [
            scores[places[at]].to_string(),
            spelt(&subspaces, &goals, " + ", "; "),
        ];
        let mut line = Vec::new();
        // The writer begins with a header, which it treats like any other line.
        write::cells(&mut line, &[&rows[at][..], &added].concat(), &[]).map(|()| line)
    })?;
    Ok(())
}

/// `head` and the field `skyline`, with a line for each row.
pub fn json(study: &Study, head: &Json, explain: bool) -> io::Result<()> {
    let (places, mut out) = (study.shown_places(), io::stdout().lock());
    let (scores, rivals) = (
        explain.then(|| study.scores()),
        explain.then(|| study.rivals().ok()).flatten(),
    );
    let goals: Vec<String> = study
        .goals
        .iter()
        .map(|goal| Json::from(goal.column.as_str()).to_string())
        .collect();
    write!(
        out,
        "{},\n  \"skyline\": [",
        format!("{head:#}").trim_end_matches('}').trim_end()
    )?;
    in_batches(&mut out, places.len(), |at| {
        let mut line = format!(
            "{}\n    {}",
            if at == 0 { "" } else { "," },
            row_json(study, study.skyline[places[at]])
        );
        if let Some(scores) = scores {
            let subspaces = rivals.map(|rivals| {
                format!(
                    "[[{}]]",
                    spelt(&rivals.decisive(places[at]), &goals, ",", "],[")
                )
            });
            line.pop();
            line += &format!(
                ",\"dominates\":{},\"decisive\":{}}}",
                scores[places[at]],
                subspaces.as_deref().unwrap_or("null")
            );
        }
        Ok(line.into_bytes())
    })?;
    writeln!(out, "\n  ]\n}}")
}

fn in_batches(
    out: &mut impl Write,
    count: usize,
    line: impl Fn(usize) -> io::Result<Vec<u8>> + Sync,
) -> io::Result<()> {
    (0..count).step_by(BATCH).try_for_each(|start| {
        let lines: Vec<Vec<u8>> = (start..count.min(start + BATCH))
            .into_par_iter()
            .map(&line)
            .collect::<io::Result<_>>()?;
        out.write_all(&lines.concat())
    })
}

/// The subspaces' goals, with `within` between two of one subspace, and `between` between subspaces.
fn spelt(subspaces: &[Subspace], goals: &[String], within: &str, between: &str) -> String {
    let (mut text, mut separator) = (String::new(), "");
    for subspace in subspaces {
        for goal in subspace.attributes() {
            text.push_str(std::mem::replace(&mut separator, within));
            text.push_str(&goals[goal]);
        }
        separator = between;
    }
    text
}
