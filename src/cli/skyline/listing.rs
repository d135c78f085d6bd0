//! The listed rows for programs: as CSV, as JSON, or in a file. Decisive subspaces can far outnumber
//! the rows, so they are found and printed a batch at a time.

use std::io::{self, Write};

use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value as Json, json};
use skywander_io::{Source, write};

use crate::analysis::FlatTable;
use crate::analysis::skyline::{Decision, Listed, added};
use crate::cli::export::Output;
use crate::cli::flags::in_flags;

const BATCH_ROWS: usize = 64;

/// Every cell of the file as the file spells it.
pub fn csv(decision: &Decision, source: &Source, reader: write::Reader) -> anyhow::Result<()> {
    let listing = decision.listing();
    let mut rows = source.rows(&rows_of(&listing)).map_err(in_flags)?;
    let mut header = source.names().to_vec();
    for (name, column) in added::columns(decision, &listing).columns {
        header.push(FlatTable::free_name(
            &name,
            header.iter().map(String::as_str),
        ));
        for (index, row) in rows.iter_mut().enumerate() {
            row.push(column.value(index).to_string());
        }
    }
    let mut out = io::stdout().lock();
    if !decision.steps.counts_dominated {
        return Ok(write::cells(out, &header, &rows, reader)?);
    }

    header.push(FlatTable::free_name(
        added::DECISIVE,
        header.iter().map(String::as_str),
    ));
    write::cells(&mut out, &header, &[], reader)?;
    in_batches(&mut out, listing.len(), |index| {
        let mut cells = rows[index].clone();
        cells.push(added::decisive_cell(decision, listing[index]));
        let mut line = Vec::new();
        // The writer begins with a header, which it treats like any other line.
        write::cells(&mut line, &cells, &[], reader)?;
        Ok(line)
    })?;
    Ok(())
}

/// The same table with the input's own types, zones and durations, wherever `output` goes.
pub fn exact(decision: &Decision, source: &Source, output: &Output) -> anyhow::Result<()> {
    let listing = decision.listing();
    let added = added::all_columns(decision, &listing);
    output.write_rows(source, &rows_of(&listing), FlatTable::default(), added)
}

/// One object: the fields of `head`, and then `skyline`, with a line for each row.
pub fn json(decision: &Decision, head: &Json) -> io::Result<()> {
    let listing = decision.listing();
    let fields = added::fields(decision);
    let goals = decision.entrants.goals.iter();
    let quoted_goals = goals.map(|it| json!(it.column).to_string()).collect_vec();
    let decisive = |listed: Listed| match added::decisive(listed) {
        None => "null".to_owned(),
        Some(none) if none.is_empty() => "[]".to_owned(),
        Some(all) => format!("[[{}]]", added::spelt(&all, &quoted_goals, ",", "],[")),
    };

    let mut out = io::stdout().lock();
    let head = format!("{head:#}");
    let unclosed_head = head.trim_end_matches('}').trim_end();
    write!(out, "{unclosed_head},\n  \"skyline\": [")?;
    in_batches(&mut out, listing.len(), |index| {
        let listed = listing[index];
        let mut row = super::json::row(&decision.entrants, listed.row);
        row["layer"] = json!(listed.placing().map(|it| it.layer));
        row["group"] = json!(decision.key_of(listed.row));
        for (name, value) in &fields {
            row[name] = json!(listed.placing().map(value));
        }
        let comma = if index == 0 { "" } else { "," };
        let mut line = format!("{comma}\n    {row}");
        if decision.steps.counts_dominated {
            // One more field goes in before the closing brace.
            line.pop();
            line += &format!(",\"{}\":{}}}", added::DECISIVE, decisive(listed));
        }
        Ok(line.into_bytes())
    })?;
    writeln!(out, "\n  ]\n}}")
}

pub fn rows_of(listing: &[Listed]) -> Vec<usize> {
    listing.iter().map(|it| it.row).collect()
}

/// Writes `count` lines in order. Those of a batch are made side by side.
fn in_batches(
    out: &mut impl Write,
    count: usize,
    line: impl Fn(usize) -> io::Result<Vec<u8>> + Sync,
) -> io::Result<()> {
    for start in (0..count).step_by(BATCH_ROWS) {
        let batch = start..count.min(start + BATCH_ROWS);
        let lines: io::Result<Vec<Vec<u8>>> = batch.into_par_iter().map(&line).collect();
        out.write_all(&lines?.concat())?;
    }
    Ok(())
}
