//! Results on standard output, and warnings on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use comfy_table::{CellAlignment, ContentArrangement, presets};
use serde::Serialize;

use skywander_query::text::{printable, say};

/// Unlike `println!`, a closed pipe is an error that ends the program quietly, and no panic.
pub fn line(text: impl Display) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{text}")
}

pub fn json(document: &impl Serialize) -> io::Result<()> {
    line(serde_json::to_string_pretty(document)?)
}

pub fn warnings(warnings: impl IntoIterator<Item = impl AsRef<str>>) {
    warnings
        .into_iter()
        .for_each(|warning| say(format_args!("warning: {}", printable(warning.as_ref()))));
}

/// Columns of numbers are aligned to the right. On a terminal, long cells wrap to its width.
pub fn table(header: &[impl AsRef<str>], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = rows
        .into_iter()
        .map(|row| row.iter().map(|cell| printable(cell)).collect())
        .collect();
    let mut table = comfy_table::Table::new();
    table
        .load_style(presets::NOTHING)
        .set_header(header.iter().map(|name| printable(name.as_ref())))
        .add_rows(&rows);
    if let Some((_, width)) = console::Term::stdout().size_checked() {
        table
            .set_width(width)
            .set_content_arrangement(ContentArrangement::Dynamic);
    }
    let is_number = |cell: &String| {
        cell.is_empty()
            || cell
                .trim_end_matches(['%', '×'])
                .replace(',', "")
                .parse::<f64>()
                .is_ok()
    };
    for (at, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        if rows.iter().filter_map(|row| row.get(at)).all(is_number) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}
