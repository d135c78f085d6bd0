//! The listed rows for a person at a terminal.

use itertools::Itertools;
use skywander_io::Source;
use skywander_query::table::{Value, same_name};
use skywander_query::text::{counted, rounded, shortened};

use super::listing::rows_of;
use crate::analysis::FlatTable;
use crate::analysis::skyline::{Decision, Listed, added};
use crate::cli::flags::in_flags;
use crate::cli::output;

/// Nobody scrolls through more.
const MAX_ROWS: usize = 500;
const MAX_CELL_CHARS: usize = 40;
const MAX_DECISIVE_CHARS: usize = 60;
const COLUMN_GAP: usize = 2;

struct ShownColumn {
    heading: String,
    cells: Vec<String>,
    /// Whether the question names it, or we add it. The others are shown as far as there is room.
    is_needed: bool,
}

impl ShownColumn {
    fn needed(heading: &str, cells: impl Iterator<Item = String>) -> Self {
        Self {
            heading: heading.to_owned(),
            cells: cells.collect(),
            is_needed: true,
        }
    }

    fn width(&self) -> usize {
        let texts = self.cells.iter().chain([&self.heading]);
        let widths = texts.map(|text| console::measure_text_width(text));
        widths.max().unwrap_or(0) + COLUMN_GAP
    }
}

/// `id` is the column that names the rows.
pub fn in_words(decision: &Decision, source: &Source, id: Option<&str>) -> anyhow::Result<String> {
    let whole_listing = decision.listing();
    let listing = &whole_listing[..whole_listing.len().min(MAX_ROWS)];
    let mut columns = Vec::new();
    if id.is_none() {
        let numbers = listing.iter().map(|it| (it.row + 1).to_string());
        columns.push(ShownColumn::needed("#", numbers));
    }
    columns.extend(own_columns(decision, source, listing, id)?);
    for mut added in added_columns(decision, listing) {
        added.heading =
            FlatTable::free_name(&added.heading, source.names().iter().map(String::as_str));
        columns.push(added);
    }

    let all_columns = columns.len();
    if let Some((_, width)) = console::Term::stdout().size_checked() {
        keep_what_fits(&mut columns, width.into());
    }
    let header = columns.iter().map(|it| &it.heading).collect_vec();
    let line = |index: usize| columns.iter().map(|it| it.cells[index].clone()).collect();
    let table = output::table(&header, (0..listing.len()).map(line));
    let left_out = [
        (whole_listing.len() - listing.len(), "more row"),
        (all_columns - columns.len(), "more column"),
    ];
    let left_out = left_out.into_iter().filter(|(count, _)| *count > 0);
    let left_out = left_out
        .map(|(count, noun)| counted(count, noun))
        .join(" and ");
    if left_out.is_empty() {
        return Ok(table);
    }
    Ok(format!(
        "{table}\n… and {left_out}. A pipe or --output gets them all."
    ))
}

fn own_columns(
    decision: &Decision,
    source: &Source,
    listing: &[Listed],
    id: Option<&str>,
) -> anyhow::Result<Vec<ShownColumn>> {
    let rows = source.rows(&rows_of(listing)).map_err(in_flags)?;
    let goals = decision.entrants.goals.iter().map(|it| it.column.as_str());
    let keys = decision
        .groups
        .columns
        .iter()
        .map(|(name, _)| name.as_str());
    let named = goals.chain(keys).chain(id).collect_vec();
    let column = |(position, name): (usize, &String)| ShownColumn {
        heading: shortened(name, MAX_CELL_CHARS),
        cells: (rows
            .iter()
            .map(|row| shortened(&row[position], MAX_CELL_CHARS)))
        .collect(),
        is_needed: named.iter().any(|it| same_name(it, name)),
    };
    Ok(source.names().iter().enumerate().map(column).collect())
}

fn added_columns(decision: &Decision, listing: &[Listed]) -> Vec<ShownColumn> {
    let mut columns = Vec::new();
    for (name, column) in added::columns(decision, listing).columns {
        let cell = |index| match column.value(index) {
            Value::Number(number) => rounded(number, 4),
            other => other.to_string(),
        };
        columns.push(ShownColumn::needed(&name, (0..listing.len()).map(cell)));
    }
    if decision.steps.counts_dominated {
        let cell =
            |&it: &Listed| shortened(&added::decisive_cell(decision, it), MAX_DECISIVE_CHARS);
        columns.push(ShownColumn::needed(
            added::DECISIVE,
            listing.iter().map(cell),
        ));
    }
    columns
}

fn keep_what_fits(columns: &mut Vec<ShownColumn>, width: usize) {
    let needed = columns.iter().filter(|it| it.is_needed);
    let mut used: usize = needed.map(ShownColumn::width).sum();
    columns.retain(|column| {
        let fits = !column.is_needed && used + column.width() <= width;
        if fits {
            used += column.width();
        }
        fits || column.is_needed
    });
}
